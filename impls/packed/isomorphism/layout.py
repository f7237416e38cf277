"""Numbers a peeled forest level by level, so that siblings are consecutive, in 96 working bits a node.

Source: breadth-first search over first-child and next-sibling lists.
Time: O(n).
Space: 96n bits, the two arrays of the peeling included.

Layout: `order[p]` is the node at position p, and its children end at `ends[p]`, where those of p + 1 start.
The roots come first, led by the pairs of centres. Nodes from `vertices` up are blocks. Of two centres that
are a block and a vertex, the vertex alone is the root.
"""

from typing import NamedTuple

from bitwitness.impls.packed.isomorphism.peeling import peel
from bitwitness.impls.packed.support.words import kernel, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace


class Lists(NamedTuple):
    """Each node's first child and next sibling, or -1. `order` starts with the roots."""

    heads: IntArray
    links: IntArray
    order: IntArray
    pairs: int
    roots: int


class Levels(NamedTuple):
    """`spare` is one more array of a number a node, with nothing in it."""

    order: IntArray
    ends: IntArray
    spare: IntArray
    pairs: int
    roots: int


def child_lists(space: Workspace, degrees: IntArray, links: IntArray, vertices: int) -> Lists:
    """Peel the forest, and list each vertex under its parent if that is a vertex too."""
    peel(degrees, links, links[:0], links[:0])
    order = space.array("order", len(links), "int32")
    degrees.fill(-1)
    return Lists(degrees, links, order, *_list_children(degrees, links, order, vertices))


def levels_of(lists: Lists) -> Levels:
    """The lists' arrays, reused."""
    heads, links, order, pairs, roots = lists
    _search(heads, links, order, roots)
    return Levels(order, links, heads, pairs, roots)


@kernel
def children_start(ends: IntArray, roots: int, position: int) -> int:
    return signed(ends[unsigned(position - 1)]) if position else roots


@kernel
def _list_children(heads: IntArray, links: IntArray, order: IntArray, vertices: int) -> tuple[int, int]:
    roots = 0
    for v in range(vertices):
        other = links[v]
        if other > v and links[unsigned(other)] == v:
            if other < vertices:
                order[roots], order[roots + 1] = v, other
                roots += 2
                links[v] = links[other] = -2
            else:
                links[v] = -1
    pairs = roots // 2
    for v in range(len(links)):
        parent = links[v]
        if parent == -1:
            order[roots] = v
            roots += 1
        elif v < vertices and 0 <= parent < vertices:
            links[v] = heads[unsigned(parent)]
            heads[unsigned(parent)] = v
    return pairs, roots


@kernel
def _search(heads: IntArray, links: IntArray, order: IntArray, roots: int) -> None:
    """Complete `order`, and turn `links` into `ends`."""
    found = roots
    for position in range(len(order)):
        node = unsigned(order[position])
        child = heads[node]
        while child >= 0:
            order[unsigned(found)] = child
            found += 1
            child = links[unsigned(child)]
        heads[node] = found
    for position in range(len(order)):
        links[position] = heads[unsigned(order[position])]
