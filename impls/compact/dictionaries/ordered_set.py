"""A set with finger search, as strings of 6·log(1 + m/n) + 26 bits a member beside two copies of its key.

Source: section 6 and Theorem 6.2 of Blandford and Blelloch.
Time: O(1) expected for membership; O(log l) expected for a finger search that passes l members; O(log n)
    expected amortised for the rest.
Space: `ordered_set_bits`, which is O(n·log((n + m)/n)) for n members below m.

The members form a red-black tree. A second dictionary links each to its nearest ancestor and its nearest
member on either side. It holds their distances in fields of one width, 0 for none, and two bits that say
on which sides the two links differ. The first `rank` or `select` adds a third; see subtree_sizes.py.

Departures: those links replace the paper's hand, which serves only a finger that an earlier search built;
here any member is a finger. A set of over m/2 members is not complemented, as the bound holds without.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from bitwitness.impls.compact.dictionaries.differences import table_bits
from bitwitness.impls.compact.dictionaries.red_black import (
    LEFT,
    NONE,
    RIGHT,
    UNSETTLED,
    Forest,
    Node,
    forest_bits,
    log_spans,
)
from bitwitness.impls.compact.dictionaries.subtree_sizes import SubtreeSizes, subtree_sizes_bits
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.problems.contents import Contents
from bitwitness.model.signature import Instance
from bitwitness.model.workspace import Workspace

# A member's links are indexed by one of these plus a side.
ANCESTOR, NEIGHBOR = 0, 2


def _longest(width: int) -> int:
    return 4 * width + 2


def ordered_set_bits(held: Contents, instance: Instance) -> float:
    """Each of a member's four links is shorter than its span."""
    width = width_for(instance["universe"])
    others = 4 * (log_spans(held) + held.entries) + 2 * held.entries + UNSETTLED * _longest(width)
    return forest_bits(held, instance["universe"]) + table_bits(held.entries, width, others, _longest(width))


def ranked_set_bits(held: Contents, instance: Instance) -> float:
    """The bound for a trace with `rank` or `select`."""
    return ordered_set_bits(held, instance) + subtree_sizes_bits(held, instance["universe"])


class LinkedForest(Forest):
    """Red-black trees whose members also know their nearest ancestors and neighbours."""

    def __init__(self, space: Workspace, name: str, universe: int) -> None:
        super().__init__(space, name, universe)
        self._links = Dictionary(space, f"{name} links", longest=_longest(width_for(universe)))
        self._new_sizes = partial(SubtreeSizes, space, f"{name} sizes", universe)
        self._sizes: SubtreeSizes | None = None

    def sizes(self) -> SubtreeSizes:
        """They take no space until they are first asked for."""
        if self._sizes is None:
            self._sizes = self._new_sizes(self)
        return self._sizes

    def insert(self, root: int, x: int) -> int:
        self._forget_sizes(node.key for node in self._descent(root, x))
        return super().insert(root, x)

    def delete(self, root: int, x: int) -> int:
        # The descent goes on past x to the successor that may replace it.
        self._forget_sizes(node.key for node in self._descent(root, x))
        return super().delete(root, x)

    def links(self, key: int) -> list[int]:
        data = self._links.get(self._top | key)
        assert data is not None
        differ, data = data & 3, data >> 2
        width = (data.bit_length() - 1) // (2 + differ.bit_count())
        links = [NONE] * 4
        for index in range(4):
            if index < NEIGHBOR or (differ >> (index & 1)) & 1:
                if distance := data & ((1 << width) - 1):
                    links[index] = key + distance if index & 1 else key - distance
                data >>= width
            else:
                links[index] = links[index & 1]
        return links

    def search(self, finger: int, x: int) -> int:
        """The least member above x in the finger's tree, or `NONE`."""
        side = x >= finger
        last, links = self._climb(finger, x, side)
        # The subtree next to `last` may be far larger than the distance left, so enter it from below.
        neighbor = links[NEIGHBOR + side]
        if neighbor == NONE or (x >= neighbor) != side:
            return neighbor if side else last
        last, links = self._climb(neighbor, x, side)
        found = self.beyond(self.node(last).children[side], x, RIGHT)
        if found != NONE:
            return found
        return links[ANCESTOR + RIGHT] if side else last

    def release(self) -> None:
        super().release()
        self._links.release()
        if self._sizes is not None:
            self._sizes.release()

    def _forget_sizes(self, keys: Iterable[int]) -> None:
        if self._sizes is not None:
            for key in keys:
                self._sizes.forget(key)

    def _climb(self, key: int, x: int, side: bool) -> tuple[int, list[int]]:
        """Follow ancestors towards x without passing it. The subtrees skipped double every other step."""
        while True:
            links = self.links(key)
            ancestor = links[ANCESTOR + side]
            if ancestor == NONE or (x >= ancestor) != side:
                return key, links
            key = ancestor

    def _store_links(self, key: int, links: list[int]) -> None:
        distances = [0 if link == NONE else abs(link - key) for link in links]
        width = max(distances).bit_length()
        data, differ = 1, 0
        for index in range(3, -1, -1):
            if index >= NEIGHBOR:
                if links[index] == links[index & 1]:
                    continue
                differ |= 1 << (index & 1)
            data = (data << width) | distances[index]
        self._links.put(self._top | key, (data << 2) | differ)

    def _relink(self, key: int, index: int, target: int) -> None:
        if key != NONE:
            links = self.links(key)
            links[index] = target
            self._store_links(key, links)

    def _attached(self, leaf: int, parent: int) -> None:
        bounds = [parent, parent]
        if parent != NONE:
            bounds[leaf > parent] = self.links(parent)[ANCESTOR + (leaf > parent)]
        self._store_links(leaf, bounds * 2)
        for side in (LEFT, RIGHT):
            self._relink(bounds[side], NEIGHBOR + 1 - side, leaf)

    def _rotated(self, top: int, child: int) -> None:
        self._forget_sizes((top, child))
        links = self.links(top)
        self._store_links(child, links[:NEIGHBOR] + self.links(child)[NEIGHBOR:])
        links[ANCESTOR + (child > top)] = child
        self._store_links(top, links)

    def _leaving(self, gone: Node, heir: int) -> None:
        links = self.links(gone.key)
        self._links.delete(self._top | gone.key)
        for side in (RIGHT, LEFT):
            self._relink(links[NEIGHBOR + side], NEIGHBOR + 1 - side, links[NEIGHBOR + 1 - side])
            key = gone.children[side]
            while key not in (NONE, heir):
                self._relink(key, ANCESTOR + 1 - side, heir)
                key = self.node(key).children[1 - side]
        if heir != NONE:
            self._store_links(heir, links[:NEIGHBOR] + self.links(heir)[NEIGHBOR:])


