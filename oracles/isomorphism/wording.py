"""Phrases that the explanations share."""

from collections.abc import Sequence
from typing import NamedTuple

_SHOWN = 32


class Difference(NamedTuple):
    """What tells two graphs apart, and the vertices of a that the sentence names."""

    sentence: str
    vertices: Sequence[int] = ()


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def vertex_count(count: int) -> str:
    return counted(count, "vertex", "vertices")


def listed(vertices: Sequence[int]) -> str:
    """Long enough to show a shrunk case whole, so that a reader can check it."""
    return f"[{', '.join(map(str, vertices[:_SHOWN]))}{', ...' if len(vertices) > _SHOWN else ''}]"


def occurs(part: str, in_a: int, in_b: int) -> str:
    return f"{part} occurs {counted(in_a, 'time')} in a and {counted(in_b, 'time')} in b"


def component(name: str, vertex: int, size: int) -> str:
    return f"the component of {name}'s vertex {vertex} ({vertex_count(size)})"
