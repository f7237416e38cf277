"""Depth-first search and Jiang's breadth-depth search in about 8 working bits a vertex at average degree 8.

Source: Chakraborty, Mukherjee and Satti, arXiv 1906.07874, Lemma 1 and section 2.3.
Time: O(n + m).
Space: n·log2(1 + 2m/n) + 4.04n + 448√n + 831 bits, for m adjacency entries.

Layout: `seen` has a bit for each vertex. The stack (stack.py) holds the tree arcs from the source to the
current vertex; each is also the place where its owner's list is taken up again. The landmarks
(landmarks.py) only guide prefetching.

Departures: those of the stack. Jiang's search pushes a vertex only when its turn comes, which makes it a
depth-first search that reads each list from the right. An order ends as soon as it holds every vertex.
"""

from bitwitness.impls.packed.search.depth_first.landmarks import prefetch_list, sample_landmarks
from bitwitness.impls.packed.search.depth_first.stack import Stack, restore, spill
from bitwitness.impls.packed.words import ONE, ZERO, WordArray, kernel, prefetch, signed, unsigned
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.events import LABEL, NONTREE, RETREAT, SCAN, TREE, Events
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def dfs_order(space: Workspace, graph: Graph, source: int) -> IntArray:
    """The preorder.

    >>> dfs_order(Workspace(), Graph([[1, 2, 3], [0, 3], [0], [0, 1]]), 0).tolist()
    [0, 1, 3, 2]
    """
    return _order(space, graph, source, from_right=False)


def bds_jiang(space: Workspace, graph: Graph, source: int) -> IntArray:
    """The expansion order of Jiang's search.

    >>> bds_jiang(Workspace(), Graph([[1, 2, 3], [0, 3], [0], [0, 1]]), 0).tolist()
    [0, 3, 1, 2]
    """
    return _order(space, graph, source, from_right=True)


def dfs_events(space: Workspace, graph: Graph, source: int) -> Events:
    """Every step of the search.

    >>> dfs_events(Workspace(), Graph([[1], []], directed=True), 0).tolist()
    [['label', 0], ['tree', 0, 1], ['label', 1], ['scan', 1], ['retreat', 0, 1], ['scan', 0]]
    """
    indptr, indices = graph.csr
    seen, stack = space.array("seen", (graph.n + 63) // 64), Stack.allocate(space, graph)
    landmarks = sample_landmarks(space, graph)
    most = 3 * graph.n + graph.entries
    kinds = space.output(most, "int8")
    sources, targets = space.output(most, index_type(graph.n)), space.output(most, index_type(graph.n))
    written = _write_events(indptr, indices, landmarks, seen, stack, int(source), kinds, sources, targets)
    space.release(seen, landmarks)
    stack.release(space)
    return Events(kinds[:written], sources[:written], targets[:written])


def _order(space: Workspace, graph: Graph, source: int, from_right: bool) -> IntArray:
    indptr, indices = graph.csr
    seen, stack = space.array("seen", (graph.n + 63) // 64), Stack.allocate(space, graph)
    landmarks = sample_landmarks(space, graph)
    order = space.output(graph.n, index_type(graph.n))
    written = _write_order(indptr, indices, landmarks, seen, stack, int(source), from_right, order)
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
    from_right: bool,
    order: IntArray,
) -> int:
    owners, arcs, half = stack.owners, stack.arcs, unsigned(stack.segment * stack.lanes)
    # From the right, a list runs from indptr[u + 1] - 1 down to indptr[u] - 1. Arcs wrap round at zero.
    back = ONE if from_right else ZERO
    step = ONE - back - back
    v, top, spilled, written = unsigned(source), ZERO, signed(0), ZERO
    while True:
        u = v
        prefetch_list(indices, landmarks, u)
        seen[u >> 6] |= ONE << (u & 63)
        order[written] = u
        written += ONE
        if written == unsigned(len(order)):
            return signed(written)
        arc, stop = unsigned(indptr[u + back]) - back, unsigned(indptr[u + ONE - back]) - back
        # A short list may straddle two cache lines.
        prefetch(indices, stop - step)
        while True:
            if arc != stop:
                v = unsigned(indices[arc])
                if not seen[v >> 6] & ONE << (v & 63):
                    break
            else:
                if not top:
                    if not spilled:
                        return signed(written)
                    spilled, top = restore(indptr, indices, stack, spilled), half
                top -= ONE
                u, arc = owners[top], arcs[top]
                stop = unsigned(indptr[u + ONE - back]) - back
            arc += step
        if top == half + half:
            spilled, top = spill(indptr, stack, spilled), half
        owners[top], arcs[top] = u, arc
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
    owners, arcs, half = stack.owners, stack.arcs, unsigned(stack.segment * stack.lanes)
    v, top, spilled, at = unsigned(source), ZERO, signed(0), ZERO
    while True:
        u = v
        prefetch_list(indices, landmarks, u)
        seen[u >> 6] |= ONE << (u & 63)
        kinds[at], sources[at] = LABEL, u
        at += ONE
        arc, stop = unsigned(indptr[u]), unsigned(indptr[u + ONE])
        prefetch(indices, stop - ONE)
        while True:
            if arc != stop:
                v = unsigned(indices[arc])
                if not seen[v >> 6] & ONE << (v & 63):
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
                v, u, arc = u, owners[top], arcs[top]
                stop = unsigned(indptr[u + ONE])
                kinds[at], sources[at], targets[at] = RETREAT, u, v
            at += ONE
            arc += ONE
        kinds[at], sources[at], targets[at] = TREE, u, v
        at += ONE
        if top == half + half:
            spilled, top = spill(indptr, stack, spilled), half
        owners[top], arcs[top] = u, arc
        top += ONE
