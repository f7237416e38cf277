"""Isomorphism of forests as that of trees, in at most 30 bits a node, or 60 a node and 28 a bit of colour.

Source: Definition 21, Lemma 23 and Theorem 24 of Kammer, Meintrup and Sajenko.
Time: that of trees.py.
Space: `forest_iso_bits`. The nodes are the vertices of both forests, one more for each tree with two centres,
    and four roots: at most 1.5 a vertex, plus 4.

A bit for each vertex marks the centres. The edge between two centres gives way to a new node above both.

Departure: the paper hangs every tree from one root and tells the new nodes by a new colour, which would make
every forest pay for colours. Here a forest gets two roots, one over the single centres and one over the new
nodes, and the two are compared apart.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.isomorphism.center import centers
from bitwitness.impls.compact.isomorphism.ordinal import OrdinalForest, Walker, color_bits
from bitwitness.impls.compact.isomorphism.trees import comparison_bits, root_numbers
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def forest_iso_bits(a: Graph, b: Graph) -> int:
    """The most that `forest_iso` takes. A tree with two centres has an edge and two vertices."""
    trees = (min(graph.n - graph.entries // 2, graph.entries // 2, graph.n // 2) for graph in (a, b))
    return comparison_bits(a, b, sum(trees) + 4)


def forest_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    if a.n != b.n:
        return False
    central_a, pairs_a = _marked_centers(space, a)
    central_b, pairs_b = _marked_centers(space, b)
    forest = OrdinalForest(space, a.n + b.n + pairs_a + pairs_b + 4, color_bits(a, b))
    roots = [*_reduce(space, a, central_a, forest), *_reduce(space, b, central_b, forest)]
    central_a.release()
    central_b.release()
    numbers = root_numbers(space, forest, *roots)
    return numbers[:2] == numbers[2:]


def _marked_centers(space: Workspace, graph: Graph) -> tuple[BitArray, int]:
    """The marks, and how many trees have two centres."""
    central, pairs = BitArray(space, "centres", graph.n), 0
    for center in centers(space, graph):
        pairs += len(center) - 1
        for vertex in center:
            central[vertex] = 1
    return central, pairs


def _with_partners(graph: Graph, central: BitArray) -> Iterator[tuple[int, int | None]]:
    """Each centre, with the other centre of its tree if there is one."""
    for vertex, row in enumerate(graph.adj):
        if central[vertex]:
            yield vertex, next((other for other in row if central[other]), None)


def _reduce(space: Workspace, graph: Graph, central: BitArray, target: OrdinalForest) -> tuple[int, int]:
    """Write the graph's two trees, and give their roots."""
    walker = Walker(space, graph, target)
    singles = target.open()
    for vertex, partner in _with_partners(graph, central):
        if partner is None:
            walker.copy(vertex)
    target.close()
    pairs = target.open()
    for vertex, partner in _with_partners(graph, central):
        if partner is not None and vertex < partner:
            target.open()
            walker.copy(vertex, without=partner)
            walker.copy(partner)
            target.close()
    target.close()
    walker.release()
    return singles, pairs
