"""Guesses at what a deep search will read next, in 1 bit a vertex. A wrong guess costs only time.

A search that jumps waits for two cache misses at each vertex: its entry of `indptr`, then its list.

- If it repeats a jump, as along a column of a mesh, both are fetched some jumps ahead.
- Otherwise the list is fetched beside the entry. The landmarks, every 32nd entry of `indptr`, stay in the
  cache, and interpolating in them lands within a cache line or so of the list when degrees are even.

A short step only fetches lists far ahead in its direction, since the processor's own prefetcher stops at the
end of a page.
"""

from bitwitness.impls.packed.support.words import ONE, kernel, prefetch, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_LOG_SPACING = 5
_SPACING = 1 << _LOG_SPACING
_ENTRIES_PER_LINE = 16
_SHORT_STEP = 8
_JUMPS_AHEAD = 8
_ENTRIES_AHEAD = 512


def sample_landmarks(space: Workspace, graph: Graph) -> IntArray:
    """At most n + 64 bits. Offsets past 2^32 wrap round, which spoils only the guesses."""
    landmarks = space.array("landmarks", graph.n // _SPACING + 2, "uint32")
    landmarks[:-1] = graph.csr.indptr[::_SPACING]
    landmarks[-1:] = graph.csr.indptr[-1:]
    return landmarks


@kernel
def anticipate(
    indptr: IntArray, indices: IntArray, landmarks: IntArray, u: int, v: int, last_jump: int
) -> int:
    """Prefetch for a search that goes from u to v. Returns the new `last_jump`; jumps are modulo 2^64."""
    jump = v - u
    if jump + unsigned(_SHORT_STEP) <= unsigned(2 * _SHORT_STEP):
        prefetch(indices, unsigned(indptr[u]) + unsigned(_ENTRIES_AHEAD) * jump)
        jump = last_jump
    elif jump == last_jump:
        ahead = unsigned(indptr[v]) + unsigned(_JUMPS_AHEAD) * (unsigned(indptr[v]) - unsigned(indptr[u]))
        prefetch(indptr, v + unsigned(_JUMPS_AHEAD) * jump)
        prefetch(indices, ahead)
        prefetch(indices, ahead + unsigned(_ENTRIES_PER_LINE // 2))
    else:
        block = v >> _LOG_SPACING
        low, high = unsigned(landmarks[block]), unsigned(landmarks[block + ONE])
        middle = low + (((high - low) * unsigned(2 * (v & (_SPACING - 1)) + 1)) >> (_LOG_SPACING + 1))
        prefetch(indices, middle)
        prefetch(indices, middle - unsigned(_ENTRIES_PER_LINE))
        prefetch(indices, middle + unsigned(_ENTRIES_PER_LINE))
        # The search will start at one end, but a short list may straddle two cache lines.
        prefetch(indices, indptr[v])
        prefetch(indices, indptr[v + ONE] - 1)
    _ = indptr, indices, landmarks
    return jump
