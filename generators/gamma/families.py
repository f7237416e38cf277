"""The families of random sequences. Each gives at most n numbers, for n of 1 or more.

A giant is a number that is far wider than the others, most often wider than a machine word.
"""

from collections.abc import Callable
from functools import partial

from bitwitness.generators.gamma.coding import Coding, bit_budget
from bitwitness.generators.gamma.sequences import total_length, widest_within
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.model.problems.codes import code_length

Family = Callable[[int, Coding, Rng], list[int]]

MACHINE_WIDTHS = (7, 8, 15, 16, 24, 31, 32, 53, 63, 64, 127, 128)
WORD_SIZES = (8, 32, 64, 64)


def of_width(width: int, rng: Rng) -> int:
    return (1 << (width - 1)) | rng.bits(width - 1)


def geometric(coding: Coding, rng: Rng, ratio: float = 0.5) -> int:
    value = coding.least
    while rng.chance(ratio):
        value += 1
    return value


def filling(length: int, coding: Coding, rng: Rng, widest: int) -> list[int]:
    """Numbers of up to `widest` digits, whose codes take exactly `length` bits."""
    values = []
    while length:
        fits = min(widest, coding.widest, widest_within(coding.code, min(length, 4 * widest)))
        width = rng.between(coding.least, fits) if rng.chance(0.5) else fits
        values.append(of_width(width, rng) if width else 0)
        length -= code_length(coding.code, values[-1])
    return values


def _width(widest: int, rng: Rng) -> int:
    """Often narrow, and otherwise anything up to `widest`."""
    return rng.between(1, min(widest, rng.choice((3, 8, 20, widest))))


def _any(widest: int, coding: Coding, rng: Rng) -> int:
    return coding.least if rng.chance(0.1) else of_width(rng.between(1, widest), rng)


def _near(centre: int, coding: Coding, rng: Rng) -> int:
    return min(max(coding.least, centre + rng.between(-2, 2)), coding.greatest)


def _mixed(n: int, coding: Coding, rng: Rng) -> list[int]:
    widest = _width(coding.width_of_each(n), rng)
    return [_any(widest, coding, rng) for _ in range(n)]


def _uniform(n: int, coding: Coding, rng: Rng) -> list[int]:
    width = _width(coding.width_of_each(n), rng)
    return [max(coding.least, rng.bits(width)) for _ in range(n)]


def _all_equal(n: int, coding: Coding, rng: Rng) -> list[int]:
    return [_any(_width(coding.width_of_each(n), rng), coding, rng)] * n


