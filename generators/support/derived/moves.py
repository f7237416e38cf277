"""Shrink moves for any shapes: drop places, drop edges, and simplify one value at a time."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

from bitwitness.generators.supply import Move
from bitwitness.generators.support.derived import arcs
from bitwitness.generators.support.derived.exhaustive import nearest_to_zero
from bitwitness.generators.support.derived.graphs import depth_first_order
from bitwitness.generators.support.graphs import moves as graph_moves
from bitwitness.model import shapes
from bitwitness.model.bits import Bits
from bitwitness.model.derived.values import (
    Part,
    parts,
    place_count,
    present,
    renumbered,
    shapes_in,
    with_part,
)
from bitwitness.model.graph import Graph
from bitwitness.model.shapes import Record
from bitwitness.model.signature import Instance
from bitwitness.model.traits import underlying

# Moves on single values are worth their cost on instances that someone will read.
_READABLE_PARTS = 200
_READABLE_VERTICES = 12

# Makes one simpler instance. Listing edits is cheap, and only the chosen one is carried out.
Edit = Callable[[], Instance | None]


def one_of(edits: Callable[[Instance], Iterator[Edit]]) -> Move:
    """A move that tries each edit in turn. They are listed once for each instance."""
    latest: Instance | None = None
    listed: list[Edit] = []

    def edits_of(instance: Instance) -> list[Edit]:
        nonlocal latest, listed
        if instance is not latest:
            latest, listed = instance, list(edits(instance))
        return listed

    return Move(
        lambda instance: len(edits_of(instance)),
        lambda instance, start, stop: edits_of(instance)[start](),
        one_at_a_time=True,
    )


def derived_moves(fields: Record) -> list[Move]:
    indexed = {each.of for each in shapes_in(fields) if isinstance(each, shapes.Index)}
    with_places = fields.named(shapes.GraphShape, shapes.ListOf, shapes.BitsShape)
    moves = []
    for name in with_places:
        count = partial(_places, name)
        moves += [Move(count, partial(_drop_last, fields, name)), Move(count, partial(_drop, fields, [name]))]
        if len(with_places) > 1:
            moves.append(Move(count, partial(_drop_alike, fields, with_places, name)))
    for name in fields.named(shapes.GraphShape):
        moves += [
            *(
                Move(partial(_places, name), partial(_drop_along_search, fields, name, step))
                for step in (-1, 1)
            ),
            Move(partial(_places, name), partial(_contract, fields, name)),
            Move(partial(_edge_count, name), partial(_drop_edges, name)),
            Move(partial(_places, name), partial(_sort_lists, name)),
            one_of(partial(_relabellings, fields, name)),
        ]
        if arcs.nested_lists(fields):
            moves += [
                Move(partial(_places, name), partial(_drop_with_arc_values, fields, with_places, name)),
                Move(partial(_edge_count, name), partial(_drop_edges_with_values, fields, name)),
            ]
    moves += [Move(partial(_places, name), partial(_flatten, fields, name)) for name in with_places]
    moves += [
        one_of(partial(_fewer_slots, fields, name))
        for name in fields.named(shapes.Integer)
        if name in indexed
    ]
    last = (_renamings, _simplifications, _tighter_limits)
    return [*moves, *(one_of(partial(edits, fields)) for edits in last)]


def _places(name: str, instance: Instance) -> int:
    return place_count(instance[name])


def _edge_count(name: str, instance: Instance) -> int:
    return graph_moves.edge_count(instance[name])


def _drop(fields: Record, names: Sequence[str], instance: Instance, start: int, stop: int) -> Instance:
    """Take a run of places out of each of these fields, and renumber what refers to them."""

    def new_place(old: int) -> int | None:
        return old if old < start else None if old < stop else old - (stop - start)

    for name in names:
        instance = {**instance, name: _without_run(instance[name], start, stop)}
    for name in names:
        instance = renumbered(fields, instance, name, new_place, cut=start)
    return instance


def _without_run(value: Any, start: int, stop: int) -> Any:
    if isinstance(value, Graph):
        return graph_moves.induced(value, [*range(start), *range(stop, value.n)])
    if isinstance(value, Bits):
        return Bits(str(value)[:start] + str(value)[stop:])
    return value - (stop - start) if isinstance(value, int) else value[:start] + value[stop:]


def _drop_last(fields: Record, name: str, instance: Instance, start: int, stop: int) -> Instance:
    count = _places(name, instance)
    return _drop(fields, [name], instance, count - stop, count - start)


def _drop_alike(
    fields: Record, names: Sequence[str], name: str, instance: Instance, start: int, stop: int
) -> Instance:
    """From all the fields of one length at once, which may hold a value for each vertex or item."""
    alike = [other for other in names if _places(other, instance) == _places(name, instance)]
    return _drop(fields, alike, instance, start, stop)


def _fewer_slots(fields: Record, name: str, instance: Instance) -> Iterator[Edit]:
    """For a number that counts places: close the gaps between those that are used."""
    indices = (part for part in islice(parts(fields, instance), _READABLE_PARTS) if part.value is not None)
    used = {part.value for part in indices if getattr(present(part.shape), "of", None) == name}
    start = 0
    for place in sorted(used):
        for fewer in _lower(place - start, 0):
            yield partial(_drop, fields, [name], instance, start + fewer, place)
        start = place + 1


def _drop_along_search(
    fields: Record, name: str, step: int, instance: Instance, start: int, stop: int
) -> Instance:
    """Vertices that a search meets one after another, which shortens a path however it is labelled."""
    order = depth_first_order(underlying(instance[name]))[::step]
    kept = sorted(order[:start] + order[stop:])
    new_place = {old: new for new, old in enumerate(kept)}
    return {
        **renumbered(fields, instance, name, new_place.get),
        name: graph_moves.induced(instance[name], kept),
    }


def _contract(fields: Record, name: str, instance: Instance, start: int, stop: int) -> Instance:
    """Hand a run of vertices' edges to their neighbours before they go, which keeps a graph connected."""
    graph: Graph = instance[name]
    neighbours = [out + into for out, into in zip(graph.adj, graph.in_adj, strict=True)]
    host: dict[int, int] = {}
    reached = [*range(start), *range(stop, graph.n)]
    for u in reached:
        for v in neighbours[u]:
            if start <= v < stop and v not in host:
                host[v] = host.get(u, u)
                reached.append(v)
    return _drop(fields, [name], {**instance, name: graph_moves.merged(graph, host)}, start, stop)


