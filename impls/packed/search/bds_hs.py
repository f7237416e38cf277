"""Horowitz and Sahni's breadth-depth search in about 12 working bits a vertex at average degree 8.

Source: Chakraborty, Mukherjee and Satti, arXiv 1906.07874, sections 3.1 (delayed removal) and 3.2.
Time: O(n + m).
Space: 2n·log2(1 + 2m/n) + 4.04n + 448√n + 831 bits, for m adjacency entries.

Layout: `seen` has a bit for each vertex that was ever pushed. The stack (pointers/stack.py) holds the arc by
which each was pushed. An expanded vertex stays there, under its children, until they are done. The landmarks
only guide prefetching.

Departures: those of the stack. Colours and a progress pointer do not tell a vertex's own waiting children
from those of its ancestors, so each waiting vertex has a frame. The search ends once every vertex is written.
"""

from bitwitness.impls.packed.search.pointers.prefetching import anticipate
from bitwitness.impls.packed.search.pointers.stack import Stack, restore, spill
from bitwitness.impls.packed.search.pointers.state import search_state
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, signed, unsigned
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def bds_hs(space: Workspace, graph: Graph, source: int) -> IntArray:
    """The expansion order.

    >>> bds_hs(Workspace(), Graph([[1, 2, 3], [0, 3], [0], [0, 1]]), 0).tolist()
    [0, 3, 2, 1]
    """
    order = space.output(graph.n, index_type(graph.n))
    with search_state(space, graph, siblings=True) as state:
        written = _write_order(*state, int(source), order)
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
    owners, positions, half = stack.owners, stack.positions, unsigned(stack.segment * stack.lanes)
    u, top, spilled, written, jump = unsigned(source), ZERO, signed(0), ZERO, ZERO
    seen[u >> 6] |= ONE << (u & 63)
    while True:
        order[written] = u
        written += ONE
        if written == unsigned(len(order)):
            return signed(written)
        start, stop = unsigned(indptr[u]), unsigned(indptr[u + ONE])
        arc, successor = start, u
        while arc != stop:
            v = unsigned(indices[arc])
            if not seen[v >> 6] & (ONE << (v & 63)):
                seen[v >> 6] |= ONE << (v & 63)
                if top == half + half:
                    spilled, top = spill(indptr, stack, spilled), half
                owners[top], positions[top] = u, arc - start
                top += ONE
                successor = v
            arc += ONE
        if successor == u:
            # Pop u, and each ancestor whose last waiting child that was.
            parent = u
            while True:
                if not top:
                    if not spilled:
                        return signed(written)
                    spilled, top = restore(indptr, indices, stack, spilled), half
                if owners[top - ONE] == parent:
                    break
                top -= ONE
                parent = owners[top]
            successor = unsigned(indices[unsigned(indptr[parent]) + positions[top - ONE]])
        u, jump = successor, anticipate(indptr, indices, landmarks, u, successor, jump)
