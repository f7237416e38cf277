"""Colour refinement of two graphs at once, with undo."""

from collections import Counter
from itertools import chain
from typing import Any

from bitwitness.model.graph import Graph
from bitwitness.oracles.oracle import Undecided


class Budget:
    """Counts vertices and adjacency entries read, so that giving up does not depend on the machine."""

    def __init__(self, steps: int) -> None:
        self.steps = self.left = steps

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise Undecided(
                f"the oracle's search for an isomorphism gave up after {self.steps:,} steps; "
                "only a mapping in the answer can settle this case"
            )


class Partition:
    """Classes that every isomorphism still in question keeps, each with as many vertices of a as of b.

    Vertex v of b is n + v. A class is a range of `order`, named by its start, that holds a's vertices;
    the same range moved up by n holds b's.
    """

    def __init__(self, a: Graph, b: Graph, budget: Budget) -> None:
        self.n = n = a.n
        self.budget = budget
        pairs = [(a.adj, b.adj), (a.in_adj, b.in_adj)] if a.directed else [(a.adj, b.adj)]
        self.directions = [ours + [[n + v for v in row] for row in theirs] for ours, theirs in pairs]
        self.order = list(range(2 * n))
        self.place = self.order.copy()
        self.cell = [0] * (2 * n)
        self.stop = [n] * n
        # Each class that was split off, after the class that it left.
        self.trail: list[tuple[int, int]] = []
        # After a failure: vertices that are alike, but not as many in a as in b.
        self.uneven: list[int] = []
        budget.spend(20 + 2 * n + a.entries + b.entries)

    def members(self, cell: int) -> list[int]:
        stop = self.stop[cell]
        return self.order[cell:stop] + self.order[self.n + cell : self.n + stop]

    def separate(self, keys: dict[int, Any], waiting: dict[int, None]) -> bool:
        """Split the classes by `keys`, from each other and from the vertices without one, and refine.

        `waiting` holds the classes whose neighbours have not been counted. False if a and b come apart.
        """
        if not self._split(keys, waiting):
            return False
        while waiting:
            members = self.members(waiting.popitem()[0])
            for adj in self.directions:
                reached = list(chain.from_iterable(map(adj.__getitem__, members)))
                self.budget.spend(len(members) + len(reached))
                if not self._split(Counter(reached), waiting):
                    return False
        return True

    def _split(self, keys: dict[int, Any], waiting: dict[int, None]) -> bool:
        n, cell_of, stop = self.n, self.cell, self.stop
        touched: dict[int, dict[Any, list[int]]] = {}
        for v, key in keys.items():
            touched.setdefault(cell_of[v], {}).setdefault(key, []).append(v)
        for cell, groups in touched.items():
            parts = [cell]
            for group in groups.values():
                if 2 * len([v for v in group if v < n]) != len(group):
                    self.uneven = group
                    return False
                if len(group) < 2 * (stop[cell] - cell):
                    parts.append(self._split_off(cell, group))
            if len(parts) > 1:
                if cell not in waiting:
                    # The counts into one part follow from those into the others and the whole.
                    parts.remove(max(parts, key=lambda part: stop[part] - part))
                waiting.update(dict.fromkeys(parts))
        return True

    def _split_off(self, cell: int, group: list[int]) -> int:
        n, order, place, stop = self.n, self.order, self.place, self.stop
        start = stop[cell] - len(group) // 2
        free = [start, n + start]
        for v in group:
            target = free[v >= n]
            free[v >= n] += 1
            displaced = order[target]
            order[place[v]], place[displaced] = displaced, place[v]
            order[target], place[v] = v, target
            self.cell[v] = start
        stop[start], stop[cell] = stop[cell], start
        self.trail.append((cell, start))
        return start

    def undo(self, mark: int) -> None:
        """Back to the classes there were when the trail had this length."""
        while len(self.trail) > mark:
            cell, part = self.trail.pop()
            for v in self.members(part):
                self.cell[v] = cell
            self.stop[cell] = self.stop[part]
