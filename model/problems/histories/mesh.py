"""The contents of a mesh, op by op."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from bitwitness.model.problems.contents import Contents
from bitwitness.model.problems.traces import invalid_op, require_below, unknown_op
from bitwitness.model.signature import Instance


def _sorted_corners(index: int, op: list[Any], wanted: int, instance: Instance) -> tuple[int, ...]:
    name, corners = op
    if len(corners) != wanted or len(set(corners)) != wanted:
        reason = f"{name} takes {wanted} different vertices in {instance['dimension']} dimensions"
        raise invalid_op(index, op, reason)
    require_below(index, op, corners, "size", instance["size"])
    return tuple(sorted(corners))


def mesh_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 8.1: the content is the sum of log|a - b| over the edges.

    The entries are the faces, and the spans are the same sum over each face's widest edge.
    The theorem stops at three dimensions. Above that, section 8's bound is the dimension times the spans.
    """
    dimension = instance["dimension"]
    simplices: set[tuple[int, ...]] = set()
    on_face: Counter[tuple[int, ...]] = Counter()
    on_edge: Counter[tuple[int, int]] = Counter()
    faces = content = spans = 0
    yield Contents()
    for index, op in enumerate(instance["ops"]):
        match op[0]:
            case "insert":
                corners = _sorted_corners(index, op, dimension + 1, instance)
                if corners in simplices:
                    continue
                simplices.add(corners)
                sign = 1
            case "delete":
                corners = _sorted_corners(index, op, dimension + 1, instance)
                if corners not in simplices:
                    continue
                simplices.remove(corners)
                sign = -1
            case "find":
                _sorted_corners(index, op, dimension, instance)
                continue
            case _:
                raise unknown_op(op[0])
        # A face or an edge comes with its first simplex and goes with its last.
        count_at_change = 1 if sign > 0 else 0
        for face in combinations(corners, dimension):
            on_face[face] += sign
            if on_face[face] > 2:
                raise invalid_op(index, op, f"it would be a third simplex on the face {list(face)}")
            if on_face[face] == count_at_change:
                faces += sign
                spans += sign * (face[-1] - face[0]).bit_length()
        if dimension > 3:
            yield Contents(faces, dimension * spans, spans)
            continue
        for a, b in combinations(corners, 2):
            on_edge[a, b] += sign
            if on_edge[a, b] == count_at_change:
                content += sign * (b - a).bit_length()
        yield Contents(faces, content, spans)
