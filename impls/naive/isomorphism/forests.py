"""Isomorphism of coloured forests, each joined into one rooted tree of at most 3n/2 + 1 nodes.

Source: Kammer, Meintrup and Sajenko, section 6.
Time: O(n log n).
Space: Θ(n log n) bits, and the colours.

A new root adopts the centre of every tree. Two centres first get a new node on the edge between them,
so that no choice is left. New nodes have a colour that no vertex can have.
"""

from bitwitness.impls.naive.isomorphism.center import centers
from bitwitness.impls.naive.isomorphism.trees import RootedTree, Verdict, colors_of, match, verdict
from bitwitness.model.graph import Adjacency, Graph

_NEW_NODE = -1


def forest_iso(a: Graph, b: Graph) -> Verdict:
    """An isomorphism, or False.

    >>> forest_iso(Graph([[1], [0], []]), Graph([[], [2], [1]]))
    {'isomorphic': True, 'mapping': [1, 2, 0]}
    """
    mapping = match(RootedTree(*joined(a.adj, colors_of(a))), RootedTree(*joined(b.adj, colors_of(b))))
    return verdict(mapping and mapping[: a.n])


def joined(forest: Adjacency, colors: list[int]) -> tuple[Adjacency, int, list[int]]:
    """The lists, root and colours of the joined tree. The forest's nodes keep their numbers."""
    adj = [list(row) for row in forest]
    tops = []
    for center in centers(forest):
        if len(center) == 1:
            tops.append(center[0])
            continue
        for u, v in (center, center[::-1]):
            adj[u][adj[u].index(v)] = len(adj)
        tops.append(len(adj))
        adj.append(center)
    root = len(adj)
    for top in tops:
        adj[top].append(root)
    adj.append(tops)
    return adj, root, colors + [_NEW_NODE] * (len(adj) - len(forest))
