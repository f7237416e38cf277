"""Every tiny search instance, class by class, as far as a budget of cases goes."""

from collections.abc import Iterator
from typing import NamedTuple

from bitwitness.generators.search.starts import every_start, fewest_vertices
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.tiny import every_graph
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.signature import Instance, Signature


class _TinyClass(NamedTuple):
    noun: str
    directed: bool
    loops: bool
    parallel: bool
    vertices: int
    budget: int
    light_budget: int


_TINY_CLASSES = (
    _TinyClass("digraph", True, True, False, 3, 12_500, 1_000),
    _TinyClass("simple graph", False, False, False, 4, 10_500, 1_400),
    _TinyClass("multidigraph", True, True, True, 3, 1_200, 300),
    _TinyClass("multigraph", False, True, True, 3, 1_200, 600),
)
# A list of k equal entries takes k! steps to find its one order.
_MOST_EDGES, _MOST_EDGES_IF_PARALLEL = 9, 6
_THINNING_TRAITS = ("directed", "undirected", "loops", "parallel", "disconnected")
# A plan that stops at this size has lost most of its vertices, and can afford that many more tiny cases.
# A higher cap is often that of slow code, which has no time to spare.
_SHORT_PLAN, _SAVED_BY_SHORT_PLAN = 100, 15_000
_THOROUGH_CASES = 250_000
# Instances outside the domain use no budget, but listing them takes time too.
_MOST_LISTED_FOR_EACH_KEPT = 3


def exhaustive_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    classes = [
        tiny
        for tiny in _TINY_CLASSES
        if tiny.directed in directions(scope) and (scope.allows("parallel") or not tiny.parallel)
    ]
    more = _SAVED_BY_SHORT_PLAN * (scope.largest <= _SHORT_PLAN) + _THOROUGH_CASES * scope.thorough
    has_spare = not scope.light and (more > 0 or not all(map(scope.allows, _THINNING_TRAITS)))
    left = more + sum(tiny.budget for tiny in _TINY_CLASSES)
    for place, tiny in enumerate(classes):
        budget = tiny.light_budget if scope.light else tiny.budget
        if has_spare:
            # Its share of what the classes before it have left.
            budget = left * tiny.budget // sum(later.budget for later in classes[place:])
        vertices = min(tiny.vertices, scope.largest)
        instances, edges = _listed(signature, scope, tiny, range(vertices + 1), budget)
        label = f"{tiny.noun} up to {vertices} vertices" + ("" if edges is None else f" and {edges} edges")
        yield Source("exhaustive", label, len(instances), instances)
        left -= len(instances)
        if has_spare and edges is None and vertices < scope.largest:
            larger = range(vertices + 1, vertices + 2)
            instances, edges = _listed(signature, scope, tiny, larger, budget - len(instances))
            label = f"{tiny.noun} of {larger[0]} vertices"
            label += "" if edges is None else f" and up to {edges} edges"
            if instances:
                yield Source("exhaustive", label, len(instances), instances)
            left -= len(instances)


def _listed(
    signature: Signature, scope: Scope, tiny: _TinyClass, vertex_counts: range, budget: int
) -> tuple[list[Instance], int | None]:
    """The instances up to as many edges as the budget holds, and that number, or None if it holds all."""
    loops = tiny.loops and scope.allows("loops")
    instances: list[Instance] = []
    listed = 0
    most_edges = _MOST_EDGES_IF_PARALLEL if tiny.parallel else _MOST_EDGES
    for edges in range(most_edges + 2):
        with_these_edges = (
            instance
            for n in vertex_counts
            if n >= fewest_vertices(signature)
            for graph in every_graph(n, edges, directed=tiny.directed, loops=loops, parallel=tiny.parallel)
            for instance in every_start(signature, graph)
        )
        complete = len(instances)
        for instance in with_these_edges:
            listed += 1
            if not scope.domain.exclusion(signature, instance):
                instances.append(instance)
            if edges > most_edges or len(instances) > budget or listed > _MOST_LISTED_FOR_EACH_KEPT * budget:
                return sorted(instances[:complete], key=signature.size), edges - 1
    return sorted(instances, key=signature.size), None
