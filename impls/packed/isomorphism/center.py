"""The one or two centres of a tree, in 64 working bits a vertex.

Source: the last round of leaf peeling (peeling.py).
Time: O(n).
Space: 64n bits.

Departures: Lemma 18 of Kammer, Meintrup and Sajenko takes O(n) bits; this keeps two words a vertex.
"""

from bitwitness.impls.packed.isomorphism.peeling import folded, peel
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def tree_center(space: Workspace, graph: Graph) -> list[int]:
    """The vertices of least eccentricity.

    >>> tree_center(Workspace(), Graph([[1], [0, 2], [1, 3], [2]]))
    [1, 2]
    """
    degrees, links = folded(space, graph)
    last, _ = peel(degrees, links, links[:0], links[:0])
    other = int(links[last])
    space.release(degrees, links)
    return [last] if other < 0 else sorted([last, other])
