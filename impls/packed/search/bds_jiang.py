"""Jiang's breadth-depth search in about 8 working bits a vertex at average degree 8.

Source: Chakraborty, Mukherjee and Satti, arXiv 1906.07874, section 2.3.
Time: O(n + m).
Space: n·log2(1 + 2m/n) + 4.04n + 448√n + 831 bits, for m adjacency entries.

Layout: that of dfs.py.

Departures: a vertex is pushed only when its turn comes, which makes this a depth-first search that reads each
list from the right.
"""

from bitwitness.impls.packed.search.dfs import preorder
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def bds_jiang(space: Workspace, graph: Graph, source: int) -> IntArray:
    """The expansion order.

    >>> bds_jiang(Workspace(), Graph([[1, 2, 3], [0, 3], [0], [0, 1]]), 0).tolist()
    [0, 3, 1, 2]
    """
    return preorder(space, graph, source, from_right=True)
