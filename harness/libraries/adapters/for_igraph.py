"""igraph's traversals, blocks, eccentricities and isomorphism tests."""

from __future__ import annotations

from typing import Any

import igraph


def _graph(graph: Any, presentation: str) -> Any:
    adj, directed = graph["adj"], graph["directed"]
    n = len(adj)
    edges = [(u, v) for u, row in enumerate(adj) for v in row if directed or u <= v]
    if presentation == "reversed":
        edges = [(u, v) if directed else (v, u) for u, v in reversed(edges)]
    if presentation != "deleted":
        return igraph.Graph(n=n, edges=edges, directed=directed)
    # Deleting vertex 0 renumbers the rest, and must refresh the properties that igraph caches.
    edges = [(0, 0), (0, n), (0, n), *((u + 1, v + 1) for u, v in edges)]
    built = igraph.Graph(n=n + 1, edges=edges, directed=directed)
    built.is_simple()
    built.delete_vertices([0])
    return built


def _method(graph: Any, name: str) -> Any:
    if not hasattr(graph, name):
        raise NotImplementedError(f"this release has no Graph.{name}")
    return getattr(graph, name)


def _layers(pairs: Any) -> list[list[int]]:
    """From `(vertex, depth)` pairs."""
    layers: dict[int, list[int]] = {}
    for v, depth in pairs:
        layers.setdefault(depth, []).append(v)
    return [layers.get(depth, []) for depth in range(len(layers))]


def bfs_layers(graph: Any, source: int, presentation: str) -> Any:
    order, starts, _ = _graph(graph, presentation).bfs(source)
    return [order[start:stop] for start, stop in zip(starts, starts[1:])]


def bfsiter_layers(graph: Any, source: int, presentation: str) -> Any:
    steps = _graph(graph, presentation).bfsiter(source, advanced=True)
    return _layers((vertex.index, depth) for vertex, depth, _ in steps)


def distance_layers(graph: Any, source: int, presentation: str) -> Any:
    (distances,) = _method(_graph(graph, presentation), "distances")(source)
    return _layers((v, depth) for v, depth in enumerate(distances) if depth != float("inf"))


def bfs(graph: Any, source: int, presentation: str) -> Any:
    return _graph(graph, presentation).bfs(source)[0]


def bfsiter(graph: Any, source: int, presentation: str) -> Any:
    return [vertex.index for vertex in _graph(graph, presentation).bfsiter(source)]


def dfs(graph: Any, source: int, presentation: str) -> Any:
    return _method(_graph(graph, presentation), "dfs")(source)[0]


def dfsiter(graph: Any, source: int, presentation: str) -> Any:
    return [vertex.index for vertex in _method(_graph(graph, presentation), "dfsiter")(source)]


def center(graph: Any, presentation: str) -> Any:
    eccentricities = _graph(graph, presentation).eccentricity()
    radius = min(eccentricities)
    return [v for v, eccentricity in enumerate(eccentricities) if eccentricity == radius]


def blocks(graph: Any, presentation: str) -> Any:
    cover, cuts = _graph(graph, presentation).biconnected_components(return_articulation_points=True)
    return {"blocks": list(cover), "cuts": cuts}


def articulation_points(graph: Any, presentation: str) -> Any:
    built = _graph(graph, presentation)
    return {"blocks": list(built.biconnected_components()), "cuts": built.articulation_points()}


def _colors(a: Any, b: Any, roots: dict[str, int], limit: int) -> list[Any]:
    """Each graph's colours, with a root's set apart. Renumbered only if igraph's integers are too small."""
    if not roots and a.get("colors") is None and b.get("colors") is None:
        return [None, None]
    sides = [graph.get("colors") or [0] * len(graph["adj"]) for graph in (a, b)]
    if roots:
        sides = [
            [2 * color + (v == root) for v, color in enumerate(side)]
            for side, root in zip(sides, (roots["root_a"], roots["root_b"]))
        ]
    used = {*sides[0], *sides[1]}
    if max(used, default=0) < limit:
        return sides
    ranks = {color: rank for rank, color in enumerate(sorted(used))}
    return [[ranks[color] for color in side] for side in sides]


def _matched(method: str, a: Any, b: Any, presentation: str, colors: list[Any]) -> Any:
    same, mapping, _ = getattr(_graph(a, presentation), method)(
        _graph(b, presentation), color1=colors[0], color2=colors[1], return_mapping_12=True
    )
    return {"isomorphic": True, "mapping": mapping} if same else False


def isomorphic(a: Any, b: Any, presentation: str) -> Any:
    return _graph(a, presentation).isomorphic(_graph(b, presentation))


def isomorphic_vf2(a: Any, b: Any, presentation: str, **roots: int) -> Any:
    return _matched("isomorphic_vf2", a, b, presentation, _colors(a, b, roots, 2**63))


def isomorphic_bliss(a: Any, b: Any, presentation: str, **roots: int) -> Any:
    return _matched("isomorphic_bliss", a, b, presentation, _colors(a, b, roots, 2**31))


def _canonical(graph: Any, colors: Any, presentation: str) -> tuple[Any, list[int]]:
    """The canonical form, and the vertex that stands at each of its places."""
    built = _graph(graph, presentation)
    built.vs["origin"] = list(range(built.vcount()))
    form = built.permute_vertices(built.canonical_permutation(color=colors))
    origins = [vertex["origin"] for vertex in form.vs]
    edges = [edge if graph["directed"] else sorted(edge) for edge in form.get_edgelist()]
    return (sorted(edges), [colors[v] if colors else 0 for v in origins]), origins


def canonical_permutation(a: Any, b: Any, presentation: str, **roots: int) -> Any:
    colors_a, colors_b = _colors(a, b, roots, 2**31)
    form_a, origins_a = _canonical(a, colors_a, presentation)
    form_b, origins_b = _canonical(b, colors_b, presentation)
    if form_a != form_b:
        return False
    return {"isomorphic": True, "mapping": [v for _, v in sorted(zip(origins_a, origins_b))]}
