"""Horowitz and Sahni's breadth-depth search in about 12 working bits a vertex at average degree 8.

Source: Chakraborty, Mukherjee and Satti, arXiv 1906.07874, sections 3.1 (delayed removal) and 3.2.
Time: O(n + m).
Space: 2n·log2(1 + 2m/n) + 4.04n + 448√n + 831 bits, for m adjacency entries.

Layout: `seen` has a bit for each vertex that was ever pushed. The stack (stack.py) holds the arc by which
each was pushed. An expanded vertex stays there, under its children, until they are done. The landmarks
(landmarks.py) only guide prefetching.

Departures: those of the stack. Colours and a progress pointer do not tell a vertex's own waiting children
from those of its ancestors, so each waiting vertex has a frame. The search ends once every vertex is written.
"""

from bitwitness.impls.packed.search.depth_first.landmarks import prefetch_list, sample_landmarks
from bitwitness.impls.packed.search.depth_first.stack import Stack, restore, spill
from bitwitness.impls.packed.words import ONE, ZERO, WordArray, kernel, prefetch, signed, unsigned
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def bds_hs(space: Workspace, graph: Graph, source: int) -> IntArray:
    """The expansion order.

    >>> bds_hs(Workspace(), Graph([[1, 2, 3], [0, 3], [0], [0, 1]]), 0).tolist()
    [0, 3, 2, 1]
    """
    indptr, indices = graph.csr
    seen, stack = space.array("seen", (graph.n + 63) // 64), Stack.allocate(space, graph, siblings=True)
    landmarks = sample_landmarks(space, graph)
    order = space.output(graph.n, index_type(graph.n))
    written = _write_order(indptr, indices, landmarks, seen, stack, int(source), order)
    space.release(seen, landmarks)
    stack.release(space)
    return order[:written]


@kernel
def _write_order(
    indptr: IntArray,
    indices: IntArray,
    landmarks: IntArray,
    seen: WordArray,
    stack: Stack,
    source: int,
    order: IntArray,
) -> int:
    owners, arcs, half = stack.owners, stack.arcs, unsigned(stack.segment * stack.lanes)
    u, top, spilled, written = unsigned(source), ZERO, signed(0), ZERO
    seen[u >> 6] |= ONE << (u & 63)
    while True:
        prefetch_list(indices, landmarks, u)
        order[written] = u
        written += ONE
        if written == unsigned(len(order)):
            return signed(written)
        arc, stop = unsigned(indptr[u]), unsigned(indptr[u + ONE])
        # A short list may straddle two cache lines.
        prefetch(indices, stop - ONE)
        while arc != stop:
            if top == half + half:
                spilled, top = spill(indptr, stack, spilled), half
            # Every arc is written, and kept only if its target is new: a branch would often be mispredicted.
            v = unsigned(indices[arc])
            word = seen[v >> 6]
            seen[v >> 6] = word | ONE << (v & 63)
            owners[top], arcs[top] = u, arc
            top += ~word >> (v & 63) & ONE
            arc += ONE
        # The top frame is a waiting child of u or, if u has none left, u itself.
        while True:
            if not top:
                if not spilled:
                    return signed(written)
                spilled, top = restore(indptr, indices, stack, spilled), half
            if owners[top - ONE] == u:
                break
            top -= ONE
            u = owners[top]
        u = unsigned(indices[arcs[top - ONE]])
