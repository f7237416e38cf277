"""Traces on a mesh of triangles or tetrahedra."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations

from bitwitness.generators.dictionaries import (
    collisions,
    drains,
    growth,
    high_dimensions,
    lifetimes,
    scripts,
    triangulations,
    values,
    workloads,
)
from bitwitness.generators.dictionaries.drafters import MeshDrafter
from bitwitness.generators.dictionaries.mesh_writer import MeshWriter, any_labels, vertex_count
from bitwitness.generators.dictionaries.triangulations import Simplex, box_sides, faces, grid_simplices
from bitwitness.generators.dictionaries.update_orders import update_order_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.moves import Values, trace_moves
from bitwitness.generators.support.traces.offered import on_offered_ops, only_offered
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.generators.support.traces.sources import (
    Builder,
    Ops,
    boundary_source,
    most_capacity,
    random_sources,
)
from bitwitness.model.problems.dictionaries import DIMENSIONS, HIGH_DIMENSIONS, MESH
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Instance

# A face lies on two simplices at most, so a twentieth of them has at most a tenth of the faces.
_KEEP_ONE_IN = 20
# So many have over 10^5 corners, and as many half-edges.
_LARGE_TRIANGLES = 33_400
# A simplex costs several entries, so these have over 2^19 faces.
_MOST_SIMPLICES = {2: 350_000, 3: 263_000}
_LARGEST_DRAINED = 2_203
_MOST_DEGREE = 66_000


def _triangulated(dimension: int, count: int, rng: Rng) -> list[Simplex]:
    return sorted(triangulations.irregular(dimension, count, rng).simplices)


def _holed(dimension: int, count: int, rng: Rng) -> list[Simplex]:
    return triangulations.with_holes(_triangulated(dimension, 2 * count, rng), rng)


def _crowded(dimension: int, count: int, rng: Rng) -> list[Simplex]:
    """Simplices that compete for the faces on a few vertices. They may close up, or share one vertex."""
    every = list(combinations(range(dimension + rng.between(2, 4)), dimension + 1))
    return shuffled(every, rng)[: count + 1]


def _random(
    simplices: Callable[[int, int, Rng], list[Simplex]], dimension: int, n: int, rng: Rng, scope: Scope
) -> Instance:
    items = simplices(dimension, values.item_count(n, rng), rng)
    trace = any_labels(dimension, vertex_count(items), n, rng, scope)
    rng.choice(list(scripts.SCRIPTS.values()))(trace, items, n)
    return trace.instance


def _refined(dimension: int, n: int, rng: Rng, scope: Scope) -> Instance:
    """Splits and flips as a mesher makes them: the old simplices go, and the new ones come."""
    mesh = triangulations.Triangulation(box_sides(dimension, n // 8))
    changes = [([], list(mesh.simplices)), *(mesh.change(rng) for _ in range(1 + n // 8))]
    trace = any_labels(dimension, len(mesh.points), n, rng, scope)
    for gone, new in changes:
        trace.remove_all(gone)
        trace.add_all(shuffled(new, rng))
        for simplex in gone + new[:1]:
            trace.query_near(simplex)
    trace.query_all(mesh.simplices)
    return trace.instance


def _of_difference(dimension: int, difference: int, rng: Rng, scope: Scope) -> Instance:
    """A closed surface on vertices at both ends of the labels."""
    names = [0, difference, 1, difference + 1, difference + 2][: dimension + 2]
    trace = MeshWriter(rng, dimension, max(names) + 1, names)
    return scripts.many_rounds(trace, faces(tuple(range(dimension + 2))))


def _on_wheel(scenario: scripts.Scenario, degree: int, rng: Rng, scope: Scope) -> Instance:
    """So many triangles around each of two hubs, or tetrahedra around the edge between them.

    The hubs are the least and the greatest vertex, since a face may be filed under either of its ends.
    """
    dimension, top = rng.choice(DIMENSIONS), degree + 1
    rim = [sorted((1 + v, 1 + (v + 1) % degree)) for v in range(degree)]
    if dimension == 2:
        simplices = [simplex for edge in rim for simplex in ((0, *edge), (*edge, top))]
    else:
        simplices = [(0, *edge, top) for edge in rim]
    return scenario(MeshWriter(rng, dimension, top + 1, range(top + 1)), simplices)


def _grid(dimension: int, count: int) -> list[Simplex]:
    return grid_simplices(box_sides(dimension, count))[:count]


def _with_simplices(
    scenario: scripts.Scenario, dimension: int, count: int, rng: Rng, scope: Scope
) -> Instance:
    items = _triangulated(dimension, count, rng)[:count]
    trace = any_labels(dimension, vertex_count(items), count, rng, scope)
    return scenario(trace, items)


def _stock(dimension: int, count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    items = _grid(dimension, count)
    size = vertex_count(items)
    names = rng.permutation(size) if rng.chance(0.5) else range(size)
    return growth.in_order(MeshWriter(rng, dimension, size, names), items, order)


def _any_stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    return _stock(rng.choice(DIMENSIONS), count, order, rng, scope)


def _fan_stock(degree: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """So many simplices around a vertex or an edge, whose labels are the least or the greatest."""
    dimension = rng.choice(DIMENSIONS)
    hub, size = range(dimension - 1), degree + dimension
    items = [(*hub, v, v + 1) for v in range(len(hub), size - 1)]
    return growth.in_order(
        MeshWriter(rng, dimension, size, range(size)[:: rng.choice((1, -1))]), items, order
    )


def _on_edge(u: int, v: int, size: int, rng: Rng, scope: Scope) -> Instance:
    """Two simplices that share a face, which has this edge."""
    others = [w for w in dict.fromkeys((0, v - 1, 1, 2, 3, 4)) if w not in (u, v)]
    dimension = rng.choice(DIMENSIONS)
    trace = MeshWriter(rng, dimension, size, [u, v, *others])
    return growth.on_few(trace, [(*range(dimension), dimension + at) for at in (0, 1)], size, scope)


def _quantities(scope: Scope) -> Iterator[Quantity]:
    def of_size(size: int, rng: Rng) -> Instance:
        return _on_edge(rng.choice((0, size - 2)), size - 1, size, rng, scope)

    def at_vertex(v: int, rng: Rng) -> Instance:
        return _on_edge(rng.choice((rng.below(v), v + 1)), v, v + rng.between(4, 9), rng, scope)

    def of_difference(difference: int, rng: Rng) -> Instance:
        low = rng.between(1, 5)
        return _on_edge(low, low + difference, low + difference + 4, rng, scope)

    triangles, tetrahedra = (partial(_stock, dimension) for dimension in DIMENSIONS)
    yield growth.count_quantity(
        "counts of triangles", triangles, scope, 10, (_LARGE_TRIANGLES,), _MOST_SIMPLICES[2]
    )
    yield growth.count_quantity("counts of tetrahedra", tetrahedra, scope, 14, most=_MOST_SIMPLICES[3])
    yield growth.count_quantity("degrees", _fan_stock, scope, 12, most=_MOST_DEGREE)
    yield from growth.op_quantities(_any_stock, scope, cost=3)
    yield growth.slot_quantity("sizes", of_size, 5, scope, 260)
    yield growth.slot_quantity("vertices", at_vertex, 1, scope, spare=9)
    yield growth.slot_quantity("differences", of_difference, 1, scope, 130, spare=9)
    yield from high_dimensions.quantities(scope)


def _on_simplices(simplices: Sequence[Sequence[int]], rng: Rng) -> collisions.Colliding:
    items = [tuple(sorted(simplex)) for simplex in simplices]
    size = vertex_count(items)
    return MeshWriter(rng, len(items[0]) - 1, size, range(size)), items


def _colliding_faces(dimension: int, pairs: list[collisions.Pair], rng: Rng) -> collisions.Colliding:
    """Each pair is a face, with vertex 0 in three dimensions. The opposite vertices may all be one."""
    top, step = max(map(max, pairs)) + 1, rng.choice((0, 1, 1))
    shared = [0] * (dimension - 2)
    return _on_simplices([(*shared, *pair, top + step * at) for at, pair in enumerate(pairs)], rng)


def _colliding_vertices(vertices: list[int], limit: int, rng: Rng) -> collisions.Colliding:
    """A strip of simplices."""
    corners = min(rng.choice(DIMENSIONS) + 1, max(3, len(vertices) - 1))
    vertices = vertices + [v for v in range(6) if v not in vertices][: max(0, corners + 1 - len(vertices))]
    return _on_simplices([vertices[at : at + corners] for at in range(len(vertices) - corners + 1)], rng)


def _start(dimension: int, size: int) -> Start:
    simplices = list(combinations(range(size), dimension + 1))
    updates = [[name, list(simplex)] for name in ("insert", "delete") for simplex in simplices]
    finds = [["find", list(face)] for face in combinations(range(size), dimension)]
    return {"dimension": dimension, "size": size}, updates + finds


def _sources(scope: Scope) -> Iterator[Source]:
    sizes = range(0 if scope.allows("empty") else 1, 5)
    starts = [_start(dimension, size) for dimension in DIMENSIONS for size in sizes]
    where = f"on {sizes[0]} to 4 vertices, with corners in rising order"
    yield short_traces(MESH, scope, where, starts, values.exhaustive_budget(scope))
    boundary = partial(boundary_source, MESH, scope)
    for dimension, cells in ((2, "triangles"), (3, "tetrahedra")):
        families: dict[str, Builder] = {
            cells: partial(_random, _triangulated, dimension),
            f"{cells} with holes": partial(_random, _holed, dimension),
            f"crowded {cells}": partial(_random, _crowded, dimension),
            f"refined {cells}": partial(_refined, dimension),
        }
        yield from random_sources(MESH, scope, families, values.RANDOM_CASES * 2 // 5)
        yield boundary(
            f"differences in {cells}", values.sizes_around_powers(scope), partial(_of_difference, dimension)
        )
        counted = partial(_with_simplices, scripts.one_round, dimension)
        yield boundary(f"counts of {cells}", values.counts(scope), counted)
        living = partial(_with_simplices, lifetimes.lifetime, dimension)
        yield boundary(f"lifetimes of {cells}", lifetimes.counts(scope, 70 if scope.light else 1_100), living)
    yield boundary(
        "degrees",
        [count for count in values.counts(scope) if count < 100 or not scope.light],
        partial(_on_wheel, scripts.one_round),
    )
    wheels = lifetimes.counts(scope, 70 if scope.light else 1_100)
    yield boundary("lifetimes of a wheel", wheels, partial(_on_wheel, lifetimes.lifetime))
    yield from growth.sweep_sources(MESH, scope, "count of simplices", _any_stock, 2_100)
    yield from drains.drain_sources(MESH, scope, "a fan", drains.extremes_last(_fan_stock), drains.MEDIUM)
    yield from drains.drain_sources(
        MESH, scope, "a grid", drains.extremes_last(_any_stock), (_LARGEST_DRAINED,)
    )
    yield collisions.key_source(
        MESH, scope, "colliding vertices", [most_capacity(scope)], 20, _colliding_vertices
    )
    places = [partial(_colliding_faces, dimension) for dimension in DIMENSIONS]
    yield collisions.pair_source(MESH, scope, "colliding faces", places)
    parameters, ops = _start(2, 4)
    updates, queries = [op for op in ops if op[0] != "find"], [op for op in ops if op[0] == "find"]
    yield from update_order_sources(MESH, scope, "of triangles on 4 vertices", parameters, updates, queries)
    yield from high_dimensions.sources(scope)


def _on_grid(dimension: int, count: int, scattered: bool, rng: Rng) -> tuple[MeshWriter, list[Simplex]]:
    items = _grid(dimension, max(1, count))
    size = vertex_count(items)
    return MeshWriter(rng, dimension, size, rng.permutation(size) if scattered else range(size)), items


def _full(dimension: int, scattered: bool, n: int, rng: Rng) -> Instance:
    return workloads.filled(*_on_grid(dimension, n // 2, scattered, rng), n)


def _drained(n: int, rng: Rng) -> Instance:
    trace, items = _on_grid(3, workloads.drained_count(n, _KEEP_ONE_IN), False, rng)
    return workloads.drained(trace, items, shuffled(items, rng), n, _KEEP_ONE_IN)


def _restate(instance: Instance, offered: Sequence[str], rng: Rng) -> Ops:
    """Without `delete`, a face that has two simplices takes no more."""
    trace = MeshWriter(rng, instance["dimension"], instance["size"], range(instance["size"]))
    for name, corners in only_offered(instance, offered, rng):
        match name:
            case "insert":
                trace.add(tuple(sorted(corners)))
            case "delete":
                trace.remove(tuple(sorted(corners)))
            case "find":
                trace.ops.append([name, corners])
            case _:
                raise unknown_op(name)
    return trace.ops


_VERTICES = Values(dict.fromkeys(("insert", "delete", "find"), (1,)), "size")

SUPPLY = on_offered_ops(
    MESH,
    _restate,
    Supply(
        _sources,
        trace_moves(_VERTICES),
        {
            "triangles": partial(_full, 2, False),
            "tetrahedra": partial(_full, 3, False),
            "scattered": partial(_full, 3, True),
            "drained": _drained,
        },
        drafter=MeshDrafter,
        quantities=_quantities,
        optional_moves={HIGH_DIMENSIONS: high_dimensions.MOVES},
        optional_workloads={HIGH_DIMENSIONS: {f"dimension-{d}": partial(_full, d, False) for d in (4, 6)}},
    ),
)
