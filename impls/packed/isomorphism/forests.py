"""Isomorphism of coloured forests, in 49 working bits a vertex of the two together.

Source: classification by levels (canonical.py), with each tree rooted at its centre.
Time: O(n log n) plus the colours' bits; O(n) on paths and stars without colours.
Space: for two forests of n vertices, 96n bits for the layout of one, 2n for the code and 3,328 more. Colours
add 96n bits, and those from 2^31 up are first ranked (integers.py).

Departures: Kammer, Meintrup and Sajenko classify by height, in O(n) bits. This classifies by depth and keeps
words. Two centres stay a pair of roots, with no node added above them.
"""

from bitwitness.impls.packed.isomorphism.comparison import Comparison
from bitwitness.impls.packed.isomorphism.layout import Levels, child_lists, levels_of
from bitwitness.impls.packed.isomorphism.peeling import folded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def forest_iso(
    space: Workspace, a: Graph, b: Graph, root_a: int | None = None, root_b: int | None = None
) -> bool:
    """Whether an isomorphism keeps the colours, and the roots if they are given.

    >>> forest_iso(Workspace(), Graph([[1], [0], []]), Graph([[], [2], [1]]))
    True
    """
    if a.n != b.n:
        return False
    comparison = Comparison(space, a, b, blocks=False)
    for graph, root in (a, root_a), (b, root_b):
        comparison.add(forest_levels(space, graph, root))
    return comparison.verdict()


def forest_levels(space: Workspace, graph: Graph, root: int | None = None) -> Levels:
    return levels_of(child_lists(space, *folded(space, graph, root), graph.n))
