"""Depth-first search in about 8 working bits a vertex at average degree 8.

Source: Chakraborty, Mukherjee and Satti, arXiv 1906.07874, Lemma 1.
Time: O(n + m).
Space: n·log2(1 + 2m/n) + 4.04n + 448√n + 831 bits, for m adjacency entries.

Layout: `seen` has a bit for each vertex. The stack (pointers/stack.py) holds the tree arcs from the source to
the current vertex; each is also the place where its owner's list is taken up again. The landmarks only guide
prefetching.

Departures: those of the stack. An order ends as soon as it holds every vertex.
"""

from bitwitness.impls.packed.search.pointers.prefetching import anticipate
from bitwitness.impls.packed.search.pointers.stack import Stack, restore, spill
from bitwitness.impls.packed.search.pointers.state import search_state
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, signed, unsigned
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.events import LABEL, NONTREE, RETREAT, SCAN, TREE, Events
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def dfs_order(space: Workspace, graph: Graph, source: int) -> IntArray:
    """The preorder.

    >>> dfs_order(Workspace(), Graph([[1, 2, 3], [0, 3], [0], [0, 1]]), 0).tolist()
    [0, 1, 3, 2]
    """
    return preorder(space, graph, source, from_right=False)


def dfs_events(space: Workspace, graph: Graph, source: int) -> Events:
    """Every step of the search.

    >>> dfs_events(Workspace(), Graph([[1], []], directed=True), 0).tolist()
    [['label', 0], ['tree', 0, 1], ['label', 1], ['scan', 1], ['retreat', 0, 1], ['scan', 0]]
    """
    most = 3 * graph.n + graph.entries
    kinds = space.output(most, "int8")
    sources, targets = space.output(most, index_type(graph.n)), space.output(most, index_type(graph.n))
    with search_state(space, graph, siblings=False) as state:
        written = _write_events(*state, int(source), kinds, sources, targets)
    return Events(kinds[:written], sources[:written], targets[:written])


def preorder(space: Workspace, graph: Graph, source: int, *, from_right: bool) -> IntArray:
    order = space.output(graph.n, index_type(graph.n))
    with search_state(space, graph, siblings=False) as state:
        written = _write_order(*state, int(source), from_right, order)
    return order[:written]


@kernel
def _write_order(
    indptr: IntArray,
    indices: IntArray,
    landmarks: IntArray,
    seen: WordArray,
    stack: Stack,
    source: int,
    from_right: bool,
    order: IntArray,
) -> int:
    owners, positions, half = stack.owners, stack.positions, unsigned(stack.segment * stack.lanes)
    v, top, spilled, written, jump = unsigned(source), ZERO, signed(0), ZERO, ZERO
    while True:
        u = v
        seen[u >> 6] |= ONE << (u & 63)
        order[written] = u
        written += ONE
        if written == unsigned(len(order)):
            return signed(written)
        start, stop = unsigned(indptr[u]), unsigned(indptr[u + ONE])
        arc = stop if from_right else start
        while True:
            # A loop for each direction keeps the direction out of the chain of loads from vertex to vertex.
            if from_right:
                while arc != start:
                    arc -= ONE
                    v = unsigned(indices[arc])
                    if not seen[v >> 6] & (ONE << (v & 63)):
                        break
                else:
                    v = u
            else:
                while arc != stop:
                    v = unsigned(indices[arc])
                    if not seen[v >> 6] & (ONE << (v & 63)):
                        break
                    arc += ONE
                else:
                    v = u
            if v != u:
                break
            if not top:
                if not spilled:
                    return signed(written)
                spilled, top = restore(indptr, indices, stack, spilled), half
            top -= ONE
            u = owners[top]
            start, stop = unsigned(indptr[u]), unsigned(indptr[u + ONE])
            arc = start + positions[top] + (ZERO if from_right else ONE)
        jump = anticipate(indptr, indices, landmarks, u, v, jump)
        if top == half + half:
            spilled, top = spill(indptr, stack, spilled), half
        owners[top], positions[top] = u, arc - start
        top += ONE


@kernel
def _write_events(
    indptr: IntArray,
    indices: IntArray,
    landmarks: IntArray,
    seen: WordArray,
    stack: Stack,
    source: int,
    kinds: IntArray,
    sources: IntArray,
    targets: IntArray,
) -> int:
    owners, positions, half = stack.owners, stack.positions, unsigned(stack.segment * stack.lanes)
    v, top, spilled, at, jump = unsigned(source), ZERO, signed(0), ZERO, ZERO
    while True:
        u = v
        seen[u >> 6] |= ONE << (u & 63)
        kinds[at], sources[at] = LABEL, u
        at += ONE
        arc, stop = unsigned(indptr[u]), unsigned(indptr[u + ONE])
        while True:
            if arc != stop:
                v = unsigned(indices[arc])
                if not seen[v >> 6] & (ONE << (v & 63)):
                    break
                kinds[at], sources[at], targets[at] = NONTREE, u, v
            else:
                kinds[at], sources[at] = SCAN, u
                at += ONE
                if not top:
                    if not spilled:
                        return signed(at)
                    spilled, top = restore(indptr, indices, stack, spilled), half
                top -= ONE
                v, u = u, owners[top]
                arc, stop = unsigned(indptr[u]) + positions[top], unsigned(indptr[u + ONE])
                kinds[at], sources[at], targets[at] = RETREAT, u, v
            at += ONE
            arc += ONE
        jump = anticipate(indptr, indices, landmarks, u, v, jump)
        kinds[at], sources[at], targets[at] = TREE, u, v
        at += ONE
        if top == half + half:
            spilled, top = spill(indptr, stack, spilled), half
        owners[top], positions[top] = u, arc - unsigned(indptr[u])
        top += ONE
