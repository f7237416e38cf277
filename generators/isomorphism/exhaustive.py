"""The exhaustive sources, built on the enumeration of each class."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate, combinations, combinations_with_replacement, pairwise, permutations, product
from typing import NamedTuple

from bitwitness.generators.isomorphism.classes import (
    GraphClass,
    degrees,
    graph_of,
    rooted_at,
    with_colors,
)
from bitwitness.generators.isomorphism.general import every_near_miss
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.canonical import canonical_form, form_under
from bitwitness.generators.support.graphs.enumeration import all_graphs
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.graph import Graph, trusted_graph
from bitwitness.model.signature import Instance, Signature


class _MostVertices(NamedTuple):
    """The most vertices in each source of a full plan."""

    copies: int
    labellings: int
    equal_degrees: int
    all_pairs: int
    colorings: int


_MOST_VERTICES = {
    "rooted tree": _MostVertices(8, 5, 7, 5, 3),
    "tree": _MostVertices(11, 5, 9, 6, 4),
    "forest": _MostVertices(9, 5, 9, 4, 3),
    "maximal outerplanar graph": _MostVertices(11, 5, 10, 7, 4),
    "biconnected outerplanar graph": _MostVertices(9, 5, 8, 6, 4),
    "outerplanar graph": _MostVertices(7, 5, 7, 4, 3),
    "simple graph": _MostVertices(6, 4, 6, 4, 3),
}


@cache
def members(cls: GraphClass, largest: int) -> list[Graph]:
    """The class up to isomorphism, smallest first; for rooted trees that means under every root."""
    graphs = [graph for n in range(cls.least, largest + 1) for graph in all_graphs(cls.family, n)]
    if cls.rooted:
        rooted = (rooted_at(tree, root) for tree in graphs for root in range(tree.n))
        return list({cls.form(tree): tree for tree in rooted}.values())
    return graphs


def _labellings(cls: GraphClass, graph: Graph) -> Iterator[tuple[Graph, int]]:
    """Each distinct labelled copy, with sorted lists, and its root."""
    orders = map(list, permutations(range(graph.n)))
    distinct = dict.fromkeys(
        (form_under(graph, order)[1], order.index(0) if cls.rooted else 0) for order in orders
    )
    return ((trusted_graph([list(row) for row in rows], graph.directed), root) for rows, root in distinct)


def _against_labellings(cls: GraphClass, graphs: Iterable[Graph]) -> Iterator[Instance]:
    for graph in graphs:
        for copy, root in _labellings(cls, graph):
            yield cls.instance((graph, copy), (0, root))


def _within_groups(cls: GraphClass, graphs: Iterable[Graph], rng: Rng) -> Iterator[Instance]:
    groups: dict[object, list[Graph]] = {}
    for graph in graphs:
        groups.setdefault((degrees(graph), cls.rooted and len(graph.adj[0])), []).append(graph)
    return (cls.pose(pair, rng) for group in groups.values() for pair in combinations(group, 2))


def _colorings(cls: GraphClass, graphs: Iterable[Graph], rng: Rng) -> Iterator[Instance]:
    for graph in graphs:
        colored = [with_colors(graph, list(colors)) for colors in product((0, 1), repeat=graph.n)]
        yield from (cls.pose(pair, rng) for pair in product(colored, repeat=2))


def _distinct_colorings(cls: GraphClass, graphs: Iterable[Graph]) -> Iterator[Instance]:
    """Two colours cannot tell a small cycle from its mirror image."""
    for graph in graphs:
        first, *others = (with_colors(graph, list(colors)) for colors in permutations(range(graph.n)))
        yield from (cls.pose((first, other)) for other in others)


def _source(signature: Signature, scope: Scope, label: str, instances: Iterable[Instance]) -> Source:
    every = list(instances)
    kept = [instance for instance in every if not scope.domain.exclusion(signature, instance)]
    kept.sort(key=signature.size)
    return Source("exhaustive", label + ", within the domain" * (len(kept) < len(every)), len(kept), kept)


def pair_sources(signature: Signature, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    rng, noun = Rng(scope.seed, signature.name, "exhaustive"), cls.noun
    full = _MOST_VERTICES[noun]
    light = _MostVertices(full.copies - 2, full.labellings - 1, full.equal_degrees - 1, full.all_pairs - 1, 3)
    most = _MostVertices(*(min(n, scope.largest) for n in (light if scope.light else full)))
    plans = {
        f"{noun} up to {most.copies} vertices against a relabelled copy": (
            cls.pose((graph, graph), rng) for graph in members(cls, most.copies)
        ),
        f"{noun} up to {most.labellings} vertices against each of its labellings": _against_labellings(
            cls, members(cls, most.labellings)
        ),
        f"pair of different {noun}s up to {most.equal_degrees} vertices with equal degrees"
        + " and root degrees" * cls.rooted: _within_groups(cls, members(cls, most.equal_degrees), rng),
        f"pair of {noun}s up to {most.all_pairs} vertices": (
            cls.pose(pair, rng) for pair in product(members(cls, most.all_pairs), repeat=2)
        ),
    }
    if scope.allows("colors"):
        plans[f"{noun} up to {most.colorings} vertices under each pair of 2-colourings"] = _colorings(
            cls, members(cls, most.colorings), rng
        )
        plans[f"{noun} up to {most.colorings} vertices in distinct colours against each other order"] = (
            _distinct_colorings(cls, members(cls, most.colorings))
        )
    for label, instances in plans.items():
        yield _source(signature, scope, label, instances)
    if cls.is_general:
        for directed in directions(scope):
            yield from _multigraph_sources(signature, cls, scope, directed, rng)


@cache
def multigraphs(vertices: int, edges: int, directed: bool) -> list[Graph]:
    """Up to isomorphism, all with at most so many vertices and edges, loops included."""
    found = level = [graph_of(n, [], directed) for n in range(vertices + 1)]
    for _ in range(edges):
        grown = (
            graph_of(graph.n, [*graph.edges(), (u, v)], directed)
            for graph in level
            for u, v in product(range(graph.n), repeat=2)
            if directed or u <= v
        )
        level = list({canonical_form(graph): graph for graph in grown}.values())
        found = found + level
    return found


def _against_near_misses(cls: GraphClass, graphs: Iterable[Graph], rng: Rng) -> Iterator[Instance]:
    for graph in graphs:
        for other in {canonical_form(other): other for other in every_near_miss(graph)}.values():
            yield cls.pose((graph, other), rng)


def _cycle_unions(largest: int, directed: bool) -> Iterator[Graph]:
    """Among these are the least pairs that colour refinement cannot tell apart, which no move leads to."""
    for count in range(1, largest // 2 + 1):
        for lengths in combinations_with_replacement(range(2, largest + 1), count):
            if sum(lengths) <= largest:
                spans = pairwise(accumulate(lengths, initial=0))
                arcs = [
                    (v, v + 1 if v + 1 < stop else start) for start, stop in spans for v in range(start, stop)
                ]
                yield graph_of(sum(lengths), arcs, directed)


def _multigraph_sources(
    signature: Signature, cls: GraphClass, scope: Scope, directed: bool, rng: Rng
) -> Iterator[Source]:
    edges = (4 if directed else 5) - (1 if scope.light else 0)

    def tiny(vertices: int, edges: int) -> tuple[str, list[Graph]]:
        vertices, noun = min(vertices, scope.largest), "multidigraph" if directed else "multigraph"
        return f"{noun} up to {vertices} vertices and {edges} edges", multigraphs(vertices, edges, directed)

    label, graphs = tiny(3, edges)
    yield _source(
        signature, scope, f"{label} against each of its labellings", _against_labellings(cls, graphs)
    )
    label, graphs = tiny(3 if scope.light else 4, edges)
    copies = (cls.pose((graph, induced(graph, rng.permutation(graph.n)))) for graph in graphs)
    yield _source(signature, scope, f"{label} against a relabelled copy", copies)
    yield _source(signature, scope, f"{label} against each near miss", _against_near_misses(cls, graphs, rng))
    largest = min(6, scope.largest)
    label = f"pair of different unions of {'directed ' * directed}cycles up to {largest} vertices"
    yield _source(signature, scope, label, _within_groups(cls, _cycle_unions(largest, directed), rng))


def single_sources(signature: Signature, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    rng, most = Rng(scope.seed, signature.name, "exhaustive"), _MOST_VERTICES[cls.noun]
    n = min(scope.largest, (5 if cls.rooted or cls.is_general else 6) - scope.light)
    labelled = (
        cls.instance([copy], [root]) for graph in members(cls, n) for copy, root in _labellings(cls, graph)
    )
    yield _source(signature, scope, f"labelled {cls.noun} up to {n} vertices", labelled)
    n = min(scope.largest, most.copies + (-1 if scope.light else 1))
    relabelled = (cls.pose([graph], rng) for graph in members(cls, n))
    yield _source(signature, scope, f"{cls.noun} up to {n} vertices, in one labelling", relabelled)
