"""Shrink moves for any trace. The shrinker discards a result that is not valid."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from bitwitness.generators.supply import Move
from bitwitness.model.bits import Bits
from bitwitness.model.signature import Instance

# Moves on single values are worth their cost on traces that someone will read.
_READABLE = 48
_LONGEST_LIST = 300
# Clearing each of more ones in turn would take quadratic time.
_MOST_ONES = 300

# Makes one simpler instance. Listing edits is cheap, and only the chosen one is carried out.
_Edit = Callable[[], Instance]


def _each(edits: Callable[[Instance], Iterator[_Edit]]) -> Move:
    def apply(instance: Instance, start: int, stop: int) -> Instance:
        return list(edits(instance))[start]()

    return Move(lambda instance: sum(1 for _ in edits(instance)), apply, one_at_a_time=True)


def _lower(value: int) -> list[int]:
    """Subtracting falling powers of two bisects, and keeps a position's place in its word."""
    return [0, *(value - (1 << k) for k in reversed(range(value.bit_length())))] if value > 0 else []


def _simpler(value: Any) -> list[Any]:
    """Lower integers; shorter bit strings, then ones with a 1 less; lists with one simpler item."""
    if isinstance(value, int):
        return _lower(value)
    if isinstance(value, list):
        return [
            [*value[:at], simpler, *value[at + 1 :]]
            for at, item in enumerate(value)
            for simpler in _simpler(item)
        ]
    text = str(value)
    texts = [part for length in _lower(len(text)) for part in (text[:length], text[len(text) - length :])]
    if text.count("1") <= _MOST_ONES:
        texts += [f"{text[:at]}0{text[at + 1 :]}" for at, bit in enumerate(text) if bit == "1"]
    return list(map(type(value), dict.fromkeys(texts)))


def _op_count(instance: Instance) -> int:
    return len(instance["ops"])


def _readable_ops(instance: Instance) -> list[list[Any]]:
    return instance["ops"] if _op_count(instance) <= _READABLE else []


def _drop_ops(instance: Instance, start: int, stop: int) -> Instance:
    return {**instance, "ops": instance["ops"][:start] + instance["ops"][stop:]}


def _drop_last_ops(instance: Instance, start: int, stop: int) -> Instance:
    return _drop_ops(instance, _op_count(instance) - stop, _op_count(instance) - start)


def _with_field(instance: Instance, name: str, value: Any) -> Instance:
    return {**instance, name: value}


def _with_argument(instance: Instance, index: int, place: int, value: Any) -> Instance:
    ops = list(instance["ops"])
    ops[index] = [*ops[index][:place], value, *ops[index][place + 1 :]]
    return {**instance, "ops": ops}


def _without_name(instance: Instance, name: str) -> Instance:
    """The last op stays, since it is the one that shows the fault."""
    ops = instance["ops"]
    return {**instance, "ops": [op for op in ops[:-1] if op[0] != name] + ops[-1:]}


def _name_edits(instance: Instance) -> Iterator[_Edit]:
    for name in dict.fromkeys(op[0] for op in instance["ops"][:-1]):
        yield partial(_without_name, instance, name)


def _drop_one_name(instance: Instance, start: int, stop: int) -> Instance:
    return list(_name_edits(instance))[stop - 1]()


def _argument_edits(instance: Instance) -> Iterator[_Edit]:
    for index, op in enumerate(_readable_ops(instance)):
        for place in range(1, len(op)):
            for simpler in _simpler(op[place]):
                yield partial(_with_argument, instance, index, place, simpler)


def _parameter_edits(instance: Instance) -> Iterator[_Edit]:
    for name, value in instance.items():
        # Each edit of a list copies it, so those of a long one would take quadratic time.
        if isinstance(value, int) or (
            name != "ops" and isinstance(value, list) and len(value) <= _LONGEST_LIST
        ):
            for simpler in _simpler(value):
                yield partial(_with_field, instance, name, simpler)


