"""Checks that every answer made of vertices must pass."""

from array import array
from collections.abc import Sequence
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


def absent(n: int) -> Table:
    """Unboxed, since on a large graph the time goes in cache misses."""
    return array("i" if n < 1 << 31 else "q", [ABSENT]) * n


def positions(vertices: Sequence[int], n: int) -> Table:
    """Where each vertex stands in `vertices`, or ABSENT, given that none is unknown or repeated."""
    position = absent(n)
    for index, vertex in enumerate(vertices):
        if not 0 <= vertex < n or position[vertex] != ABSENT:
            require_known(vertex, n)
            raise Broken("repeated-vertex", f"vertex {vertex} appears twice")
        position[vertex] = index
    return position
