"""A list of lists of vertices that stays in two arrays, or comes as a stream."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, overload

if TYPE_CHECKING:
    from bitwitness.model.csr import IntArray


class Layers(Sequence["IntArray"]):
    """Layer i is `vertices[starts[i]:starts[i + 1]]`.

    >>> import numpy
    >>> Layers(numpy.array([0, 2, 1]), numpy.array([0, 1, 3])).tolist()
    [[0], [2, 1]]
    """

    def __init__(self, vertices: IntArray, starts: IntArray) -> None:
        self.vertices = vertices
        self.starts = starts

    def __len__(self) -> int:
        return len(self.starts) - 1

    @overload
    def __getitem__(self, index: int) -> IntArray: ...

    @overload
    def __getitem__(self, index: slice) -> list[IntArray]: ...

    def __getitem__(self, index: int | slice) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[layer] for layer in chosen]
        return self.vertices[self.starts[chosen] : self.starts[chosen + 1]]

    def tolist(self) -> list[list[int]]:
        vertices = self.vertices.tolist()
        return [vertices[start:stop] for start, stop in pairwise(self.starts.tolist())]

    def __repr__(self) -> str:
        return f"<Layers: {len(self.vertices):,} vertices in {len(self):,} layers>"


def grouped(stream: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Group `(vertex, depth)` pairs, in the order they came, wherever the depth changes."""
    layers: list[list[int]] = []
    current = None
    for vertex, depth in stream:
        if depth != current:
            layers.append([])
            current = depth
        layers[-1].append(vertex)
    return layers
