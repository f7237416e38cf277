"""Random members, and all the tiny members, of each class of graphs that a shape can name."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.edges import Builder, Edges, cycle, path, renamed, star
from bitwitness.generators.support.graphs.families import FAMILIES, generate_graph
from bitwitness.model.graph import Graph, adjacency_of, trusted_graph
from bitwitness.model.graph_classes import GRAPH_CLASSES

_UNDIRECTED = tuple(name for name, family in FAMILIES.items() if not family.directed_only)
_POLYGONS = ("biconnected-outerplanar", "maximal-outerplanar")
_FAMILIES = {
    **dict.fromkeys(("any", "directed", "dag"), tuple(FAMILIES)),
    **dict.fromkeys(("undirected", "simple"), _UNDIRECTED),
    "connected": ("tree", "grid", "skewed", "random", *_POLYGONS),
    "tree": ("tree",),
    "forest": ("forest", "tree"),
    "outerplanar": ("outerplanar", "forest", *_POLYGONS),
    "biconnected-outerplanar": _POLYGONS,
    "maximal-outerplanar": ("maximal-outerplanar",),
}
_WITH_LOOPS = ("any", "directed", "undirected")
_WITH_PARALLEL_EDGES = (*_WITH_LOOPS, "dag")
_WITH_COMPONENTS = (*_WITH_PARALLEL_EDGES, "simple", "forest", "outerplanar")
# Every subset of this many possible edges can still be tried.
_MOST_PAIRS = 12
# A random family has dense members, which would take too long at a boundary's sizes.
_LARGEST_OF_ANY_SHAPE = 1_500


class TooMany(Exception):
    """An enumeration has outgrown its budget."""


def families_of(kind: str) -> tuple[str, ...]:
    return _FAMILIES[kind]


def _directions(kind: str) -> tuple[bool, ...]:
    return (False, True) if kind == "any" else (kind in ("directed", "dag"),)


def random_graph(kind: str, family: str | None, n: int, rng: Rng, scope: Scope) -> Graph:
    """On n vertices, or the fewest that the family has. It is nearly always a member of the class."""
    if family not in _FAMILIES[kind]:
        family = rng.choice(_FAMILIES[kind] if n <= _LARGEST_OF_ANY_SHAPE else _sparse_families(kind))
    directions = [way for way in _directions(kind) if scope.allows("directed" if way else "undirected")]
    is_turned_into_a_dag = kind == "dag" and family != "dag"

    def sometimes(trait: str, kinds: tuple[str, ...]) -> bool:
        return kind in kinds and scope.allows(trait) and rng.chance(0.15)

    graph = generate_graph(
        family,
        max(n, FAMILIES[family].min_n),
        rng,
        shape=rng.choice(list(FAMILIES[family].shapes)),
        directed=rng.choice(directions or [False]) and not is_turned_into_a_dag,
        relabel=rng.chance(0.7),
        shuffle=rng.chance(0.7),
        disconnected=sometimes("disconnected", _WITH_COMPONENTS),
        loops=sometimes("loops", _WITH_LOOPS),
        parallel=sometimes("parallel", _WITH_PARALLEL_EDGES),
    )
    return _acyclic(graph, rng) if is_turned_into_a_dag else graph


def sparse_graph(kind: str, n: int, rng: Rng, scope: Scope) -> Graph:
    return random_graph(kind, rng.choice(_sparse_families(kind)), n, rng, scope)


class Measure(NamedTuple):
    """Something that a graph has, and the edges of one in which it is `more_vertices` less than n."""

    label: str
    edges: Builder
    more_vertices: int
    least: int = 1


def measures_of(kind: str, scope: Scope) -> Iterator[Measure]:
    if kind in _POLYGONS:
        yield Measure("degrees", lambda n, rng: cycle(n, rng) + star(n - 1, rng)[1:], 1, least=2)
        return
    yield Measure("depths", path, 1)
    yield Measure("degrees", star, 1)
    if kind in _WITH_COMPONENTS and scope.allows("disconnected"):
        yield Measure("component counts", lambda n, rng: [(0, n - 2), (n - 2, n - 1)], 2)


def laid_out(kind: str, n: int, edges: Edges, scope: Scope, rng: Rng) -> Graph:
    """With rising, falling or random labels. Arcs all follow the edges, or all oppose them."""
    directions = [way for way in _directions(kind) if scope.allows("directed" if way else "undirected")]
    directed = rng.choice(directions or [False])
    label = rng.permutation(n) if rng.chance(0.3) else list(range(n))[:: rng.choice((1, -1))]
    if directed and rng.chance(0.4):
        edges = [(v, u) for u, v in edges]
    return trusted_graph(adjacency_of(n, renamed(edges, label), directed), directed)


def steady_graph(kind: str, n: int, rng: Rng) -> Graph:
    """Of one sparse family and shape, whatever the size."""
    family = "biconnected-outerplanar" if "biconnected-outerplanar" in _FAMILIES[kind] else _FAMILIES[kind][0]
    shape, n = next(iter(FAMILIES[family].shapes)), max(n, FAMILIES[family].min_n)
    graph = generate_graph(family, n, rng, shape=shape, directed=kind == "directed", relabel=True)
    return _acyclic(graph, rng) if kind == "dag" else graph


def _sparse_families(kind: str) -> list[str]:
    return [family for family in _FAMILIES[kind] if family in ("tree", "grid", *_POLYGONS)]


def _acyclic(graph: Graph, rng: Rng) -> Graph:
    """Each edge as an arc that follows one order of the vertices: depth-first, or its reverse, or any."""
    order = rng.permutation(graph.n) if rng.chance(0.3) else depth_first_order(graph)
    sign = rng.choice((1, -1))
    rank = {vertex: sign * place for place, vertex in enumerate(order)}
    return trusted_graph([[v for v in row if rank[u] < rank[v]] for u, row in enumerate(graph.adj)], True)


def depth_first_order(graph: Graph) -> list[int]:
    """From a vertex of least degree, so that a path stays one long path."""
    adj = graph.adj
    stack = sorted(range(graph.n), key=lambda vertex: -len(adj[vertex]))
    visited: dict[int, None] = {}
    while stack:
        vertex = stack.pop()
        if vertex not in visited:
            visited[vertex] = None
            stack += adj[vertex]
    return list(visited)


@cache
def tiny_graphs(kind: str, most_vertices: int) -> list[Graph]:
    """Every labelled member with sorted lists and no parallel edges. Raises `TooMany`."""
    graphs = (
        graph
        for n in reversed(range(most_vertices + 1))
        for directed in _directions(kind)
        for graph in _every_edge_set(n, directed, loops=kind in _WITH_LOOPS)
    )
    return [graph for graph in graphs if GRAPH_CLASSES[kind].objection(graph) is None]


def _every_edge_set(n: int, directed: bool, loops: bool) -> Iterator[Graph]:
    pairs = [(u, v) for u in range(n) for v in range(n) if (directed or u <= v) and (loops or u != v)]
    if len(pairs) > _MOST_PAIRS:
        raise TooMany
    for count in range(len(pairs) + 1):
        for edges in combinations(pairs, count):
            yield trusted_graph([sorted(row) for row in adjacency_of(n, edges, directed)], directed)
