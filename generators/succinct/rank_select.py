"""Bit strings with rank and select queries."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.drafters import RankSelectDrafter
from bitwitness.generators.succinct.rank_select_moves import MOVES
from bitwitness.generators.succinct.rank_select_quantities import crossed_sources, quantities
from bitwitness.generators.succinct.rank_select_queries import (
    all_queries,
    boundary_queries,
    counts_zeros,
    random_queries,
    restate,
)
from bitwitness.generators.succinct.sizes import around_powers, powers
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import exhaustive_source, short_traces
from bitwitness.generators.support.traces.offered import offered_ops, on_offered_ops
from bitwitness.generators.support.traces.sources import (
    boundary_source,
    held,
    most_capacity,
    random_capacity,
    random_sources,
)
from bitwitness.model.bits import Bits
from bitwitness.model.problems.succinct import RANK_SELECT
from bitwitness.model.problems.trace_conventions import SELECT_FROM_0
from bitwitness.model.signature import Instance

_WORKLOAD_BITS_PER_OP = 16
_FLIP = str.maketrans("01", "10")

_Pattern = Callable[[int, Rng], str]

# A string, and the positions in it that must be queried.
_Marked = tuple[str, list[int]]


def _even(length: int, rng: Rng) -> str:
    return format(rng.bits(length) | (1 << length), "b")[1:]


def _scattered(length: int, ones: int, rng: Rng) -> str:
    bits = ["0"] * length
    for _ in range(ones):
        bits[rng.below(length)] = "1"
    return "".join(bits)


def _sparse(length: int, rng: Rng) -> str:
    return _scattered(length, 1 + (length >> rng.between(3, 10)), rng)


def _dense(length: int, rng: Rng) -> str:
    return _sparse(length, rng).translate(_FLIP)


def _runs(length: int, rng: Rng) -> str:
    """Runs of ones, gaps and noise, of lengths on every scale."""
    text = ""
    while len(text) < length:
        run = rng.between(1, 1 + (length >> rng.between(1, 8)))
        text += _even(run, rng) if rng.chance(0.2) else rng.choice("01") * run
    return text[:length]


def _clustered(length: int, rng: Rng) -> str:
    """Bursts of ones between gaps, both on every scale, so that a select directory needs all its levels."""
    text, scales = "", length.bit_length()
    while len(text) < length:
        burst = rng.choice(("1", "1", "10", "0001".ljust(rng.between(4, 200), "0")))
        text += burst * (1 + rng.bits(rng.below(1 + scales // 2))) + "0" * rng.bits(rng.below(scales))
    return text[:length]


def _periodic(length: int, rng: Rng) -> str:
    period = rng.choice((2, 3, 8, 32, 63, 64, 65))
    unit = rng.choice(("1".ljust(period, "0"), "1".rjust(period, "0"), _even(period, rng)))
    return (unit * (length // period + 1))[:length]


_PATTERNS: dict[str, _Pattern] = {
    "even": _even,
    "dense": _dense,
    "sparse": _sparse,
    "runs": _runs,
    "clustered": _clustered,
    "periodic": _periodic,
    "constant": lambda length, rng: rng.choice("01") * length,
}


def _strings(longest: int) -> list[str]:
    return ["".join(bits) for length in range(longest + 1) for bits in product("01", repeat=length)]


def _random(pattern: _Pattern, n: int, rng: Rng, scope: Scope) -> Instance:
    text = pattern(random_capacity(n, rng, scope), rng)
    if counts_zeros(scope) and rng.chance(0.5):
        text = text.translate(_FLIP)
    return {"bits": Bits(text), "ops": random_queries(text, n, rng, scope)}


def _queried(
    build: Callable[[int, Rng, Scope], _Marked], flipped: bool, size: int, rng: Rng, scope: Scope
) -> Instance:
    text, spots = build(size, rng, scope)
    text = text.translate(_FLIP) if flipped else text
    return {"bits": Bits(text), "ops": boundary_queries(text, spots, rng, scope)}


def _of_length(length: int, rng: Rng, scope: Scope) -> _Marked:
    pattern = rng.choice(list(_PATTERNS.values()) if length < 1 << 17 else (_even, _dense, _runs))
    return pattern(length, rng), []


def _with_ones(ones: int, rng: Rng, scope: Scope) -> _Marked:
    """Exactly so many ones: one solid run, or with zeros among them."""
    spare = min(most_capacity(scope) - ones, max(ones, 200)) // 2
    # Zeros at the end make the whole count an entry of a directory. Large counts get few tries at that.
    tail = "0" * (spare if ones > 300 else rng.choice((0, rng.between(0, spare))))
    fills_a_block = ones > 300 and ones.bit_count() == 1
    if fills_a_block or rng.chance(0.5):
        before = 0 if fills_a_block else rng.choice((0, rng.between(0, spare)))
        return "0" * before + "1" * ones + tail, [before, before + ones]
    text = "".join("10" if mark == "1" else "1" for mark in _scattered(ones, spare, rng))
    return text + tail, [len(text)]


def _with_gap(gap: int, rng: Rng, scope: Scope) -> _Marked:
    """Exactly so many zeros between two ones. A long gap has many ones on either side."""
    lengths = (0, 63, rng.below(200)) if gap < 1 << 12 else (rng.between(200, gap // 8),)
    head, tail = (_even(rng.choice(lengths), rng) for _ in range(2))
    room = held(len(head) + gap + 2 + len(tail), scope) - gap - 2
    head, tail = head[: max(0, room)], tail[: max(0, room - len(head))]
    return f"{head}1{'0' * gap}1{tail}", [len(head), len(head) + gap + 1]


def _of_clusters(length: int, rng: Rng, scope: Scope) -> _Marked:
    """Also queried on both sides of each long gap."""
    text = _clustered(length, rng)
    gaps = [gap.start() for gap in re.finditer("0{1024,}", text)]
    return text, gaps[:40]


def _thinly_spread(length: int, rng: Rng, scope: Scope) -> _Marked:
    """A hundred ones or so, so that every sample of a select directory spans many blocks."""
    return _scattered(length, rng.between(90, 140), rng), []


def _exhaustive_sources(scope: Scope) -> Iterator[Source]:
    kind = "string" if scope.allows("empty") else "nonempty string"
    offered = offered_ops(RANK_SELECT, scope.variant)
    # With fewer ops or a cap on them, the rest of the plan is cheaper.
    is_narrowed = len(offered) < 2 or scope.domain.max_size is not None
    longest = min(
        7 if scope.light else 15 if scope.thorough else 11 + is_narrowed,
        scope.largest // max(2, len(offered)) - 1,
    )
    whole = ({"bits": Bits(text), "ops": all_queries(text, scope)} for text in _strings(longest))
    # Those with a bound on k come last, so that the bound ends the label.
    selects = [name for name in offered if name.startswith("select")]
    each = " and ".join(f"each {name}" for name in sorted(offered, key=selects.__contains__)) or "no query"
    first = 0 if SELECT_FROM_0 in scope.variant.conventions else 1
    bound = f" up to its length{' + 1' if first else ''}" if selects else ""
    label = f"{kind} of up to {longest} bits, with {each}{bound}"
    yield exhaustive_source(RANK_SELECT, scope, label, whole)
    short = 4 if scope.light else 8 if scope.thorough else 6 + is_narrowed
    queries = all_queries("1" * short, scope)
    starts = [({"bits": Bits(text)}, queries) for text in _strings(short)]
    where = f"on a {kind} of up to {short} bits"
    where += f", with {' and '.join(selects)} up to {short + first}" if selects else ""
    yield short_traces(RANK_SELECT, scope, where, starts, len(starts) * (len(queries) + 1))


def _sources(scope: Scope) -> Iterator[Source]:
    yield from _exhaustive_sources(scope)
    families = {name: partial(_random, pattern) for name, pattern in _PATTERNS.items()}
    yield from random_sources(RANK_SELECT, scope, families, 480)
    lengths = around_powers(scope, very_large=(1 << 18, (1 << 18) + 1, (1 << 20) + 1))
    counts = around_powers(scope, bits_each=2, very_large=((1 << 18) + 1,))
    clustered = powers(scope, (10, 14), (10, 12, 14, 16, 16, 17, 17, 18))
    thin = powers(scope, (10, 17), (10, 12, 14, 16, 17, 18))
    for label, label_if_flipped, sizes, build in (
        ("lengths", "lengths of flipped strings", lengths, _of_length),
        ("counts of ones", "counts of zeros", counts, _with_ones),
        ("gaps", "gaps between zeros", counts, _with_gap),
        ("clusters", "clusters of zeros", clustered, _of_clusters),
        ("thin strings", "strings with few zeros", thin, _thinly_spread),
    ):
        yield boundary_source(RANK_SELECT, scope, label, sizes, partial(_queried, build, False))
        if counts_zeros(scope):
            yield boundary_source(RANK_SELECT, scope, label_if_flipped, sizes, partial(_queried, build, True))
    yield from crossed_sources(scope)


def _long_gaps(length: int, rng: Rng) -> str:
    quarter = length // 4
    return _even(quarter, rng) + "0" * (length - 2 * quarter) + "1" * quarter


def _workload(pattern: _Pattern, n: int, rng: Rng) -> Instance:
    text = pattern(_WORKLOAD_BITS_PER_OP * n, rng)
    ones = text.count("1")
    ops = [
        ["select", rng.between(1, ones + 1)] if index % 2 else ["rank", rng.between(0, len(text))]
        for index in range(n)
    ]
    return {"bits": Bits(text), "ops": ops}


SUPPLY = on_offered_ops(
    RANK_SELECT,
    restate,
    Supply(
        _sources,
        MOVES,
        {
            "even": partial(_workload, _even),
            "ones": partial(_workload, lambda length, rng: "1" * length),
            "sparse": partial(_workload, lambda length, rng: _scattered(length, length >> 9, rng)),
            "gap": partial(_workload, _long_gaps),
        },
        drafter=RankSelectDrafter,
        quantities=quantities,
    ),
)
