"""Mutation and splicing, guided by the shapes of a problem's fields."""

from collections.abc import Sequence
from typing import Any

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Move
from bitwitness.generators.support.breeding.graphs import mutated_graph, spliced_graphs
from bitwitness.generators.support.breeding.relations import VERTEX_FIELDS
from bitwitness.model import shapes
from bitwitness.model.bits import Bits
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance, Signature

# A parameter may be a size, and a few ops on a vast structure would make a fair candidate time out.
_MOST_PARAMETER_GROWTH = 2_048


def mutated(signature: Signature, moves: Sequence[Move], instance: Instance, rng: Rng) -> Instance | None:
    """One edit of one field, or now and then a shrink move, which knows the problem's structure."""
    if moves and rng.chance(0.15):
        move = rng.choice(moves)
        parts = move.parts(instance)
        start = rng.below(parts) if parts else None
        return None if start is None else move.apply(instance, start, start + 1)
    fields = signature.fields.fields
    bulky = [name for name in fields if not isinstance(instance[name], int | str)]
    name = rng.choice(bulky if rng.chance(0.85) else list(fields))
    value = _mutated(fields[name], instance[name], rng)
    if isinstance(value, int) and value > max(instance[name], _MOST_PARAMETER_GROWTH):
        return None
    return _with_all_roots({**instance, name: value})


def spliced(first: Instance, second: Instance, rng: Rng) -> Instance:
    """The start of each sequence of the first with the end of the second's, and their graphs joined."""
    child = dict(first)
    for name, value in first.items():
        other = second[name]
        if isinstance(value, Graph):
            child[name] = spliced_graphs(value, other, rng)
        elif isinstance(value, Bits):
            # Whole strings keep their codes or parentheses whole.
            whole = rng.chance(0.5)
            child[name] = Bits(str(value) + str(other) if whole else _crossed(str(value), str(other), rng))
        elif isinstance(value, list) and name != "roots":
            child[name] = _crossed(value, other, rng)
        elif isinstance(value, int) and not any(name in names for names in VERTEX_FIELDS.values()):
            child[name] = max(value, other)
    return _with_all_roots(child)


def _crossed(first: Any, second: Any, rng: Rng) -> Any:
    return first[: rng.between(0, len(first))] + second[rng.between(0, len(second)) :]


def _with_all_roots(instance: Instance) -> Instance:
    if "roots" in instance:
        instance["roots"] = [*instance["roots"], *range(len(instance["roots"]), instance["graph"].n)]
    return instance


def _mutated(shape: shapes.Shape, value: Any, rng: Rng) -> Any:
    match shape:
        case shapes.GraphShape():
            return mutated_graph(value, rng)
        case shapes.BitsShape():
            return Bits(_mutated_text(str(value), rng))
        case shapes.WordShape():
            return _mutated_text(value, rng)[:64]
        case shapes.Choice(words):
            return rng.choice(words)
        case shapes.ListOf(item):
            return _mutated_list(item, value, rng)
        case shapes.Tagged():
            arguments = shape.arguments[value[0]]
            if not arguments or rng.chance(0.3):
                return _fresh(shape, [value], rng)
            at = rng.below(len(arguments))
            return [*value[: at + 1], _mutated(arguments[at], value[at + 1], rng), *value[at + 2 :]]
    return _mutated_number(value, rng)


def _mutated_number(number: int, rng: Rng) -> int:
    width = number.bit_length()
    near_a_power = (1 << rng.between(0, width + 1)) + rng.between(-1, 1)
    flipped = number ^ 1 << rng.between(0, width)
    return max(
        0, rng.choice((number + 1, number - 1, 2 * number, number // 2, near_a_power, flipped, flipped))
    )


def _mutated_text(text: str, rng: Rng) -> str:
    start = rng.between(0, len(text))
    stop = min(len(text), start + rng.choice((1, 1, 2, 3, 8)))
    run = text[start:stop]
    inverse = "".join("10"[bit == "1"] for bit in run)
    new = rng.choice((inverse, inverse, "", run * 2, run + "1", run + "0", f"1{run}0", f"0{run}1"))
    return text[:start] + new + text[stop:]


def _mutated_list(item: shapes.Shape, values: list[Any], rng: Rng) -> list[Any]:
    edited = values.copy()
    edit = (
        rng.choice(("change", "change", "insert", "insert", "repeat", "drop", "swap")) if values else "insert"
    )
    at, other = rng.below(max(1, len(values))), rng.between(0, len(values))
    if edit == "change":
        edited[at] = _mutated(item, values[at], rng)
    elif edit == "insert":
        edited.insert(other, _fresh(item, values, rng))
    elif edit == "repeat":
        edited[other:other] = values[at : at + rng.between(1, 4)]
    elif edit == "drop":
        del edited[at]
    else:
        edited[at], edited[other - 1] = edited[other - 1], edited[at]
    return edited


def _fresh(shape: shapes.Shape, siblings: list[Any], rng: Rng) -> Any:
    """A new item that mostly reuses its siblings' values, since ops interact through equal arguments."""
    if isinstance(shape, shapes.Tagged):
        name = rng.choice(list(shape.arguments))
        used = [argument for op in siblings[-32:] for argument in op[1:]]
        return [name, *(_fresh(argument, used, rng) for argument in shape.arguments[name])]
    blank: Any = [] if isinstance(shape, shapes.ListOf) else "" if isinstance(shape, shapes.WordShape) else 0
    value = rng.choice([sibling for sibling in siblings if type(sibling) is type(blank)] or [blank])
    return _mutated(shape, value, rng) if rng.chance(0.4) else value
