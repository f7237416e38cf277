"""Coding, sorting and ranking of Elias's codes, on a list of the decoded numbers."""

from bitwitness.model.implementation import Implementation

_KAMMER = "Kammer, Meintrup and Sajenko, Sorting and Ranking of Self-Delimiting Numbers"


def _gamma(name: str, problem: str, target: str, time: str) -> Implementation:
    return Implementation(
        name=name,
        problem=problem,
        target=target,
        source=f"{_KAMMER}, section 1",
        time=time,
        space="Θ(N + k log N) bits",
        includes=("delta", "omega"),
    )


IMPLEMENTATIONS = (
    _gamma("naive.text", "gamma-encode", "naive.gamma.codes:gamma_encode", "O(N)"),
    _gamma("naive.text", "gamma-decode", "naive.gamma.codes:gamma_decode", "O(N)"),
    _gamma("naive.list", "gamma-sort", "naive.gamma.sort:gamma_sort", "O(N log k)"),
    _gamma("naive.list", "gamma-argsort", "naive.gamma.sort:gamma_argsort", "O(N log k)"),
    _gamma("naive.list", "dense-rank", "naive.gamma.dense_rank:dense_rank", "O(N log k)"),
    _gamma("naive.list", "competitive-rank", "naive.gamma.competitive_rank:competitive_rank", "O(N log k)"),
    _gamma(
        "naive.list", "rank-index", "naive.gamma.rank_index:rank_index", "O(N log k), then O(log k) a query"
    ),
)
