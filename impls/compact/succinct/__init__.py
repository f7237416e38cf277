"""The small structures that the compact algorithms are built from."""

from importlib import import_module
from typing import Any

from bitwitness.model.implementation import Implementation

_KAMMER = "Kammer, Meintrup and Sajenko"
_SPILLS = "Dodis, Pătraşcu and Thorup, as described in Hagerup, arXiv 1812.10950"


def _declare(problem: str, name: str, source: str, time: str, space: str, **options: Any) -> Implementation:
    """Each problem has a module of its name, with a function of that name and another for its bit count."""
    module = problem.replace("-", "_")

    def bound(**fields: Any) -> float:
        count = getattr(import_module(f"{__name__}.{module}"), f"{module}_bits")
        if "bits" in fields:
            return float(count(len(fields["bits"]), **options))
        return float(count(**{key: value for key, value in fields.items() if key != "ops"}, **options))

    return Implementation(
        name=f"compact.{name}",
        problem=problem,
        target=f"compact.succinct.{module}:{module}",
        source=source,
        time=time,
        space=space,
        bound=bound,
        options=options,
    )


IMPLEMENTATIONS = (
    _declare(
        "rank-select",
        "directory",
        f"{_KAMMER}, Lemma 1",
        "O(N/64) to build, O(1) an op",
        "o(N) bits: under 0.1N + 256 from N = 2^16",
    ),
    _declare(
        "rank-select",
        "directory-tiny",
        f"{_KAMMER}, Lemma 1, with one-word blocks and two-block windows",
        "O(N/64) to build, O(1) an op",
        "under 2N + 384 bits",
        block_bits=64,
        window=2,
    ),
    _declare(
        "parens",
        "dip-tree",
        f"{_KAMMER}, Lemma 9, with a tree of minimum excesses",
        "O(N) to build, O(log N) an op",
        "o(N) bits: under 0.27N + 2,600 from N = 2^16",
    ),
    _declare(
        "parens",
        "dip-tree-tiny",
        f"{_KAMMER}, Lemma 9, with a tree of minimum excesses over one-word blocks",
        "O(N) to build, O(log N) an op",
        "under 1.2N + 2,600 bits",
        block_bits=64,
    ),
    _declare(
        "choice-dict",
        "summary",
        f"{_KAMMER}, Lemma 2",
        "O(1) an op or member listed",
        "size + o(size) bits: under 1.03·size + 256",
    ),
    _declare(
        "choice-dict",
        "summary-tiny",
        f"{_KAMMER}, Lemma 2, with two-word groups",
        "O(1) an op or member listed",
        "under 1.9·size + 256 bits",
        group_words=2,
    ),
    _declare(
        "base-array",
        "spill-tree",
        f"{_SPILLS}, Lemma 3.1",
        "O(1) an op",
        "size·log2(base) + 3 bits, and tables of O(log size) numbers",
    ),
    _declare(
        "base-array",
        "spill-tree-stride",
        f"{_SPILLS}, Theorem 4.2 with t = 3",
        "O(t) an op",
        "size·log2(base) + 3 bits, and tables of O(log(size)/t) numbers",
        stride=3,
    ),
    _declare(
        "base-array",
        "spill-tree-table-free",
        f"{_SPILLS}, section 4.3",
        "O(log size) an op",
        "size·log2(base) + 67 bits",
        stride=None,
    ),
)
