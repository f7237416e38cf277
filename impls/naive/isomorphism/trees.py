"""Isomorphism of coloured trees, with one classification number per vertex.

Source: Aho, Hopcroft and Ullman's algorithm, as in Kammer, Meintrup and Sajenko, section 5.
Time: O(n log n).
Space: Θ(n log n) bits, and the colours.

Height by height, a vertex is described by its colour and its children's numbers, and its own number is
the rank of that description. Descriptions are sorted by comparison, where the paper sorts by radix.
"""

from typing import Any

from bitwitness.impls.naive.isomorphism.center import tree_center
from bitwitness.impls.naive.isomorphism.heights import by_height, children_of
from bitwitness.model.graph import Adjacency, Graph

Verdict = dict[str, Any] | bool
Description = tuple[Any, ...]


class RootedTree:
    """A coloured tree under classification.

    >>> path = [[1], [0, 2], [1]]
    >>> match(RootedTree(path, 0, [5, 6, 7]), RootedTree(path, 2, [7, 6, 5]))
    [2, 1, 0]
    """

    def __init__(self, adj: Adjacency, root: int, colors: list[int]) -> None:
        self.root, self.colors = root, colors
        self.children = children_of(adj, root)
        self.numbers = [0] * len(adj)

    def describe(self, node: int) -> Description:
        """Put the node's children, which are numbered, in canonical order and describe its subtree."""
        self.children[node].sort(key=self.numbers.__getitem__)
        return (self.colors[node], [self.numbers[child] for child in self.children[node]])


def rooted_tree_iso(a: Graph, b: Graph, root_a: int, root_b: int) -> Verdict:
    """An isomorphism that takes root to root, or False.

    >>> path = Graph([[1], [0, 2], [1]])
    >>> rooted_tree_iso(path, path, 0, 2), rooted_tree_iso(path, path, 0, 1)
    ({'isomorphic': True, 'mapping': [2, 1, 0]}, False)
    """
    return verdict(match(RootedTree(a.adj, root_a, colors_of(a)), RootedTree(b.adj, root_b, colors_of(b))))


def tree_iso(a: Graph, b: Graph) -> Verdict:
    """An isomorphism, or False. A centre of `a` must go to one of the centres of `b`.

    >>> tree_iso(Graph([[1], [0]], colors=[3, 4]), Graph([[1], [0]], colors=[4, 3]))
    {'isomorphic': True, 'mapping': [1, 0]}
    """
    root_a = tree_center(a)[0]
    for root_b in tree_center(b):
        if found := rooted_tree_iso(a, b, root_a, root_b):
            return found
    return False


def match(a: RootedTree, b: RootedTree) -> list[int] | None:
    """The node of `b` for each node of `a`, if the trees are isomorphic."""
    if not _classify(a, b):
        return None
    mapping = [0] * len(a.children)
    pairs = [(a.root, b.root)]
    while pairs:
        u, v = pairs.pop()
        mapping[u] = v
        pairs.extend(zip(a.children[u], b.children[v], strict=True))
    return mapping


def colors_of(graph: Graph) -> list[int]:
    return graph.colors or [0] * graph.n


def verdict(mapping: list[int] | None) -> Verdict:
    return False if mapping is None else {"isomorphic": True, "mapping": mapping}


def _classify(a: RootedTree, b: RootedTree) -> bool:
    """Give isomorphic subtrees equal numbers. False at the first height where the trees differ."""
    levels_a, levels_b = by_height(a.children, a.root), by_height(b.children, b.root)
    if list(map(len, levels_a)) != list(map(len, levels_b)):
        return False
    number = 0
    for level_a, level_b in zip(levels_a, levels_b, strict=True):
        sorted_a = sorted((a.describe(u), u) for u in level_a)
        sorted_b = sorted((b.describe(v), v) for v in level_b)
        previous = None
        for (description, u), (other, v) in zip(sorted_a, sorted_b, strict=True):
            if description != other:
                return False
            number += description != previous
            a.numbers[u] = b.numbers[v] = number
            previous = description
    return True
