"""A guess at where a vertex's list starts, in 1 bit a vertex, for prefetching.

A deep search waits for two cache misses at each vertex: its entry of `indptr`, then its list. Every 32nd
entry of `indptr` makes a table small enough to stay in the cache. Interpolating in it lands within a cache
line or so of the list when degrees are even, so both loads run at once. A wrong guess costs only time.
"""

from bitwitness.impls.packed.words import ONE, kernel, prefetch, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_LOG_SPACING = 5
_SPACING = 1 << _LOG_SPACING
_ENTRIES_PER_LINE = 16


def sample_landmarks(space: Workspace, graph: Graph) -> IntArray:
    """At most n + 64 bits. Offsets past 2^32 wrap round, which spoils only the guesses."""
    landmarks = space.array("landmarks", graph.n // _SPACING + 2, "uint32")
    landmarks[:-1] = graph.csr.indptr[::_SPACING]
    landmarks[-1:] = graph.csr.indptr[-1:]
    return landmarks


@kernel
def prefetch_list(indices: IntArray, landmarks: IntArray, v: int) -> None:
    block = v >> _LOG_SPACING
    low, high = unsigned(landmarks[block]), unsigned(landmarks[block + ONE])
    middle = low + ((high - low) * unsigned(2 * (v & _SPACING - 1) + 1) >> _LOG_SPACING + 1)
    prefetch(indices, middle)
    prefetch(indices, middle - unsigned(_ENTRIES_PER_LINE))
    prefetch(indices, middle + unsigned(_ENTRIES_PER_LINE))
