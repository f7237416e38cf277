"""A set with finger search, as strings of log(1 + m/n) + 8 bits a member beside its key.

Source: section 6 and Theorem 6.2 of Blandford and Blelloch.
Time: O(1) for membership and for reading data; O(log l) for a search that ends l members from the last one;
    O(log n) expected amortised for the rest.
Space: `ordered_set_bits`, which is O(n·log((n + m)/n)) for n members below m.

The members form a red-black tree, and the finger is a hand on it; see hand.py. Every search leaves the hand
beside its result, which is how the paper's `next` generates a finger.

Departures: there is one hand. A search from another member than the last result also pays for the way
there, which is O(log n) at most. A set of over m/2 members is not complemented, as the bound holds without.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bitwitness.impls.compact.dictionaries.hand import Hand, hand_bits
from bitwitness.impls.compact.dictionaries.red_black import LEFT, NONE, RIGHT, forest_bits
from bitwitness.impls.compact.dictionaries.satellite_data import SatelliteData
from bitwitness.impls.compact.dictionaries.subtree_sizes import RankedForest
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.problems.contents import Contents
from bitwitness.model.workspace import Workspace


def ordered_set_bits(held: Contents, universe: int) -> float:
    """Without subtree sizes and satellite data."""
    return forest_bits(held.entries, universe) + hand_bits(held.entries, universe)


class OrderedSet:
    """A set of integers below `universe`, empty at first.

    >>> members = OrderedSet(Workspace(), "members", 2**64)
    >>> members.insert(0), members.insert(70), members.insert(2**64 - 1)
    (None, None, None)
    >>> members.next(0), members.finger(2**64 - 1, 3), members.next(2**64 - 1)
    (70, 70, None)
    """

    __slots__ = ("_data", "_hand", "forest", "root")

    def __init__(self, space: Workspace, name: str, universe: int, *, seed: int = 0) -> None:
        self.forest = RankedForest(space, name, universe, seed)
        self.root = NONE
        self._hand = Hand(space, f"{name} hand", universe, self.forest)
        self._data = SatelliteData(space, f"{name} data", width_for(universe), seed)

    def contains(self, x: int) -> bool:
        return x in self.forest

    def insert(self, x: int) -> None:
        if x not in self.forest:
            self._hand.drop()
            self.root = self.forest.insert(self.root, x)

    def delete(self, x: int) -> None:
        if x in self.forest:
            self._hand.drop()
            self._data.discard(x)
            self.root = self.forest.delete(self.root, x)

    def next(self, x: int) -> int | None:
        """The least member above x."""
        found = self._hand.move(self.root, x)[RIGHT]
        return None if found == NONE else found

    def finger(self, member: int, x: int) -> int | None:
        """The same. The hand goes straight to x, which is no farther than by way of the member."""
        return self.next(x)

    def prev(self, x: int) -> int | None:
        """The greatest member below x."""
        found = self._hand.move(self.root, x - 1)[LEFT]
        return None if found == NONE else found

    def size(self) -> int:
        return len(self.forest)

    def rank(self, x: int) -> int:
        """How many members are below x."""
        return self.forest.rank(self.root, x)

    def select(self, k: int) -> int | None:
        """The k-th member, counting from 1."""
        found = self.forest.select(self.root, k)
        return None if found == NONE else found

    def put(self, member: int, bits: str) -> None:
        self._data.put(member, bits)

    def get(self, x: int) -> str | None:
        return self._data.get(x) if x in self.forest else None

    def release(self) -> None:
        self.forest.release()
        self._hand.drop()
        self._data.release()


def ordered_set(
    space: Workspace, universe: int, ops: Iterable[Sequence[Any]], *, seed: int = 0
) -> Iterator[Any]:
    members = OrderedSet(space, "tree", universe, seed=seed)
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
            "put": members.put,
            "get": members.get,
        },
    )
    members.release()
