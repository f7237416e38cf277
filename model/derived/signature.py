"""A whole signature from the shapes of the fields and the answer."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from bitwitness.model import shapes, traits
from bitwitness.model.bits import Bits
from bitwitness.model.derived.values import Part, parts, place_count, present, shapes_in
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph
from bitwitness.model.graph_classes import GRAPH_CLASSES
from bitwitness.model.shapes import Record, Shape
from bitwitness.model.signature import Instance, Signature

# An instance's size is the length of its fields of the first of these kinds that it has.
_SIZED_BY: tuple[tuple[type[Shape], str], ...] = (
    (shapes.Trace, "ops"),
    (shapes.GraphShape, "vertices"),
    (shapes.ListOf, "items"),
    (shapes.BitsShape, "bits"),
)


def sized_fields(fields: Record) -> tuple[list[str], str]:
    """The fields whose length is the instance's size, and its unit. With none, it is its longest number."""
    for kind, unit in _SIZED_BY:
        if names := fields.named(kind):
            return names, unit
    return [], "bits"


def derived_signature(
    name: str, summary: str, fields: Record, answer: Shape, is_valid: Callable[[Instance], bool] | None
) -> Signature:
    def validate(instance: Instance) -> None:
        if fault := first_misfit("instance", fields, instance, instance):
            raise InputError(fault)
        if is_valid is not None and not is_valid(instance):
            raise InputError(f"the instance fails the validity test of {name}")

    names, unit = sized_fields(fields)
    size = partial(_longest, names) if names else partial(_longest_number, fields)
    graphs, bit_strings = fields.named(shapes.GraphShape), fields.named(shapes.BitsShape)
    measures: dict[str, Callable[[Instance], int]] = {}
    other_sizes: dict[str, Callable[[Instance], int]] = {}
    if graphs:
        measures["m"] = other_sizes["adjacency entries"] = partial(_most_entries, graphs)
    if bit_strings:
        measures["N"] = partial(_longest, bit_strings)
    for kind, other_unit in _SIZED_BY:
        if other_unit != unit and (others := [each for each in fields.named(kind) if each not in names]):
            other_sizes[other_unit] = partial(_longest, others)
    return Signature(
        name=name,
        summary=summary,
        fields=fields,
        answer=answer,
        validate=validate,
        size=size,
        unit=unit,
        weight=lambda instance: (size(instance), *_items_and_magnitude(fields, instance)),
        traits=_traits(fields, size),
        measures=measures,
        other_sizes=other_sizes,
        # Nothing says that the problem is easy.
        may_backtrack=True,
    )


def _longest(names: Sequence[str], instance: Instance) -> int:
    return max(place_count(instance[name]) for name in names)


def _most_entries(graphs: Sequence[str], instance: Instance) -> int:
    return max(int(instance[name].entries) for name in graphs)


def _longest_number(fields: Record, instance: Instance) -> int:
    return max(
        (part.value.bit_length() for part in parts(fields, instance) if type(part.value) is int), default=0
    )


def _traits(fields: Record, size: Callable[[Instance], int]) -> dict[str, Callable[[Instance], bool]]:
    found: dict[str, Callable[[Instance], bool]] = {}
    if graphs := fields.named(shapes.GraphShape):
        found |= traits.of_graphs(*graphs)
        found["disconnected"] = lambda instance: any(
            traits.is_disconnected(instance[name]) for name in graphs
        )
    found["empty"] = lambda instance: size(instance) == 0
    ends = [
        end
        for each in shapes_in(fields)
        if isinstance(each, shapes.Integer)
        for end in (each.least, each.most)
    ]
    if any(abs(end or 0) >= traits.HUGE for end in ends):
        found["huge"] = lambda instance: _longest_number(fields, instance) >= traits.HUGE.bit_length()
    return found


def _items_and_magnitude(fields: Record, instance: Instance) -> tuple[int, int]:
    items = magnitude = 0
    for part in parts(fields, instance):
        value = part.value
        items += value is not None
        if isinstance(value, Graph):
            items += value.n + value.entries
            magnitude += sum(row != sorted(row) for row in value.adj) + sum(
                u + 2 * v for u, v in value.edges()
            )
        elif isinstance(value, Bits):
            items += len(value)
            magnitude += str(value).count("1")
        elif isinstance(value, int):
            magnitude += 2 * abs(value) + (value < 0)
        elif isinstance(choice := present(part.shape), shapes.Choice) and value is not None:
            magnitude += choice.words.index(value)
    return items, magnitude


def first_misfit(
    root: str, shape: Shape, value: Any, instance: Instance, *, ranges: bool = True
) -> str | None:
    """A sentence on the first part of a well-typed value that is outside its class or range, if one is."""
    for part in parts(shape, value):
        if part.value is not None and (reason := _misfit(part, instance, ranges)):
            place = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in part.path)
            return f"{root}{place} {reason}"
    return None


def _misfit(part: Part, instance: Instance, ranges: bool) -> str | None:
    shape, value = present(part.shape), part.value
    if isinstance(shape, shapes.Index):
        count = place_count(instance[shape.of]) + shape.past_end
        if not 0 <= value < count:
            noun = "vertices" if isinstance(shape, shapes.Vertex) else "places"
            return f"is {brief(value)}, but {shape.of} has {count:,} {noun}, from 0"
    elif isinstance(shape, shapes.Integer) and ranges:
        if shape.least is not None and value < shape.least:
            return f"is {brief(value)}, but must be at least {shape.least}"
        if shape.most is not None and value > shape.most:
            return f"is {brief(value)}, but must be at most {shape.most}"
    elif isinstance(shape, shapes.GraphShape) and (reason := GRAPH_CLASSES[shape.kind].objection(value)):
        return f"is not {GRAPH_CLASSES[shape.kind].noun}: {reason}"
    return None
