"""NumPy's sorting and searching, as their docstrings describe them."""

from bitwitness.libraries.library import Adapter, Library

# The type chooses the algorithm: vector instructions, a radix sort, or Python's comparisons.
_ARRAYS = ("uint64", "int64", "narrowest", "float64", "object", "byte-swapped", "strided")


def _adapter(name: str, problem: str) -> Adapter:
    return Adapter(name=name, problem=problem, function=name, int_bits=64, presentations=_ARRAYS)


LIBRARY = Library(
    "numpy",
    "numpy",
    [
        _adapter("sort", "gamma-sort"),
        # It is stable only with kind="stable", and lexsort always.
        _adapter("argsort", "gamma-argsort"),
        _adapter("lexsort", "gamma-argsort"),
        # The inverse indexes the sorted distinct values.
        _adapter("unique", "dense-rank"),
        _adapter("searchsorted", "competitive-rank"),
    ],
)
