"""The sources of a search check, and the exhaustive and random ones among them."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from bitwitness.generators.rng import Rng
from bitwitness.generators.search.boundary import boundary_sources
from bitwitness.generators.search.starts import every_start, fewest_vertices, restricted, starting_at
from bitwitness.generators.sizes import random_size
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.families import FAMILIES, Family, generate_graph
from bitwitness.generators.support.graphs.tiny import every_graph
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.traits import search_tree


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
_MOST_TINY_EDGES = 9


def search_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    allowed_directions = directions(scope)
    if not allowed_directions:
        return
    for tiny in _TINY_CLASSES:
        if tiny.directed in allowed_directions and (scope.allows("parallel") or not tiny.parallel):
            yield _exhaustive(signature, scope, tiny)
    planned = 60 if scope.light else 300
    for family in FAMILIES.values():
        usable = [directed for directed in allowed_directions if directed or not family.directed_only]
        if usable and max(family.min_n, 1) <= scope.largest:
            yield Source("random", family.name, planned, _random(signature, scope, family, usable, planned))
    if scope.largest > 0:
        yield from boundary_sources(signature, scope)


def _exhaustive(signature: Signature, scope: Scope, tiny: _TinyClass) -> Source:
    """All instances of a class, up to as many edges as its budget holds."""
    vertices = min(tiny.vertices, scope.largest)
    loops = tiny.loops and scope.allows("loops")
    budget = tiny.light_budget if scope.light else tiny.budget
    instances: list[Instance] = []
    label = f"{tiny.noun} up to {vertices} vertices"
    for edges in range(_MOST_TINY_EDGES + 2):
        with_these_edges = (
            instance
            for n in range(fewest_vertices(signature), vertices + 1)
            for graph in every_graph(n, edges, directed=tiny.directed, loops=loops, parallel=tiny.parallel)
            for instance in every_start(signature, graph)
        )
        remaining = budget - len(instances) if edges <= _MOST_TINY_EDGES else 0
        more = list(islice(with_these_edges, remaining + 1))
        if len(more) > remaining:
            label += f" and {edges - 1} edges"
            break
        instances += more
    instances = [instance for instance in instances if not scope.domain.exclusion(signature, instance)]
    instances.sort(key=signature.size)
    return Source("exhaustive", label, len(instances), instances)


def _random(
    signature: Signature, scope: Scope, family: Family, allowed_directions: list[bool], planned: int
) -> Iterator[Instance]:
    rng = Rng(scope.seed, signature.name, family.name, scope.light)
    shapes = list(family.shapes)
    for index in count():
        graph = generate_graph(
            family.name,
            random_size(rng, scope, index / planned, max(family.min_n, 1)),
            rng,
            shape=shapes[0] if rng.chance(0.3) else rng.choice(shapes),
            directed=rng.choice(allowed_directions),
            relabel=rng.chance(0.7),
            shuffle=rng.chance(0.7),
            disconnected=scope.allows("disconnected") and rng.chance(0.2),
            loops=scope.allows("loops") and rng.chance(0.2),
            parallel=scope.allows("parallel") and rng.chance(0.2),
        )
        first = rng.choice((0, graph.n - 1, rng.below(graph.n), rng.below(graph.n)))
        if graph.directed and rng.chance(0.6):
            # A random start in a digraph tends to reach next to nothing.
            first = max((first, 0, rng.below(graph.n)), key=lambda v: len(search_tree(graph, v)))
        instance = starting_at(signature, graph, first, rng)
        yield (
            instance
            if scope.allows("disconnected")
            else restricted(instance, sorted(search_tree(graph, first)))
        )
