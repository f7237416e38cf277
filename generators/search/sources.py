"""The sources of a search check, and the random ones among them."""

from collections.abc import Iterator
from itertools import count

from bitwitness.generators.rng import Rng
from bitwitness.generators.search.boundary import boundary_sources
from bitwitness.generators.search.collisions import collision_sources
from bitwitness.generators.search.edge_sets import edge_set_sources
from bitwitness.generators.search.exhaustive import exhaustive_sources
from bitwitness.generators.search.starts import restricted, starting_at
from bitwitness.generators.search.switching import switching_sources
from bitwitness.generators.search.wide_layers import wide_layer_sources
from bitwitness.generators.sizes import random_size
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.families import FAMILIES, Family, generate_graph
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.traits import search_tree


def search_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    allowed_directions = directions(scope)
    if not allowed_directions:
        return
    yield from exhaustive_sources(signature, scope)
    yield from edge_set_sources(signature, scope)
    planned = 60 if scope.light else 300
    for family in FAMILIES.values():
        usable = [directed for directed in allowed_directions if directed or not family.directed_only]
        if usable and max(family.min_n, 1) <= scope.largest:
            yield Source("random", family.name, planned, _random(signature, scope, family, usable, planned))
    if scope.largest > 0:
        yield from boundary_sources(signature, scope)
        yield from collision_sources(signature, scope)
        yield from switching_sources(signature, scope)
        yield from wide_layer_sources(signature, scope)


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
