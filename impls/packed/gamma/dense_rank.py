"""The dense rank of every number, in 3N working bits plus tables of at most 631 KiB.

Source: Theorem 5 of Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers with
Applications to Outerplanar Graph Isomorphism".
Time: O(k + N/64) for k numbers in N bits, with N at most 2^35.
Space: `sizes.sorting_bound`.

Layout: see `buckets.py`. A small number's rank is a prefix sum over which values occur.

Departures: all k ranks are written at once, and rank_index.py is the structure to query. The prefix sums
cover the numbers below about N/256 and 2^20, not those up to N; the rest are sorted with their indices.
"""

from bitwitness.impls.packed.gamma.ranking import ranks
from bitwitness.model.bits import Bits
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace


def dense_rank(space: Workspace, code: str, bits: Bits) -> IntArray:
    """For each number, how many distinct numbers are smaller.

    >>> dense_rank(Workspace(), "elias", Bits("011" "1" "1" "010")).tolist()
    [2, 0, 0, 1]
    """
    return ranks(space, code, bits, repeats_count=False)
