"""Plain models of the six dictionary problems. They are given valid ops only."""

from collections import defaultdict

from sortedcontainers import SortedSet

from bitwitness.model.problems import dictionaries
from bitwitness.oracles.support.traces import InAnyOrder, trace_oracle


class _StringArray:
    def __init__(self, size: int) -> None:
        self._written: dict[int, str] = {}

    def set(self, index: int, bits: str) -> None:
        self._written[index] = bits

    def get(self, index: int) -> str:
        return self._written.get(index, "")


class _Dictionary:
    def __init__(self) -> None:
        self._data: dict[str, str] = {}

    def put(self, key: str, data: str) -> None:
        self._data[key] = data

    def get(self, key: str) -> str | None:
        return self._data.get(key)

    def delete(self, key: str) -> None:
        self._data.pop(key, None)


class _Digraph:
    """Each vertex's targets are linked both ways in a ring, which None closes."""

    def __init__(self, size: int) -> None:
        self._older: defaultdict[int, dict[int | None, int | None]] = defaultdict(lambda: {None: None})
        self._newer: defaultdict[int, dict[int | None, int | None]] = defaultdict(lambda: {None: None})

    def _link(self, u: int, newer: int | None, older: int | None) -> None:
        self._older[u][newer], self._newer[u][older] = older, newer

    def add(self, u: int, v: int) -> None:
        if not self.adjacent(u, v):
            self._link(u, v, self.first(u))
            self._link(u, None, v)

    def delete(self, u: int, v: int) -> None:
        if self.adjacent(u, v):
            self._link(u, self._newer[u].pop(v), self._older[u].pop(v))

    def adjacent(self, u: int, v: int) -> bool:
        return v in self._older[u]

    def neighbors(self, u: int) -> list[int]:
        older, targets = self._older[u], []
        v = older[None]
        while v is not None:
            targets.append(v)
            v = older[v]
        return targets

    def first(self, u: int) -> int | None:
        return self._older[u][None]

    def next(self, u: int, v: int) -> int | None:
        return self._older[u][v]


class _OrderedSet:
    def __init__(self, universe: int) -> None:
        self._members = SortedSet()
        self._data: dict[int, str] = {}

    def insert(self, x: int) -> None:
        self._members.add(x)

    def delete(self, x: int) -> None:
        self._members.discard(x)
        self._data.pop(x, None)

    def put(self, x: int, bits: str) -> None:
        self._data[x] = bits

    def get(self, x: int) -> str | None:
        return self._data.get(x, "") if x in self._members else None

    def contains(self, x: int) -> bool:
        return x in self._members

    def next(self, x: int) -> int | None:
        return next(self._members.irange(minimum=x + 1), None)

    def finger(self, finger: int, x: int) -> int | None:
        return self.next(x)

    def prev(self, x: int) -> int | None:
        return next(self._members.irange(maximum=x - 1, reverse=True), None)

    def size(self) -> int:
        return len(self._members)

    def rank(self, x: int) -> int:
        return int(self._members.bisect_left(x))

    def select(self, k: int) -> int | None:
        return self._members[k - 1] if k <= len(self._members) else None


class _CardinalTree:
    """A slot remembers the last node put in it. That node is its child only if it has not moved since."""

    def __init__(self, slots: list[int], root: int) -> None:
        self._place: dict[int, tuple[int, int]] = {}
        self._last: dict[tuple[int, int], int] = {}
        self._data = {root: ""}

    def attach(self, parent: int, slot: int, node: int) -> None:
        self._place[node], self._last[parent, slot] = (parent, slot), node
        self._data.setdefault(node, "")

    def detach(self, node: int) -> None:
        self._place.pop(node, None)
        self._data.pop(node, None)

    def put(self, node: int, bits: str) -> None:
        self._data[node] = bits

    def get(self, node: int) -> str | None:
        return self._data.get(node)

    def child(self, node: int, slot: int) -> int | None:
        last = self._last.get((node, slot), node)
        return last if self._place.get(last) == (node, slot) else None

    def parent(self, node: int) -> int | None:
        return self._place[node][0] if node in self._place else None


class _Mesh:
    def __init__(self, dimension: int, size: int) -> None:
        self._opposite: dict[frozenset[int], set[int]] = {}

    def _opposite_corners(self, simplex: list[int], corner: int) -> set[int]:
        return self._opposite.setdefault(frozenset(simplex) - {corner}, set())

    def insert(self, simplex: list[int]) -> None:
        for corner in simplex:
            self._opposite_corners(simplex, corner).add(corner)

    def delete(self, simplex: list[int]) -> None:
        for corner in simplex:
            self._opposite_corners(simplex, corner).discard(corner)

    def find(self, face: list[int]) -> InAnyOrder:
        return InAnyOrder(self._opposite.get(frozenset(face), ()))


VLA = trace_oracle(dictionaries.VLA, _StringArray, {"get": "the string last set there, or the empty one"})
VLD = trace_oracle(dictionaries.VLD, _Dictionary, {"get": "the data last put under the key, or null"})
DYNAMIC_GRAPH = trace_oracle(
    dictionaries.DYNAMIC_GRAPH,
    _Digraph,
    {
        "adjacent": "true exactly for an arc",
        "neighbors": "the targets of a vertex's arcs, newest first",
        "first": "the target of the vertex's newest arc, or null",
        "next": "the target after this one in the vertex's list, or null",
    },
)
ORDERED_SET = trace_oracle(
    dictionaries.ORDERED_SET,
    _OrderedSet,
    {
        "contains": "true exactly for a member",
        "next": "the least member above x, or null",
        "finger": "the same, from whichever member the search starts",
        "prev": "the greatest member below x, or null",
        "size": "the number of members",
        "rank": "the number of members below x",
        "select": "the k-th least member, or null",
        "get": "the data last put on the member since it came, or the empty string; null for no member",
    },
)
CARDINAL_TREE = trace_oracle(
    dictionaries.CARDINAL_TREE,
    _CardinalTree,
    {
        "child": "the node in that slot, or null",
        "parent": "the node's parent, or null",
        "get": "the data last put on the node since it came, or the empty string; null outside the tree",
    },
)
MESH = trace_oracle(
    dictionaries.MESH,
    _Mesh,
    {"find": "the vertices that complete the face to a simplex, in any order"},
    other_answers="For find, any order is right.",
)
