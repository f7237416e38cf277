"""Pairs for `graph-iso`: multigraphs, digraphs, regular and planar graphs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bitwitness.generators.isomorphism.classes import EXACT_UP_TO, SIMPLE, GraphClass, Pair, graph_of
from bitwitness.generators.isomorphism.near_misses import Kind, switched
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.canonical import refinement_profile
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.generators.support.graphs.families import generate_graph
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.graph import Graph
from bitwitness.model.traits import has_parallel_edges

LARGEST_RANDOM = 200
ANY_GRAPH = replace(SIMPLE, objection=lambda graph: None)

# The edges that may take the place of the one at an index.
_Edit = Callable[[int, Edges, int], Edges]


def _reversal(n: int, edges: Edges, index: int) -> Edges:
    u, v = edges[index]
    return [(v, u)] if u != v else []


def _multiplicity(n: int, edges: Edges, index: int) -> Edges:
    edge = edges[index]
    return [other for other in dict.fromkeys(edges) if other != edge] if edges.count(edge) > 1 else []


def _loop(n: int, edges: Edges, index: int) -> Edges:
    u, v = edges[index]
    return [(w, w) for w in range(n) if w != u] if u == v else []


def _edits_for(graph: Graph) -> list[_Edit]:
    return [_reversal, _multiplicity, _loop] if graph.directed else [_multiplicity, _loop]


def _replaced(graph: Graph, edges: Edges, index: int, edge: tuple[int, int]) -> Graph:
    return graph_of(graph.n, [*edges[:index], edge, *edges[index + 1 :]], graph.directed)


def _edited(edit: _Edit, graph: Graph, rng: Rng) -> Graph:
    edges = list(graph.edges())
    for index in rng.permutation(len(edges))[:LARGEST_RANDOM]:
        if options := edit(graph.n, edges, index):
            return _replaced(graph, edges, index, rng.choice(options))
    return graph


def near_misses_of(graph: Graph, rng: Rng) -> list[Graph]:
    return [_edited(edit, graph, rng) for edit in _edits_for(graph)]


def is_easy(a: Graph, b: Graph) -> bool:
    """Whether the pair is small, or refinement alone tells it apart."""
    return a.n <= EXACT_UP_TO or refinement_profile(a) != refinement_profile(b)


def multigraph(scope: Scope, n: int, rng: Rng, forced: str = "") -> Graph:
    """A graph with the `forced` trait, and perhaps others that the scope allows."""
    directed = forced == "directed" or rng.choice(directions(scope))
    loops, parallel = (
        word == forced or (scope.allows(word) and rng.chance(0.4)) for word in ("loops", "parallel")
    )
    families = [("random", "connected"), ("planar", "sparse"), ("planar", "triangulation")]
    if n <= EXACT_UP_TO:
        families += [("random", "general"), ("random", "sparse"), ("regular", "cycle"), ("tree", "uniform")]
    family, shape = rng.choice(families)
    return generate_graph(family, n, rng, shape=shape, directed=directed, loops=loops, parallel=parallel)


def _one_edit(scope: Scope, forced: str, edit: _Edit, n: int, rng: Rng) -> Pair:
    graph = multigraph(scope, n, rng, forced)
    other = _edited(edit, graph, rng)
    return graph, other if scope.allows("parallel") or not has_parallel_edges(other) else graph


def edit_kinds(scope: Scope) -> dict[str, Callable[[int, Rng], Pair]]:
    """The pairs on exactly n vertices that differ in one arc, multiplicity or loop."""
    return {
        label: partial(_one_edit, scope, trait, edit)
        for label, trait, edit in (
            ("one arc reversed", "directed", _reversal),
            ("one multiplicity moved", "parallel", _multiplicity),
            ("one loop moved", "loops", _loop),
        )
        if scope.allows(trait)
    }


def _mostly_tiny(make: Callable[[int, Rng], Pair], cls: GraphClass, n: int, rng: Rng) -> Pair:
    return make(n if rng.chance(0.4) else min(n, rng.between(2, 6)), rng)


def _equal_degrees(scope: Scope, cls: GraphClass, n: int, rng: Rng) -> Pair:
    graph = multigraph(scope, n, rng)
    return graph, switched(ANY_GRAPH, graph, rng)


def _regular(cls: GraphClass, n: int, rng: Rng) -> Pair:
    graph = generate_graph(
        "regular", min(n, EXACT_UP_TO), rng, shape=rng.choice(("general", "cubic", "circulant"))
    )
    return graph, switched(SIMPLE, graph, rng)


def _planar(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Two planar graphs with equally many edges."""
    whole = [list(generate_graph("planar", n, rng, shape="triangulation").edges()) for _ in range(2)]
    if rng.chance(0.5):
        return graph_of(n, whole[0]), graph_of(n, whole[1])
    edges = whole[0]
    rng.shuffle(edges)
    kept = rng.between(len(edges) * 2 // 3, len(edges) - 1)
    return graph_of(n, edges[:kept]), graph_of(n, edges[1 : kept + 1])


def _double_covers(scope: Scope, cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Two double covers of one graph, which colour refinement cannot tell apart."""
    half = min(n, EXACT_UP_TO) // 2
    base = multigraph(scope, half, rng)

    def cover() -> Graph:
        edges: Edges = []
        for u, v in base.edges():
            crossed = half if u != v and rng.chance(0.5) else 0
            edges += (u, v + crossed), (u + half, v + half - crossed)
        return graph_of(2 * half, edges, base.directed)

    return cover(), cover()


def _regular_digraphs(scope: Scope, cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Unions of equally many permutations; circulants, where loops or parallel arcs are ruled out."""
    n, degree = min(n, 8), rng.between(1, 3)

    def union() -> Graph:
        if scope.allows("loops") and scope.allows("parallel"):
            return graph_of(n, [arc for _ in range(degree) for arc in enumerate(rng.permutation(n))], True)
        steps = [1 + step for step in rng.permutation(n - 1)[:degree]]
        return graph_of(n, [(v, (v + step) % n) for step in steps for v in range(n)], True)

    return union(), union()


def general_kinds(scope: Scope) -> dict[str, Kind]:
    kinds: dict[str, Kind] = {
        "equal degree sequences": partial(_equal_degrees, scope),
        "equal colour refinement": partial(_double_covers, scope),
    }
    kinds |= {label: partial(_mostly_tiny, make) for label, make in edit_kinds(scope).items()}
    if scope.allows("directed"):
        kinds["regular digraphs"] = partial(_regular_digraphs, scope)
    if scope.allows("undirected"):
        kinds |= {"regular graphs": _regular, "planar graphs": _planar}
    return kinds
