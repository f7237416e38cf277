"""What an answer says of each vertex, read from the answer's shape."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from bitwitness.model import shapes
from bitwitness.model.errors import brief

_LONGEST_BADGE = 12


class Overlay(NamedTuple):
    levels: Mapping[int, int] | None = None
    badges: Mapping[int, str] = {}
    """A word to put beside each vertex."""


def overlay(shape: shapes.Shape, answer: Any) -> Overlay:
    badges: dict[int, str] = {}

    def add(vertex: int, word: str) -> None:
        if len(badges.get(vertex, "")) < _LONGEST_BADGE:
            badges[vertex] = f"{badges[vertex]},{word}" if vertex in badges else word

    match shape:
        case shapes.ListOf(shapes.ListOf(shapes.Vertex())):
            times = Counter(vertex for layer in answer for vertex in layer)
            levels = {vertex: level for level, layer in enumerate(answer) for vertex in layer}
            return Overlay(levels, {vertex: "twice" for vertex in levels if times[vertex] > 1})
        case shapes.ListOf(shapes.Row((shapes.Vertex(), shapes.Nullable(shapes.Vertex()), shapes.Integer()))):
            for vertex, parent, _ in answer:
                add(vertex, "root" if parent is None else f"↑{brief(parent)}")
            return Overlay({vertex: max(-1, min(depth, 10**9)) for vertex, _, depth in answer}, badges)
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
