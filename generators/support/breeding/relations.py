"""Metamorphic relations: the same question, put differently."""

from collections.abc import Callable

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model import shapes
from bitwitness.model.derived.values import renumbered
from bitwitness.model.graph import trusted_graph
from bitwitness.model.shapes import Record
from bitwitness.model.signature import Instance


def _relabelled(fields: Record, instance: Instance, rng: Rng) -> Instance | None:
    for name, shape in fields.fields.items():
        if shapes.is_graph_list(shape) and instance[name]:
            return {**instance, name: [induced(each, rng.permutation(each.n)) for each in instance[name]]}
    graphs = fields.named(shapes.GraphShape)
    if not graphs:
        return None
    name = rng.choice(graphs)
    order = rng.permutation(instance[name].n)
    number = {old: new for new, old in enumerate(order)}
    return {**renumbered(fields, instance, name, number.get), name: induced(instance[name], order)}


def _reversed_lists(fields: Record, instance: Instance, rng: Rng) -> Instance | None:
    """Adjacency lists, and sequences of numbers. A structure's parameters are left alone."""
    changed: Instance = {}
    for name, shape in fields.fields.items():
        value = instance[name]
        if isinstance(shape, shapes.GraphShape):
            changed[name] = trusted_graph([row[::-1] for row in value.adj], value.directed, value.colors)
        elif type(shape) is shapes.ListOf and not fields.named(shapes.Trace):
            changed[name] = value[::-1]
    return instance | changed if changed else None


def _swapped(fields: Record, instance: Instance, rng: Rng) -> Instance | None:
    """Two graphs change places, with the vertices that other fields name in them."""
    graphs = fields.named(shapes.GraphShape)
    if len(graphs) != 2:
        return None
    first, second = (
        [graph, *(name for name, shape in fields.fields.items() if shape == shapes.Vertex(of=graph))]
        for graph in graphs
    )
    partner = dict(zip(first + second, second + first, strict=True)) if len(first) == len(second) else {}
    return {name: instance[partner.get(name, name)] for name in instance} if partner else None


# Each gives None where it does not apply.
RELATIONS: dict[str, Callable[[Record, Instance, Rng], Instance | None]] = {
    "relabelled": _relabelled,
    "reversed": _reversed_lists,
    "swapped": _swapped,
}
