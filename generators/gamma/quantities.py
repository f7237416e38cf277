"""What code on a sequence may compare with a constant, with a case for any value of it."""

from collections.abc import Callable, Iterator
from functools import partial

from bitwitness.generators.gamma import boundary
from bitwitness.generators.gamma.coding import CHEAP_BITS, Coding, codings_of
from bitwitness.generators.gamma.families import Family, filling, of_width
from bitwitness.generators.gamma.killers.digits import spanning
from bitwitness.generators.gamma.sequences import allows_cut_codes, encoded, instance_of
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import FARTHEST, Quantity, Scope
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.model.bits import Bits
from bitwitness.model.problems.codes import length_for_width
from bitwitness.model.signature import SMALL, Instance, Signature

_MOST_BITS = (1 << 25) + 2
_MOST_LARGE_NUMBERS = (1 << 18) + 2
# The likeliest cut-offs, tried however many quantities share the budget.
_ROUND_COUNTS = (500, 1_000, 1_001)
# Numbers beside the ones that are counted, so that a miscount moves something.
_OTHERS = 3
# Counts for a case that is about its values: past those that are left to an insertion sort.
_FEW, _SOME = 33, 72
# Longer sequences are made of narrower numbers.
_LONGEST_WIDE = 2_000
# Counts past those at which tuned code leaves its method for short inputs.
_MANY, _VERY_MANY = 260, 1_030
# The likeliest sizes of a table with an entry for each value, and the spans on both sides of them.
_TABLE_SIZES = (256, 1_000, 1_024, 4_096, 5_000, 10_000, 50_000, 65_536, 100_000, 10**6, 1 << 20)
_TABLE_SPANS = tuple(size + offset for size in _TABLE_SIZES for offset in (-1, 0, 1))
_ROUND_VALUES = (
    *(digit * 10**k for digit in (1, 2, 5) for k in range(2, 8)),
    *(1 << k for k in range(8, 25)),
)
_PAST_16_BITS = 65_539
_Build = Callable[[int, Rng], Instance | None]
# How many numbers go with a value or a span, or None for a few.
_Count = Callable[[int, Rng], int | None]


def gamma_quantities(signature: Signature, scope: Scope, *, decimal: bool) -> Iterator[Quantity]:
    codings = codings_of(signature, scope, decimal=decimal, widest=FARTHEST)
    if not codings or not scope.farthest:
        return
    most, widest = scope.farthest, codings[0].widest
    most_bits = min(_MOST_BITS, scope.greatest_integer or _MOST_BITS, most * widest)
    if most <= SMALL:
        most_bits = min(most_bits, CHEAP_BITS)
    greatest = (1 << min(widest, 130)) - 1

    likely = (*_ROUND_VALUES, *scope.named_constants, *scope.read_constants)
    count = partial(_count_for, scope, {value + offset for value in likely for offset in (-1, 0, 1)})

    def cases(family: Family) -> _Build:
        return partial(_case, signature, most, codings, family)

    yield Quantity(
        label="counts",
        build=cases(_counted),
        most=most,
        cost=1.2,
        swept=300,
        large=(*_ROUND_COUNTS, 10_000, 131_073),
    )
    yield Quantity(
        label="total lengths",
        build=cases(partial(_of_length, most)),
        most=most_bits,
        cost=0.06,
        swept=2_100 if decimal else 1_030,
        large=(10_000, 100_000, (1 << 20) + 1),
    )
    yield Quantity(
        label="number widths",
        build=cases(boundary.wide),
        least=2,
        most=widest,
        cost=0.1,
        swept=260,
        large=(131_073,),
    )
    yield Quantity(
        label="values", build=cases(partial(_up_to, most, count)), most=greatest, cost=0, swept=260
    )
    yield Quantity(
        label="multiplicities",
        build=cases(_repeated),
        most=most - _OTHERS,
        cost=1.2,
        swept=130,
        large=_ROUND_COUNTS if decimal else (*_ROUND_COUNTS, _PAST_16_BITS),
    )
    yield Quantity(
        label="counts of large numbers",
        build=cases(_large_among_small),
        most=min(most - _OTHERS, _MOST_LARGE_NUMBERS),
        cost=2.5,
        swept=70,
    )
    if allows_cut_codes(signature):
        build = partial(_cut_at, most, codings)
        yield Quantity(label="cut-off lengths", build=build, most=most_bits, cost=0.06, swept=520)
    if not decimal:
        yield from _of_sorting(cases, count, most, greatest)


