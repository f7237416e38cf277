"""Gamma, delta and omega codes on 64-bit words: coding, sorting and ranking."""

from functools import partial

from bitwitness.impls.packed.gamma.delta_omega import DELTA_AND_OMEGA
from bitwitness.impls.packed.gamma.delta_omega import sizes as delta_omega_sizes
from bitwitness.impls.packed.gamma.sizes import (
    decoding_bound,
    encoding_bound,
    index_bound,
    most_widths,
    sorting_bound,
)
from bitwitness.model.bits import Bits
from bitwitness.model.implementation import Implementation

_PAPER = "Kammer, Meintrup and Sajenko"


def _sorting_bound(code: str, bits: Bits) -> float:
    return (
        delta_omega_sizes.sorting_bound(len(bits)) if code in DELTA_AND_OMEGA else sorting_bound(code, bits)
    )


def _indexing_bound(code: str, bits: Bits, ops: object) -> float:
    """The sorted codes, beside first the sort and then the index with its survey."""
    length = len(bits)
    return (
        length + 63 + max(_sorting_bound(code, bits), index_bound(length) + 256 * (most_widths(length) + 1))
    )


_linear = partial(Implementation, time="O(k + N/64)", includes=DELTA_AND_OMEGA, checks_input=True)
_bucketed = partial(_linear, name="packed.buckets", space="3N bits + at most 631 KiB", bound=_sorting_bound)

IMPLEMENTATIONS = (
    _linear(
        name="packed.words",
        problem="gamma-encode",
        target="packed.gamma.codes:gamma_encode",
        source=f"{_PAPER}, section 1",
        space="at most 515 words + the longest number",
        bound=encoding_bound,
    ),
    _linear(
        name="packed.words",
        problem="gamma-decode",
        target="packed.gamma.codes:gamma_decode",
        source=f"{_PAPER}, section 1",
        space="at most 512 words",
        bound=decoding_bound,
    ),
    _bucketed(
        problem="gamma-sort", target="packed.gamma.sort:gamma_sort", source=f"after {_PAPER}, Theorem 4"
    ),
    _bucketed(
        problem="gamma-argsort", target="packed.gamma.sort:gamma_argsort", source=f"after {_PAPER}, Theorem 4"
    ),
    _bucketed(
        problem="dense-rank", target="packed.gamma.dense_rank:dense_rank", source=f"after {_PAPER}, Theorem 5"
    ),
    _bucketed(
        problem="competitive-rank",
        target="packed.gamma.competitive_rank:competitive_rank",
        source=f"after {_PAPER}, Theorem 6",
    ),
    Implementation(
        name="packed.widths",
        problem="rank-index",
        target="packed.gamma.rank_index:rank_index",
        source=f"the queries of {_PAPER}, Theorems 5 and 6, on the distinct numbers of each width",
        time="O(k + N/64) to build; a query O(log k) for each word of x",
        space="4N bits + at most 631 KiB to build; then 1.05N + 288√(2N) + 1288 bits",
        bound=_indexing_bound,
        final_bound=lambda code, bits, ops: index_bound(len(bits)),
        includes=DELTA_AND_OMEGA,
    ),
)
