"""Sequences in which one quantity is exactly as asked, to meet the limits of counters and offsets."""

from collections.abc import Callable

from bitwitness.generators.gamma.coding import Coding
from bitwitness.generators.gamma.families import filling, geometric, of_width
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.model.problems.codes import code_length
from bitwitness.model.signature import SMALL

# Up to this many copies or distinct values, the numbers can be long.
_LONG_UP_TO = 258


def counted(n: int, coding: Coding, rng: Rng) -> list[int]:
    """The last number is the least, so that it moves all the way."""
    return [*(geometric(coding, rng, 0.3) + rng.chance(0.5) for _ in range(n - 1)), coding.least]


def repeated(copies: int, coding: Coding, rng: Rng) -> list[int]:
    width = (
        rng.choice((0, 3, min(12, coding.widest - 1), min(65, coding.widest - 1)))
        if SMALL < copies <= _LONG_UP_TO
        else 0
    )
    return repeated_wide(width, copies, coding, rng)


def repeated_wide(width: int, copies: int, coding: Coding, rng: Rng) -> list[int]:
    """One value that often, and a larger one, whose place and rank depend on the count."""
    value = of_width(width, rng) if width else coding.least
    values = [value] * copies
    values.insert(rng.below(copies), value + 1)
    return values


def distinct(n: int, coding: Coding, rng: Rng) -> list[int]:
    first = rng.choice((coding.least, 1 << 20)) if n <= _LONG_UP_TO else coding.least
    first = min(first, max(coding.least, coding.greatest - n + 1))
    return [first + offset for offset in rng.permutation(n)]


def of_length(length: int, coding: Coding, rng: Rng) -> list[int]:
    return filling(length, coding, rng, min(coding.widest, rng.choice((4, 12, 40))))


def wide(width: int, coding: Coding, rng: Rng) -> list[int]:
    """Numbers of that width, two equal and one below, and a small one; more if so few would not be cheap."""
    number = of_width(width, rng)
    return _cheap([number | 1, number & ~1, number | 1, 3], coding)


def wider_length_field(width: int, coding: Coding, rng: Rng) -> list[int]:
    """The least number of that width between the two greatest below it, and a small one."""
    first = 1 << (width - 1)
    return _cheap([first - 1, first, max(1, first - 2), 2], coding)


def ones_and_a_two(length: int, coding: Coding, rng: Rng) -> list[int]:
    """Nearly as many numbers as that length can hold. The one larger number comes first."""
    return [2] + [coding.least] * (length - code_length(coding.code, 2))


def _cheap(values: list[int], coding: Coding) -> list[int]:
    return values if coding.is_cheap(values) else values + [1] * SMALL


def of_one_width(width: int, n: int, coding: Coding, rng: Rng) -> list[int]:
    """They fill one bucket of a sort by length. The greatest comes first, and the least last."""
    return [(1 << width) - 1, *(of_width(width, rng) for _ in range(n - 2)), 1 << (width - 1)]


def powers(width: int, coding: Coding, rng: Rng) -> list[int]:
    """Both sides of every power of 2 of up to that width."""
    return shuffled([(1 << k) + offset for k in range(1, width) for offset in (-1, 0, 1)], rng)


def up_to(greatest: int, n: int, coding: Coding, rng: Rng) -> list[int]:
    """The greatest is among them. Many are repeated, or are another with one bit changed, at any place."""
    width = (greatest - 1).bit_length()
    values = [greatest, greatest - 1, greatest][:n]
    while len(values) < n:
        draw, other = rng.unit(), rng.choice(values)
        if draw < 0.2:
            value = other
        elif draw < 0.7:
            value = other ^ (1 << rng.below(width))
        else:
            value = rng.bits(width)
        values.append(max(coding.least, min(value, greatest)))
    return shuffled(values, rng)


def with_some_large(greatest: int, n: int, coding: Coding, rng: Rng) -> list[int]:
    """A long sequence with large numbers, at little more than the cost of one without."""
    large = up_to(greatest, min(8 + n // 8, 4 * greatest.bit_length(), 200), coding, rng)
    values = counted(n, coding, rng)
    # One in each stretch, and none in the last place.
    stretch = (n - 1) // len(large)
    for at, value in enumerate(large):
        values[at * stretch + rng.below(stretch)] = value
    return values


def ordered(order: str, n: int, coding: Coding, rng: Rng) -> list[int]:
    """With repeats, in one of the `ORDERS` that an adaptive sort treats apart."""
    rising = [coding.least + at // 3 for at in range(n)]
    return ORDERS[order](rising)


ORDERS: dict[str, Callable[[list[int]], list[int]]] = {
    "falling": lambda rising: rising[::-1],
    "least last": lambda rising: rising[1:] + rising[:1],
    "greatest first": lambda rising: rising[-1:] + rising[:-1],
    "up and down": lambda rising: rising[::2] + rising[1::2][::-1],
}
