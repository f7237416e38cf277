"""sortedcontainers' `SortedSet`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sortedcontainers import SortedSet


def _select(members: Any, k: int) -> Any:
    try:
        return members[k]
    except IndexError:
        return None


def sorted_set(universe: int, ops: list[list[Any]], presentation: str) -> Iterator[Any]:
    members = SortedSet(key=int if presentation == "keyed" else None)
    if presentation != "plain":
        # At the usual load of 1,000, few traces would split or merge a sublist.
        members._reset(4)
    methods = {
        "insert": members.add,
        "delete": members.discard,
        "contains": lambda x: x in members,
        "next": lambda x: next(members.irange(minimum=x, inclusive=(False, False)), None),
        "prev": lambda x: next(members.irange(maximum=x, inclusive=(False, False), reverse=True), None),
        "size": lambda: len(members),
        "rank": members.bisect_left,
        "select": lambda k: _select(members, k),
    }
    for name, *arguments in ops:
        yield methods[name](*arguments)
