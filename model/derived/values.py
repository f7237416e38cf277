"""Walks and rebuilds a loaded value along its shape. The depth is the shape's, whatever the value's size."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from bitwitness.model import shapes
from bitwitness.model.graph import Graph
from bitwitness.model.shapes import Shape

# The field names and list indices that lead from an instance to one of its parts.
Path = tuple[Any, ...]


class Part(NamedTuple):
    path: Path
    shape: Shape
    value: Any


def children(shape: Shape, value: Any) -> Iterator[tuple[Any, Shape, Any]]:
    """The key, shape and value of each part directly inside a value."""
    match shape:
        case shapes.Nullable(inner):
            return iter(()) if value is None else children(inner, value)
        case shapes.ListOf(item):
            return ((index, item, each) for index, each in enumerate(value))
        case shapes.Row(items):
            return ((index, item, value[index]) for index, item in enumerate(items))
        case shapes.Tagged():
            return ((index, item, value[index]) for index, item in enumerate(shape.arguments[value[0]], 1))
        case shapes.Record(fields):
            return ((name, field, value[name]) for name, field in fields.items() if name in value)
    return iter(())


def parts(shape: Shape, value: Any) -> Iterator[Part]:
    """The value and everything in it, outermost first."""
    waiting = deque([Part((), shape, value)])
    while waiting:
        part = waiting.popleft()
        yield part
        waiting.extend(Part((*part.path, key), *child) for key, *child in children(part.shape, part.value))


def present(shape: Shape) -> Shape:
    """The shape of a value that is not null."""
    return shape.inner if isinstance(shape, shapes.Nullable) else shape


def shapes_in(shape: Shape) -> Iterator[Shape]:
    """The shape and every shape in it."""
    yield shape
    inner: list[Shape] = []
    match shape:
        case shapes.Nullable(item) | shapes.ListOf(item):
            inner = [item]
        case shapes.Row(items):
            inner = list(items)
        case shapes.Tagged():
            inner = [item for items in shape.arguments.values() for item in items]
        case shapes.Record(members) | shapes.Results(members):
            inner = list(members.values())
    for each in inner:
        yield from shapes_in(each)


def with_part(whole: Any, path: Path, new: Any) -> Any:
    """A copy in which only the containers on the path are new."""
    if not path:
        return new
    copy = whole.copy()
    copy[path[0]] = with_part(whole[path[0]], path[1:], new)
    return copy


def place_count(value: Any) -> int:
    """How many places an index into this field has: vertices, items, bits, or the number itself."""
    return value.n if isinstance(value, Graph) else value if isinstance(value, int) else len(value)


class _Gone(Exception):
    """A value names a place that no longer exists."""


def renumbered(
    shape: Shape, value: Any, field: str, new_place: Callable[[int], int | None], cut: int = 0
) -> Any:
    """The value with its indices into `field` renumbered.

    An index whose place is gone takes the nearest list item round it away, or else becomes 0.
    One that may be past the end is a boundary between places, and moves to the `cut` where they went.
    """
    if not any(isinstance(each, shapes.Index) and each.of == field for each in shapes_in(shape)):
        return value

    def rebuilt(shape: Shape, value: Any, is_in_list: bool) -> Any:
        shape = present(shape)
        if isinstance(shape, shapes.Index) and shape.of == field and value is not None:
            place = new_place(value)
            if place is None and shape.past_end:
                return cut
            if place is None and is_in_list:
                raise _Gone
            return place or 0
        if not isinstance(value, list | dict):
            return value
        if isinstance(shape, shapes.ListOf):
            kept = []
            for item in value:
                try:
                    kept.append(rebuilt(shape.item, item, True))
                except _Gone:
                    continue
            return kept
        copy = value.copy()
        for key, child_shape, child in children(shape, value):
            copy[key] = rebuilt(child_shape, child, is_in_list)
        return copy

    return rebuilt(shape, value, False)
