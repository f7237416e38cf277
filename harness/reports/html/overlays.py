"""What an answer says of each vertex, read from the answer's shape."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from bitwitness.model import shapes
from bitwitness.model.errors import brief
from bitwitness.model.problems.search_conventions import DISTANCE_LIST, FOREST_WITH_MINUS_ONE, PARENT_LIST

_LONGEST_BADGE = 12
_DEEPEST = 10**9


class Overlay(NamedTuple):
    levels: Mapping[int, int] | None = None
    badges: Mapping[int, str] = {}
    """A word to put beside each vertex."""


def in_one_spelling(shape: shapes.Shape, answer: Any, start: int | None) -> Any:
    """With null for each entry of a list of distances or parents that means none, so that answers compare."""
    if shape is not DISTANCE_LIST and shape is not PARENT_LIST:
        return answer
    return [
        None if entry == -1 or (shape is PARENT_LIST and entry == vertex == start) else entry
        for vertex, entry in enumerate(answer)
    ]


def _add_badge(badges: dict[int, str], vertex: int, word: str) -> None:
    if len(badges.get(vertex, "")) < _LONGEST_BADGE:
        badges[vertex] = f"{badges[vertex]},{word}" if vertex in badges else word


def _of_forest(rows: list[list[Any]], no_parent: int | None) -> Overlay:
    badges: dict[int, str] = {}
    for vertex, parent, _ in rows:
        _add_badge(badges, vertex, "root" if parent == no_parent else f"↑{brief(parent)}")
    return Overlay({vertex: max(-1, min(depth, _DEEPEST)) for vertex, _, depth in rows}, badges)


def _of_distances(distances: list[int | None]) -> Overlay:
    given = {vertex: distance for vertex, distance in enumerate(distances) if distance is not None}
    return Overlay({vertex: max(-1, min(distance, _DEEPEST)) for vertex, distance in given.items()})


def _of_parents(parents: list[int | None], start: int | None) -> Overlay:
    """A vertex has a level only if its parents lead up to the start."""
    children: dict[int, list[int]] = defaultdict(list)
    for vertex, parent in enumerate(parents):
        if parent is not None and vertex != start:
            children[parent].append(vertex)
    tree = [] if start is None else [start]
    levels = dict.fromkeys(tree, 0)
    for parent in tree:
        levels |= dict.fromkeys(children[parent], levels[parent] + 1)
        tree += children[parent]
    return Overlay(levels, {v: f"↑{brief(parent)}" for v, parent in enumerate(parents) if parent is not None})


def overlay(shape: shapes.Shape, answer: Any, start: int | None = None) -> Overlay:
    if shape is DISTANCE_LIST:
        return _of_distances(in_one_spelling(shape, answer, start))
    if shape is PARENT_LIST:
        return _of_parents(in_one_spelling(shape, answer, start), start)
    if shape is FOREST_WITH_MINUS_ONE:
        return _of_forest(answer, no_parent=-1)
    badges: dict[int, str] = {}
    add = partial(_add_badge, badges)
    match shape:
        case shapes.ListOf(shapes.ListOf(shapes.Vertex())):
            times = Counter(vertex for layer in answer for vertex in layer)
            levels = {vertex: level for level, layer in enumerate(answer) for vertex in layer}
            return Overlay(levels, {vertex: "twice" for vertex in levels if times[vertex] > 1})
        case shapes.ListOf(shapes.Row((shapes.Vertex(), shapes.Nullable(shapes.Vertex()), shapes.Integer()))):
            return _of_forest(answer, no_parent=None)
        case shapes.ListOf(shapes.Tagged() as events):
            # The first kind of event is the one that reaches a vertex.
            arrival = next(iter(events.arguments))
            for place, event in enumerate(event for event in answer if event[0] == arrival):
                add(event[1], f"#{place}")
        case shapes.ListOf(shapes.Vertex()):
            for place, vertex in enumerate(answer):
                add(vertex, f"#{place}")
        case shapes.Record(members):
            for name, member in members.items():
                is_grouped = isinstance(member, shapes.ListOf) and isinstance(member.item, shapes.ListOf)
                for number, group in enumerate(answer[name] if is_grouped else [answer[name]]):
                    for vertex in group:
                        add(vertex, f"{name[0].upper()}{number}" if is_grouped else name.removesuffix("s"))
    return Overlay(None, badges)
