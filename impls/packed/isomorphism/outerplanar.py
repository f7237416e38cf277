"""Isomorphism of coloured outerplanar graphs, in 124 working bits a vertex of the two together.

Source: the forest of vertices and blocks (rings.py), rooted at its centres and classified like any other
(canonical.py), with each block read round its Hamilton cycle, as in Colbourn and Booth's algorithm in
section 7 of Kammer, Meintrup and Sajenko.
Time: O(n log n) plus the colours' bits.
Space: for two graphs of n vertices, five 32-bit arrays over the at most 3n/2 nodes of one, 8n bits of code
and 3,328 more. Colours add 112n bits, and those from 2^31 up are first ranked (integers.py).

Layout: see chords.py.

Departures: the paper's Theorem 32 orders a block's children before looking at what hangs below them, and so
can tell isomorphic graphs apart. Here the children's labels take part in the choice.
"""

from bitwitness.impls.packed.isomorphism.chords import same_with_chords
from bitwitness.impls.packed.isomorphism.layout import Levels, child_lists, levels_of
from bitwitness.impls.packed.isomorphism.rings import rings_of
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def outerplanar_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    """Whether an isomorphism keeps the colours.

    >>> paw = Graph([[1, 2, 3], [0, 2], [0, 1], [0]])
    >>> outerplanar_iso(Workspace(), paw, Graph([[3], [2, 3], [1, 3], [0, 1, 2]]))
    True
    """
    return same_with_chords(space, a, b, block_forest)


def block_forest(space: Workspace, graph: Graph) -> Levels:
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
