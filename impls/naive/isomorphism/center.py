"""Tree centres, by removing all leaves round after round, with one degree counter per vertex.

Source: Kammer, Meintrup and Sajenko, Lemma 18, without its space bound.
Time: O(n).
Space: Θ(n log n) bits.
"""

from bitwitness.model.graph import Adjacency, Graph


def tree_center(graph: Graph) -> list[int]:
    """The one or two vertices of least eccentricity.

    >>> tree_center(Graph([[1], [0, 2], [1, 3], [2]]))
    [1, 2]
    """
    return centers(graph.adj)[0]


def centers(adj: Adjacency) -> list[list[int]]:
    """The centre of each tree of a forest."""
    degree = [len(row) for row in adj]
    found = []
    for tree in components(adj):
        leaves = [v for v in tree if degree[v] <= 1]
        left = len(tree)
        while left > 2:
            left -= len(leaves)
            removed, leaves = leaves, []
            for u in removed:
                for v in adj[u]:
                    degree[v] -= 1
                    if degree[v] == 1:
                        leaves.append(v)
        found.append(leaves)
    return found


def components(adj: Adjacency) -> list[list[int]]:
    seen = [False] * len(adj)
    found = []
    for start in range(len(adj)):
        if seen[start]:
            continue
        seen[start] = True
        component = [start]
        for u in component:
            for v in adj[u]:
                if not seen[v]:
                    seen[v] = True
                    component.append(v)
        found.append(component)
    return found
