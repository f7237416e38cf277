"""Calls networkx on an instance, and translates its answer back."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any, Callable

import networkx as nx

_LABELS: dict[str, Callable[[int], Any]] = {
    "integers": lambda v: v,
    "strings": lambda v: f"v{v}",
    "tuples": lambda v: divmod(v, 3),
    "shuffled": lambda v: v,
    "gaps": lambda v: 2 * v + 1,
}
_RELEASE = tuple(int(part) for part in nx.__version__.split(".")[:2] if part.isdigit())


def _find(name: str) -> Any:
    try:
        return reduce(getattr, name.split("."), nx)
    except AttributeError:
        raise NotImplementedError(f"networkx {nx.__version__} has no {name}") from None


def _has_parallel_edges(graph: Any) -> bool:
    return any(len(set(row)) < len(row) for row in graph["adj"])


class _Presented:
    """A networkx graph with the same neighbour order, and its label for each vertex."""

    def __init__(self, graph: Any, presentation: str, multi: bool = False) -> None:
        adj, directed = graph["adj"], graph["directed"]
        labels = self.labels = [_LABELS[presentation](v) for v in range(len(adj))]
        self.vertex = {label: v for v, label in enumerate(labels)}
        if multi or _has_parallel_edges(graph):
            self.graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
        else:
            self.graph = nx.DiGraph() if directed else nx.Graph()
        order = list(range(len(adj)))
        if presentation == "shuffled":
            # Seeded by the graph alone, so that a finding replays.
            random.Random(repr(adj)).shuffle(order)
        if presentation == "gaps":
            nx.add_path(self.graph, range(2 * len(adj) + 1))
            self.graph.remove_nodes_from(range(0, 2 * len(adj) + 1, 2))
        self.graph.add_nodes_from(labels[v] for v in order)
        self.graph.add_edges_from((labels[u], labels[v]) for u in order for v in adj[u] if directed or u <= v)
        if not directed:
            # No order of insertion gives every set of undirected lists, so reorder networkx's own dicts.
            for label, row in zip(labels, adj):
                neighbours = self.graph._adj[label]
                for v in dict.fromkeys(row):
                    neighbours[labels[v]] = neighbours.pop(labels[v])

    def vertices(self, labels: Iterable[Any]) -> list[int]:
        return [self.vertex[label] for label in labels]


def _search(name: str, graph: Any, source: int, presentation: str) -> tuple[_Presented, Any]:
    shown = _Presented(graph, presentation)
    return shown, _find(name)(shown.graph, shown.labels[source])


def bfs_layers(graph: Any, source: int, presentation: str) -> Any:
    shown, layers = _search("bfs_layers", graph, source, presentation)
    return [shown.vertices(layer) for layer in layers]


def single_source_shortest_path_length(graph: Any, source: int, presentation: str) -> Any:
    shown, distances = _search("single_source_shortest_path_length", graph, source, presentation)
    layers: list[list[int]] = [[] for _ in range(max(distances.values(), default=-1) + 1)]
    for label, distance in distances.items():
        layers[distance].append(shown.vertex[label])
    return layers


def bfs_edges(graph: Any, source: int, presentation: str) -> Any:
    shown, edges = _search("bfs_edges", graph, source, presentation)
    return [source, *shown.vertices(head for _, head in edges)]


def bfs_successors(graph: Any, source: int, presentation: str) -> Any:
    shown, families = _search("bfs_successors", graph, source, presentation)
    return [source, *shown.vertices(child for _, children in families for child in children)]


def bfs_predecessors(graph: Any, source: int, presentation: str) -> Any:
    shown, pairs = _search("bfs_predecessors", graph, source, presentation)
    depths, layers = {source: 0}, {0: [source]}
    for pair in pairs:
        v, parent = shown.vertices(pair)
        depths[v] = depths[parent] + 1
        layers.setdefault(depths[v], []).append(v)
    return list(layers.values())


def descendants_at_distance(graph: Any, source: int, presentation: str) -> Any:
    shown = _Presented(graph, presentation)
    layers = []
    for distance in range(len(shown.labels) + 1):
        layer = _find("descendants_at_distance")(shown.graph, shown.labels[source], distance)
        if not layer:
            break
        # The order of a set of strings differs between processes.
        layers.append(sorted(shown.vertices(layer)))
    return layers


def dfs_tree(graph: Any, source: int, presentation: str) -> Any:
    shown, tree = _search("dfs_tree", graph, source, presentation)
    order: list[Any] = []
    stack = [shown.labels[source]]
    # The bound ends the walk even if the result has a cycle.
    while stack and len(order) <= len(tree):
        order.append(stack.pop())
        stack += reversed(list(tree.successors(order[-1])))
    return shown.vertices(order)


def dfs_edges(graph: Any, source: int, presentation: str) -> Any:
    shown, edges = _search("dfs_edges", graph, source, presentation)
    return [source, *shown.vertices(head for _, head in edges)]


def dfs_preorder_nodes(graph: Any, source: int, presentation: str) -> Any:
    shown, order = _search("dfs_preorder_nodes", graph, source, presentation)
    return shown.vertices(order)


def dfs_labeled_edges(graph: Any, source: int, presentation: str) -> Any:
    shown, edges = _search("dfs_labeled_edges", graph, source, presentation)
    events: list[list[Any]] = []
    for tail, head, kind in edges:
        u, v = shown.vertices((tail, head))
        # The source is entered and left by an edge to itself.
        if kind == "forward":
            events += [["label", v]] if u == v else [["tree", u, v], ["label", v]]
        elif kind == "nontree":
            events.append([kind, u, v])
        else:
            # The default depth limit is the vertex count, which the end of a Hamilton path meets.
            events += [["scan", v]] if u == v else [["scan", v], ["retreat", u, v]]
    return events


def center(graph: Any, presentation: str) -> Any:
    shown = _Presented(graph, presentation)
    return shown.vertices(nx.center(shown.graph))


def tree_center(graph: Any, presentation: str) -> Any:
    shown = _Presented(graph, presentation)
    return shown.vertices(_find("tree.center")(shown.graph))


def topological_generations(graph: Any, root: int, presentation: str) -> Any:
    shown, downwards = _search("bfs_tree", graph, root, presentation)
    return [shown.vertices(level) for level in _find("topological_generations")(downwards.reverse())]


def biconnected_components(graph: Any, presentation: str) -> Any:
    shown = _Presented(graph, presentation)
    return {
        "blocks": [shown.vertices(block) for block in nx.biconnected_components(shown.graph)],
        "cuts": shown.vertices(nx.articulation_points(shown.graph)),
    }


def digraph(size: int, ops: list[list[Any]], presentation: str) -> Iterator[Any]:
    graph = nx.DiGraph()
    vertex: dict[Any, int] = {}
    for name, *ends in ops:
        # Vertices come as they are named, since `size` may be far more than are used.
        labels = [_LABELS[presentation](v) for v in ends]
        vertex.update(zip(labels, ends))
        graph.add_nodes_from(labels)
        if name == "add":
            yield graph.add_edge(*labels)
        elif name == "delete":
            yield graph.remove_edges_from([tuple(labels)])
        elif name == "adjacent":
            yield graph.has_edge(*labels)
        elif name == "neighbors":
            yield [vertex[label] for label in graph.successors(*labels)][::-1]
        else:
            raise NotImplementedError(f"DiGraph has no op {name}")


class _Pair:
    """Two graphs of one class. Colours and roots, if there are any, are the node attribute `label`."""

    def __init__(self, a: Any, b: Any, presentation: str, root_a: int = -1, root_b: int = -1) -> None:
        multi = _has_parallel_edges(a) or _has_parallel_edges(b)
        self.a, self.b = _Presented(a, presentation, multi), _Presented(b, presentation, multi)
        self.graphs = self.a.graph, self.b.graph
        self.label = "color" if a.get("colors") or b.get("colors") or root_a >= 0 else None
        self.node_match = nx.isomorphism.categorical_node_match(self.label, None) if self.label else None
        for shown, graph, root in ((self.a, a, root_a), (self.b, b, root_b)) if self.label else ():
            for v, color in enumerate(graph.get("colors") or [0] * len(shown.labels)):
                shown.graph.nodes[shown.labels[v]][self.label] = -1 - color if v == root else color

    def verdict(self, mapping: dict[Any, Any] | None) -> Any:
        if mapping is None:
            return False
        # A vertex left out shortens the list, which the oracle then rejects.
        images = [mapping[label] for label in self.a.labels if label in mapping]
        return {"isomorphic": True, "mapping": self.b.vertices(images)}


def is_isomorphic(**instance: Any) -> Any:
    pair = _Pair(**instance)
    return nx.is_isomorphic(*pair.graphs, node_match=pair.node_match)


def graph_matcher(**instance: Any) -> Any:
    pair = _Pair(**instance)
    matcher = _find(f"isomorphism.{type(pair.a.graph).__name__}Matcher")(*pair.graphs, pair.node_match)
    return pair.verdict(matcher.mapping if matcher.is_isomorphic() else None)


def vf2pp_is_isomorphic(**instance: Any) -> Any:
    pair = _Pair(**instance)
    return _find("vf2pp_is_isomorphic")(*pair.graphs, node_label=pair.label)


def vf2pp_isomorphism(**instance: Any) -> Any:
    pair = _Pair(**instance)
    return pair.verdict(_find("vf2pp_isomorphism")(*pair.graphs, node_label=pair.label))


def _ismags(pair: _Pair) -> Any:
    # Before 3.6, its notes say that it is for undirected graphs only. Since, its tests cover all classes.
    if _RELEASE < (3, 6) and type(pair.a.graph) is not nx.Graph:
        raise NotImplementedError("ISMAGS takes arcs and parallel edges from networkx 3.6")
    return _find("isomorphism.ISMAGS")(*pair.graphs, node_match=pair.node_match)


def ismags_is_isomorphic(**instance: Any) -> Any:
    return _ismags(_Pair(**instance)).is_isomorphic()


def ismags_isomorphisms_iter(**instance: Any) -> Any:
    pair = _Pair(**instance)
    return pair.verdict(next(_ismags(pair).isomorphisms_iter(), None))


def tree_isomorphism(a: Any, b: Any, presentation: str) -> Any:
    pair = _Pair(a, b, presentation)
    return pair.verdict(dict(_find("isomorphism.tree_isomorphism")(*pair.graphs)) or None)


def rooted_tree_isomorphism(a: Any, b: Any, root_a: int, root_b: int, presentation: str) -> Any:
    pair = _Pair(a, b, presentation)
    match = _find("isomorphism.rooted_tree_isomorphism")
    pairs = match(pair.a.graph, pair.a.labels[root_a], pair.b.graph, pair.b.labels[root_b])
    return pair.verdict(dict(pairs) or None)
