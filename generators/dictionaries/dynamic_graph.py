"""Traces on a digraph whose arcs come and go."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise, permutations
from math import isqrt

from bitwitness.generators.dictionaries import (
    collisions,
    drains,
    growth,
    lifetimes,
    scripts,
    values,
    workloads,
)
from bitwitness.generators.dictionaries.drafters import GraphDrafter
from bitwitness.generators.dictionaries.dynamic_graph_queries import LISTED_PER_OP, restate
from bitwitness.generators.dictionaries.update_orders import update_order_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.moves import Values, trace_moves
from bitwitness.generators.support.traces.offered import offered_ops, on_offered_ops
from bitwitness.generators.support.traces.orders import any_order, shuffled
from bitwitness.generators.support.traces.sources import (
    Ops,
    boundary_source,
    most_capacity,
    random_capacity,
    random_sources,
)
from bitwitness.model.problems.dictionaries import DYNAMIC_GRAPH
from bitwitness.model.signature import Instance
from bitwitness.model.variant import Variant

_Arc = tuple[int, int]

_ON_ARCS = ("add", "delete", "adjacent")
_LONGEST_LISTED = 1_000
_FEW_ARCS = 8
_LONGEST_AT_EDGES = 5_000
_MOST_IN_DEGREE = 70_000


class _Digraph(scripts.TraceWriter[_Arc]):
    """Outside `query_all`, `neighbors` lists no more than a few vertices for each op so far."""

    def __init__(self, rng: Rng, size: int) -> None:
        super().__init__(rng, size=size)
        self._targets: defaultdict[int, set[int]] = defaultdict(set)
        self._listed = 0

    def add(self, item: _Arc) -> None:
        self._targets[item[0]].add(item[1])
        self.ops.append(["add", *item])

    def remove(self, item: _Arc) -> None:
        self._targets[item[0]].discard(item[1])
        self.ops.append(["delete", *item])

    def query_near(self, item: _Arc) -> None:
        u, v = item[::-1] if self.rng.chance(0.15) else item
        degree = len(self._targets[u])
        credit = min(LISTED_PER_OP * len(self.ops) - self._listed, _LONGEST_LISTED)
        if self.rng.chance(0.6) and degree <= credit:
            self._listed += degree
            self.ops.append(["neighbors", u])
        else:
            self.ops.append(["adjacent", u, v])

    def query(self, item: _Arc) -> None:
        self.ops.append(["adjacent", *item])

    def query_edges(self) -> None:
        """The list that the last op was about, unless it is too long to list often."""
        if self.ops and len(self._targets[u := self.ops[-1][1]]) <= _LONGEST_AT_EDGES:
            self.ops.append(["neighbors", u])

    def query_fully(self, item: _Arc) -> None:
        self.query_all([item])

    def query_all(self, items: Sequence[_Arc]) -> None:
        self.ops += [["neighbors", u] for u in dict.fromkeys(u for u, _ in items)]
        super().query_all(items if len(items) <= _FEW_ARCS else items[::3])


def _arcs(size: int, count: int, rng: Rng) -> list[_Arc]:
    """A star out of or into a vertex, a path both ways, a dense cluster, or a few long lists."""
    style = rng.below(5)
    vertices = values.labels(size, isqrt(count) + 2 if style == 3 else count + 1, rng)
    if style < 2:
        centre = rng.choice((vertices[0], vertices[-1], rng.choice(vertices)))
        star = [(centre, v) for v in vertices if v != centre]
        return [arc[::-1] for arc in star] if style and rng.chance(0.4) else star
    if style == 2:
        return [arc for u, v in pairwise(vertices) for arc in ((u, v), (v, u))][:count]
    sources = vertices if style == 3 else [rng.choice(vertices) for _ in range(3)]
    arcs = [(u, v) for u in sources for v in vertices if u != v]
    return sorted(shuffled(arcs, rng)[:count])


def _random(script: scripts.Script, n: int, rng: Rng, scope: Scope) -> Instance:
    size = max(2, random_capacity(n, rng, scope))
    trace = _Digraph(rng, size)
    script(trace, _arcs(size, values.item_count(n, rng), rng), n)
    return trace.instance


def _list_ends(n: int, rng: Rng, scope: Scope) -> Instance:
    """One list, whose newest or oldest arc is deleted or added again."""
    size = max(2, random_capacity(n, rng, scope))
    u, *targets = any_order(values.labels(size, 1 + values.item_count(n, rng), rng), rng)
    trace = _Digraph(rng, size)
    present: list[int] = []
    while len(trace.ops) < 2 * n:
        v = present[rng.choice((0, -1))] if present and rng.chance(0.45) else rng.choice(targets)
        if v in present and rng.chance(0.7):
            present.remove(v)
            trace.remove((u, v))
        else:
            present += [] if v in present else [v]
            trace.add((u, v))
        trace.query_near((u, v))
    trace.query_all([(u, v) for v in targets])
    return trace.instance


def _of_size(size: int, rng: Rng, scope: Scope) -> Instance:
    vertices = sorted({0, size - 2, size - 1, rng.below(size)})
    return scripts.many_rounds(_Digraph(rng, size), [(u, v) for u, v in permutations(vertices, 2)])


def _of_difference(difference: int, rng: Rng, scope: Scope) -> Instance:
    """Arcs that go so far up and down, in lists with arcs to the next vertex."""
    low = rng.below(4)
    high = low + difference
    arcs = [(low, high), (low, low + 1), (low, high + 1), (high, low), (high, high + 1), (high, low + 1)]
    return scripts.many_rounds(_Digraph(rng, high + 2), arcs)


def _on_star(scenario: scripts.Scenario, degree: int, rng: Rng, scope: Scope) -> Instance:
    centre = rng.choice((0, degree, rng.below(degree)))
    return scenario(_Digraph(rng, degree + 1), [(centre, v) for v in range(degree + 1) if v != centre])


def _grid(count: int, rng: Rng, scattered: bool = False) -> tuple[int, list[_Arc]]:
    """The first arcs of a square grid, numbered row by row or at random."""
    side = isqrt(count // 4) + 2
    size = side * side
    name = rng.permutation(size) if scattered else range(size)
    edges = [(v - step, v) for v in range(size) for step in (1, side) if v >= step and (step > 1 or v % side)]
    return size, [(name[u], name[v]) for edge in edges for u, v in (edge, edge[::-1])][:count]


def _on_grid(scenario: scripts.Scenario, count: int, rng: Rng, scope: Scope) -> Instance:
    size, arcs = _grid(count, rng, rng.chance(0.5))
    return scenario(_Digraph(rng, size), arcs)


def _grid_stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    size, arcs = _grid(count, rng, rng.chance(0.5))
    return growth.in_order(_Digraph(rng, size), arcs, order)


def _star_stock(inward: bool, degree: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    centre = rng.choice((0, degree, rng.below(degree)))
    arcs = [(v, centre) if inward else (centre, v) for v in range(degree + 1) if v != centre]
    return growth.in_order(_Digraph(rng, degree + 1), arcs, order)


def _with_degree(scope: Scope, degree: int, rng: Rng) -> Instance:
    """One listing reads the whole list."""
    trace, coming, leaving = _star_stock(False, degree, rng.choice(growth.ORDERS), rng, scope)
    growth.fill(trace, coming)
    changed = [coming[0], coming[-1], *leaving[:3]]
    trace.query_all(changed)
    trace.remove_all(changed)
    trace.query_all(changed)
    return growth.finished(trace, scope)


def _between(u: int, v: int, size: int, rng: Rng, scope: Scope) -> Instance:
    """An arc in each direction, and one more in the same list."""
    others = [w for w in (v - 1, v + 1, 0) if 0 <= w < size and w not in (u, v)]
    arcs = [(u, v), (v, u), *((u, w) for w in others[:1])]
    return growth.on_few(_Digraph(rng, size), arcs, size, scope)


def _quantities(scope: Scope) -> Iterator[Quantity]:
    def of_size(size: int, rng: Rng) -> Instance:
        return _between(rng.choice((0, size - 2)), size - 1, size, rng, scope)

    def at_vertex(v: int, rng: Rng) -> Instance:
        return _between(rng.choice((rng.below(v), v + 1)), v, v + rng.between(2, 9), rng, scope)

    def of_difference(difference: int, rng: Rng) -> Instance:
        low = rng.between(1, 7)
        return _between(low, low + difference, low + difference + 2, rng, scope)

    yield growth.count_quantity("arc counts", _grid_stock, scope, cost=6)
    yield growth.count_quantity("in-degrees", partial(_star_stock, True), scope, 6, most=_MOST_IN_DEGREE)
    yield Quantity(
        label="degrees", build=partial(_with_degree, scope), most=growth.most_entries(scope), cost=3
    )
    yield from growth.op_quantities(_grid_stock, scope)
    yield growth.slot_quantity("sizes", of_size, 2, scope, 520)
    yield growth.slot_quantity("vertices", at_vertex, 1, scope, spare=9)
    yield growth.slot_quantity("differences", of_difference, 1, scope, 260, spare=9)


def _colliding_targets(targets: list[int], limit: int, rng: Rng) -> collisions.Colliding:
    u = min(set(range(len(targets) + 1)) - set(targets))
    return _Digraph(rng, max(u, *targets) + 1), [(u, v) for v in targets]


def _colliding_arcs(is_reversed: bool, pairs: list[_Arc], rng: Rng) -> collisions.Colliding:
    return _Digraph(rng, max(map(max, pairs)) + 1), [(v, u) for u, v in pairs] if is_reversed else pairs


def _start(size: int) -> Start:
    on_arcs = [[name, *arc] for name in (*_ON_ARCS, "next") for arc in permutations(range(size), 2)]
    return {"size": size}, [*on_arcs, *([name, u] for name in ("neighbors", "first") for u in range(size))]


def _exhaustive_sources(scope: Scope) -> Iterator[Source]:
    offered = offered_ops(DYNAMIC_GRAPH, scope.variant)
    has_more_ops = "first" in offered or "next" in offered
    # Room for traces as long as those without the optional ops.
    budget = values.exhaustive_budget(scope) * (3 if has_more_ops and not scope.thorough else 1)
    sizes = range(0 if scope.allows("empty") else 1, 3)
    yield short_traces(DYNAMIC_GRAPH, scope, f"on {sizes[0]} to 2 vertices", list(map(_start, sizes)), budget)
    one_list: Ops = [["neighbors", 1], ["first", 1]]
    one_list += [[name, 1, v] for name in ("add", "delete", "next") for v in (0, 2)]
    where = "that add, delete and list the arcs out of vertex 1 of 3"
    if offered != offered_ops(DYNAMIC_GRAPH, Variant()):
        where = "other than adjacent, on the arcs out of vertex 1 of 3"
    yield short_traces(DYNAMIC_GRAPH, scope, where, [({"size": 3}, one_list)], budget // 4)
    updates = [[name, 1, v] for name in ("add", "delete") for v in (0, 2, 3)]
    queries: Ops = [["neighbors", 1], ["first", 1], *(["adjacent", 1, v] for v in (0, 2, 3))]
    yield from update_order_sources(
        DYNAMIC_GRAPH, scope, "of one list of 3 arcs", {"size": 4}, updates, queries
    )


def _sources(scope: Scope) -> Iterator[Source]:
    yield from _exhaustive_sources(scope)
    families = {name: partial(_random, script) for name, script in scripts.SCRIPTS.items()}
    yield from random_sources(
        DYNAMIC_GRAPH, scope, {**families, "list ends": _list_ends}, values.RANDOM_CASES
    )
    boundary = partial(boundary_source, DYNAMIC_GRAPH, scope)
    yield boundary("sizes", values.sizes_around_powers(scope), _of_size)
    yield boundary("differences", values.sizes_around_powers(scope, 18), _of_difference)
    yield boundary("arc counts", values.counts(scope), partial(_on_grid, scripts.one_round))
    yield boundary("degrees", values.counts(scope), partial(_on_star, scripts.one_round))
    yield boundary("lifetimes", lifetimes.counts(scope), partial(_on_grid, lifetimes.lifetime))
    degrees = lifetimes.counts(scope, growth.PAST_10_5)
    degrees = [count for count in degrees if count < 300 or lifetimes.is_very_large(count)]
    yield boundary("lifetimes of one list", degrees, partial(_on_star, lifetimes.lifetime))
    yield from growth.sweep_sources(DYNAMIC_GRAPH, scope, "arc count", _grid_stock, 4_200)
    yield growth.sweep_source(DYNAMIC_GRAPH, scope, "degree", partial(_star_stock, False), 2_100)
    for what, stock, counts in (
        ("one list", partial(_star_stock, False), drains.LONG),
        ("the arcs into a vertex", partial(_star_stock, True), drains.SHORT),
        ("a grid", _grid_stock, drains.MEDIUM[-1:]),
    ):
        yield from drains.drain_sources(DYNAMIC_GRAPH, scope, what, drains.extremes_last(stock), counts)
    limits = [most_capacity(scope)]
    yield collisions.key_source(DYNAMIC_GRAPH, scope, "colliding targets", limits, 40, _colliding_targets)
    places = [partial(_colliding_arcs, is_reversed) for is_reversed in (False, True)]
    yield collisions.pair_source(DYNAMIC_GRAPH, scope, "colliding arcs", places)


def _full(scattered: bool, n: int, rng: Rng) -> Instance:
    size, arcs = _grid(n // 2, rng, scattered)
    return workloads.filled(_Digraph(rng, size), shuffled(arcs, rng), n)


def _star(n: int, rng: Rng) -> Instance:
    return workloads.filled(_Digraph(rng, n // 2 + 1), [(0, v + 1) for v in rng.permutation(n // 2)], n)


def _drained(n: int, rng: Rng) -> Instance:
    size, arcs = _grid(workloads.drained_count(n), rng)
    return workloads.drained(_Digraph(rng, size), arcs, shuffled(arcs, rng), n)


_VERTICES = Values({**dict.fromkeys((*_ON_ARCS, "next"), (1, 2)), "neighbors": (1,), "first": (1,)}, "size")

SUPPLY = on_offered_ops(
    DYNAMIC_GRAPH,
    restate,
    Supply(
        _sources,
        trace_moves(_VERTICES),
        {
            "local": partial(_full, False),
            "scattered": partial(_full, True),
            "star": _star,
            "drained": _drained,
        },
        drafter=GraphDrafter,
        quantities=_quantities,
    ),
)
