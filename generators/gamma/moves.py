"""Shrink moves for sequences of numbers, whether an instance holds them or their codes."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from bitwitness.generators.gamma.coding import CHEAP_BITS
from bitwitness.generators.gamma.sequences import (
    allows_cut_codes,
    instance_of,
    parsed,
    total_length,
    widest_within,
)
from bitwitness.generators.supply import Move
from bitwitness.generators.support.traces.coarse import coarse
from bitwitness.model.bits import Bits
from bitwitness.model.problems.codes import WITH_LENGTH_FIELDS, least, length_for_width
from bitwitness.model.signature import Instance, Signature

# Moves that take a try for each bit or pair are worth their cost on sequences that someone will read.
_READABLE = 12
_READABLE_DIGITS = 600
_WORD = 64

_Values = Sequence[int]
# From the code, the numbers and a run of parts, to new numbers.
_Edit = Callable[[str, _Values, int, int], _Values | None]


def _distinct(values: _Values) -> list[int]:
    """Largest first."""
    return sorted(set(values), reverse=True)


def _distinct_count(values: _Values) -> int:
    return len(set(values))


def _columns(values: _Values) -> int:
    """The digits of the greatest number after its leading 1."""
    return max(0, max(values, default=0).bit_length() - 1)


def _whole(values: _Values) -> int:
    return min(1, len(values))


def _drop(code: str, values: _Values, start: int, stop: int) -> _Values:
    return [*values[:start], *values[stop:]]


def _drop_from_the_end(code: str, values: _Values, start: int, stop: int) -> _Values:
    return _drop(code, values, len(values) - stop, len(values) - start)


def _drop_in_order(
    key: Callable[[int, int], tuple[int, int]], code: str, values: _Values, start: int, stop: int
) -> _Values:
    """Drop a run in the order of `key(value, multiplicity)`, which frees what a count depends on."""
    copies = Counter(values)
    order = sorted(range(len(values)), key=lambda index: key(values[index], copies[values[index]]))
    dropped = set(order[start:stop])
    return [value for index, value in enumerate(values) if index not in dropped]


def _drop_repeats(code: str, values: _Values, start: int, stop: int) -> _Values:
    return list(dict.fromkeys(values))


def _to_least(code: str, values: _Values, start: int, stop: int) -> _Values:
    return [*values[:start], *[least(code)] * (stop - start), *values[stop:]]


def _to_ranks(code: str, values: _Values, start: int, stop: int) -> _Values:
    """Close the gaps below a run of the distinct values, which keeps every comparison."""
    rising = sorted(set(values))
    floor = rising[start - 1] + 1 if start else least(code)
    lowered = {value: floor + rank for rank, value in enumerate(rising[start:stop])}
    return [lowered.get(value, value) for value in values]


def _halve(code: str, values: _Values, start: int, stop: int) -> _Values:
    halved = set(_distinct(values)[start:stop])
    return [max(least(code), value >> 1) if value in halved else value for value in values]


def _without_digits(value: int, start: int, stop: int, *, high: bool, clear: bool) -> int:
    """Cut out or clear a run of the digits after the leading 1, counted from the high or the low end."""
    digits = max(0, value.bit_length() - 1)
    start, stop = min(start, digits), min(stop, digits)
    if high:
        start, stop = digits - stop, digits - start
    return ((value >> stop) << (stop if clear else start)) | (value & ((1 << start) - 1))


def _edit_columns(high: bool, clear: bool, code: str, values: _Values, start: int, stop: int) -> _Values:
    """The same digits of the longer numbers, so that giants stay as alike as they were."""
    shortest = _columns(values) // 2
    edited = {
        value: _without_digits(value, start, stop, high=high, clear=clear)
        for value in set(values)
        if value.bit_length() > shortest
    }
    return [edited.get(value, value) for value in values]


def _merge_codes(code: str, values: _Values, start: int, stop: int) -> _Values | None:
    """One code as long as a run of them, or a bit longer, for faults that depend on an offset."""
    if stop - start < 2 or total_length(code, values) >= CHEAP_BITS:
        return None
    width = widest_within(code, total_length(code, values[start:stop]) + 1)
    return [*values[:start], 1 << (width - 1), *values[stop:]]


def _merge_codes_exactly(code: str, values: _Values, start: int, stop: int) -> _Values | None:
    """Where no one code has the run's length, a shorter one after as many 1-bit codes as make up for it."""
    if stop - start < 3 or total_length(code, values) >= CHEAP_BITS:
        return None
    length = total_length(code, values[start:stop])
    width = widest_within(code, length)
    filler = [least(code)] * (length - length_for_width(code, width))
    return [*values[:start], *filler, 1 << (width - 1), *values[stop:]] if filler else None


