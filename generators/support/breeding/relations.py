"""Metamorphic relations: the same question, put differently."""

from collections.abc import Callable

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model.graph import Graph, trusted_graph
from bitwitness.model.signature import Instance

# For each graph field, the fields that name its vertices.
VERTEX_FIELDS = {"graph": ("source", "root", "roots"), "a": ("root_a",), "b": ("root_b",)}
_PARTNER = {"a": "b", "b": "a", "root_a": "root_b", "root_b": "root_a"}


def _relabelled(instance: Instance, rng: Rng) -> Instance | None:
    fields = [field for field in VERTEX_FIELDS if field in instance]
    if not fields:
        return None
    field = rng.choice(fields)
    order = rng.permutation(instance[field].n)
    number = {old: new for new, old in enumerate(order)}
    changed = {**instance, field: induced(instance[field], order)}
    for name in VERTEX_FIELDS[field]:
        if name in instance:
            old = instance[name]
            changed[name] = [number[v] for v in old] if isinstance(old, list) else number[old]
    return changed


def _reversed_lists(instance: Instance, rng: Rng) -> Instance | None:
    changed = {
        name: trusted_graph([row[::-1] for row in value.adj], value.directed, value.colors)
        for name, value in instance.items()
        if isinstance(value, Graph)
    }
    if "values" in instance:
        changed["values"] = instance["values"][::-1]
    return instance | changed if changed else None


def _swapped(instance: Instance, rng: Rng) -> Instance | None:
    return {name: instance[_PARTNER[name]] for name in instance} if "a" in instance else None


# Each gives None where it does not apply.
RELATIONS: dict[str, Callable[[Instance, Rng], Instance | None]] = {
    "relabelled": _relabelled,
    "reversed": _reversed_lists,
    "swapped": _swapped,
}
