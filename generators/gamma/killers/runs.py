"""Sequences of sorted runs, for sorts that find runs and merge them. Their numbers start from 0."""

from collections.abc import Callable, Sequence
from math import isqrt

from bitwitness.generators.rng import Rng


def _sawtooth(tooth: int, n: int) -> list[int]:
    return [at % tooth for at in range(n)]


# Ordinary inputs that unbalance simple pivot rules, or that are made of few long runs or many short ones.
PATTERNS: dict[str, Callable[[int], list[int]]] = {
    "rising": lambda n: list(range(n)),
    "falling": lambda n: list(range(n))[::-1],
    "organ pipe": lambda n: [min(at, n - 1 - at) for at in range(n)],
    "valley": lambda n: [abs(n // 2 - at) for at in range(n)],
    "two teeth": lambda n: _sawtooth((n + 1) // 2, n),
    "sawtooth": lambda n: _sawtooth(isqrt(n) + 1, n),
    "falling sawtooth": lambda n: _sawtooth(isqrt(n) + 1, n)[::-1],
    "two values in turn": lambda n: _sawtooth(2, n),
    "zigzag": lambda n: [n - at if at % 2 else at for at in range(n)],
    "neighbours swapped": lambda n: [at ^ 1 for at in range(n)],
    "plateau": lambda n: [min(at, n // 8) for at in range(n)][::-1],
}


def minimum_run(n: int, least_merged: int) -> int:
    """The length to which Timsort extends a short run. `least_merged` is 32 in Java and 64 in CPython."""
    shift = (n // least_merged).bit_length()
    return -(-n >> shift)


def invariant_breaking_lengths(n: int, shortest: int) -> list[int]:
    """Run lengths that overfill the stack of a Timsort which checks only its top three runs.

    The construction is that of de Gouw, Rot, de Boer, Bubel and Hähnle, "OpenJDK's
    java.utils.Collection.sort() is broken". Runs that merge into one hide a broken invariant below them.
    """
    last_first: list[int] = []
    total, merged, whole = 0, shortest, shortest + 4
    while total + merged + whole <= n:
        total += merged + whole
        last_first += [*_merging_late(merged, shortest), whole]
        merged = whole + last_first[-2] + 1
        whole += merged + 1
    if total + merged <= n:
        total += merged
        last_first += _merging_late(merged, shortest)
    return [*reversed(last_first), *([n - total] if total < n else [])]


def _merging_late(total: int, shortest: int) -> list[int]:
    """Lengths with that sum, the last first, whose runs merge only once the last of them has come."""
    lengths = []
    while total > 2 * shortest:
        rest = total // 2 + 1
        # Halving these would soon leave a piece that is too short to be a run.
        for low, high, instead in (
            (3 * shortest + 3, 4 * shortest + 1, 2 * shortest + 1),
            (5 * shortest + 5, 6 * shortest + 5, 3 * shortest + 3),
            (8 * shortest + 9, 10 * shortest + 9, 5 * shortest + 5),
        ):
            if low <= total <= high:
                rest = instead
        lengths.append(total - rest)
        total = rest
    return [*lengths, total]


def fibonacci_lengths(n: int, shortest: int) -> list[int]:
    """Each is just longer than the next two together, for the deepest stack that the invariant allows."""
    lengths: list[int] = []
    length, before = shortest, 0
    while sum(lengths) + length <= n:
        lengths.append(length)
        length, before = length + before + 1, length
    return [n - sum(lengths[:-1]), *reversed(lengths[:-1])]


def with_run_lengths(lengths: Sequence[int], greatest: int, rng: Rng) -> list[int]:
    """Each run rises from 0 to `greatest`, so that none continues the one before."""
    values: list[int] = []
    for length in lengths:
        inner = sorted(rng.below(greatest + 1) for _ in range(length - 2))
        values += [0, *inner, greatest][-length:]
    return values


def galloping(streak: int, n: int, rng: Rng) -> list[int]:
    """Two runs whose merge takes about `streak` numbers from each in turn, with ties at the changes."""
    runs: tuple[list[int], list[int]] = ([], [])
    value, side = 0, rng.below(2)
    while len(runs[0]) + len(runs[1]) < n:
        step = rng.choice((0, 1, 1))
        for _ in range(max(1, streak + rng.choice((-1, 0, 0, 1)))):
            runs[side].append(value)
            value += step
        value, side = runs[side][-1] + rng.below(2), 1 - side
    return [*runs[0], *runs[1]][:n]