DROP_RUN = Move(_op_count, _drop_ops)
DROP_OPS = (
    Move(_op_count, _drop_last_ops),
    Move(lambda instance: sum(1 for _ in _name_edits(instance)), _drop_one_name),
    DROP_RUN,
)
SIMPLIFY_ARGUMENT = _each(_argument_edits)
LOWER_PARAMETER = _each(_parameter_edits)


@dataclass(frozen=True)
class Values:
    """Arguments of one kind, such as indices or keys, in which a value can be renamed throughout."""

    places: Mapping[str, Sequence[int]]
    """For each op, where they stand; its name is at 0. An argument may be a list of them."""
    limit: str | None = None
    """The parameter that integers of this kind lie below."""

    def used(self, ops: list[list[Any]]) -> list[Any]:
        """Each value once, in order of appearance."""
        arguments = [op[place] for op in ops for place in self.places.get(op[0], ())]
        if list in set(map(type, arguments)):
            rows = (argument if isinstance(argument, list) else [argument] for argument in arguments)
            arguments = [value for row in rows for value in row]
        return list(dict.fromkeys(arguments))

    def renamed(self, instance: Instance, names: Mapping[Any, Any]) -> Instance:
        """Only the ops that change are copied."""
        ops = list(instance["ops"])
        for index, op in enumerate(ops):
            for place in self.places.get(op[0], ()):
                old = op[place]
                new = [names.get(v, v) for v in old] if isinstance(old, list) else names.get(old, old)
                if new is not old:
                    ops[index] = changed = list(ops[index])
                    changed[place] = new
        return {**instance, "ops": ops}


def _value_edits(values: Values, instance: Instance) -> Iterator[_Edit]:
    for value in values.used(_readable_ops(instance)):
        for simpler in _simpler(value):
            yield partial(values.renamed, instance, {value: simpler})


def _shifted(values: Values, instance: Instance, first: int, drop: int) -> Instance:
    shifted = values.renamed(instance, {v: v - drop for v in values.used(instance["ops"]) if v >= first})
    return {**shifted, values.limit: instance[values.limit] - drop} if values.limit else shifted


def _shift_edits(values: Values, instance: Instance) -> Iterator[_Edit]:
    """Lower a value together with all above it and the limit, so that neighbours stay neighbours."""
    floor = 0
    for value in sorted(v for v in values.used(_readable_ops(instance)) if not isinstance(v, Bits | str)):
        for gap in _lower(value - floor):
            yield partial(_shifted, values, instance, value, value - floor - gap)
        floor = value + 1


def _compress(
    order: Callable[[list[Any]], list[Any]], values: Values, instance: Instance, start: int, stop: int
) -> Instance | None:
    """Give the values the least names, in this order. Unlike other renamings, it is cheap on a long trace."""
    used = values.used(instance["ops"])
    if not used:
        return None
    kind = type(used[0])
    least = range(len(used)) if kind is int else (kind(f"{rank + 1:b}"[1:]) for rank in range(len(used)))
    return values.renamed(instance, dict(zip(order(used), least, strict=True)))


def _rising(used: list[Any]) -> list[Any]:
    return sorted(used, key=lambda value: value if isinstance(value, int) else (len(value), str(value)))


def value_moves(values: Values) -> tuple[Move, ...]:
    return (
        *(Move(lambda instance: 1, partial(_compress, order, values)) for order in (_rising, list)),
        _each(partial(_shift_edits, values)),
        _each(partial(_value_edits, values)),
    )


def trace_moves(*kinds: Values, drops: Sequence[Move] = DROP_OPS) -> tuple[Move, ...]:
    """All the moves for a trace whose arguments are of these kinds."""
    renamings = (move for kind in kinds for move in value_moves(kind))
    return (*drops, *renamings, LOWER_PARAMETER, SIMPLIFY_ARGUMENT)