def _drop_edges(name: str, instance: Instance, start: int, stop: int) -> Instance:
    return {**instance, name: graph_moves.without_edges(instance[name], range(start, stop))}


def _drop_edges_with_values(fields: Record, name: str, instance: Instance, start: int, stop: int) -> Instance:
    return arcs.without_edges(fields, name, instance, set(arcs.distinct_edges(instance[name])[start:stop]))


def _drop_with_arc_values(
    fields: Record, names: Sequence[str], name: str, instance: Instance, start: int, stop: int
) -> Instance:
    run = range(start, stop)
    gone = {edge for edge in arcs.distinct_edges(instance[name]) if edge[0] in run or edge[1] in run}
    return _drop_alike(fields, names, name, arcs.without_edges(fields, name, instance, gone), start, stop)


def _sort_lists(name: str, instance: Instance, start: int, stop: int) -> Instance:
    return {**instance, name: graph_moves.with_sorted_lists(instance[name], range(start, stop))}


def _relabellings(fields: Record, name: str, instance: Instance) -> Iterator[Edit]:
    def swapped(u: int, v: int) -> Instance:
        order = list(range(n))
        order[u], order[v] = v, u
        moved: Instance = renumbered(fields, instance, name, order.__getitem__)
        return {**moved, name: graph_moves.induced(instance[name], order)}

    n = _places(name, instance)
    return (partial(swapped, u, v) for u in range(n if n <= _READABLE_VERTICES else 0) for v in range(u))


def _flatten(fields: Record, name: str, instance: Instance, start: int, stop: int) -> Instance | None:
    """Make a run of bits or numbers as simple as can be, for a fault that needs only the length."""
    shape, value = fields.fields[name], instance[name]
    if isinstance(value, Bits):
        return {**instance, name: Bits(str(value)[:start] + "0" * (stop - start) + str(value)[stop:])}
    if isinstance(shape, shapes.ListOf) and isinstance(shape.item, shapes.Integer):
        return {
            **instance,
            name: value[:start] + nearest_to_zero(shape.item, 1) * (stop - start) + value[stop:],
        }
    return None


def _lower(number: int, goal: int) -> list[int]:
    """The goal, then steps towards it by falling powers of two, which bisects."""
    distance, sign = abs(number - goal), 1 if number > goal else -1
    return (
        [goal, *(number - sign * (1 << k) for k in reversed(range(distance.bit_length())))]
        if distance
        else []
    )


def _simpler(part: Part) -> list[Any]:
    shape, value = present(part.shape), part.value
    simpler: list[Any] = [None] if isinstance(part.shape, shapes.Nullable) and value is not None else []
    if isinstance(value, bool):
        simpler += [False] * value
    elif isinstance(shape, shapes.Integer) and value is not None:
        simpler += [*_lower(value, nearest_to_zero(shape, 1)[0]), *([-value] if value < 0 else [])]
    elif isinstance(shape, shapes.Choice) and value is not None:
        simpler += shape.words[: shape.words.index(value)]
    elif len(part.path) > 1 and (isinstance(value, Bits) or (value and isinstance(shape, shapes.ListOf))):
        # Fields have moves of their own, and these are the lists and strings inside them.
        runs = [(0, len(value) - fewer) for fewer in _lower(len(value), 0)]
        runs += [(fewer, len(value)) for fewer in _lower(len(value), 0)]
        runs += [(at, at + 1) for at in range(min(len(value), _READABLE_VERTICES))]
        simpler += [_without_run(value, start, stop) for start, stop in runs]
    return simpler


def _simplifications(fields: Record, instance: Instance) -> Iterator[Edit]:
    for part in islice(parts(fields, instance), _READABLE_PARTS):
        for simpler in _simpler(part):
            yield partial(with_part, instance, part.path, simpler)


def _tighter_limits(fields: Record, instance: Instance) -> Iterator[Edit]:
    """Lower a number by one as an item goes, since it may be a capacity that the items must fill."""
    for number in fields.named(shapes.Integer):
        lowered = {**instance, number: instance[number] - 1}
        for name in fields.named(shapes.ListOf, shapes.BitsShape) if instance[number] > 0 else ():
            for at in range(min(_places(name, instance), _READABLE_PARTS)):
                yield partial(_drop, fields, [name], lowered, at, at + 1)


def _renamings(fields: Record, instance: Instance) -> Iterator[Edit]:
    """Lower all the copies of a number together, since ops interact through equal arguments."""

    def renamed(copies: list[Part], simpler: int) -> Instance:
        result = instance
        for copy in copies:
            result = with_part(result, copy.path, simpler)
        return result

    by_value: dict[int, list[Part]] = {}
    for part in islice(parts(fields, instance), _READABLE_PARTS):
        if type(part.value) is int:
            by_value.setdefault(part.value, []).append(part)
    for copies in by_value.values():
        for simpler in _simpler(copies[0]) if len(copies) > 1 else ():
            if simpler is not None:
                yield partial(renamed, copies, simpler)
