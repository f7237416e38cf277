"""Rooted trees, and their vertices grouped by height, with a child list and a height per vertex.

Source: Kammer, Meintrup and Sajenko, Lemma 15, without its space bound.
Time: O(n).
Space: Θ(n log n) bits.
"""

from bitwitness.model.graph import Adjacency, Graph


def tree_heights(graph: Graph, root: int) -> list[list[int]]:
    """The vertices by their distance from the farthest leaf below them.

    >>> tree_heights(Graph([[1, 2], [0, 3], [0], [1]]), 0)
    [[3, 2], [1], [0]]
    """
    return by_height(children_of(graph.adj, root), root)


def children_of(adj: Adjacency, root: int) -> Adjacency:
    """Each vertex's neighbours without its parent."""
    children = [list(row) for row in adj]
    order = [root]
    for u in order:
        for v in children[u]:
            children[v].remove(u)
            order.append(v)
    return children


def by_height(children: Adjacency, root: int) -> list[list[int]]:
    order = [root]
    for u in order:
        order.extend(children[u])
    height = [0] * len(children)
    levels: list[list[int]] = []
    for u in reversed(order):
        height[u] = max((height[v] + 1 for v in children[u]), default=0)
        if height[u] == len(levels):
            levels.append([])
        levels[height[u]].append(u)
    return levels
