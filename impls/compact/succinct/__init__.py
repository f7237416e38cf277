"""The small structures that the compact algorithms are built from."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.implementation import Implementation

_KAMMER = "Kammer, Meintrup and Sajenko"
_SPILLS = "Dodis, Pătraşcu and Thorup, as described in Hagerup, arXiv 1812.10950"


def _rank_select_bits(bits: Bits, ops: Iterable[Sequence[Any]], **options: Any) -> float:
    from bitwitness.impls.compact.succinct.rank_select import rank_select_bits

    indexes = 2 if any(op[0] == "select0" for op in ops) else 1
    return float(indexes * rank_select_bits(len(bits), **options))


def _parens_bits(bits: Bits, ops: object, **options: Any) -> float:
    from bitwitness.impls.compact.succinct.parens import parens_bits

    return float(parens_bits(len(bits), **options))


def _dip_tree_bits(bits: Bits, ops: object, **options: Any) -> float:
    from bitwitness.impls.compact.succinct.dip_tree import DipTree

    return _parens_bits(bits, ops, search=DipTree, **options)


def _choice_dict_bits(size: int, ops: object, **options: Any) -> float:
    from bitwitness.impls.compact.succinct.choice_dict import choice_dict_bits

    return float(choice_dict_bits(size, **options))


def _base_array_bits(size: int, base: int, ops: object, **options: Any) -> float:
    from bitwitness.impls.compact.succinct.base_array import base_array_bits

    return float(base_array_bits(size, base, **options))


def _declare(
    problem: str,
    name: str,
    target: str,
    bits: Callable[..., float],
    source: str,
    time: str,
    space: str,
    includes: tuple[str, ...] = (),
    **options: Any,
) -> Implementation:
    return Implementation(
        name=f"compact.{name}",
        problem=problem,
        target=target,
        source=source,
        time=time,
        space=space,
        bound=partial(bits, **options),
        options=options,
        includes=includes,
    )


IMPLEMENTATIONS = (
    _declare(
        "rank-select",
        "directory",
        "compact.succinct.rank_select:rank_select",
        _rank_select_bits,
        f"{_KAMMER}, Lemma 1",
        "O(N/64) to build, O(1) an op",
        "o(N) bits: under 0.1N + 256 from N = 2^16, and twice that with select0",
        includes=("get", "rank0", "select0"),
    ),
    _declare(
        "rank-select",
        "directory-tiny",
        "compact.succinct.rank_select:rank_select",
        _rank_select_bits,
        f"{_KAMMER}, Lemma 1, with one-word blocks and two-block windows",
        "O(N/64) to build, O(1) an op",
        "under 2N + 384 bits, and twice that with select0",
        includes=("get", "rank0", "select0"),
        block_bits=64,
        window=2,
    ),
    _declare(
        "parens",
        "pioneers",
        "compact.succinct.parens:parens",
        _parens_bits,
        f"{_KAMMER}, Lemma 9",
        "O(N) to build, O(1) an op",
        "o(N) bits: under 0.4N + 4,000",
        includes=("navigation",),
    ),
    _declare(
        "parens",
        "pioneers-tiny",
        "compact.succinct.parens:parens",
        _parens_bits,
        f"{_KAMMER}, Lemma 9, with one-byte blocks",
        "O(N) to build, O(1) an op",
        "O(N log N) bits",
        includes=("navigation",),
        block_bits=8,
    ),
    _declare(
        "parens",
        "dip-tree",
        "compact.succinct.parens:dip_tree_parens",
        _dip_tree_bits,
        f"{_KAMMER}, Lemma 9, with a tree of minimum excesses",
        "O(N) to build, O(log N) an op",
        "o(N) bits: under 0.27N + 2,600 from N = 2^16",
        includes=("navigation",),
    ),
    _declare(
        "parens",
        "dip-tree-tiny",
        "compact.succinct.parens:dip_tree_parens",
        _dip_tree_bits,
        f"{_KAMMER}, Lemma 9, with a tree of minimum excesses over one-word blocks",
        "O(N) to build, O(log N) an op",
        "under 1.2N + 2,600 bits",
        includes=("navigation",),
        block_bits=64,
    ),
    _declare(
        "choice-dict",
        "summary",
        "compact.succinct.choice_dict:choice_dict",
        _choice_dict_bits,
        f"{_KAMMER}, Lemma 2",
        "O(1) an op or member listed",
        "size + o(size) bits: under 1.03·size + 256",
    ),
    _declare(
        "choice-dict",
        "summary-tiny",
        "compact.succinct.choice_dict:choice_dict",
        _choice_dict_bits,
        f"{_KAMMER}, Lemma 2, with two-word groups",
        "O(1) an op or member listed",
        "under 1.9·size + 256 bits",
        group_words=2,
    ),
    _declare(
        "base-array",
        "spill-tree",
        "compact.succinct.base_array:base_array",
        _base_array_bits,
        f"{_SPILLS}, Lemma 3.1",
        "O(1) an op",
        "size·log2(base) + 3 bits, and tables of O(log size) numbers",
    ),
    _declare(
        "base-array",
        "spill-tree-stride",
        "compact.succinct.base_array:base_array",
        _base_array_bits,
        f"{_SPILLS}, Theorem 4.2 with t = 3",
        "O(t) an op",
        "size·log2(base) + 3 bits, and tables of O(log(size)/t) numbers",
        stride=3,
    ),
    _declare(
        "base-array",
        "spill-tree-table-free",
        "compact.succinct.base_array:base_array",
        _base_array_bits,
        f"{_SPILLS}, section 4.3",
        "O(log size) an op",
        "size·log2(base) + 67 bits",
        stride=None,
    ),
)
