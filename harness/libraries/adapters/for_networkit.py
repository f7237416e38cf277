"""NetworKit's traversals, blocks and eccentricities."""

from __future__ import annotations

import sys
from typing import Any

import networkit


class _Built:
    def __init__(self, graph: Any, presentation: str) -> None:
        adj, directed = graph["adj"], graph["directed"]
        n, gaps = len(adj), presentation == "gaps"
        self.graph = networkit.Graph(2 * n + 1 if gaps else n, directed=directed)
        self.nodes = nodes = range(1, 2 * n, 2) if gaps else range(n)
        self.vertex = {node: v for v, node in enumerate(nodes)}
        for u, row in enumerate(adj):
            for v in row:
                if directed or u <= v:
                    self.graph.addEdge(nodes[u], nodes[v])
        if gaps:
            for node in range(0, 2 * n + 1, 2):
                self.graph.removeNode(node)
        elif presentation == "indexed-edges":
            self.graph.indexEdges()

    def vertices(self, nodes: Any) -> list[int]:
        return [self.vertex.get(node, -1) for node in nodes]


def _traversal(name: str) -> Any:
    for module in ("traversal", "graph"):
        if hasattr(getattr(networkit, module, None), "Traversal"):
            return getattr(getattr(networkit, module).Traversal, name)
    raise NotImplementedError("this release has no Traversal")


def _layers(pairs: Any) -> list[list[int]]:
    """From `(vertex, depth)` pairs."""
    layers: dict[float, list[int]] = {}
    for v, depth in pairs:
        layers.setdefault(depth, []).append(v)
    return [layers.get(depth, []) for depth in range(len(layers))]


def _breadth_first(graph: Any, source: int, presentation: str) -> list[tuple[int, int]]:
    built = _Built(graph, presentation)
    visits: list[tuple[int, int]] = []
    _traversal("BFSfrom")(
        built.graph, built.nodes[source], lambda node, depth: visits.append((built.vertex[node], depth))
    )
    return visits


def bfs_from_layers(graph: Any, source: int, presentation: str) -> Any:
    return _layers(_breadth_first(graph, source, presentation))


def bfs_from(graph: Any, source: int, presentation: str) -> Any:
    return [v for v, _ in _breadth_first(graph, source, presentation)]


def distance_layers(graph: Any, source: int, presentation: str) -> Any:
    built = _Built(graph, presentation)
    search = networkit.distance.BFS(built.graph, built.nodes[source], storePaths=False)
    search.run()
    distances = search.getDistances()
    # The largest float stands for no path.
    return _layers(
        (v, distances[node]) for node, v in built.vertex.items() if distances[node] < sys.float_info.max
    )


def dfs_from(graph: Any, source: int, presentation: str) -> Any:
    built = _Built(graph, presentation)
    order: list[int] = []
    _traversal("DFSfrom")(built.graph, built.nodes[source], lambda node: order.append(node))
    return built.vertices(order)


def _edge_heads(name: str, graph: Any, source: int, presentation: str) -> list[int]:
    built = _Built(graph, presentation)
    heads: list[int] = []
    _traversal(name)(built.graph, built.nodes[source], lambda u, v, weight, edge: heads.append(v))
    return [source, *built.vertices(heads)]


def bfs_edges_from(graph: Any, source: int, presentation: str) -> Any:
    return _edge_heads("BFSEdgesFrom", graph, source, presentation)


def dfs_edges_from(graph: Any, source: int, presentation: str) -> Any:
    return _edge_heads("DFSEdgesFrom", graph, source, presentation)


def center(graph: Any, presentation: str) -> Any:
    built = _Built(graph, presentation)
    eccentricities = [networkit.distance.Eccentricity.getValue(built.graph, node)[1] for node in built.nodes]
    radius = min(eccentricities)
    return [v for v, eccentricity in enumerate(eccentricities) if eccentricity == radius]


def blocks(graph: Any, presentation: str) -> Any:
    built = _Built(graph, presentation)
    search = networkit.components.BiconnectedComponents(built.graph)
    search.run()
    if not hasattr(search, "getComponentsOfNode"):
        raise NotImplementedError("this release has no getComponentsOfNode")
    return {
        "blocks": [built.vertices(block) for block in search.getComponents()],
        "cuts": [v for node, v in built.vertex.items() if len(search.getComponentsOfNode(node)) > 1],
    }
