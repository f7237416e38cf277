"""Edits that make a graph smaller or tidier, keeping its labels and the order inside its lists."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from bitwitness.model.graph import Adjacency, Graph, trusted_graph


def on_same_vertices(graph: Graph, adj: Adjacency) -> Graph:
    """Other edges between the graph's vertices, which keep their colours and labels."""
    return trusted_graph(adj, graph.directed, graph.colors, graph.labels)


def induced(graph: Graph, kept: Sequence[int]) -> Graph:
    """The subgraph on `kept`, in which vertex `kept[i]` becomes i."""
    number = [-1] * graph.n
    for new, old in enumerate(kept):
        number[old] = new
    old_adj = graph.adj
    adj = [[number[v] for v in old_adj[u] if number[v] >= 0] for u in kept]
    colors = None if graph.colors is None else [graph.colors[u] for u in kept]
    labels = None if graph.labels is None else [graph.labels[u] for u in kept]
    return trusted_graph(adj, graph.directed, colors, labels)


def merged(graph: Graph, host: Mapping[int, int]) -> Graph:
    """Hand the edges of each vertex in `host` to its host, making no new loop or parallel edge."""
    old_adj = graph.adj
    adj = [[] if u in host else [v for v in row if v not in host] for u, row in enumerate(old_adj)]
    present: dict[int, set[int]] = {}
    for u, row in enumerate(old_adj):
        a = host.get(u, u)
        for v in row:
            if u in host or v in host:
                b = host.get(v, v)
                if a not in present:
                    present[a] = {a, *adj[a]}
                if b not in present[a]:
                    present[a].add(b)
                    adj[a].append(b)
    return on_same_vertices(graph, adj)


def edge_count(graph: Graph) -> int:
    return graph.entries if graph.directed else sum(1 for _ in graph.edges())


def without_edges(graph: Graph, removed: Collection[int]) -> Graph:
    """Drop the edges at these positions of `graph.edges()`."""
    adj: list[list[int]] = []
    mirror_entries: Counter[tuple[int, int]] = Counter()
    index = 0
    for u, row in enumerate(graph.adj):
        kept = []
        for v in row:
            if graph.directed or u <= v:
                if index not in removed:
                    kept.append(v)
                elif u < v and not graph.directed:
                    mirror_entries[v, u] += 1
                index += 1
            elif mirror_entries.get((u, v)):
                mirror_entries[u, v] -= 1
            else:
                kept.append(v)
        adj.append(kept)
    return on_same_vertices(graph, adj)


def only_tree_edges(graph: Graph, parent: Mapping[int, int]) -> Graph:
    """Keep one copy of each edge from a parent to its child."""
    undirected = not graph.directed
    adj = [
        [
            v
            for v in dict.fromkeys(row)
            if u != v and (parent.get(v) == u or (undirected and parent.get(u) == v))
        ]
        for u, row in enumerate(graph.adj)
    ]
    return on_same_vertices(graph, adj)


def with_sorted_lists(graph: Graph, vertices: Collection[int]) -> Graph:
    adj = [sorted(row) if u in vertices else row for u, row in enumerate(graph.adj)]
    return on_same_vertices(graph, adj)
