"""Shrink moves for rank and select, under which the queries follow their bits."""

import re
from bisect import bisect_left

from bitwitness.generators.supply import Move
from bitwitness.generators.support.traces.coarse import coarse
from bitwitness.generators.support.traces.moves import DROP_OPS, SIMPLIFY_ARGUMENT
from bitwitness.model.bits import Bits
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Instance


def _length(instance: Instance) -> int:
    return len(instance["bits"])


def _replace_run(instance: Instance, start: int, stop: int, zeros: int) -> Instance:
    """Put zeros in place of a run. Queries outside it follow their bits."""
    text = str(instance["bits"])
    before, lost = text.count("1", 0, start), text.count("1", start, stop)

    def moved(name: str, value: int) -> int:
        match name:
            case "select":
                return value if value <= before else max(before + 1, value - lost)
            case "rank":
                return value if value <= start + zeros else max(start + zeros, value - (stop - start) + zeros)
        raise unknown_op(name)

    ops = [[name, moved(name, value)] for name, value in instance["ops"]]
    return {"bits": Bits(text[:start] + "0" * zeros + text[stop:]), "ops": ops}


def _cut(instance: Instance, start: int, stop: int) -> Instance:
    return _replace_run(instance, start, stop, 0)


def _cut_last(instance: Instance, start: int, stop: int) -> Instance:
    return _cut(instance, _length(instance) - stop, _length(instance) - start)


def _clear(instance: Instance, start: int, stop: int) -> Instance:
    return _replace_run(instance, start, stop, stop - start)


def _cut_zeros(instance: Instance, start: int, stop: int) -> Instance:
    """A fault in counting needs the ones alone, wherever they lie."""
    text = str(instance["bits"])
    gone = [at for at, bit in enumerate(text) if bit == "0"][start:stop]
    first, last = gone[0], gone[-1]

    def moved(name: str, value: int) -> int:
        match name:
            case "select":
                return value
            case "rank":
                return value - bisect_left(gone, value)
        raise unknown_op(name)

    ops = [[name, moved(name, value)] for name, value in instance["ops"]]
    return {"bits": Bits(text[:first] + text[first:last].replace("0", "") + text[last + 1 :]), "ops": ops}


def _cut_longest_run(instance: Instance, start: int, stop: int) -> Instance:
    first = _longest_run(instance)[0]
    return _cut(instance, first + start, first + stop)


def _longest_run(instance: Instance) -> range:
    runs = (range(*run.span()) for run in re.finditer("0+|1+", str(instance["bits"])))
    return max(runs, key=len, default=range(0))


def _cut_after_longest_run(instance: Instance, start: int, stop: int) -> Instance:
    """What lies between a long gap and the end is a small part of the string, and needs its own pieces."""
    first = _longest_run(instance).stop
    return _cut(instance, first + start, first + stop)


MOVES = (
    *DROP_OPS,
    *coarse(
        Move(_length, _cut_last),
        Move(_length, _cut),
        Move(lambda instance: str(instance["bits"]).count("0"), _cut_zeros),
        Move(lambda instance: _length(instance) - _longest_run(instance).stop, _cut_after_longest_run),
        Move(lambda instance: len(_longest_run(instance)), _cut_longest_run),
        Move(_length, _clear),
    ),
    SIMPLIFY_ARGUMENT,
)
