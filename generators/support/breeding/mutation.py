"""Mutation and splicing, guided by the shapes of a problem's fields."""

from collections.abc import Sequence
from typing import Any

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Move
from bitwitness.generators.support.breeding.graphs import mutated_graph, spliced_graphs
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model import shapes
from bitwitness.model.bits import Bits
from bitwitness.model.graph import trusted_graph
from bitwitness.model.signature import Instance, Signature

# A parameter may be a size, and a few ops on a vast structure would make a fair candidate time out.
MOST_PARAMETER_GROWTH = 2_048


def mutated(signature: Signature, moves: Sequence[Move], instance: Instance, rng: Rng) -> Instance | None:
    """One edit of one field, or now and then a shrink move, which knows the problem's structure."""
    if moves and rng.chance(0.15):
        move = rng.choice(moves)
        parts = move.parts(instance)
        start = rng.below(parts) if parts else None
        return None if start is None else move.apply(instance, start, start + 1)
    fields = signature.fields.fields
    bulky = [name for name in fields if not isinstance(instance[name], int | str)]
    name = rng.choice(bulky if rng.chance(0.85) and bulky else list(fields))
    value = _mutated(fields[name], instance[name], rng)
    if isinstance(fields[name], shapes.Integer) and value > max(instance[name], MOST_PARAMETER_GROWTH):
        return None
    return with_every_vertex(signature.fields, {**instance, name: value})


def spliced(fields: shapes.Record, first: Instance, second: Instance, rng: Rng) -> Instance:
    """The start of each sequence of the first with the end of the second's, and their graphs joined."""
    child = dict(first)
    for name, value in first.items():
        shape, other = fields.fields[name], second[name]
        if isinstance(shape, shapes.GraphShape):
            child[name] = spliced_graphs(value, other, rng)
        elif isinstance(shape, shapes.BitsShape):
            # Whole strings keep their codes or parentheses whole.
            whole = rng.chance(0.5)
            child[name] = Bits(str(value) + str(other) if whole else _crossed(str(value), str(other), rng))
        elif isinstance(shape, shapes.ListOf) and not isinstance(shape, shapes.VertexOrder):
            child[name] = _crossed(value, other, rng)
        elif isinstance(shape, shapes.Integer) and not isinstance(shape, shapes.Index):
            child[name] = max(value, other)
    return with_every_vertex(fields, child)


def _crossed(first: Any, second: Any, rng: Rng) -> Any:
    return first[: rng.between(0, len(first))] + second[rng.between(0, len(second)) :]


def with_every_vertex(fields: shapes.Record, instance: Instance) -> Instance:
    """Put a graph's new vertices at the end of each order of its vertices."""
    for name, shape in fields.fields.items():
        if isinstance(shape, shapes.VertexOrder):
            instance[name] = [*instance[name], *range(len(instance[name]), instance[shape.item.of].n)]
    return instance


def _mutated(shape: shapes.Shape, value: Any, rng: Rng) -> Any:
    match shape:
        case shapes.GraphShape():
            return mutated_graph(value, rng)
        case shapes.BitsShape():
            return Bits(_mutated_text(str(value), rng))
        case shapes.WordShape(most_bits):
            return _mutated_text(value, rng)[:most_bits]
        case shapes.Choice(words):
            return rng.choice(words)
        case shapes.ListOf(item):
            return _mutated_list(item, value, rng)
        case shapes.Tagged():
            arguments = shape.arguments[value[0]]
            if not arguments or rng.chance(0.3):
                return fresh(shape, [value], rng)
            at = rng.below(len(arguments))
            return [*value[: at + 1], _mutated(arguments[at], value[at + 1], rng), *value[at + 2 :]]
        case shapes.Row(items):
            at = rng.below(len(items))
            return [*value[:at], _mutated(items[at], value[at], rng), *value[at + 1 :]]
        case shapes.Nullable(inner):
            return (
                _blank(inner) if value is None else None if rng.chance(0.2) else _mutated(inner, value, rng)
            )
        case shapes.BOOLEAN:
            return not value
        case shapes.Integer(least=int(least)) if least < 0:
            return _mutated_number(abs(value), rng) * (-1 if (value < 0) != rng.chance(0.2) else 1)
        case shapes.Integer():
            return _mutated_number(value, rng)
    raise TypeError(f"{shape} cannot be mutated")


def _blank(shape: shapes.Shape) -> Any:
    """The simplest value of a shape that can stand inside a list."""
    match shape:
        case shapes.ListOf():
            return []
        case shapes.GraphShape():
            return trusted_graph([[]])
        case shapes.WordShape():
            return ""
        case shapes.BitsShape():
            return Bits("")
        case shapes.Choice(words):
            return words[0]
        case shapes.Row(items):
            return list(map(_blank, items))
        case shapes.Nullable():
            return None
        case shapes.BOOLEAN:
            return False
        case shapes.Integer():
            return 0
    raise TypeError(f"{shape} has no simplest value")


def _mutated_number(number: int, rng: Rng) -> int:
    width = number.bit_length()
    near_a_power = (1 << rng.between(0, width + 1)) + rng.between(-1, 1)
    flipped = number ^ (1 << rng.between(0, width))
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
        edited.insert(other, fresh(item, values, rng))
    elif edit == "repeat":
        edited[other:other] = values[at : at + rng.between(1, 4)]
    elif edit == "drop":
        del edited[at]
    else:
        edited[at], edited[other - 1] = edited[other - 1], edited[at]
    return edited


def fresh(shape: shapes.Shape, siblings: list[Any], rng: Rng) -> Any:
    """A new item that mostly reuses its siblings' values, since ops interact through equal arguments."""
    if isinstance(shape, shapes.Tagged):
        name = rng.choice(list(shape.arguments))
        used = [argument for op in siblings[-32:] for argument in op[1:]]
        return [name, *(fresh(argument, used, rng) for argument in shape.arguments[name])]
    value = rng.choice([sibling for sibling in siblings if _fits(shape, sibling)] or [_blank(shape)])
    if isinstance(shape, shapes.GraphShape):
        value = induced(value, rng.permutation(value.n))
    return _mutated(shape, value, rng) if rng.chance(0.4) else value


def _fits(shape: shapes.Shape, value: Any) -> bool:
    """Whether a loaded value, perhaps of another op's argument, has this shape."""
    try:
        return bool(shape.load(value) == value and isinstance(value, str) == isinstance(_blank(shape), str))
    except shapes.ShapeError:
        return False
