"""Plain models of the six dictionary problems. They are given valid ops only."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from operator import itemgetter

from sortedcontainers import SortedList, SortedSet

from bitwitness.model.problems import dictionaries
from bitwitness.oracles.support.last_writes import last_write_oracle
from bitwitness.oracles.support.traces import InAnyOrder, trace_oracle


class _Digraph:
    """All arcs lie in one sorted list, by their source and then by when they came, newest first."""

    def __init__(self, size: int) -> None:
        self._rows = SortedList()
        self._row_of: dict[tuple[int, int], tuple[int, int, int]] = {}
        self._falling_clock = count(0, -1)

    def add(self, u: int, v: int) -> None:
        if not self.adjacent(u, v):
            self._row_of[u, v] = row = u, next(self._falling_clock), v
            self._rows.add(row)

    def delete(self, u: int, v: int) -> None:
        if self.adjacent(u, v):
            self._rows.remove(self._row_of.pop((u, v)))

    def adjacent(self, u: int, v: int) -> bool:
        return (u, v) in self._row_of

    def _targets_after(self, row: tuple[int, ...]) -> Iterator[int]:
        return map(itemgetter(2), self._rows.irange(row, (row[0] + 1,), inclusive=(False, False)))

    def neighbors(self, u: int) -> list[int]:
        return list(self._targets_after((u,)))

    def first(self, u: int) -> int | None:
        return next(self._targets_after((u,)), None)

    def next(self, u: int, v: int) -> int | None:
        return next(self._targets_after(self._row_of[u, v]), None)


class _OrderedSet:
    """Data stay behind when their member goes, and are cleared if it comes back."""

    def __init__(self, universe: int) -> None:
        self._members = SortedSet()
        self._data: dict[int, str] = {}

    def insert(self, x: int) -> None:
        if x not in self._members:
            self._members.add(x)
            self._data[x] = ""

    def delete(self, x: int) -> None:
        self._members.discard(x)

    def put(self, x: int, bits: str) -> None:
        self._data[x] = bits

    def get(self, x: int) -> str | None:
        return self._data[x] if x in self._members else None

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
    """The set of simplices decides. A face only keeps hints: vertices that completed it at some time."""

    def __init__(self, dimension: int, size: int) -> None:
        self._simplices: set[tuple[int, ...]] = set()
        self._hints: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)

    def insert(self, simplex: list[int]) -> None:
        corners = tuple(sorted(simplex))
        self._simplices.add(corners)
        for at, corner in enumerate(corners):
            self._hints[corners[:at] + corners[at + 1 :]].append(corner)

    def delete(self, simplex: list[int]) -> None:
        self._simplices.discard(tuple(sorted(simplex)))

    def find(self, face: list[int]) -> InAnyOrder:
        hints = self._hints[tuple(sorted(face))]
        # A hint that fails is dropped, so each costs time once.
        hints[:] = {v for v in hints if tuple(sorted([*face, v])) in self._simplices}
        return InAnyOrder(hints)


VLA = last_write_oracle(dictionaries.VLA, "", "the string last set there, or the empty one")
VLD = last_write_oracle(dictionaries.VLD, None, "the data last put under the key, or null")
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
