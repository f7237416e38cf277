"""rustworkx's traversals, blocks and VF2."""

from __future__ import annotations

import operator
from typing import Any

import rustworkx


class _Built:
    """A graph whose nodes hold their vertex or, if given, their label."""

    def __init__(self, graph: Any, presentation: str, labels: Any = None) -> None:
        adj, directed = graph["adj"], graph["directed"]
        n = len(adj)
        self.graph = rustworkx.PyDiGraph() if directed else rustworkx.PyGraph()
        payloads = labels or list(range(n))
        if presentation == "gaps":
            self.graph.add_nodes_from([None, *(slot for item in payloads for slot in (item, None))])
            self.graph.add_edges_from_no_data([(node, node + 1) for node in range(2 * n)])
            self.graph.remove_nodes_from(list(range(0, 2 * n + 1, 2)))
            self.nodes = list(range(1, 2 * n, 2))
        else:
            if presentation == "reused":
                self.graph.remove_nodes_from(list(self.graph.add_nodes_from([None] * (n + 1))))
            self.nodes = list(self.graph.add_nodes_from(payloads))
        nodes = self.nodes
        self.vertex = {node: v for v, node in enumerate(nodes)}
        self.graph.add_edges_from_no_data(
            [(nodes[u], nodes[v]) for u, row in enumerate(adj) for v in row if directed or u <= v]
        )

    def vertices(self, nodes: Any) -> list[int]:
        return [self.vertex.get(node, -1) for node in nodes]


def _function(name: str) -> Any:
    if not hasattr(rustworkx, name):
        raise NotImplementedError(f"this release has no {name}")
    return getattr(rustworkx, name)


def bfs_layers(graph: Any, source: int, presentation: str) -> Any:
    built = _Built(graph, presentation)
    return [built.vertices(layer) for layer in _function("bfs_layers")(built.graph, [built.nodes[source]])]


class _Forest(rustworkx.visit.BFSVisitor):  # type: ignore[misc]
    def __init__(self, vertex: dict[int, int]) -> None:
        self.vertex = vertex
        self.rows: list[list[Any]] = []
        self.parents: dict[int, int] = {}
        self.depths: dict[int, int] = {}

    def tree_edge(self, edge: Any) -> None:
        self.parents[self.vertex[edge[1]]] = self.vertex[edge[0]]

    def discover_vertex(self, node: int) -> None:
        v = self.vertex[node]
        parent = self.parents.get(v)
        self.depths[v] = 0 if parent is None else self.depths[parent] + 1
        self.rows.append([v, parent, self.depths[v]])


def bfs_forest(graph: Any, roots: list[int], presentation: str) -> Any:
    built = _Built(graph, presentation)
    forest = _Forest(built.vertex)
    rustworkx.bfs_search(built.graph, [built.nodes[root] for root in roots], forest)
    return forest.rows


def bfs_search_layers(graph: Any, source: int, presentation: str) -> Any:
    layers: dict[int, list[int]] = {}
    for v, _, depth in bfs_forest(graph, [source], presentation):
        layers.setdefault(depth, []).append(v)
    return list(layers.values())


def bfs_search_order(graph: Any, source: int, presentation: str) -> Any:
    return [row[0] for row in bfs_forest(graph, [source], presentation)]


class _Events(rustworkx.visit.DFSVisitor):  # type: ignore[misc]
    def __init__(self, vertex: dict[int, int]) -> None:
        self.vertex = vertex
        self.events: list[list[Any]] = []
        self.parents: dict[int, int] = {}

    def discover_vertex(self, node: int, _: int) -> None:
        self.events.append(["label", self.vertex[node]])

    def tree_edge(self, edge: Any) -> None:
        u, v = self.vertex[edge[0]], self.vertex[edge[1]]
        self.parents[v] = u
        self.events.append(["tree", u, v])

    def back_edge(self, edge: Any) -> None:
        self.events.append(["nontree", self.vertex[edge[0]], self.vertex[edge[1]]])

    forward_or_cross_edge = back_edge

    def finish_vertex(self, node: int, _: int) -> None:
        v = self.vertex[node]
        self.events.append(["scan", v])
        if v in self.parents:
            self.events.append(["retreat", self.parents[v], v])


def dfs_search_events(graph: Any, source: int, presentation: str) -> Any:
    built = _Built(graph, presentation)
    visitor = _Events(built.vertex)
    rustworkx.dfs_search(built.graph, [built.nodes[source]], visitor)
    return visitor.events


def dfs_search_order(graph: Any, source: int, presentation: str) -> Any:
    return [event[1] for event in dfs_search_events(graph, source, presentation) if event[0] == "label"]


def dfs_edges(graph: Any, source: int, presentation: str) -> Any:
    built = _Built(graph, presentation)
    return [source, *built.vertices(v for _, v in rustworkx.dfs_edges(built.graph, built.nodes[source]))]


def _towards_root(graph: Any, root: int, presentation: str) -> _Built:
    """With arcs towards the root, a vertex's generation is its height."""
    upward: list[list[int]] = [[] for _ in graph["adj"]]
    reached = [root]
    for u in reached:
        for v in graph["adj"][u]:
            if v not in upward[u]:
                upward[v].append(u)
                reached.append(v)
    return _Built({"directed": True, "adj": upward}, presentation)


def heights(graph: Any, root: int, presentation: str) -> Any:
    built = _towards_root(graph, root, presentation)
    return [built.vertices(level) for level in _function("topological_generations")(built.graph)]


def layers(graph: Any, root: int, presentation: str) -> Any:
    built = _towards_root(graph, root, presentation)
    leaves = [node for node in built.nodes if built.graph.in_degree(node) == 0]
    # It gives the nodes' payloads, which are their vertices.
    return rustworkx.layers(built.graph, leaves)


def blocks(graph: Any, presentation: str) -> Any:
    built = _Built(graph, presentation)
    members: dict[int, set[int]] = {}
    for edge, block in rustworkx.biconnected_components(built.graph).items():
        members.setdefault(block, set()).update(edge)
    return {
        "blocks": [built.vertices(nodes) for nodes in members.values()],
        "cuts": built.vertices(rustworkx.articulation_points(built.graph)),
    }


def _pair(a: Any, b: Any, presentation: str, roots: dict[str, int]) -> tuple[_Built, _Built, dict[str, Any]]:
    """Both graphs, and the options for VF2."""

    def build(graph: Any, root: int | None) -> _Built:
        colors = graph.get("colors") or [0] * len(graph["adj"])
        return _Built(graph, presentation, [(color, v == root) for v, color in enumerate(colors)])

    labelled = roots or a.get("colors") or b.get("colors")
    options = {
        "node_matcher": operator.eq if labelled else None,
        "id_order": presentation != "heuristic-order",
    }
    return build(a, roots.get("root_a")), build(b, roots.get("root_b")), options


def is_isomorphic(a: Any, b: Any, presentation: str, **roots: int) -> Any:
    first, second, options = _pair(a, b, presentation, roots)
    return rustworkx.is_isomorphic(first.graph, second.graph, **options)


def vf2_mapping(a: Any, b: Any, presentation: str, **roots: int) -> Any:
    first, second, options = _pair(a, b, presentation, roots)
    for mapping in rustworkx.vf2_mapping(first.graph, second.graph, **options):
        images = dict(mapping.items())
        return {"isomorphic": True, "mapping": second.vertices(images.get(node) for node in first.nodes)}
    return False
