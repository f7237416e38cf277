"""Bit strings with an exact length, count, gap, density or span, where a directory may change its method.

Each builder counts ones. The same string, flipped, does as much for zeros. They matter to `rank` and
`select` too, since a dense string is often stored as its zeros.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.counts import Counts, flipped
from bitwitness.generators.succinct.quantities import (
    LARGE_PRODUCTS,
    LONGEST,
    PAST_21_BITS,
    PAST_24_BITS,
    block_multiples,
    quantity,
    room,
)
from bitwitness.generators.succinct.rank_select_queries import counts_zeros, edge_queries, random_queries
from bitwitness.generators.supply import Quantity, Scope, Source
from bitwitness.generators.support.traces.sources import most_ops
from bitwitness.model.bits import Bits
from bitwitness.model.signature import Instance

_COST_OF_A_BIT = 0.025
# A prime, so that noise which repeats meets every place in a block.
_PERIOD = 1_009
# How many ones lie between two samples of a select directory.
_SAMPLE_RATES = (32, 64, 128, 256, 512, 1_000, 1_024, 4_096)
# A block that spans this many bits is long under the usual rules: past 2^16, and past log^4 n for n < 2^17.
# The string is then past 10^5 bits too, where some libraries build their directories another way.
_LONG_SPAN = 100_000
# Counts of ones that end a block, each with a gap that is long for it.
_SHORT_BLOCKS = ((15, 300), (31, 1_100), (63, 4_200), (64, 4_200), (512, 4_200), (1_000, 4_200))
_LONG_BLOCKS = (
    *((ones, _LONG_SPAN) for ones in (64, 512, 1_000, 63 * 32, 4_096)),
    *((ones, 2 * _LONG_SPAN) for ones in (8_192, 10_000, 15 * 31 * 63, 64 * 512)),
)

# A string, and the positions in it that must be queried.
_Marked = tuple[str, list[int]]
# From a value, and the most bits that the string may have.
_Build = Callable[[int, int, Rng], _Marked]


def _noise(length: int, thinning: int, rng: Rng) -> str:
    """About one bit in 2^thinning is a one, and so is one bit of every period."""
    period = max(1, min(length, _PERIOD))
    number = (1 << period) - 1
    for _ in range(thinning):
        number &= rng.bits(period)
    unit = format(number | (1 << rng.below(period)), f"0{period}b")
    return (unit * (length // period + 1))[:length]


_CONTENTS: dict[str, Callable[[int, Rng], str]] = {
    "even": lambda length, rng: _noise(length, 1, rng),
    "sparse": lambda length, rng: _noise(length, rng.between(3, 9), rng),
    "dense": lambda length, rng: flipped(_noise(length, rng.between(3, 9), rng)),
    "all-ones": lambda length, rng: "1" * length,
    "all-zeros": lambda length, rng: "0" * length,
}


def _spread(ones: int, length: int, rng: Rng) -> str:
    """Exactly so many ones in so many bits, evenly but for a rotation."""
    if not ones:
        return "0" * length
    step, longer = divmod(length, ones)
    text = "1".ljust(step + 1, "0") * longer + "1".ljust(step, "0") * (ones - longer)
    turn = rng.below(length)
    return text[turn:] + text[:turn]


def _of_content(content: str, length: int, most: int, rng: Rng) -> _Marked:
    return _CONTENTS[content](length, rng), []


def _of_length(length: int, most: int, rng: Rng) -> _Marked:
    """Both bits occur near the end, so a lost last block shows. Other contents have their own quantities."""
    content = rng.choice(("even", "even", "sparse", "dense")) if length <= _LONG_SPAN else "even"
    ending = rng.choice(("01", "01", "10"))
    return (_CONTENTS[content](length, rng) + ending)[-length:], []


def _padded(text: str, most: int, rng: Rng) -> _Marked:
    """No zeros after it, a few, or those that fill its last block."""
    zeros = rng.choice((0, 0, 1, rng.below(130), -len(text) % rng.choice((15, 31, 63, 64, 512))))
    return (text + "0" * zeros)[:most], [len(text)]


def _among_zeros(thinning: int, ones: int, most: int, rng: Rng) -> _Marked:
    """Exactly so many ones, among which one bit in 2^thinning is a zero."""
    unit = flipped(_noise(min(2 * ones, _PERIOD), thinning, rng)) + "1"
    repeats, left = divmod(ones - 1, unit.count("1"))
    text = unit * repeats + unit[: Counts(unit, "1").position(left) + 1]
    return _padded(text if len(text) <= most else "1" * ones, most, rng)


def _with_ones(ones: int, most: int, rng: Rng) -> _Marked:
    """Mostly in a dense string, which is the cheapest."""
    if rng.chance(0.25):
        return _padded("1" * ones, most, rng)
    return _among_zeros(rng.choice((2, 3, 4, 7)), ones, most, rng)


def _with_few_ones(ones: int, most: int, rng: Rng) -> _Marked:
    """The ones are the rarer bit, by a little or by far."""
    length = ones * (rng.choice((2, 2, 3, 9, 40)) if ones <= 300 else 2) + rng.between(1, 130)
    return _spread(ones, min(length, most), rng), []


def _with_gap(gap: int, most: int, rng: Rng) -> _Marked:
    """It starts at a word's edge or anywhere, and may be the start or the end of the string."""
    head = rng.choice(("", "1", _noise(63, 1, rng) + "1", _noise(rng.below(200), 1, rng) + "1"))
    tail = rng.choice(("", "1", "1", "1" + _noise(rng.below(100), 1, rng)))
    if len(head) + gap + len(tail) > most:
        head, tail = "", "1"
    return (head + "0" * gap + tail)[:most], [len(head), len(head) + gap]