def _count_for(scope: Scope, likely: set[int], value: int, rng: Rng) -> int | None:
    """Many numbers at a likely cut-off and now and then elsewhere, as code may test the count first."""
    if scope.light or not (value in likely or rng.chance(0.04)):
        return None
    return _MANY


def _of_sorting(
    cases: Callable[[Family], _Build], count: _Count, most: int, greatest: int
) -> Iterator[Quantity]:
    yield Quantity(
        label="counts of distinct values",
        build=cases(_distinct),
        most=min(most - _OTHERS, greatest),
        cost=2,
        swept=130,
        large=_ROUND_COUNTS,
    )
    yield Quantity(label="run lengths", build=cases(_run), least=2, most=most - _OTHERS, cost=1.5, swept=70)
    if most < 2:
        return
    # A table with an entry for each value is seldom larger.
    widest_span = min(greatest - 1, (1 << 24) + 2)
    yield Quantity(
        label="spans",
        build=cases(partial(_of_span, most, count)),
        most=widest_span,
        cost=0,
        swept=130,
        large=_TABLE_SPANS,
    )
    for label, less in (("spans per number", 0), ("table entries per number", 1)):
        build = cases(partial(_of_span_per_number, less, most))
        yield Quantity(label=label, build=build, most=min(130, greatest // _SOME), cost=0, swept=20)


def _case(
    signature: Signature, most: int, codings: list[Coding], family: Family, value: int, rng: Rng
) -> Instance | None:
    coding = rng.choice(codings)
    values = family(value, coding, rng)
    return instance_of(signature, coding.code, values) if _is_allowed(values, most, coding) else None


def _is_allowed(values: list[int], most: int, coding: Coding) -> bool:
    return 0 < len(values) <= most and coding.is_cheap(values) and coding.fitted(values) == values


def _fitting_width(wanted: int, n: int, coding: Coding) -> int:
    """The width, or the greatest below it that n numbers can have."""
    width = min(wanted, coding.widest)
    while width > 1 and not coding.holds_length(n * length_for_width(coding.code, width)):
        width -= 1
    return width


def _fitting_count(n: int | None, width: int, coding: Coding) -> int | None:
    """The count, if that many numbers of that width and a few more are not too long."""
    return n if n and coding.holds_length((n + 4) * length_for_width(coding.code, width)) else None


def _small(n: int, width: int, coding: Coding, rng: Rng) -> list[int]:
    """Random numbers of up to that width, which is at most 8. They are drawn as bytes, for speed."""
    table = bytes(max(coding.least, byte % (1 << width)) for byte in range(256))
    return list(rng.bits(8 * n).to_bytes(n, "big").translate(table))


def _counted(n: int, coding: Coding, rng: Rng) -> list[int]:
    """The greatest is at one end and the least at the other, mostly so that both must move all the way."""
    width = _fitting_width(rng.choice((2, 3, 5, 8)), n + 8, coding)
    values = _small(n, width, coding, rng)
    greatest = of_width(min(coding.widest, width + rng.choice((1, 1, 12, 30, 60))), rng)
    first, last = (0, -1) if rng.chance(0.8) else (-1, 0)
    values[first], values[last] = max(greatest, *values), coding.least
    return values


def _of_length(most: int, length: int, coding: Coding, rng: Rng) -> list[int]:
    """Mostly long codes, since each number costs far more than each bit. Short ones make up the rest."""
    # Few enough numbers for the cap, and enough of them that a long case is no small one.
    width = min(coding.widest, max(rng.between(24, 64), 2 * length // most))
    if length > CHEAP_BITS:
        width = min(width, length // (2 * SMALL + 4))
    count, rest = divmod(length, length_for_width(coding.code, width))
    pool = [of_width(width, rng) for _ in range(min(count, 1_009))]
    long, short = [rng.choice(pool) for _ in range(count)], filling(rest, coding, rng, width)
    return short + long if rng.chance(0.5) else long + short


def _cut_at(most: int, codings: list[Coding], length: int, rng: Rng) -> Instance | None:
    """Bits that end inside a code, often just after its first bit or just before its last."""
    coding = rng.choice(codings)
    last = encoded(coding.code, [of_width(rng.between(2, min(40, coding.widest)), rng)])
    kept = min(length, rng.choice((1, len(last) - 1, rng.between(1, len(last) - 1))))
    values = _of_length(most, length - kept, coding, rng)
    if len(values) >= most or (len(values) < SMALL and length > CHEAP_BITS):
        return None
    return {"code": coding.code, "bits": Bits(encoded(coding.code, values) + last[:kept])}


def _up_to(most: int, count: _Count, greatest: int, coding: Coding, rng: Rng) -> list[int]:
    """The greatest comes twice, with the number below it, the least, and others."""
    n = _fitting_count(count(greatest, rng), greatest.bit_length(), coding) or rng.choice((1, 2, 4, _FEW))
    others = [rng.between(coding.least, greatest) for _ in range(n)]
    return shuffled([greatest, max(coding.least, greatest - 1), greatest, coding.least, *others][:most], rng)


def _among(values: list[int], others: list[int], rng: Rng) -> list[int]:
    for other in others:
        values.insert(rng.choice((0, len(values), rng.below(len(values)))), other)
    return values


def _repeated(copies: int, coding: Coding, rng: Rng) -> list[int]:
    """With larger numbers, whose places and ranks depend on the count, and a smaller one if there is any.

    The span is often too wide for a method for a handful of values, yet narrow enough for a counting sort.
    """
    width = _fitting_width(
        rng.choice((1, 2, 6, 20, 40) if copies <= _LONGEST_WIDE else (1, 2)), copies + 8, coding
    )
    value = coding.least if width == 1 else min(of_width(width, rng), coding.greatest - 2)
    smaller = [value - 1] if value > coding.least else []
    gap = rng.between(33, 60) if copies > _LONGEST_WIDE or rng.chance(0.5) else 2
    if value + gap > coding.greatest or not coding.holds_length(
        (copies + 40) * length_for_width(coding.code, width)
    ):
        gap = 2
    return _among([value] * copies, [value + gap, value + 1, *smaller], rng)


def _large_among_small(count: int, coding: Coding, rng: Rng) -> list[int]:
    """The large ones have one width, so they also fill one bucket of a sort by length."""
    width = _fitting_width(
        rng.choice((22, 34, 40, 66) if count <= _LONGEST_WIDE else (34,)), count + 1, coding
    )
    if width <= 2:
        return []
    large = [of_width(width, rng) for _ in range(count - count // 8)]
    return _among(large + large[: count // 8], _small(_OTHERS, 2, coding, rng), rng)


def _distinct(count: int, coding: Coding, rng: Rng) -> list[int]:
    """Dense or spread out, with repeats of the greatest, and of the first and last to be met."""
    step = rng.choice((1, 3, 1_021)) if count <= _LONGEST_WIDE and coding.int_bits is None else 1
    values = [coding.least + step * offset for offset in rng.permutation(count)]
    return [*values, max(values), values[-1], values[0]]


def _run(length: int, coding: Coding, rng: Rng) -> list[int]:
    """One run, rising with ties or strictly falling, and numbers that break it off at one end or both."""
    low = coding.least
    if rng.chance(0.6):
        copies = rng.choice((1, 2, 5)) if length <= _LONGEST_WIDE else length // 200
        run = [low + 1 + at // copies for at in range(length)]
        before, after = run[-1] + 1, low
    else:
        run = list(range(low + length, low, -1))
        before, after = low, rng.choice((run[-1], run[0] + 1))
    middle = run[length // 2]
    return rng.choice(([*run, after], [before, *run], [before, *run, after, middle]))


def _of_span(most: int, count: _Count, span: int, coding: Coding, rng: Rng) -> list[int]:
    wanted = count(span, rng)
    if wanted and span in _TABLE_SPANS:
        wanted = _VERY_MANY
    n = _fitting_count(wanted, min(coding.widest, 65), coding) or rng.between(_FEW, _FEW + 8)
    return spanning(span, min(most, n), coding, rng)


def _of_span_per_number(less: int, most: int, ratio: int, coding: Coding, rng: Rng) -> list[int]:
    """A table for a span has one entry more than that, so either may be compared with the count."""
    n = min(most, _SOME)
    return spanning(ratio * n - less, n, coding, rng)
