"""Canonical forms of coloured trees and outerplanar graphs, as strings that depend on one graph alone.

Source: Aho, Hopcroft and Ullman's algorithm, and Colbourn and Booth's, as in Kammer, Meintrup and Sajenko,
sections 5 and 7.
Time: O(n log n), expected for outerplanar graphs.
Space: Θ(n log n) bits, and the colours.

A tree hangs from a centroid, and is ranked depth by depth. An outerplanar graph is written out whole, under
labels that its block tree fixes, so equal strings can only come from isomorphic graphs.
"""

from bitwitness.impls.naive.isomorphism.heights import by_height, children_of
from bitwitness.impls.naive.isomorphism.outerplanar import BlockTree
from bitwitness.impls.naive.isomorphism.trees import RootedTree, colors_of
from bitwitness.model.graph import Adjacency, Graph

_CLOSE = -1


def tree_canon(graphs: list[Graph]) -> list[str]:
    """Each tree as nested brackets. A colour other than 0 follows its vertex's `(`, in hexadecimal.

    >>> tree_canon([Graph([[1], [0, 2], [1]]), Graph([[1], [0]], colors=[12, 0])])
    ['(()())', '((c))']
    """
    return [min(_brackets(graph, root) for root in _centroids(graph.adj)) for graph in graphs]


def outerplanar_canon(graphs: list[Graph]) -> list[str]:
    """Each graph vertex by vertex: its colour in hexadecimal, and its neighbours with lower labels.

    >>> outerplanar_canon([Graph([[1, 2], [0, 2], [0, 1]], colors=[0, 0, 12]), Graph([])])
    ['0:;0:0;c:0,1;', '']
    """
    return [_written(graph, _canonical_order(graph)) for graph in graphs]


def _levels(children: Adjacency, root: int) -> list[list[int]]:
    levels = [[root]]
    while below := [v for u in levels[-1] for v in children[u]]:
        levels.append(below)
    return levels


def _centroids(adj: Adjacency) -> list[int]:
    """The one or two vertices without which no part has more than half of the tree."""
    n, children = len(adj), children_of(adj, 0)
    size = [1] * n
    for level in reversed(_levels(children, 0)):
        for u in level:
            size[u] += sum(size[v] for v in children[u])
    return [u for u in range(n) if 2 * max([n - size[u], *(size[v] for v in children[u])]) <= n]


def _rank(tree: RootedTree, levels: list[list[int]]) -> None:
    """Number the nodes in the order of their descriptions, level by level, which sorts all children."""
    number = 0
    for level in levels:
        previous = None
        for description, node in sorted((tree.describe(node), node) for node in level):
            number += description != previous
            tree.numbers[node], previous = number, description


def _brackets(graph: Graph, root: int) -> str:
    tree = RootedTree(graph.adj, root, colors_of(graph))
    _rank(tree, _levels(tree.children, root)[::-1])
    pieces, stack = [], [root]
    while stack:
        u = stack.pop()
        if u == _CLOSE:
            pieces.append(")")
        else:
            pieces.append(f"({tree.colors[u]:x}" if tree.colors[u] else "(")
            stack += [_CLOSE, *tree.children[u]]
    return "".join(pieces)


def _canonical_order(graph: Graph) -> list[int]:
    tree = BlockTree(graph)
    _rank(tree, by_height(tree.children, tree.root))
    return [node for level in _levels(tree.children, tree.root) for node in level if node < graph.n]


def _written(graph: Graph, order: list[int]) -> str:
    label, colors = {v: place for place, v in enumerate(order)}, colors_of(graph)
    rows = []
    for place, u in enumerate(order):
        earlier = sorted(label[v] for v in graph.adj[u] if label[v] < place)
        rows.append(f"{colors[u]:x}:{','.join(map(str, earlier))};")
    return "".join(rows)
