"""The sorting and ranking of a pandas `Series`, as their docstrings describe them."""

from bitwitness.libraries.library import Adapter, Library

_DTYPES = ("uint64", "int64", "narrowest", "float64", "object", "nullable", "categorical")


def _adapter(name: str, problem: str, function: str, *conventions: str) -> Adapter:
    return Adapter(
        name=name,
        problem=problem,
        function=function,
        conventions=conventions,
        int_bits=64,
        presentations=_DTYPES,
    )


LIBRARY = Library(
    "pandas",
    "pandas",
    [
        _adapter("Series.sort_values", "gamma-sort", "sort_values"),
        # Both are stable with kind="stable".
        _adapter("Series.sort_values", "gamma-argsort", "sorted_index"),
        _adapter("Series.argsort", "gamma-argsort", "argsort"),
        # The method "first" breaks ties by position, so its ranks invert a stable sort.
        _adapter("Series.rank", "gamma-argsort", "first_rank_order"),
        _adapter("Series.rank", "dense-rank", "dense_rank", "ranks-from-1"),
        # With sort=True, the codes index the sorted distinct values.
        _adapter("factorize", "dense-rank", "factorize"),
        _adapter("Series.rank", "competitive-rank", "competitive_rank", "ranks-from-1"),
    ],
)
