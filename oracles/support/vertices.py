"""Checks that every answer made of vertices must pass."""

from array import array
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from bitwitness.model.errors import brief
from bitwitness.oracles.oracle import Broken

ABSENT = -1

# A number for each vertex.
Table: TypeAlias = "array[int]"

RULES = {
    "unknown-vertex": "every vertex named is a vertex of the graph",
    "repeated-vertex": "no vertex appears twice",
}


def require_known(vertex: int, n: int) -> None:
    if not 0 <= vertex < n:
        raise Broken("unknown-vertex", f"{brief(vertex)} is not one of the graph's {n} vertices")


def distinct(vertices: Iterable[int]) -> list[int]:
    """For the culprits of a sentence that may name one vertex twice."""
    return list(dict.fromkeys(vertices))


def absent(n: int) -> Table:
    """A table of ABSENT. It is an array, since on a large graph a list's cache misses take most time."""
    return array("i" if n < (1 << 31) else "q", [ABSENT]) * n


def positions(vertices: Sequence[int], n: int) -> Table:
    """Where each vertex stands in `vertices`, or ABSENT. Raises `Broken` if one is unknown or repeated."""
    position = absent(n)
    for index, vertex in enumerate(vertices):
        if not 0 <= vertex < n or position[vertex] != ABSENT:
            require_known(vertex, n)
            raise Broken("repeated-vertex", f"vertex {vertex} appears twice", vertices=[vertex])
        position[vertex] = index
    return position
