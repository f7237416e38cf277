"""Blocks and cut vertices, from one depth-first search with a stack of at most m edges.

Source: the textbook lowpoint search; it stands for Kammer, Meintrup and Sajenko's Lemma 25.
Time: O(n + m).
Space: Θ((n + m) log n) bits.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from bitwitness.model.graph import Adjacency, Graph

Edges = list[tuple[int, int]]


def blocks(graph: Graph) -> dict[str, Any]:
    """The vertices of each block, and those that lie in several.

    >>> blocks(Graph([[1, 2], [0, 2], [0, 1, 3], [2], []]))
    {'blocks': [[2, 3], [0, 1, 2]], 'cuts': [2]}
    """
    found = [vertices_of(edges) for edges in block_edges(graph.adj)]
    memberships = Counter(chain.from_iterable(found))
    return {"blocks": found, "cuts": [v for v, count in memberships.items() if count > 1]}


def vertices_of(edges: Edges) -> list[int]:
    return list(dict.fromkeys(chain.from_iterable(edges)))


def block_edges(adj: Adjacency) -> Iterator[Edges]:
    """The edges of each block of a simple graph."""
    depth, low = [-1] * len(adj), [0] * len(adj)
    edges: Edges = []
    for root in range(len(adj)):
        if depth[root] >= 0:
            continue
        depth[root] = 0
        # A vertex, its unread neighbours, and where its tree edge lies in `edges`.
        path = [(root, iter(adj[root]), 0)]
        while path:
            u, unread, start = path[-1]
            for v in unread:
                if depth[v] < 0:
                    depth[v] = low[v] = len(path)
                    path.append((v, iter(adj[v]), len(edges)))
                    edges.append((u, v))
                    break
                if depth[v] < depth[u] - 1:
                    low[u] = min(low[u], depth[v])
                    edges.append((u, v))
            else:
                path.pop()
                if path:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[u])
                    if low[u] >= depth[parent]:
                        yield edges[start:]
                        del edges[start:]
