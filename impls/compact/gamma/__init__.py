"""Gamma, delta and omega codes, sorted and ranked in O(N) bits."""

from collections.abc import Callable

from bitwitness.model.bits import Bits
from bitwitness.model.implementation import Implementation

_PAPER = "Kammer, Meintrup and Sajenko, Sorting and Ranking of Self-Delimiting Numbers"


def _no_bits(**_: object) -> float:
    return 0


def _sort_bits(code: str, bits: Bits, tau: int | None = None, **_: object) -> float:
    from bitwitness.impls.compact.gamma.sort import sort_bits

    return sort_bits(len(bits), tau, code)


def _argsort_bits(code: str, bits: Bits, tau: int | None = None, **_: object) -> float:
    from bitwitness.impls.compact.gamma.argsort import argsort_bits

    return argsort_bits(len(bits), tau, code)


def _dense_rank_bits(code: str, bits: Bits, tau: int | None = None, **_: object) -> float:
    from bitwitness.impls.compact.gamma.dense_rank import dense_rank_bits

    return dense_rank_bits(len(bits), tau, code)


def _competitive_rank_bits(code: str, bits: Bits, tau: int | None = None, **_: object) -> float:
    from bitwitness.impls.compact.gamma.competitive_rank import competitive_rank_bits

    return competitive_rank_bits(len(bits), tau, code)


def _rank_index_bits(code: str, bits: Bits, tau: int | None = None, **_: object) -> float:
    from bitwitness.impls.compact.gamma.rank_index import rank_index_bits

    return rank_index_bits(len(bits), tau, code)


def _streaming(problem: str, target: str) -> Implementation:
    return Implementation(
        name="compact.stream",
        problem=problem,
        target=target,
        source=f"{_PAPER}, section 1",
        time="O(n + N/64)",
        space="0 bits",
        bound=_no_bits,
        includes=("delta", "omega"),
    )


def _sorting(
    name: str,
    problem: str,
    target: str,
    result: str,
    space: str,
    bound: Callable[..., float],
    time: str = "O((n + N/log N)·⌈log2(N)/12⌉)",
) -> Implementation:
    return Implementation(
        name=f"compact.{name}",
        problem=problem,
        target=target,
        source=f"{_PAPER}, {result}",
        time=time,
        space=space,
        bound=bound,
        parameters={"tau": range(2, 65)},
        includes=("delta", "omega"),
    )


IMPLEMENTATIONS = (
    _streaming("gamma-encode", "compact.gamma.codes:encode"),
    _streaming("gamma-decode", "compact.gamma.codes:decode"),
    _sorting(
        "radix",
        "gamma-sort",
        "compact.gamma.sort:sort",
        "Theorem 4",
        "1.5N + O(√N·log N) bits; 2N for delta and omega",
        _sort_bits,
    ),
    _sorting(
        "radix",
        "gamma-argsort",
        "compact.gamma.argsort:argsort",
        "Theorem 4, with gap lists for the tiny numbers",
        "2N + O(√N·log N) bits; 4N for delta and omega",
        _argsort_bits,
    ),
    _sorting(
        "bitmap",
        "dense-rank",
        "compact.gamma.dense_rank:dense_ranks",
        "Theorem 5",
        "1.5N + o(N) bits; 2N for delta and omega",
        _dense_rank_bits,
    ),
    _sorting(
        "frames",
        "competitive-rank",
        "compact.gamma.competitive_rank:competitive_ranks",
        "Theorem 6",
        "under 3.3N bits from N = 2^16; 4.5N for delta and omega",
        _competitive_rank_bits,
    ),
    _sorting(
        "ranks",
        "rank-index",
        "compact.gamma.rank_index:rank_index",
        "Theorems 5 and 6",
        "under 6.5N bits from N = 2^16; 9.3N for delta and omega",
        _rank_index_bits,
        time="O((n + N/log N)·⌈log2(N)/12⌉) expected to build, O(1) a query for each word of its number",
    ),
)