class OrderedSet:
    """A set of integers below `universe`, empty at first.

    >>> members = OrderedSet(Workspace(), "members", 2**64)
    >>> members.insert(0), members.insert(70), members.insert(2**64 - 1)
    (None, None, None)
    >>> members.next(0), members.finger(2**64 - 1, 3), members.next(2**64 - 1)
    (70, 70, None)
    """

    __slots__ = ("forest", "root")

    def __init__(self, space: Workspace, name: str, universe: int) -> None:
        self.forest = LinkedForest(space, name, universe)
        self.root = NONE

    def contains(self, x: int) -> bool:
        return x in self.forest

    def insert(self, x: int) -> None:
        if x not in self.forest:
            self.root = self.forest.insert(self.root, x)

    def delete(self, x: int) -> None:
        if x in self.forest:
            self.root = self.forest.delete(self.root, x)

    def next(self, x: int) -> int | None:
        """The least member above x."""
        found = self.forest.beyond(self.root, x, RIGHT)
        return None if found == NONE else found

    def finger(self, member: int, x: int) -> int | None:
        """The same, searching from a member on either side of x."""
        found = self.forest.search(member, x)
        return None if found == NONE else found

    def prev(self, x: int) -> int | None:
        """The greatest member below x."""
        found = self.forest.beyond(self.root, x - 1, LEFT)
        return None if found == NONE else found

    def size(self) -> int:
        return len(self.forest)

    def rank(self, x: int) -> int:
        """How many members are below x."""
        return self.forest.sizes().rank(self.root, x)

    def select(self, k: int) -> int | None:
        """The k-th member, counting from 1."""
        found = self.forest.sizes().select(self.root, k)
        return None if found == NONE else found

    def release(self) -> None:
        self.forest.release()


def ordered_set(space: Workspace, universe: int, ops: Iterable[Sequence[Any]]) -> Iterator[Any]:
    members = OrderedSet(space, "tree", universe)
    yield from replay(
        ops,
        {
            "insert": members.insert,
            "delete": members.delete,
            "contains": members.contains,
            "next": members.next,
            "finger": members.finger,
            "prev": members.prev,
            "size": members.size,
            "rank": members.rank,
            "select": members.select,
        },
    )
    members.release()
