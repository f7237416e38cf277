"""Follows a dictionary problem's ops: refuses the first invalid one, and measures what is stored."""

from collections import Counter, deque
from collections.abc import Callable, Iterator
from itertools import combinations
from math import log2
from typing import Any, NamedTuple

from bitwitness.model.problems.traces import invalid_op
from bitwitness.model.signature import Instance


class Contents(NamedTuple):
    """What a structure holds at one moment. `content` is the sum that its theorem's bound is linear in.

    A logarithm of a difference is its bit length, so that a difference of 1 is not free.
    """

    entries: int = 0
    content: float = 0
    spans: int = 0
    """For trees and meshes: the label differences that the theorem argues away."""


# The contents at the start, and after each update.
History = Callable[[Instance], Iterator[Contents]]
Formula = Callable[[Contents, Instance], float]


def at_peak(history: History, formula: Formula) -> Callable[..., float]:
    """A bound on the whole run, from one that holds at each moment."""
    return lambda **instance: max(formula(contents, instance) for contents in history(instance))


def at_end(history: History, formula: Formula) -> Callable[..., float]:
    return lambda **instance: formula(deque(history(instance), maxlen=1)[0], instance)


def _require_below(index: int, op: list[Any], values: list[int], field: str, limit: int) -> None:
    if not all(0 <= value < limit for value in values):
        raise invalid_op(index, op, f"the {field} is {limit}, and numbering starts at 0")


def array_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 3.2: the strings' total bits. The entries are the strings that are not empty."""
    lengths: dict[int, int] = {}
    entries = total = 0
    yield Contents()
    for index, op in enumerate(instance["ops"]):
        _require_below(index, op, op[1:2], "size", instance["size"])
        if op[0] == "set":
            old, new = lengths.get(op[1], 0), len(op[2])
            lengths[op[1]] = new
            entries, total = entries + bool(new) - bool(old), total + new - old
            yield Contents(entries, total)


def dictionary_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 4.1: m + 3n - n·log2(n), for n entries of m bits in all."""
    lengths: dict[str, int] = {}
    total = 0
    yield Contents()
    for op in instance["ops"]:
        if op[0] != "get":
            total -= lengths.pop(op[1], 0)
            if op[0] == "put":
                lengths[op[1]] = len(op[1]) + len(op[2])
                total += lengths[op[1]]
            n = len(lengths)
            yield Contents(n, total + n * (3 - log2(n or 1)))


def graph_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 5.1: the sum of log|u - v| over the arcs."""
    arcs: set[tuple[int, int]] = set()
    total = 0
    yield Contents()
    for index, op in enumerate(instance["ops"]):
        _require_below(index, op, op[1:], "size", instance["size"])
        if len(op) == 3 and op[1] == op[2]:
            raise invalid_op(index, op, "the two ends must differ")
        if op[0] in ("add", "delete") and ((op[1], op[2]) in arcs) == (op[0] == "delete"):
            arcs ^= {(op[1], op[2])}
            total += (op[1] - op[2]).bit_length() * (1 if op[0] == "add" else -1)
            yield Contents(len(arcs), total)


def ordered_set_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 6.2: n·log2((n + m) / n), for n members of a universe of m."""
    members: set[int] = set()
    universe = instance["universe"]
    yield Contents()
    for index, op in enumerate(instance["ops"]):
        _require_below(index, op, op[1:], "universe", universe)
        if op[0] == "finger" and op[1] not in members:
            raise invalid_op(index, op, f"the finger {op[1]} is no member")
        if op[0] in ("insert", "delete"):
            (members.add if op[0] == "insert" else members.discard)(op[1])
            n = len(members)
            yield Contents(n, n * log2(1 + universe / (n or 1)))


def tree_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 7.3: the sum of log2(1 + slots) over each node's parent. Spans: of log|parent - node|."""
    slots, root = instance["slots"], instance["root"]
    place: dict[int, tuple[int, int]] = {}
    occupant: dict[tuple[int, int], int] = {}
    children: Counter[int] = Counter()
    content, spans = 0.0, 0
    yield Contents(1)
    for index, op in enumerate(instance["ops"]):
        _require_below(index, op, op[1::2], "number of labels", len(slots))
        if len(op) > 2 and not 0 <= op[2] < slots[op[1]]:
            raise invalid_op(index, op, f"node {op[1]} has {slots[op[1]]} slot(s), from 0")
        if op[0] == "attach" and place.get(op[3]) != (op[1], op[2]):
            parent, slot, node, sign = op[1], op[2], op[3], 1
            if parent != root and parent not in place:
                raise invalid_op(index, op, f"node {parent} is not in the tree")
            if (parent, slot) in occupant:
                raise invalid_op(index, op, f"that slot is occupied by node {occupant[parent, slot]}")
            if node == root or node in place:
                raise invalid_op(index, op, f"node {node} is in the tree already")
            place[node], occupant[parent, slot] = (parent, slot), node
        elif op[0] == "detach" and (op[1] == root or op[1] in place):
            node, sign = op[1], -1
            if node == root or children[node]:
                raise invalid_op(index, op, f"node {node} is {'the root' if node == root else 'not a leaf'}")
            parent, slot = place.pop(node)
            del occupant[parent, slot]
        else:
            continue
        children[parent] += sign
        content = max(0.0, content + sign * log2(1 + slots[parent]))
        spans += sign * (parent - node).bit_length()
        yield Contents(1 + len(place), content, spans)


def mesh_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 8.1: the sum of log|a - b| over the edges. Entries: the faces. Spans: of their widest edges."""
    dimension = instance["dimension"]
    simplices: set[tuple[int, ...]] = set()
    on_face: Counter[tuple[int, ...]] = Counter()
    on_edge: Counter[tuple[int, int]] = Counter()
    faces = content = spans = 0
    yield Contents()
    for index, op in enumerate(instance["ops"]):
        corners, wanted = tuple(sorted(op[1])), dimension + (op[0] != "find")
        if len(corners) != wanted or len(set(corners)) != wanted:
            raise invalid_op(
                index, op, f"{op[0]} takes {wanted} different vertices in {dimension} dimensions"
            )
        _require_below(index, op, op[1], "size", instance["size"])
        if op[0] == "find" or (corners in simplices) == (op[0] == "insert"):
            continue
        simplices ^= {corners}
        sign = 1 if op[0] == "insert" else -1
        # A face or an edge comes with its first simplex and goes with its last.
        for face in combinations(corners, dimension):
            on_face[face] += sign
            if on_face[face] > 2:
                raise invalid_op(index, op, f"it would be a third simplex on the face {list(face)}")
            if on_face[face] == (sign > 0):
                faces, spans = faces + sign, spans + sign * (face[-1] - face[0]).bit_length()
        for a, b in combinations(corners, 2):
            on_edge[a, b] += sign
            if on_edge[a, b] == (sign > 0):
                content += sign * (b - a).bit_length()
        yield Contents(faces, content, spans)
