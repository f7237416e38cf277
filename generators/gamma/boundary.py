"""Sequences in which one quantity is exactly as asked, to meet the limits of counters and offsets."""

from bitwitness.generators.gamma.families import filling, geometric, of_width
from bitwitness.generators.gamma.room import CHEAP_BITS, FEW, Room
from bitwitness.generators.gamma.sequences import total_length
from bitwitness.generators.rng import Rng

# Up to this many copies or distinct values, the numbers can be long.
_LONG_UP_TO = 258


def counted(n: int, room: Room, rng: Rng) -> list[int]:
    """The last number is the least, so that it moves all the way."""
    return [*(geometric(room, rng, 0.3) + rng.chance(0.5) for _ in range(n - 1)), room.least]


def repeated(copies: int, room: Room, rng: Rng) -> list[int]:
    """One value that often, and a larger one, whose place and rank depend on the count."""
    width = rng.choice((0, 3, 12, min(65, room.widest - 1))) if FEW < copies <= _LONG_UP_TO else 0
    value = of_width(width, rng) if width else room.least
    values = [value] * copies
    values.insert(rng.below(copies), value + 1)
    return values


def distinct(n: int, room: Room, rng: Rng) -> list[int]:
    first = rng.choice((room.least, 1 << 20)) if n <= _LONG_UP_TO else room.least
    return [first + offset for offset in rng.permutation(n)]


def of_length(length: int, room: Room, rng: Rng) -> list[int]:
    return filling(length, room, rng, min(room.widest, rng.choice((4, 12, 40))))


def wide(width: int, room: Room, rng: Rng) -> list[int]:
    """Two numbers of that width, falling, and a small one; more if so few would not be cheap."""
    number = of_width(width, rng)
    values = [number | 1, number & ~1, 3]
    return values if total_length(room.code, values) <= CHEAP_BITS else values + [1] * FEW