def _one_in(bits_each: int, most: int, rng: Rng) -> _Marked:
    ones = min(rng.choice((1, 2, 8, 16, rng.between(3, 20))), most // bits_each)
    return _spread(ones, ones * bits_each, rng), []


def _of_percentage(percentage: int, most: int, rng: Rng) -> _Marked:
    hundreds = min(rng.choice((1, 10, 16)), most // 100)
    return _spread(percentage * hundreds, 100 * hundreds, rng), []


def _block(ones: int, span: int, rng: Rng) -> str:
    """At least two ones, of which the first and last are the ends of `span` bits."""
    inner, zeros = ones - 2, span - ones
    before = rng.choice((0, inner, rng.between(0, inner), None))
    if before is None:
        return f"1{_spread(inner, span - 2, rng)}1"
    return f"1{'1' * before}{'0' * zeros}{'1' * (inner - before)}1"


def _of_span(rate: int | None, span: int, most: int, rng: Rng) -> _Marked:
    """The ones from a sample to the next span so many bits. A short block may come before, and one after."""
    rate = rate or rng.choice([rate for rate in _SAMPLE_RATES if rate <= span] or [2])
    head, tail = "1" * rng.choice((0, rate)), "1" * rng.choice((1, 2, 70))
    if len(head) + span + len(tail) > most:
        head = tail = ""
    text = head + _block(rate, span, rng) + tail
    return text, [len(head) + 1, len(head) + span - 1]


def _near_block_end(ones: int, span: int, layout: int, rng: Rng) -> _Marked:
    """So many ones and a long gap: inside the last ones, before them, or spread between them all.

    The last word is not full, so code that takes its padding for bits counts into the next block.
    """
    last = min(ones - 1, rng.choice((1, 2, 40, 70)))
    text = (
        f"{'1' * (ones - last)}{'0' * span}{'1' * last}",
        _spread(ones, span + ones, rng),
        f"{'1' * last}{'0' * span}{'1' * (ones - last)}",
        f"{'1' * ones}{'0' * span}",
    )[layout]
    text += "0" * ((rng.choice((1, 1, rng.between(2, 63))) - len(text)) % 64)
    return text, [ones - last, last, text.rindex("1")]


def _instance(marked: _Marked, of_zeros: bool, rng: Rng, scope: Scope) -> Instance:
    text, spots = marked
    text = flipped(text) if of_zeros else text
    return {"bits": Bits(text), "ops": edge_queries(text, spots, rng, scope)}


def _built(build: _Build, of_zeros: bool, value: int, rng: Rng, scope: Scope) -> Instance:
    return _instance(build(value, room(scope), rng), of_zeros, rng, scope)


def _of_queries(count: int, rng: Rng, scope: Scope) -> Instance:
    """For code that builds an index, or fills a cache, only after so many queries."""
    text = _noise(min(rng.between(100, 2_000), room(scope)), 1, rng)
    return {"bits": Bits(text), "ops": random_queries(text, count, rng, scope)}


def quantities(scope: Scope) -> Iterator[Quantity]:
    def of(
        label: str,
        build: _Build,
        most: int,
        *,
        zeros: bool = False,
        bits_each: int = 1,
        least: int = 1,
        swept: int = 0,
        large: tuple[int, ...] = (),
    ) -> Quantity:
        return quantity(
            scope,
            label,
            partial(_built, build, zeros),
            least=least,
            most=min(most, room(scope)),
            cost=bits_each * _COST_OF_A_BIT,
            swept=swept,
            large=large,
        )

    zeros_large = LARGE_PRODUCTS if counts_zeros(scope) else ()
    yield of("lengths", _of_length, LONGEST, swept=4_200)
    yield of("lengths of all ones", partial(_of_content, "all-ones"), LONGEST, large=LARGE_PRODUCTS)
    yield of("lengths of sparse strings", partial(_of_content, "sparse"), LONGEST, large=(1_000_000,))
    yield of("lengths of all zeros", partial(_of_content, "all-zeros"), PAST_21_BITS, large=zeros_large)
    yield of("counts of ones", _with_ones, PAST_24_BITS, swept=4_200, large=(100_000, 100_001))
    yield of("counts of zeros", _with_ones, PAST_24_BITS, zeros=True, swept=4_200 * counts_zeros(scope))
    yield of("counts of rare ones", _with_few_ones, PAST_21_BITS, bits_each=2, swept=300)
    yield of("counts of rare zeros", _with_few_ones, PAST_21_BITS, zeros=True, bits_each=2, swept=300)
    yield of("gaps", _with_gap, PAST_24_BITS, swept=1_100)
    yield of("runs of ones", _with_gap, PAST_21_BITS, zeros=True, swept=600)
    for bit, zeros in (("one", False), ("zero", True)):
        yield of(f"bits for each {bit}", _one_in, 1 << 16, zeros=zeros, bits_each=9, swept=130)
    if room(scope) >= 100:
        yield of("percentages of ones", _of_percentage, 99, swept=99)
    yield of("spans of a block of ones", partial(_of_span, None), PAST_21_BITS, least=2)
    if counts_zeros(scope):
        yield of("spans of a block of zeros", partial(_of_span, None), PAST_21_BITS, zeros=True, least=2)
    yield quantity(scope, "query counts", _of_queries, most=scope.farthest, cost=1)


def _full_blocks(scope: Scope, rng: Rng) -> Iterator[Callable[[], _Marked]]:
    """Flipped too, these give each count every content, both as a length and as a count of either bit."""
    builds: list[_Build] = [partial(_of_content, content) for content in ("even", "sparse", "all-ones")]
    builds += [partial(_among_zeros, 2), _with_few_ones]
    for count, build in product(block_multiples(scope), builds):
        yield partial(build, count, room(scope), rng)


def _long_blocks(scope: Scope, rng: Rng) -> Iterator[Callable[[], _Marked]]:
    """Offsets within a block are often held in 8 or 16 bits, so long as its span allows."""
    for width in (8,) if scope.light else (8, 10, 12, 14, 15, 16) if scope.thorough else (8, 12, 16):
        for rate, offset in product(
            _SAMPLE_RATES, (0, 1) if width == 16 and not scope.thorough else (-1, 0, 1, 2)
        ):
            if rate < (span := (1 << width) + offset) <= room(scope):
                yield partial(_of_span, rate, span, room(scope), rng)


def _block_ends(scope: Scope, rng: Rng) -> Iterator[Callable[[], _Marked]]:
    """A count that ends a block also ends a block of any size that divides it."""
    offsets = (-63, -32, -2, -1, 0, 1, 2, 64, 65) if scope.thorough else (-32, -1, 0, 1)
    blocks = [(64, 300)] if scope.light else [*_SHORT_BLOCKS, *(_LONG_BLOCKS if scope.thorough else ())]
    cases = [
        (block + offset, span, layout) for (block, span), offset, layout in product(blocks, offsets, range(4))
    ]
    if not scope.light and not scope.thorough:
        cases += [(4_096 + offset, _LONG_SPAN, layout) for offset in offsets for layout in range(3)]
        cases += [(ones, _LONG_SPAN, 0) for ones in (1_000, 1_001, 8_191, 8_192, 8_193)]
    for ones, span, layout in sorted(cases, key=lambda case: case[0] + case[1]):
        if ones > 1 and ones + span + 64 <= room(scope):
            yield partial(_near_block_end, ones, span, layout, rng)


def crossed_sources(scope: Scope) -> Iterator[Source]:
    """Cases in which two quantities are at their edges together."""

    def source(
        label: str, plan: Callable[[Scope, Rng], Iterator[Callable[[], _Marked]]], zeros: bool
    ) -> Source:
        rng = Rng(scope.seed, "rank-select", label, scope.light)
        builds = list(plan(scope, rng)) if scope.largest else []
        cases = (_instance(build(), zeros, rng, scope) for build in builds)
        capped = ({**case, "ops": case["ops"][: most_ops(scope)]} for case in cases)
        return Source("boundary", label, len(builds), capped)

    yield source("full blocks of ones", _full_blocks, False)
    yield source("long blocks of ones", _long_blocks, False)
    yield source("ones near a block's end with a long gap", _block_ends, False)
    if counts_zeros(scope) or not scope.light:
        yield source("full blocks of zeros", _full_blocks, True)
    if counts_zeros(scope) or scope.thorough:
        yield source("long blocks of zeros", _long_blocks, True)
        yield source("zeros near a block's end with a long gap", _block_ends, True)
