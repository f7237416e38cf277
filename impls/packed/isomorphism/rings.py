"""Finds the blocks of a graph and links each one's vertices in a ring, in 128 working bits a vertex.

Source: Schmidt's chain decomposition of a depth-first forest, as the manuals of NetworkX and graph-tool
describe it. A chain that closes on its own start opens a block; any other is an ear of the block it ends in.
Time: O(n + m).
Space: 128n bits, of which 96n are kept.

Layout: nodes below n are the vertices, and those from n up the blocks other than bridges, at most n/2. `up`
makes them a forest: a block's parent is its top vertex, and a vertex's is the block or the bridge's other end
above it, or -1. `after` links each block's ring, in which the block itself stands for its top vertex.

In an outerplanar graph the ring is the block's Hamilton cycle: an ear with an inner vertex joins two
neighbours on the cycle so far, or else the two would form a subdivided K2,3. It is spliced in between them.
"""

from typing import NamedTuple

from bitwitness.impls.packed.isomorphism.peeling import require_size
from bitwitness.impls.packed.support.words import kernel, prefetch, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


class Rings(NamedTuple):
    up: IntArray
    after: IntArray
    nodes: int


def rings_of(space: Workspace, graph: Graph) -> Rings:
    require_size(graph.n)
    room = graph.n + graph.n // 2
    up, after = space.array("up", room, "int32"), space.array("rings", room, "int32")
    preorder = space.array("preorder", graph.n, "int32")
    _search(*graph.csr, up, after, preorder)
    nodes = _link_chains(*graph.csr, up, after, preorder)
    space.release(preorder)
    return Rings(up, after, nodes)


@kernel
def _search(indptr: IntArray, indices: IntArray, up: IntArray, cursors: IntArray, preorder: IntArray) -> None:
    """A cursor is 0 until its vertex is found, and then one more than the number of neighbours read."""
    found = 0
    for root in range(len(preorder)):
        if cursors[root]:
            continue
        v, up[root], preorder[found] = root, -1, root
        found += 1
        while v >= 0:
            first, end = signed(indptr[unsigned(v)]), signed(indptr[unsigned(v + 1)])
            if not cursors[unsigned(v)]:
                cursors[unsigned(v)] = 1
                # Without this, the search would wait for each of these loads in turn.
                for entry in range(first, end):
                    w = unsigned(indices[unsigned(entry)])
                    prefetch(cursors, w)
                    prefetch(indices, indptr[w])
            entry = first + cursors[unsigned(v)] - 1
            while entry < end and cursors[unsigned(indices[unsigned(entry)])]:
                entry += 1
            if entry == end:
                v = signed(up[unsigned(v)])
                continue
            w = unsigned(indices[unsigned(entry)])
            cursors[unsigned(v)], up[w], preorder[unsigned(found)] = entry - first + 2, v, w
            v, found = signed(w), found + 1


@kernel
def prefetch_lists(indptr: IntArray, indices: IntArray, order: IntArray, position: int) -> int:
    """Start loading the lists that come soon after `position` in `order`. Gives a vertex further ahead."""
    last, n = len(order) - 1, len(indptr) - 1
    far, near = order[unsigned(min(position + 16, last))], order[unsigned(min(position + 8, last))]
    prefetch(indptr, far)
    prefetch(indices, indptr[unsigned(min(near, n))])
    return signed(far)


@kernel
def _link_chains(
    indptr: IntArray, indices: IntArray, up: IntArray, after: IntArray, preorder: IntArray
) -> int:
    """Returns the number of nodes. A vertex whose turn comes before any chain reaches it gets `after` -1."""
    n = nodes = len(preorder)
    for turn in range(n):
        v, soon = signed(preorder[turn]), prefetch_lists(indptr, indices, preorder, turn)
        prefetch(up, soon)
        prefetch(after, soon)
        if up[v] < n:
            after[v] = -1
        for entry in range(indptr[v], indptr[v + 1]):
            w = signed(indices[unsigned(entry)])
            if (up[unsigned(w)] >= n) | (up[unsigned(w)] == v) | (after[unsigned(w)] < 0):
                continue
            end = w
            while end != v and up[end] < n:
                end = signed(up[end])
            if end == v:
                block, anchor, backwards = nodes, nodes, False
                up[block], after[block] = v, block
                nodes += 1
            else:
                block = signed(up[end])
                here = block if up[block] == v else v
                backwards = after[end] == here
                anchor = end if backwards else here
            while w != end:
                above = signed(up[w])
                up[w], after[w] = block, after[anchor]
                after[anchor] = w
                anchor, w = anchor if backwards else w, above
    return nodes