def _steps(values: _Values) -> list[tuple[int, int]]:
    """Each distinct value with each power of 2 up to it, largest first: a bisection for its least.

    A number longer than a word only has its ones cleared, and its last digits lowered.
    """
    distinct = _distinct(values)
    if len(distinct) > _READABLE or sum(value.bit_length() for value in distinct) > _READABLE_DIGITS:
        return []
    return [
        (value, 1 << bit)
        for value in distinct
        for bit in reversed(range(value.bit_length()))
        if value.bit_length() <= _WORD or bit < 4 or (value >> bit) & 1
    ]


def _subtract(larger_too: bool, code: str, values: _Values, start: int, stop: int) -> _Values:
    chosen, step = _steps(values)[start]
    return [value - step if value == chosen or (larger_too and value > chosen) else value for value in values]


def _pairs(values: _Values) -> int:
    return len(values) ** 2 if len(values) <= _READABLE else 0


def _swap(code: str, values: _Values, start: int, stop: int) -> _Values | None:
    i, j = divmod(start, len(values))
    swapped = list(values)
    swapped[i], swapped[j] = values[j], values[i]
    return swapped if i < j else None


def _exchange_values(code: str, values: _Values, start: int, stop: int) -> _Values | None:
    i, j = divmod(start, len(values))
    exchanged = {values[i]: values[j], values[j]: values[i]}
    return [exchanged.get(value, value) for value in values] if i < j else None


def _edited(signature: Signature, edit: _Edit, instance: Instance, start: int, stop: int) -> Instance | None:
    code, values, tail = parsed(instance)
    result = edit(code, values, start, stop)
    if result is None or min(result, default=1) < least(code):
        return None
    return instance_of(signature, code, result, tail)


def _switch_code(signature: Signature, instance: Instance, start: int, stop: int) -> Instance | None:
    """Part 0 keeps the numbers, and part 1 keeps their distances from the code's least.

    An optional code gives way to elias or zero, and none is ever brought in.
    """
    code, values, tail = parsed(instance)
    if code in WITH_LENGTH_FIELDS:
        other, cut = (("elias", "0"), ("zero", "1"))[start]
        return instance_of(signature, other, values, cut if tail else "")
    if code == "elias":
        other, tail = "zero", f"1{tail}" if tail else ""
    else:
        other, tail = "elias", tail[1:]
    moved = [value + start * (least(other) - least(code)) for value in values]
    return instance_of(signature, other, moved, tail) if min(moved, default=1) >= least(other) else None


def _replace_bits(filler: str, instance: Instance, start: int, stop: int) -> Instance:
    text = str(instance["bits"])
    return {**instance, "bits": Bits(text[:start] + filler * (stop - start) + text[stop:])}


def _raw_bits(instance: Instance) -> int:
    """The numbers' own moves do better on a long string of whole codes."""
    length = len(instance["bits"])
    return length if length <= _READABLE_DIGITS or parsed(instance).tail else 0


def gamma_moves(signature: Signature) -> list[Move]:
    def move(parts: Callable[[_Values], int], edit: _Edit, one_at_a_time: bool = False) -> Move:
        apply = partial(_edited, signature, edit)
        return Move(lambda instance: parts(parsed(instance).values), apply, one_at_a_time)

    moves = [
        move(len, _drop),
        move(len, _drop_from_the_end),
        move(_whole, _drop_repeats),
        move(_distinct_count, _to_ranks),
        move(len, partial(_drop_in_order, lambda value, copies: (copies, value))),
        move(len, partial(_drop_in_order, lambda value, copies: (-copies, value))),
        *coarse(
            *(
                move(_columns, partial(_edit_columns, high, clear))
                for clear in (False, True)
                for high in (True, False)
            )
        ),
        move(len, _to_least),
        move(_distinct_count, _halve),
        move(len, _merge_codes),
        move(len, _merge_codes_exactly),
        Move(lambda instance: 2, partial(_switch_code, signature), one_at_a_time=True),
        *(
            move(lambda values: len(_steps(values)), partial(_subtract, larger_too), one_at_a_time=True)
            for larger_too in (True, False)
        ),
        move(_pairs, _swap, one_at_a_time=True),
        move(_pairs, _exchange_values, one_at_a_time=True),
    ]
    if allows_cut_codes(signature):
        moves += [Move(_raw_bits, partial(_replace_bits, filler)) for filler in ("", "0")]
    return moves
