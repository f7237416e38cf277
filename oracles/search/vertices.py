"""Checks on a sequence of vertices that every search answer must pass."""

from collections.abc import Sequence

from bitwitness.model.errors import brief
from bitwitness.oracles.oracle import Broken

ABSENT = -1

RULES = {
    "unknown-vertex": "every vertex named is a vertex of the graph",
    "repeated-vertex": "no vertex appears twice",
}


def require_known(vertex: int, n: int) -> None:
    if not 0 <= vertex < n:
        raise Broken("unknown-vertex", f"{brief(vertex)} is not one of the graph's {n} vertices")


def positions(vertices: Sequence[int], n: int) -> list[int]:
    """Where each vertex stands in `vertices`, or ABSENT, given that none is unknown or repeated."""
    position = [ABSENT] * n
    for index, vertex in enumerate(vertices):
        if not 0 <= vertex < n or position[vertex] != ABSENT:
            require_known(vertex, n)
            raise Broken("repeated-vertex", f"vertex {vertex} appears twice")
        position[vertex] = index
    return position
