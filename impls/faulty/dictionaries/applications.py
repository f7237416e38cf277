"""Cardinal trees and meshes, each with one fault."""

from collections.abc import Iterator
from typing import Any, ClassVar

from bitwitness.impls.faulty.support.traces import Ops, Structure


class Links(Structure):
    """Links down from each slot and up from each node. It has no fault."""

    OPS: ClassVar[tuple[str, ...]] = ("attach", "detach", "child", "parent")

    def __init__(self) -> None:
        self.down: dict[tuple[int, int], int] = {}
        self.up: dict[int, tuple[int, int]] = {}

    def attach(self, parent: int, slot: int, node: int) -> None:
        self.down[parent, slot], self.up[node] = node, (parent, slot)

    def detach(self, node: int) -> None:
        if node in self.up:
            self.down.pop(self.up.pop(node), None)

    def child(self, node: int, slot: int) -> int | None:
        return self.down.get((node, slot))

    def parent(self, node: int) -> int | None:
        return self.up[node][0] if node in self.up else None


class _StaleParent(Links):
    def detach(self, node: int) -> None:
        if node in self.up and self.down.get(self.up[node]) == node:
            del self.down[self.up[node]]


class _ByteSlots(Links):
    def attach(self, parent: int, slot: int, node: int) -> None:
        super().attach(parent, slot, node)
        self.up[node] = parent, slot & 0xFF


def stale_parent(slots: list[int], root: int, ops: Ops) -> Iterator[Any]:
    """Frees the slot of a detached node, but keeps its link to its parent."""
    return _StaleParent().replay(ops)


def byte_slots(slots: list[int], root: int, ops: Ops) -> Iterator[Any]:
    """Remembers a node's slot in 8 bits, and so frees the wrong one."""
    return _ByteSlots().replay(ops)


class Opposites(Structure):
    """Each face maps to the vertices across it. It has no fault."""

    OPS = ("insert", "delete", "find")

    def __init__(self) -> None:
        self.across: dict[tuple[int, ...], set[int]] = {}

    def key(self, face: list[int]) -> tuple[int, ...]:
        return tuple(sorted(face))

    def opposite(self, simplex: list[int], corner: int) -> set[int]:
        return self.across.setdefault(self.key([v for v in simplex if v != corner]), set())

    def insert(self, simplex: list[int]) -> None:
        for corner in simplex:
            self.opposite(simplex, corner).add(corner)

    def delete(self, simplex: list[int]) -> None:
        for corner in simplex:
            self.opposite(simplex, corner).discard(corner)

    def find(self, face: list[int]) -> list[int]:
        return list(self.across.get(self.key(face), ()))


class _ZeroForNoVertex(Opposites):
    def find(self, face: list[int]) -> list[int]:
        return [v for v in super().find(face) if v]


class _RotatedFaces(Opposites):
    def key(self, face: list[int]) -> tuple[int, ...]:
        least = face.index(min(face))
        return (*face[least:], *face[:least])


def zero_for_no_vertex(dimension: int, size: int, ops: Ops) -> Iterator[Any]:
    """Writes 0 for the free side of a face, and so loses vertex 0."""
    return _ZeroForNoVertex().replay(ops)


def rotated_faces(dimension: int, size: int, ops: Ops) -> Iterator[Any]:
    """Rotates a face's least corner to the front, which sorts two corners but not three."""
    return _RotatedFaces().replay(ops)
