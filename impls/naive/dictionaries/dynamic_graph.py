"""A digraph with two dict entries for each of its m arcs.

Source: textbook adjacency lists, doubly linked and indexed by a hash table.
Time: O(1) expected and amortised for each op, and O(degree) for `neighbors`.
Space: Θ(m) words.
"""

from typing import Any

from bitwitness.model.implementation import unknown_op

_Result = bool | int | list[int] | None


def dynamic_graph(size: int, ops: list[list[Any]]) -> list[_Result]:
    """The results of `ops` on a graph that starts without arcs.

    >>> dynamic_graph(3, [["add", 0, 1], ["add", 0, 2], ["neighbors", 0], ["adjacent", 1, 0]])
    [None, None, [2, 1], False]
    """
    lists = _Lists()
    results: list[_Result] = []
    for op in ops:
        result: _Result = None
        match op:
            case ["add", u, v]:
                lists.add(u, v)
            case ["delete", u, v]:
                lists.delete(u, v)
            case ["adjacent", u, v]:
                result = (u, v) in lists.older
            case ["neighbors", u]:
                result = lists.targets(u)
            case ["first", u]:
                result = lists.older.get((u, None))
            case ["next", u, v]:
                result = lists.older[u, v]
            case _:
                raise unknown_op(op)
        results.append(result)
    return results


class _Lists:
    """Each arc's neighbours in its source's list. None stands before the newest and after the oldest."""

    def __init__(self) -> None:
        self.older: dict[tuple[int, int | None], int | None] = {}
        self.newer: dict[tuple[int, int | None], int | None] = {}

    def add(self, u: int, v: int) -> None:
        if (u, v) not in self.older:
            self._link(u, v, self.older.get((u, None)))
            self._link(u, None, v)

    def delete(self, u: int, v: int) -> None:
        if (u, v) in self.older:
            self._link(u, self.newer.pop((u, v)), self.older.pop((u, v)))
            if self.older[u, None] is None:
                del self.older[u, None], self.newer[u, None]

    def targets(self, u: int) -> list[int]:
        listed: list[int] = []
        v = None
        while (v := self.older.get((u, v))) is not None:
            listed.append(v)
        return listed

    def _link(self, u: int, newer: int | None, older: int | None) -> None:
        self.older[u, newer], self.newer[u, older] = older, newer
