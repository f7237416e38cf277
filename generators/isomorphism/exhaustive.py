"""The exhaustive sources, built on the enumeration of each class."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, combinations, combinations_with_replacement, pairwise, permutations, product
from typing import NamedTuple

from bitwitness.generators.isomorphism.classes import (
    TREE,
    GraphClass,
    Pair,
    degrees,
    graph_of,
    rooted_at,
    with_colors,
    with_root_colored,
)
from bitwitness.generators.isomorphism.limits import has_only_tiny_graphs
from bitwitness.generators.isomorphism.near_misses import longest_path
from bitwitness.generators.isomorphism.tiny_multigraphs import multigraph_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.canonical import form_under, refinement_profile
from bitwitness.generators.support.graphs.enumeration import all_graphs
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
    colored_pairs: int
    symmetric: int


_MOST_VERTICES = {
    "rooted tree": _MostVertices(8, 5, 7, 5, 3, 2, 7),
    "tree": _MostVertices(11, 5, 9, 6, 4, 3, 10),
    "forest": _MostVertices(9, 5, 9, 4, 3, 2, 6),
    "maximal outerplanar graph": _MostVertices(11, 5, 10, 7, 4, 3, 11),
    "biconnected outerplanar graph": _MostVertices(9, 5, 8, 6, 4, 3, 9),
    "outerplanar graph": _MostVertices(7, 5, 7, 4, 3, 2, 5),
    "simple graph": _MostVertices(6, 4, 6, 4, 3, 2, 5),
}
# A fault that shows on a quarter of a graph's labellings escapes 17 of them less than once in 100 plans.
_LABELLINGS, _LIGHT_LABELLINGS = 17, 3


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


def _within_groups(cls: GraphClass, graphs: Iterable[Graph]) -> Iterator[Pair]:
    groups: dict[object, list[Graph]] = {}
    for graph in graphs:
        groups.setdefault((degrees(graph), cls.rooted and len(graph.adj[0])), []).append(graph)
    return (pair for group in groups.values() for pair in combinations(group, 2))


def _colored(graph: Graph) -> list[Graph]:
    return [with_colors(graph, list(colors)) for colors in product((0, 1), repeat=graph.n)]


def _distinct_colorings(graphs: Iterable[Graph]) -> Iterator[Pair]:
    """Two colours cannot tell a small cycle from its mirror image."""
    for graph in graphs:
        first, *others = (with_colors(graph, list(colors)) for colors in permutations(range(graph.n)))
        yield from ((first, other) for other in others)


@cache
def _symmetric(cls: GraphClass, largest: int) -> list[Graph]:
    """The members with two vertices that colour refinement leaves alike, as any automorphism does."""
    return [
        graph
        for graph in members(cls, largest)
        # A profile has the vertex count, and then an item for each class.
        if len(refinement_profile(with_root_colored(graph, 0) if cls.rooted else graph)) <= graph.n
    ]


def _at_a_center(tree: Graph) -> Graph:
    spine = longest_path(tree)
    return rooted_at(tree, spine[len(spine) // 2])


class _Sources:
    """Makes one problem's sources, whose labels admit whatever the domain leaves out."""

    def __init__(self, signature: Signature, cls: GraphClass, scope: Scope) -> None:
        self._signature, self._cls, self._scope = signature, cls, scope

    def as_given(self, label: str, instances: Iterable[Instance], times: int = 1) -> Source:
        every = list(instances)
        kept = [each for each in every if not self._scope.domain.exclusion(self._signature, each)]
        kept.sort(key=self._signature.size)
        label += ", within the domain" * (len(kept) < len(every))
        return Source("exhaustive", label, times * len(kept), kept)

    def relabelled(self, label: str, cases: Iterable[Sequence[Graph]], times: int = 1) -> Source:
        """Each case so many times, under new labels and with its lists in new orders."""
        cls, rng = self._cls, Rng(self._scope.seed, self._signature.name, label)
        plain = self.as_given(label, map(cls.pose, cases), times)
        graphs = ([instance[field] for field in cls.graph_fields] for instance in plain.instances)
        return replace(plain, instances=(cls.pose(each, rng) for each in graphs for _ in range(times)))

    def symmetric(self, most: _MostVertices) -> Iterator[Source]:
        """Code must choose among vertices that are alike, and the labels decide whether it chooses badly."""
        cls, scope = self._cls, self._scope
        times = _LIGHT_LABELLINGS if scope.light else _LABELLINGS * (3 if scope.thorough else 1)
        sets = {f"symmetric {cls.noun} up to {most.symmetric} vertices": _symmetric(cls, most.symmetric)}
        largest = min(scope.largest, _MOST_VERTICES["tree"].symmetric + scope.thorough)
        if largest > most.symmetric and not cls.is_polygon and not scope.light:
            trees = [tree for tree in _symmetric(TREE, largest) if tree.n > most.symmetric]
            label = f"symmetric tree of {most.symmetric + 1} to {largest} vertices"
            if cls.rooted:
                label, trees = f"{label}, rooted at a centre,", list(map(_at_a_center, trees))
            sets[label] = trees
        for label, graphs in sets.items():
            label += f" against itself in {times} labellings" if cls.paired else f" in {times} labellings"
            yield self.relabelled(label, ([graph] * len(cls.graph_fields) for graph in graphs), times)


