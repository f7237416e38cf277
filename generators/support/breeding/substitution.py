"""Changes one number of an instance so that an operand that was seen becomes the one that is wanted."""

from collections.abc import Sequence

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.breeding.numbers import Number

_SHIFTS = (0, 1, 2, 3, 4, 6, 8, 12, 16, 20, 24, 32, 40, 48, 56)
_MOST_SEARCHED = 200


def substitution(numbers: Sequence[Number], seen: int, gap: int, rng: Rng) -> tuple[Number, int]:
    """A number, and the value for it that may add `gap` to the operand.

    The operand may be the number itself, a field of its bits, or the number in a sum or a remainder.
    """
    equal = [number for number in numbers if number.value == seen]
    if equal and rng.chance(0.7):
        return rng.choice(equal), seen + gap
    if rng.chance(0.5) and (fields := _bit_fields(numbers, seen, gap, rng)):
        number, shift = rng.choice(fields)
        return number, number.value + (gap << shift)
    number = rng.choice(numbers)
    flipped = number.value ^ seen ^ (seen + gap)
    return number, rng.choice((number.value + gap,) * 4 + (number.value - gap, flipped))


def _bit_fields(numbers: Sequence[Number], seen: int, gap: int, rng: Rng) -> list[tuple[Number, int]]:
    """The numbers that hold the operand among their bits, each with the shift that bares it."""
    mask = (1 << max(seen, seen + gap).bit_length()) - 1
    start = rng.below(max(1, len(numbers) - _MOST_SEARCHED + 1))
    return [
        (number, shift)
        for number in numbers[start : start + _MOST_SEARCHED]
        for shift in _SHIFTS
        if (number.value >> shift) & mask == seen
    ]
