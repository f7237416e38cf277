"""The steps of a depth-first or breadth-first search, kept in three arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

if TYPE_CHECKING:
    from bitwitness.model.csr import IntArray

KINDS = ("label", "tree", "nontree", "retreat", "scan")
LABEL, TREE, NONTREE, RETREAT, SCAN = range(len(KINDS))

Event = list[str | int]


class Events(Sequence[Event]):
    """Event i is `KINDS[kinds[i]]` on the arc from `sources[i]` to `targets[i]`.

    A label or a scan has its vertex in `sources`, and its target is ignored.

    >>> from numpy import array
    >>> Events(array([0, 2, 4]), array([7, 7, 7]), array([0, 7, 0])).tolist()
    [['label', 7], ['nontree', 7, 7], ['scan', 7]]
    """

    def __init__(self, kinds: IntArray, sources: IntArray, targets: IntArray) -> None:
        self.kinds = kinds
        self.sources = sources
        self.targets = targets

    def __len__(self) -> int:
        return len(self.kinds)

    @overload
    def __getitem__(self, index: int) -> Event: ...

    @overload
    def __getitem__(self, index: slice) -> Events: ...

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return Events(self.kinds[index], self.sources[index], self.targets[index])
        return _event(int(self.kinds[index]), int(self.sources[index]), int(self.targets[index]))

    def tolist(self) -> list[Event]:
        return list(map(_event, self.kinds.tolist(), self.sources.tolist(), self.targets.tolist()))

    def __repr__(self) -> str:
        return f"<Events: {len(self):,} steps>"


def _event(kind: int, source: int, target: int) -> Event:
    return [KINDS[kind], source] if kind in (LABEL, SCAN) else [KINDS[kind], source, target]
