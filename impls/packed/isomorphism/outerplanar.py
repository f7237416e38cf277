"""Isomorphism of coloured outerplanar graphs, in 124 working bits a vertex of the two together.

Source: the forest of vertices and blocks (rings.py), rooted at its centres and classified like any other
(canonical.py), with each block read round its Hamilton cycle as Colbourn and Booth do.
Time: O(n log n) plus the colours' bits.
Space: for two graphs of n vertices, five 32-bit arrays over the at most 3n/2 nodes of one, 8n bits of code
and 3,328 more. Colours add 112n bits, and those from 2^31 up are first ranked (integers.py).

Layout: a block's children are its vertices in ring order, less its parent. Chords do not cross, so they match
like parentheses, and it is enough to count at each child those that lead `ahead` and `behind`. The counts are
doubled, and both are odd if the child is next to the parent. Under a root there is no parent to cut the ring
at, so a chord leads the shorter way round, and a diameter both ways.

Departures: Theorem 32 of Kammer, Meintrup and Sajenko orders a block's children before looking at what hangs
below them, and so can tell isomorphic graphs apart. Here the children's labels take part in the choice. The
maximal and the biconnected graphs get no algorithm of their own.
"""

from bitwitness.impls.packed.isomorphism.comparison import Comparison
from bitwitness.impls.packed.isomorphism.layout import Levels, child_lists, children_start, levels_of
from bitwitness.impls.packed.isomorphism.rings import rings_of
from bitwitness.impls.packed.words import kernel, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def outerplanar_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    """Whether an isomorphism keeps the colours.

    >>> paw = Graph([[1, 2, 3], [0, 2], [0, 1], [0]])
    >>> outerplanar_iso(Workspace(), paw, Graph([[3], [2, 3], [1, 3], [0, 1, 2]]))
    True
    """
    if a.n != b.n or a.entries != b.entries:
        return False
    # 3 bits a node, 3 a vertex and 2 a chord, where chords + 2 blocks < n; a diameter counts twice.
    comparison = Comparison(space, a, b, 8 * a.n + 2)
    for graph in a, b:
        _add(space, comparison, graph)
    return comparison.verdict()


def _add(space: Workspace, comparison: Comparison, graph: Graph) -> None:
    levels = _block_forest(space, graph)
    order, ends, spare, _, roots = levels
    ahead, behind = space.array("chords", len(order), "int32"), space.array("chords", len(order), "int32")
    _count_chords(*graph.csr, order, ends, spare, roots, ahead, behind)
    comparison.add(levels, (ahead, behind))


def _block_forest(space: Workspace, graph: Graph) -> Levels:
    up, after, nodes = rings_of(space, graph)
    degrees, links = space.array("degrees", nodes, "int32"), space.array("links", nodes, "int32")
    _fold(up, degrees, links)
    lists = child_lists(space, degrees, links, graph.n)
    _list_rings(up, after, lists.heads, lists.links, graph.n)
    space.release(up, after)
    return levels_of(lists)


@kernel
def _fold(up: IntArray, degrees: IntArray, links: IntArray) -> None:
    for node in range(len(links)):
        parent = up[node]
        if parent >= 0:
            degrees[node] += 1
            degrees[parent] += 1
            links[node] ^= parent
            links[parent] ^= node


@kernel
def _list_rings(up: IntArray, after: IntArray, heads: IntArray, links: IntArray, n: int) -> None:
    """List each block under its new parent, and its other vertices under it, in ring order from there."""
    for block in range(n, len(links)):
        parent = links[block]
        start = node = block if parent < 0 or parent == up[block] else signed(parent)
        while True:
            node = signed(after[node])
            v = up[block] if node == block else node
            if v != parent:
                links[v], heads[block] = heads[block], v
            if node == start:
                break
        if parent >= 0:
            links[block], heads[parent] = heads[parent], block


@kernel
def _count_chords(
    indptr: IntArray,
    indices: IntArray,
    order: IntArray,
    ends: IntArray,
    positions: IntArray,
    roots: int,
    ahead: IntArray,
    behind: IntArray,
) -> None:
    for position in range(len(order)):
        positions[order[position]] = position
    for block in range(len(order)):
        if order[block] < len(indptr) - 1:
            continue
        ahead[block] = -1
        first, end = children_start(ends, roots, block), signed(ends[block])
        count = end - first
        for child in range(first, end):
            v, forth, back = order[child], 0, 0
            for entry in range(indptr[v], indptr[v + 1]):
                other = signed(positions[unsigned(indices[unsigned(entry)])])
                if other < first:
                    forth, back = forth + 1, back + 1
                elif other < end and block >= roots:
                    forth += 2 * (other > child + 1)
                    back += 2 * (other < child - 1)
                elif other < end:
                    distance = other - child if other > child else other - child + count
                    forth += 2 * (2 < 2 * distance <= count)
                    back += 2 * (2 < 2 * (count - distance) <= count)
            ahead[child], behind[child] = forth, back