def _most_vertices(cls: GraphClass, scope: Scope) -> _MostVertices:
    full = _MOST_VERTICES[cls.noun]
    if scope.light:
        most = _MostVertices(
            full.copies - 2,
            full.labellings - 1,
            full.equal_degrees - 1,
            full.all_pairs - 1,
            3,
            0,
            full.symmetric // 2 + 1,
        )
    elif scope.thorough:
        most = _MostVertices(*(n + 1 for n in full))
    elif has_only_tiny_graphs(scope):
        most = full._replace(labellings=full.labellings + 1, all_pairs=full.all_pairs + 1, colorings=4)
        most = most._replace(equal_degrees=full.equal_degrees + 1, copies=full.copies + 1)
    else:
        most = full
    if not scope.light and not scope.allows("colors"):
        most = most._replace(all_pairs=max(most.all_pairs, full.all_pairs + 1))
    return _MostVertices(*(min(n, scope.largest) for n in most))


def pair_sources(signature: Signature, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    sources = _Sources(signature, cls, scope)
    if scope.allows("undirected"):
        yield from _class_pairs(sources, cls, scope)
    if cls.is_general:
        yield from multigraph_sources(signature, cls, scope)
        largest = min(8 if scope.thorough else 6, scope.largest)
        for directed in directions(scope):
            label = f"pair of different unions of {'directed ' * directed}cycles up to {largest} vertices"
            yield sources.relabelled(label, _within_groups(cls, _cycle_unions(largest, directed)))


def _class_pairs(sources: _Sources, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    noun, most = cls.noun, _most_vertices(cls, scope)
    yield sources.relabelled(
        f"{noun} up to {most.copies} vertices against a relabelled copy",
        ((graph, graph) for graph in members(cls, most.copies)),
    )
    yield sources.as_given(
        f"{noun} up to {most.labellings} vertices against each of its labellings",
        _against_labellings(cls, members(cls, most.labellings)),
    )
    yield from sources.symmetric(most)
    yield sources.relabelled(
        f"pair of different {noun}s up to {most.equal_degrees} vertices with equal degrees"
        + " and root degrees" * cls.rooted,
        _within_groups(cls, members(cls, most.equal_degrees)),
    )
    yield sources.relabelled(
        f"pair of {noun}s up to {most.all_pairs} vertices", product(members(cls, most.all_pairs), repeat=2)
    )
    if not scope.allows("colors"):
        return
    if most.colored_pairs:
        graphs = [each for graph in members(cls, most.colored_pairs) for each in (graph, *_colored(graph))]
        yield sources.relabelled(
            f"pair of {noun}s up to {most.colored_pairs} vertices, uncoloured or 2-coloured",
            product(graphs, repeat=2),
        )
    graphs = members(cls, most.colorings)
    yield sources.relabelled(
        f"{noun} up to {most.colorings} vertices under each pair of 2-colourings",
        (pair for graph in graphs for pair in product(_colored(graph), repeat=2)),
    )
    yield sources.as_given(
        f"{noun} up to {most.colorings} vertices in distinct colours against each other order",
        map(cls.pose, _distinct_colorings(graphs)),
    )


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


def single_sources(signature: Signature, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    sources, most = _Sources(signature, cls, scope), _MOST_VERTICES[cls.noun]
    further = -1 if scope.light else int(scope.thorough or has_only_tiny_graphs(scope))
    n = min(scope.largest, (5 if cls.rooted or cls.is_general else 6) + further)
    labelled = (
        cls.instance([copy], [root]) for graph in members(cls, n) for copy, root in _labellings(cls, graph)
    )
    yield sources.as_given(f"labelled {cls.noun} up to {n} vertices", labelled)
    n = min(scope.largest, most.copies + (-1 if scope.light else 1 + scope.thorough))
    yield sources.relabelled(f"{cls.noun} up to {n} vertices, in one labelling", zip(members(cls, n)))
    yield from sources.symmetric(_most_vertices(cls, scope))
