"""Sets and trees that are right but for their satellite data."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from bitwitness.impls.faulty.dictionaries.applications import Links
from bitwitness.impls.faulty.dictionaries.sets import Members
from bitwitness.impls.faulty.support.traces import Ops

_BLOCK = 128


class _Set(Members):
    """It has no fault."""

    OPS = (*Members.OPS, "put", "get")

    def __init__(self) -> None:
        super().__init__()
        self.data: dict[int, str] = {}

    def delete(self, x: int) -> None:
        super().delete(x)
        self.data.pop(x, None)

    def put(self, x: int, bits: str) -> None:
        self.data[x] = bits

    def get(self, x: int) -> str | None:
        return self.data.get(x, "") if self.contains(x) else None


class _RevivedData(_Set):
    def delete(self, x: int) -> None:
        Members.delete(self, x)


class _ClearedByInsert(_Set):
    def insert(self, x: int) -> None:
        super().insert(x)
        self.data.pop(x, None)


class _SuccessorWithoutData(_Set):
    def delete(self, x: int) -> None:
        successor = self.next(x)
        if self.contains(x) and successor is not None and self.prev(x) is not None:
            self.data[successor] = self.data.get(x, "")
        super().delete(x)


class _LostInSplit(_Set):
    def insert(self, x: int) -> None:
        is_new = not self.contains(x)
        super().insert(x)
        if is_new and len(self.members) % _BLOCK == 0:
            block = bisect_left(self.members, x) // _BLOCK
            self.data.pop(self.members[block * _BLOCK + _BLOCK // 2], None)


class _MarkedLength(_Set):
    def put(self, x: int, bits: str) -> None:
        word = int(f"1{bits}", 2) % (1 << 64)
        super().put(x, f"{word:b}"[1:])


def revived_data(universe: int, ops: Ops) -> Iterator[Any]:
    """Leaves a deleted member's data in their table."""
    return _RevivedData().replay(ops)


def cleared_by_insert(universe: int, ops: Ops) -> Iterator[Any]:
    """Starts a member's data afresh even if it was present."""
    return _ClearedByInsert().replay(ops)


def successor_without_data(universe: int, ops: Ops) -> Iterator[Any]:
    """Deletes an inner member as a search tree does, by copying its successor there, but not the data."""
    return _SuccessorWithoutData().replay(ops)


def lost_in_split(universe: int, ops: Ops) -> Iterator[Any]:
    """Each time 128 more members have come, one moves up as from a split block, without its data."""
    return _LostInSplit().replay(ops)


def marked_length(universe: int, ops: Ops) -> Iterator[Any]:
    """Keeps data in a word after a 1 that marks their length, for which 64 bits leave no room."""
    return _MarkedLength().replay(ops)


class _Tree(Links):
    """It has no fault."""

    OPS = (*Links.OPS, "put", "get")

    def __init__(self, root: int) -> None:
        super().__init__()
        self.root = root
        self.data: dict[object, str] = {}

    def key(self, node: int) -> object:
        return node

    def detach(self, node: int) -> None:
        self.data.pop(node, None)
        super().detach(node)

    def put(self, node: int, bits: str) -> None:
        self.data[self.key(node)] = bits

    def get(self, node: int) -> str | None:
        return self.data.get(self.key(node), "") if node == self.root or node in self.up else None


class _DataInSlot(_Tree):
    def key(self, node: int) -> object:
        return self.up.get(node)


class _BareRoot(_Tree):
    def put(self, node: int, bits: str) -> None:
        if node in self.up:
            super().put(node, bits)


class _OverwrittenInPlace(_Tree):
    def put(self, node: int, bits: str) -> None:
        super().put(node, bits + self.data.get(node, "")[len(bits) :])


def data_in_slot(slots: list[int], root: int, ops: Ops) -> Iterator[Any]:
    """Keeps a node's data in its parent's slot, where the next occupant finds them."""
    return _DataInSlot(root).replay(ops)


def bare_root(slots: list[int], root: int, ops: Ops) -> Iterator[Any]:
    """Keeps data beside the link to the parent, which the root lacks."""
    return _BareRoot(root).replay(ops)


def overwritten_in_place(slots: list[int], root: int, ops: Ops) -> Iterator[Any]:
    """Writes shorter data over longer ones, and keeps the old length."""
    return _OverwrittenInPlace(root).replay(ops)