def _long_runs(n: int, coding: Coding, rng: Rng) -> list[int]:
    pool = _mixed(n, coding, rng)[:3]
    values: list[int] = []
    while len(values) < n:
        values += [rng.choice(pool)] * rng.between(n // 5 + 1, n // 2 + 1)
    return values[:n]


def _sorted(n: int, coding: Coding, rng: Rng) -> list[int]:
    return sorted(rng.choice((_mixed, _uniform))(n, coding, rng))


def _nearly_sorted(n: int, coding: Coding, rng: Rng) -> list[int]:
    values = _sorted(n, coding, rng)
    stray = values.pop(rng.choice((0, n - 1, rng.below(n))))
    values.insert(rng.choice((0, n - 1, rng.below(n))), stray)
    return values


def _geometric(n: int, coding: Coding, rng: Rng) -> list[int]:
    ratio = rng.choice((0.25, 0.5, 0.75, 0.9))
    return [geometric(coding, rng, ratio) for _ in range(n)]


def _zipf(n: int, coding: Coding, rng: Rng) -> list[int]:
    """The k-th value has probability 1 / (k (k + 1))."""
    return [coding.least - 1 + (1 << 40) // (1 + rng.bits(40)) for _ in range(n)]


def _around_powers(n: int, coding: Coding, rng: Rng) -> list[int]:
    powers = [1 << _width(coding.width_of_each(n) - 1, rng) for _ in range(rng.between(1, 3))]
    return [_near(rng.choice(powers), coding, rng) for _ in range(n)]


def _machine_limits(n: int, coding: Coding, rng: Rng) -> list[int]:
    """At the limits of integer and float types, beside the small values to which those wrap."""
    widths = [width for width in MACHINE_WIDTHS if width <= coding.widest]
    limits = [1 << rng.choice(widths) for _ in range(rng.between(1, 2))]
    return [_near(rng.choice(limits) if rng.chance(0.7) else 1, coding, rng) for _ in range(n)]


def _machine_words(n: int, coding: Coding, rng: Rng) -> list[int]:
    width = rng.choice([width for width in (32, 53, 63, 64) if width <= coding.widest] or [coding.widest])
    return [max(coding.least, rng.bits(width)) for _ in range(n)]


def _around_length(n: int, coding: Coding, rng: Rng) -> list[int]:
    """Around N, the length of all codes, where the ranks change from a table to a search by position."""
    others = [geometric(coding, rng) for _ in range(rng.below(n))]
    offsets = [rng.between(-2, 2) for _ in range(n - len(others))]
    rest, length = total_length(coding.code, others), 0
    # The length never falls from one round to the next, so it settles.
    while True:
        near = [max(1, length + offset) for offset in offsets]
        before, length = length, rest + total_length(coding.code, near)
        if length == before:
            return shuffled(others + near, rng)


def _around_big_threshold(n: int, coding: Coding, rng: Rng) -> list[int]:
    """Around 2^(N/τ), from which the sort sets numbers apart, for τ of about log N or a power of 2."""
    count = rng.between(1, min(n, 3))
    others = [
        _any(rng.between(1, min(12, coding.width_of_each(n) // 2)), coding, rng) for _ in range(n - count)
    ]
    rest = total_length(coding.code, others)
    log = rest.bit_length()
    tau = max(2 * count + 2, rng.choice((log - 1, log, log + 1, log + log % 2, 8, 16, 32, 64)))
    # Solves width = N / τ, where N includes the codes of that width.
    width = min(max(1, rest // (tau - 2 * count)), coding.widest - 1)
    near = [_near(1 << min(width + rng.below(2), coding.widest - 1), coding, rng) for _ in range(count)]
    return shuffled(others + near, rng)


def _one_giant(n: int, coding: Coding, rng: Rng) -> list[int]:
    widest = coding.width_of_one(n)
    width = rng.between(max(1, widest // 8), widest)
    values = [1] * (n - 1)
    giant = rng.choice((of_width(width, rng), 1 << (width - 1), (1 << width) - 1))
    values.insert(rng.choice((0, n - 1, rng.below(n))), giant)
    return values


def _giant_width(count: int, coding: Coding, rng: Rng) -> int:
    widest = min(coding.widest, bit_budget(0) // (2 * count) - 8)
    # Six digits have a first, a middle and a last three.
    return rng.between(max(6, min(65, widest - 4)), widest)


def _similar_giants(where: str, n: int, coding: Coding, rng: Rng) -> list[int]:
    """Of one width, and alike but for three bits in a row."""
    count = min(n, rng.between(2, 12))
    width = _giant_width(count, coding, rng)
    shift = {"first": width - 4, "middle": rng.between(1, width - 5), "last": 0}[where]
    base = rng.choice((of_width(width, rng), 1 << (width - 1), (1 << width) - 1))
    giants = [base ^ (rng.bits(3) << shift) for _ in range(count)]
    return shuffled(giants + [geometric(coding, rng) for _ in range(n - count)], rng)


def _repeated_giants(n: int, coding: Coding, rng: Rng) -> list[int]:
    count = min(n, rng.between(3, 16))
    widths = [_giant_width(count, coding, rng) for _ in range(2)]
    pool = [of_width(rng.choice(widths), rng) for _ in range(rng.between(1, max(1, count - 1)))]
    giants = [rng.choice(pool) for _ in range(count)]
    return shuffled(giants + [geometric(coding, rng) for _ in range(n - count)], rng)


def _many_lengths(n: int, coding: Coding, rng: Rng) -> list[int]:
    step = rng.between(1, 3)
    widths = range(1, min(coding.widest, 2 * coding.width_of_each(n) - 1) + 1, step)[:n]
    return shuffled([of_width(width, rng) for width in widths], rng)


def _multiplicities_around_powers(n: int, coding: Coding, rng: Rng) -> list[int]:
    values: list[int] = []
    for value in dict.fromkeys(_mixed(n, coding, rng)):
        copies = max(1, (1 << rng.below(n.bit_length())) + rng.between(-1, 1))
        values += [value] * (copies if len(values) + copies <= n else 0)
    return shuffled(values, rng) or [coding.least]


def _across_words(n: int, coding: Coding, rng: Rng) -> list[int]:
    """Codes whose start, leading 1 or end is within a bit of the edge of a word."""
    word = rng.choice(WORD_SIZES)
    values: list[int] = []
    length = 0
    while len(values) < n:
        width = min(coding.widest, rng.choice((rng.between(2, 8), word // 2, word)) + rng.below(2))
        value = rng.choice((of_width(width, rng), 1 << (width - 1), (1 << width) - 1))
        size = code_length(coding.code, value)
        gap = (rng.between(-1, 1) - length - rng.choice((0, size - width, size))) % word
        values += [*filling(gap, coding, rng, word // 2), value]
        length += gap + size
    return values[:n]


def around_int_limits(n: int, coding: Coding, rng: Rng) -> list[int]:
    """At the top and the sign bit of the widest number, beside those that lack only the sign bit."""
    sign = 1 << (coding.widest - 1)
    centres = (coding.greatest, coding.greatest, sign, sign, coding.least, sign | rng.bits(coding.widest))
    return [_near(rng.choice(centres), coding, rng) for _ in range(n)]


FAMILIES: dict[str, Family] = {
    "uniform": _uniform,
    "mixed-lengths": _mixed,
    "all-equal": _all_equal,
    "long-runs": _long_runs,
    "sorted": _sorted,
    "reversed": lambda n, coding, rng: _sorted(n, coding, rng)[::-1],
    "nearly-sorted": _nearly_sorted,
    "geometric": _geometric,
    "zipf": _zipf,
    "round-2^k": _around_powers,
    "round-N": _around_length,
    "round-2^(N/tau)": _around_big_threshold,
    "machine-limits": _machine_limits,
    "machine-words": _machine_words,
    "one-giant": _one_giant,
    "giants-first-bits": partial(_similar_giants, "first"),
    "giants-middle-bits": partial(_similar_giants, "middle"),
    "giants-last-bits": partial(_similar_giants, "last"),
    "repeated-giants": _repeated_giants,
    "many-lengths": _many_lengths,
    "multiplicities": _multiplicities_around_powers,
    "across-words": _across_words,
}
