"""Why a graph is not in a class: each test returns the reason, or None for a member, in near-linear time."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from bitwitness.model.errors import brief
from bitwitness.model.graph import Graph
from bitwitness.model.traits import search_tree

Objection = Callable[[Graph], str | None]


def _named(graph: Graph, vertex: int) -> str:
    """A vertex as its file or library calls it."""
    return brief(vertex if graph.labels is None else graph.labels[vertex])


def not_simple(graph: Graph) -> str | None:
    if graph.directed:
        return "it is directed"
    for u, row in enumerate(graph.adj):
        if u in row:
            return f"vertex {_named(graph, u)} has a loop"
        if len(row) > 1 and len(set(row)) < len(row):
            return f"vertex {_named(graph, u)} has parallel edges"
    return None


def not_forest(graph: Graph) -> str | None:
    if reason := not_simple(graph):
        return reason
    leader = list(range(graph.n))

    def find(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    for u, v in graph.edges():
        a, b = find(u), find(v)
        if a == b:
            return f"the edge {_named(graph, u)}-{_named(graph, v)} closes a cycle"
        leader[b] = a
    return None


def _disconnected(graph: Graph) -> str | None:
    reached = search_tree(graph, 0)
    apart = next((v for v in range(graph.n) if v not in reached), None)
    return (
        None if apart is None else f"no path joins the vertices {_named(graph, 0)} and {_named(graph, apart)}"
    )


def not_tree(graph: Graph) -> str | None:
    if graph.n == 0:
        return "it has no vertex"
    return not_forest(graph) or (_disconnected(graph) if graph.entries < 2 * graph.n - 2 else None)


def not_outerplanar(graph: Graph) -> str | None:
    return not_simple(graph) or _peel(graph, biconnected=False)


def not_biconnected_outerplanar(graph: Graph) -> str | None:
    if graph.n < 3:
        return "it has fewer than 3 vertices"
    return not_simple(graph) or _disconnected(graph) or _peel(graph, biconnected=True)


def not_maximal_outerplanar(graph: Graph) -> str | None:
    edges, full = graph.entries // 2, 2 * graph.n - 3
    return not_biconnected_outerplanar(graph) or (
        f"it has {edges} edges, not {full}" if edges < full else None
    )


def _peel(graph: Graph, *, biconnected: bool) -> str | None:
    """Remove vertices of degree 2 or less, joining the two neighbours.

    An edge counts the paths that it stands for. With two, both its sides are taken, and a cycle through
    it would be a third path between the same two vertices.
    """
    paths = [dict.fromkeys(row, 0) for row in graph.adj]
    low = [v for v, row in enumerate(paths) if len(row) <= 2]
    queued = set(low)
    for removed, v in enumerate(low):
        ends, paths[v] = paths[v], {}
        if biconnected and graph.n - removed > 2:
            if len(ends) == 1:
                return f"vertex {_named(graph, next(iter(ends)))} is a cut vertex"
            if any(len(paths[end]) == 1 for end in ends):
                return f"vertex {_named(graph, v)} is a cut vertex"
        for end in ends:
            del paths[end][v]
        if len(ends) == 2:
            a, b = ends
            is_full = 2 in ends.values()
            if b in paths[a] and (is_full or paths[a][b] == 2):
                block = f"{_named(graph, a)}, {_named(graph, v)} and {_named(graph, b)}"
                return f"it has a K2,3 minor, in the block of the vertices {block}"
            paths[a][b] = paths[b][a] = 2 if is_full else paths[a].get(b, 0) + 1
        for end in ends:
            if len(paths[end]) <= 2 and end not in queued:
                queued.add(end)
                low.append(end)
    core = next((v for v, row in enumerate(paths) if row), None)
    return None if core is None else f"it has a K4 minor, in the component of vertex {_named(graph, core)}"


def _not_directed(graph: Graph) -> str | None:
    return None if graph.directed else "it is undirected"


def _not_undirected(graph: Graph) -> str | None:
    return "it is directed" if graph.directed else None


def _not_connected(graph: Graph) -> str | None:
    return "it has no vertex" if graph.n == 0 else not_simple(graph) or _disconnected(graph)


def _not_dag(graph: Graph) -> str | None:
    if reason := _not_directed(graph):
        return reason
    in_degree = Counter(v for row in graph.adj for v in row)
    removed = [v for v in range(graph.n) if not in_degree[v]]
    for u in removed:
        for v in graph.adj[u]:
            in_degree[v] -= 1
            if not in_degree[v]:
                removed.append(v)
    stuck = next((v for v, degree in in_degree.items() if degree), None)
    return None if stuck is None else f"a cycle leads to vertex {_named(graph, stuck)}"


class GraphClass(NamedTuple):
    noun: str
    """It completes the sentence "the graph is not ..."."""
    objection: Objection


GRAPH_CLASSES = {
    "any": GraphClass("a graph", lambda graph: None),
    "directed": GraphClass("a digraph", _not_directed),
    "undirected": GraphClass("an undirected graph", _not_undirected),
    "dag": GraphClass("a directed acyclic graph", _not_dag),
    "simple": GraphClass("a simple undirected graph", not_simple),
    "connected": GraphClass("a connected simple graph", _not_connected),
    "tree": GraphClass("a tree", not_tree),
    "forest": GraphClass("a forest", not_forest),
    "outerplanar": GraphClass("outerplanar", not_outerplanar),
    "biconnected-outerplanar": GraphClass("biconnected outerplanar", not_biconnected_outerplanar),
    "maximal-outerplanar": GraphClass("maximal outerplanar", not_maximal_outerplanar),
}
