"""A rooted tree's vertices by height, in 64 working bits a vertex.

Source: the rounds of leaf peeling (peeling.py), with the root held back.
Time: O(n).
Space: 64n bits.

Departures: Lemma 15 of Kammer, Meintrup and Sajenko takes O(n) bits; this keeps two words a vertex.
"""

from bitwitness.impls.packed.isomorphism.peeling import folded, peel
from bitwitness.model.graph import Graph
from bitwitness.model.layers import Layers
from bitwitness.model.workspace import Workspace


def tree_heights(space: Workspace, graph: Graph, root: int) -> Layers:
    """Layer h holds the vertices of height h.

    >>> tree_heights(Workspace(), Graph([[1], [0, 2], [1]]), 0).tolist()
    [[2], [1], [0]]
    """
    degrees, links = folded(space, graph, root)
    order, starts = space.output(graph.n, "int32"), space.output(graph.n + 1, "int32")
    _, rounds = peel(degrees, links, order, starts)
    space.release(degrees, links)
    return Layers(order, starts[: rounds + 1])
