"""Bit strings with rank and select queries."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.drafters import RankSelectDrafter
from bitwitness.generators.succinct.rank_select_moves import MOVES
from bitwitness.generators.succinct.sizes import around_powers, powers, sampled_queries
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import exhaustive_source, short_traces
from bitwitness.generators.support.traces.sources import (
    Ops,
    boundary_source,
    boundary_values,
    most_capacity,
    random_capacity,
    random_sources,
)
from bitwitness.model.bits import Bits
from bitwitness.model.problems.succinct import RANK_SELECT
from bitwitness.model.signature import Instance

_WORKLOAD_BITS_PER_OP = 16
_FLIP = str.maketrans("01", "10")

_Pattern = Callable[[int, Rng], str]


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


def _all_queries(text: str) -> Ops:
    return [op for j in range(len(text) + 1) for op in (["rank", j], ["select", j + 1])]


def _random(pattern: _Pattern, n: int, rng: Rng, scope: Scope) -> Instance:
    text = pattern(random_capacity(n, rng), rng)
    limits = {"rank": len(text) + 1, "select": text.count("1") + 2}
    boundaries = {name: boundary_values(limit, rng) for name, limit in limits.items()}
    ops = []
    for _ in range(n):
        name = rng.choice(("rank", "select"))
        value = rng.choice(boundaries[name]) if rng.chance(0.4) else rng.below(limits[name])
        ops.append([name, value + (name == "select")])
    return {"bits": Bits(text), "ops": ops}


def _with_queries(text: str, rng: Rng, *spots: int) -> Instance:
    """Queries at the end, around the `spots`, and where positions or counts cross a power of two."""
    ones = text.count("1")
    essential: Ops = []
    # The last power of two is where the largest block of any directory ends.
    for spot in (len(text), *spots, (1 << len(text).bit_length()) >> 1):
        before = text.count("1", 0, spot)
        essential += [["rank", j] for j in (spot, spot - 1, spot + 1) if 0 <= j <= len(text)]
        essential += [["select", k] for k in (before, before + 1, before + 2) if k > 0]
    others: Ops = [["select", k + 1] for k in boundary_values(ones + 1, rng)]
    for j in boundary_values(len(text) + 1, rng):
        others += [["rank", j], ["select", text.count("1", 0, j) + 1]]
    for _ in range(16):
        others += [["rank", rng.between(0, len(text))], ["select", rng.between(1, ones + 1)]]
    # Far past the last one, and equal to 1 in a narrow field.
    others += [["select", (1 << width) + 1] for width in (8, 16)]
    return {"bits": Bits(text), "ops": sampled_queries(essential, others, rng)}


def _of_length(length: int, rng: Rng, scope: Scope) -> Instance:
    pattern = rng.choice(list(_PATTERNS.values()) if length < 1 << 17 else (_even, _dense, _runs))
    return _with_queries(pattern(length, rng), rng)


def _with_ones(ones: int, rng: Rng, scope: Scope) -> Instance:
    """Exactly so many ones: one solid run, or with zeros among them."""
    spare = min(most_capacity(scope) - ones, max(ones, 200)) // 2
    # Zeros at the end make the whole count an entry of a directory. Large counts get few tries at that.
    tail = "0" * (spare if ones > 300 else rng.choice((0, rng.between(0, spare))))
    fills_a_block = ones > 300 and ones.bit_count() == 1
    if fills_a_block or rng.chance(0.5):
        before = 0 if fills_a_block else rng.choice((0, rng.between(0, spare)))
        return _with_queries("0" * before + "1" * ones + tail, rng, before, before + ones)
    text = "".join("10" if mark == "1" else "1" for mark in _scattered(ones, spare, rng))
    return _with_queries(text + tail, rng, len(text))


def _with_gap(gap: int, rng: Rng, scope: Scope) -> Instance:
    """Exactly so many zeros between two ones. A long gap has many ones on either side."""
    lengths = (0, 63, rng.below(200)) if gap < 1 << 12 else (rng.between(200, gap // 8),)
    head, tail = (_even(rng.choice(lengths), rng) for _ in range(2))
    return _with_queries(f"{head}1{'0' * gap}1{tail}", rng, len(head), len(head) + gap + 1)


def _of_clusters(length: int, rng: Rng, scope: Scope) -> Instance:
    """Also queried on both sides of each long gap."""
    text = _clustered(length, rng)
    gaps = [gap.start() for gap in re.finditer("0{1024,}", text)]
    return _with_queries(text, rng, *gaps[:40])


def _thinly_spread(length: int, rng: Rng, scope: Scope) -> Instance:
    """A hundred ones or so, so that every sample of a select directory spans many blocks."""
    return _with_queries(_scattered(length, rng.between(90, 140), rng), rng)


def _sources(scope: Scope) -> Iterator[Source]:
    kind = "string" if scope.allows("empty") else "nonempty string"
    longest = min(7 if scope.light else 11, scope.largest // 2 - 1)
    whole = ({"bits": Bits(text), "ops": _all_queries(text)} for text in _strings(longest))
    label = f"{kind} of up to {longest} bits, with each rank and each select up to its length + 1"
    yield exhaustive_source(RANK_SELECT, scope, label, whole)
    short = 4 if scope.light else 6
    starts = [({"bits": Bits(text)}, _all_queries("1" * short)) for text in _strings(short)]
    where = f"on a {kind} of up to {short} bits, with select up to {short + 1}"
    yield short_traces(RANK_SELECT, scope, where, starts, len(starts) * (2 * short + 3))
    families = {name: partial(_random, pattern) for name, pattern in _PATTERNS.items()}
    yield from random_sources(RANK_SELECT, scope, families, 480)
    boundary = partial(boundary_source, RANK_SELECT, scope)
    yield boundary(
        "lengths", around_powers(scope, very_large=(1 << 18, (1 << 18) + 1, (1 << 20) + 1)), _of_length
    )
    yield boundary(
        "counts of ones", around_powers(scope, bits_each=2, very_large=((1 << 18) + 1,)), _with_ones
    )
    yield boundary("gaps", around_powers(scope, bits_each=2, very_large=((1 << 18) + 1,)), _with_gap)
    yield boundary("clusters", powers(scope, (10, 14), (10, 12, 14, 16, 16, 17, 17, 18)), _of_clusters)
    yield boundary("thin strings", powers(scope, (10, 17), (10, 12, 14, 16, 17, 18)), _thinly_spread)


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


SUPPLY = Supply(
    _sources,
    MOVES,
    {
        "even": partial(_workload, _even),
        "ones": partial(_workload, lambda length, rng: "1" * length),
        "sparse": partial(_workload, lambda length, rng: _scattered(length, length >> 9, rng)),
        "gap": partial(_workload, _long_gaps),
    },
    drafter=RankSelectDrafter,
)
