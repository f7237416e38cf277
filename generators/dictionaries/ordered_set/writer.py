"""Writes the ops of an ordered set."""

from bisect import bisect_left

from bitwitness.generators.dictionaries import (
    scripts,
)
from bitwitness.generators.rng import Rng


class SetWriter(scripts.TraceWriter[int]):
    def __init__(self, rng: Rng, universe: int) -> None:
        super().__init__(rng, universe=universe)
        self._universe = universe
        self._members: list[int] = []

    def add(self, item: int) -> None:
        at = bisect_left(self._members, item)
        if item not in self._members[at : at + 1]:
            self._members.insert(at, item)
        self.ops.append(["insert", item])

    def remove(self, item: int) -> None:
        at = bisect_left(self._members, item)
        if item in self._members[at : at + 1]:
            del self._members[at]
        self.ops.append(["delete", item])

    def query_near(self, item: int) -> None:
        """Searches start just below the item, at it, past it, or from the member before it."""
        rng, members = self.rng, self._members
        at, draw = bisect_left(members, item), rng.unit()
        x = rng.choice((item - 1, item - 1, item, item + 1, members[at - 1] if at else 0))
        x = max(0, min(x, self._universe - 1))
        if draw < 0.25:
            self.ops.append(["contains", item if draw < 0.2 else x])
        elif draw < 0.6 or not members:
            self.ops.append(["next", x])
        else:
            reach = 1 << rng.below(len(members).bit_length())
            place = rng.choice((0, len(members), at, at - 1, at - reach, at + reach))
            self.ops.append(["finger", members[max(0, min(place, len(members) - 1))], x])

    def query(self, item: int) -> None:
        draw, members = self.rng.unit(), self._members
        if draw < 0.3 or not item:
            self.ops.append(["contains", item])
        elif draw < 0.7 or not members:
            self.ops.append(["next", item - 1])
        else:
            self.ops.append(["finger", self.rng.choice(members), item - 1])

    def query_fully(self, item: int) -> None:
        self.ops += [["contains", item], ["next", max(0, item - 1)], ["next", item]]
        if self._members:
            self.ops.append(["finger", self.rng.choice(self._members), max(0, item - 1)])

    def query_edges(self) -> None:
        """Searches for the least member, for the greatest, and past it."""
        ends = (self._members[0] - 1, self._members[-1] - 1, self._members[-1]) if self._members else (0,)
        self.ops += [["next", max(0, x)] for x in ends]
