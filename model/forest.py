"""A list of `[vertex, parent or None, depth]` rows that stays in three arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, overload

if TYPE_CHECKING:
    from bitwitness.model.csr import IntArray

ForestRow: TypeAlias = list[int | None]


class Forest(Sequence[ForestRow]):
    """Row i is `[vertices[i], parents[i], depths[i]]`, where a root's parent, -1, reads as None.

    >>> import numpy
    >>> Forest(numpy.array([1, 0]), numpy.array([-1, 1]), numpy.array([0, 1])).tolist()
    [[1, None, 0], [0, 1, 1]]
    """

    def __init__(self, vertices: IntArray, parents: IntArray, depths: IntArray) -> None:
        self.vertices = vertices
        self.parents = parents
        self.depths = depths

    def __len__(self) -> int:
        return len(self.vertices)

    @overload
    def __getitem__(self, index: int) -> ForestRow: ...

    @overload
    def __getitem__(self, index: slice) -> list[ForestRow]: ...

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return Forest(self.vertices[index], self.parents[index], self.depths[index]).tolist()
        parent = int(self.parents[index])
        return [int(self.vertices[index]), None if parent < 0 else parent, int(self.depths[index])]

    def tolist(self) -> list[ForestRow]:
        rows = zip(self.vertices.tolist(), self.parents.tolist(), self.depths.tolist(), strict=True)
        return [[vertex, None if parent < 0 else parent, depth] for vertex, parent, depth in rows]

    def __repr__(self) -> str:
        return f"<Forest: {len(self):,} vertices in {int((self.parents < 0).sum()):,} trees>"
