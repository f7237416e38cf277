"""The exhaustive sources of `graph-iso` that have arcs, loops or parallel edges.

Each pairs the graphs up to a few vertices in one way, and goes on to more edges for as long as its share
of a budget lasts. So whatever a narrow domain leaves out is spent on denser graphs of the kinds that remain.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, permutations, product
from typing import NamedTuple

from bitwitness.generators.isomorphism.classes import GraphClass, Pair
from bitwitness.generators.isomorphism.limits import has_only_tiny_graphs
from bitwitness.generators.isomorphism.matrices import Matrix, Multigraphs
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance, Signature

# In cases.
_LIGHT_BUDGET, _BUDGET, _THOROUGH_BUDGET = 1_400, 13_400, 200_000
_MOST_EDGES = 12
# Listing graphs takes time too, also where hardly any of them make a pair.
_GRAPHS_A_CASE = 3

# From the graphs of each vertex count, the pairs whose denser graph has exactly so many edges.
_Pairs = Callable[[Sequence[Multigraphs], int], Iterable[Pair]]


def _all_pairs(graphs: Callable[[Multigraphs, Matrix], list[Graph]]) -> _Pairs:
    def pairs(sizes: Sequence[Multigraphs], edges: int) -> Iterator[Pair]:
        *sparser, newest = (
            [graph for each in sizes for matrix in each.with_edges(count) for graph in graphs(each, matrix)]
            for count in range(edges + 1)
        )
        yield from product(newest, repeat=2)
        for level in sparser:
            yield from product(newest, level)
            yield from product(level, newest)

    return pairs


def _uncolored(graphs: Multigraphs, matrix: Matrix) -> list[Graph]:
    return [graphs.graph(matrix)]


def _colored(graphs: Multigraphs, matrix: Matrix) -> list[Graph]:
    colorings = [None, *map(list, product((0, 1), repeat=graphs.n))]
    return [graphs.graph(matrix, colors) for colors in colorings]


def _against(others: Callable[[Multigraphs, Matrix], Iterable[Matrix]]) -> _Pairs:
    def pairs(sizes: Sequence[Multigraphs], edges: int) -> Iterator[Pair]:
        for graphs in sizes:
            for matrix in graphs.with_edges(edges):
                graph = graphs.graph(matrix)
                yield from ((graph, graphs.graph(other)) for other in others(graphs, matrix))

    return pairs


def _itself(graphs: Multigraphs, matrix: Matrix) -> list[Matrix]:
    return [matrix]


def _labellings(graphs: Multigraphs, matrix: Matrix) -> Iterable[Matrix]:
    return dict.fromkeys(graphs.labellings(matrix))


def _one_edge_less(graphs: Multigraphs, matrix: Matrix) -> Iterable[Matrix]:
    return dict.fromkeys(graphs.form(graphs.changed(matrix, edge, -1)) for edge in graphs.edges(matrix))


def _near_misses(graphs: Multigraphs, matrix: Matrix) -> Iterable[Matrix]:
    """One arc is reversed, one multiplicity moved or one loop moved."""
    edges, forms = graphs.edges(matrix), []
    for u, v in edges:
        places = [(w, w) for w in range(graphs.n)] if u == v else [(v, u)] * graphs.directed
        if matrix[u * graphs.n + v] > 1:
            places += edges
        rest = graphs.changed(matrix, (u, v), -1)
        moved = [graphs.changed(rest, place, 1) for place in places if place != (u, v)]
        forms += [graphs.form(other) for other in moved if graphs.parallel or max(other) == 1]
    return dict.fromkeys(forms)


def _equal_degrees(sizes: Sequence[Multigraphs], edges: int) -> Iterator[Pair]:
    for graphs in sizes:
        groups: dict[object, list[Matrix]] = {}
        for matrix in graphs.with_edges(edges):
            groups.setdefault(tuple(sorted(graphs.degrees(matrix))), []).append(matrix)
        for group in groups.values():
            yield from combinations(map(graphs.graph, group), 2)


def _other_multiplicities(sizes: Sequence[Multigraphs], edges: int) -> Iterator[Pair]:
    for graphs in sizes:
        for group in graphs.equal_but_for_multiplicities(edges):
            yield from permutations(map(graphs.graph, group), 2)


class _Pairing(NamedTuple):
    label: str
    """With a place for the noun, and one for the limits."""
    pairs: _Pairs
    needs: str | None = None
    """The trait that all its pairs have."""


_ALL = _Pairing("pair of {}s up to {}", _all_pairs(_uncolored))
_COLORED = _Pairing("pair of {}s up to {}, uncoloured or 2-coloured", _all_pairs(_colored), "colors")
_LABELLINGS = _Pairing("{} up to {} against each of its labellings", _against(_labellings))
_COPY = _Pairing("{} up to {} against a relabelled copy", _against(_itself))
_LESS = _Pairing("{} up to {} against itself less each edge", _against(_one_edge_less))
_NEAR = _Pairing("{} up to {} against each near miss", _against(_near_misses))
_DEGREES = _Pairing("pair of different {}s up to {} with equal degrees", _equal_degrees)
_MULTIPLICITIES = _Pairing(
    "pair of {}s up to {} that differ only in multiplicities, with equal degrees at each vertex",
    _other_multiplicities,
    "parallel",
)

# A pairing, the most vertices, whether with loops, whether with parallel edges, and the shares of the
# budget for graphs and for digraphs. What a row leaves unspent goes to the later ones.
_ROWS = (
    (_ALL, 2, True, False, 85, 170),
    (_ALL, 3, False, False, 0, 450),
    (_ALL, 3, True, False, 850, 0),
    (_ALL, 2, True, True, 330, 580),
    (_COLORED, 2, True, True, 530, 100),
    (_MULTIPLICITIES, 4, False, True, 170, 1_520),
    (_MULTIPLICITIES, 4, True, True, 240, 810),
    (_LABELLINGS, 3, True, True, 530, 800),
    (_LESS, 3, True, True, 140, 410),
    (_DEGREES, 4, False, False, 0, 70),
    (_DEGREES, 3, True, True, 280, 480),
    (_DEGREES, 4, True, True, 240, 420),
    (_DEGREES, 5, False, True, 200, 80),
    (_COPY, 4, False, False, 0, 240),
    (_COPY, 4, True, True, 360, 440),
    (_NEAR, 4, True, True, 1_160, 1_730),
)
_LIGHT_ROWS = (
    (_ALL, 2, True, True, 125, 175),
    (_MULTIPLICITIES, 4, False, True, 15, 200),
    (_LABELLINGS, 3, True, True, 120, 260),
    (_LESS, 3, True, True, 20, 30),
    (_DEGREES, 3, True, True, 20, 20),
    (_COPY, 3, True, True, 45, 70),
    (_NEAR, 3, True, True, 140, 150),
)


def _shares(scope: Scope) -> Counter[tuple[_Pairing, Multigraphs]]:
    """Rows that are alike within the domain become one."""
    shares: Counter[tuple[_Pairing, Multigraphs]] = Counter()
    for pairing, vertices, loops, parallel, *by_direction in _LIGHT_ROWS if scope.light else _ROWS:
        if pairing.needs is None or scope.allows(pairing.needs):
            n = min(vertices, scope.largest)
            loops, parallel = loops and scope.allows("loops"), parallel and scope.allows("parallel")
            for directed in directions(scope):
                # The sources that every class has cover simple graphs.
                if directed or loops or parallel:
                    shares[pairing, Multigraphs(n, directed, loops, parallel)] += by_direction[directed]
    return +shares


def _budget(scope: Scope) -> int:
    if scope.light or scope.thorough:
        return _LIGHT_BUDGET if scope.light else _THOROUGH_BUDGET
    return 2 * _BUDGET if has_only_tiny_graphs(scope) else _BUDGET


def _affordable(
    pairing: _Pairing, largest: Multigraphs, budget: int, allowed: Callable[[Graph], bool]
) -> tuple[str, list[Pair]]:
    """The label and the pairs, up to the most edges at which all of them fit the budget."""
    sizes = [replace(largest, n=n) for n in range(largest.n + 1)]
    listed = replace(largest, parallel=False) if pairing is _MULTIPLICITIES else largest
    most = _MOST_EDGES if largest.parallel else len(largest.places)
    kept: list[Pair] = []
    edges, dropped = -1, 0

    def within_domain(pairs: Iterable[Pair], outside: list[Pair]) -> Iterator[Pair]:
        for pair in pairs:
            if all(map(allowed, pair)):
                yield pair
            else:
                outside.append(pair)

    while edges < most and (edges < 1 or len(listed.with_edges(edges)) <= _GRAPHS_A_CASE * budget):
        # Even the least budget has room for a single edge or loop.
        room = None if edges < 1 and largest.n <= 2 and pairing is _ALL else max(0, budget - len(kept)) + 1
        outside: list[Pair] = []
        more = list(islice(within_domain(pairing.pairs(sizes, edges + 1), outside), room))
        if len(more) == room:
            break
        kept += more
        edges, dropped = edges + 1, dropped + len(outside)
    limits = f"{largest.n} {'vertex' if largest.n == 1 else 'vertices'}"
    if largest.parallel or edges < most:
        limits += f" and {edges} {'edge' if edges == 1 else 'edges'}"
    return pairing.label.format(largest.noun, limits) + ", within the domain" * bool(dropped), kept


def _posed(cls: GraphClass, pairing: _Pairing, pairs: Sequence[Pair], rng: Rng) -> Iterator[Instance]:
    for a, b in sorted(pairs, key=lambda pair: max(pair[0].n, pair[1].n)):
        if pairing is _LABELLINGS:
            yield cls.pose((a, b))
        else:
            has_both_orders = pairing in (_ALL, _COLORED, _MULTIPLICITIES)
            yield cls.pose((a, b) if has_both_orders or rng.chance(0.5) else (b, a), rng)


def multigraph_sources(signature: Signature, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    # The enumeration itself keeps to every other part of the domain.
    filters = scope.domain.without & {"empty", "disconnected"} or scope.greatest_integer is not None

    def allowed(graph: Graph) -> bool:
        return not filters or not scope.domain.exclusion(signature, cls.pose((graph, graph)))

    shares, budget = _shares(scope), _budget(scope)
    remaining = shares.total()
    for (pairing, largest), share in shares.items():
        label, pairs = _affordable(pairing, largest, max(0, budget) * share // remaining, allowed)
        budget, remaining = budget - len(pairs), remaining - share
        rng = Rng(scope.seed, signature.name, label)
        yield Source("exhaustive", label, len(pairs), _posed(cls, pairing, pairs, rng))
