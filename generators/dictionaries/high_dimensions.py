"""Meshes of dimension 4 and up, for `--include high-dimensions`."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from bitwitness.generators.dictionaries import growth, lifetimes, scripts, triangulations, values
from bitwitness.generators.dictionaries.mesh_writer import MeshWriter, any_labels, vertex_count
from bitwitness.generators.dictionaries.triangulations import Simplex, faces
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Move, Quantity, Scope, Source
from bitwitness.generators.support.traces.exhaustive import short_traces
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.generators.support.traces.sources import (
    CHEAP_CAPACITY,
    boundary_source,
    most_capacity,
    random_sources,
)
from bitwitness.model.problems.dictionaries import HIGH_DIMENSIONS, MAX_DIMENSION, MESH
from bitwitness.model.signature import Instance

_USUAL = (4, 4, 4, 5, 5, 6, 7, 8, 9)
# An op's work grows as the square of the dimension, so above this a trace is never a small case.
_MOST_CHEAP = 16
_MOST_RANDOM_SIMPLICES = 150

# Simplices of a dimension, at most so many.
_Family = Callable[[int, int, Rng], list[Simplex]]


def _grid(dimension: int, count: int, rng: Rng) -> list[Simplex]:
    """A cube has d! simplices, so this stops at five dimensions."""
    return triangulations.grid_simplices(triangulations.box_sides(min(dimension, 5), count))[:count]


def _stacked(dimension: int, count: int, rng: Rng) -> list[Simplex]:
    """Each joins a new vertex to a free face."""
    simplices = [tuple(range(dimension + 1))]
    free = faces(simplices[0])
    for new in range(dimension + 1, dimension + count):
        at = rng.below(len(free))
        free[at], free[-1] = free[-1], free[at]
        simplices.append((*free.pop(), new))
        free += [face for face in faces(simplices[-1]) if new in face]
    return simplices


def _crowded(dimension: int, count: int, rng: Rng) -> list[Simplex]:
    """They compete for the faces on a few vertices."""
    vertices = range(dimension + rng.between(2, 4))
    return list(dict.fromkeys(tuple(sorted(shuffled(vertices, rng)[: dimension + 1])) for _ in range(count)))


def _cross_polytope(dimension: int, count: int, rng: Rng) -> list[Simplex]:
    """Corner i is 2i or 2i + 1. Only a few vary, so a key that leaves those out confuses the faces."""
    varying = min(dimension + 1, max(1, count.bit_length() - 1))
    spare = dimension + 1 - varying
    first = rng.choice((0, spare, rng.between(0, spare)))
    choices = [(2 * i, 2 * i + 1) if first <= i < first + varying else (2 * i,) for i in range(dimension + 1)]
    return list(product(*choices))[:count]


_FAMILIES: dict[str, _Family] = {
    "high-dimensional grid": _grid,
    "stacked simplices": _stacked,
    "crowded simplices": _crowded,
    "cross-polytope": _cross_polytope,
}


def _random(family: _Family, n: int, rng: Rng, scope: Scope) -> Instance:
    items = family(rng.choice(_USUAL), min(values.item_count(n, rng), _MOST_RANDOM_SIMPLICES), rng)
    trace = any_labels(len(items[0]) - 1, vertex_count(items), n, rng, scope)
    rng.choice(list(scripts.SCRIPTS.values()))(trace, items, n)
    return trace.instance


def _read_face_by_face(trace: MeshWriter, items: list[Simplex], is_cheap: bool, scope: Scope) -> Instance:
    trace.add_all(items)
    trace.query_all(items)
    trace.remove(items[0])
    trace.query_fully(items[0])
    return growth.capped(trace, scope) if is_cheap else growth.finished(trace, scope)


def _of_dimension(scope: Scope, dimension: int, rng: Rng) -> Instance:
    """Three simplices in a row. The outer ones differ from the middle one in its first and last corner."""
    items = [tuple(range(first, first + dimension + 1)) for first in (1, 0, 2)]
    trace = any_labels(dimension, dimension + 3, dimension, rng, scope)
    return _read_face_by_face(trace, items, dimension <= _MOST_CHEAP, scope)


def _of_size(size: int, rng: Rng, scope: Scope) -> Instance:
    """Labels from all over the range, so that a face fills several words, as differences or as it stands."""
    dimension = rng.choice(_USUAL)
    items = _cross_polytope(dimension, 8, rng)
    names = values.labels(size - 1, vertex_count(items) - 1, rng)
    trace = MeshWriter(rng, dimension, size, [*names, size - 1])
    return _read_face_by_face(trace, items, size <= CHEAP_CAPACITY, scope)


def _stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    items = rng.choice((_grid, _stacked))(rng.choice((4, 5)), count, rng)
    size = vertex_count(items)
    names = rng.permutation(size) if rng.chance(0.5) else range(size)
    return growth.in_order(MeshWriter(rng, len(items[0]) - 1, size, names), items, order)


def _lifetime(count: int, rng: Rng, scope: Scope) -> Instance:
    trace, items, _ = _stock(count, growth.rising, rng, scope)
    return lifetimes.lifetime(trace, items)


def sources(scope: Scope) -> Iterator[Source]:
    if not scope.variant.includes(HIGH_DIMENSIONS):
        return
    simplices = [[0, 1, 2, 3, 4], [1, 2, 3, 4, 5]]
    ops = [[name, simplex] for name in ("insert", "delete") for simplex in simplices]
    ops += [["find", list(range(first, first + 4))] for first in range(3)]
    starts = [({"dimension": 4, "size": 6}, ops)]
    where = "on two simplices of dimension 4 that share a face"
    yield short_traces(MESH, scope, where, starts, values.exhaustive_budget(scope))
    families = {name: partial(_random, family) for name, family in _FAMILIES.items()}
    yield from random_sources(MESH, scope, families, values.RANDOM_CASES // 4)
    boundary = partial(boundary_source, MESH, scope)
    sizes = [size for size in values.sizes_around_powers(scope) if size > 2 * max(_USUAL) + 2]
    yield boundary("sizes in high dimensions", sizes, _of_size)
    yield boundary(
        "lifetimes in high dimensions", lifetimes.counts(scope, 70 if scope.light else 280), _lifetime
    )
    yield growth.sweep_source(MESH, scope, "count of simplices in high dimensions", _stock, 520)


def quantities(scope: Scope) -> Iterator[Quantity]:
    if not scope.variant.includes(HIGH_DIMENSIONS):
        return
    yield Quantity(
        label="dimensions",
        build=partial(_of_dimension, scope),
        least=4,
        most=min(MAX_DIMENSION, scope.largest, most_capacity(scope) - 3),
        cost=300,
        swept=34,
        large=(63, 64, 65, 129),
    )
    yield growth.count_quantity("counts of simplices in high dimensions", _stock, scope, 30, most=70_000)


def _flatten(end: int, instance: Instance, start: int, stop: int) -> Instance:
    """Each op loses a corner for each dimension. Those that most ops share go first, from one end."""
    lost = stop - start
    uses = Counter(v for _, corners in instance["ops"] for v in corners)
    ops = []
    for name, corners in instance["ops"]:
        dropped = set(sorted(corners, key=lambda v: (-uses[v], end * v))[:lost])
        ops.append([name, [v for v in corners if v not in dropped]])
    return {**instance, "dimension": instance["dimension"] - lost, "ops": ops}


def _dimensions_to_spare(instance: Instance) -> int:
    return instance["dimension"] - 2 if instance["dimension"] > 3 else 0


MOVES = [Move(_dimensions_to_spare, partial(_flatten, end)) for end in (1, -1)]
