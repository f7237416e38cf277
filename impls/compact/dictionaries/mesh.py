"""A mesh of dimension d, as strings of about (d + 1)·log(widest edge) bits a face beside one label.

Source: section 8 and Theorem 8.1 of Blandford and Blelloch.
Time: for a fixed d, O(1) for a query and O(1) expected amortised for an update.
Space: `mesh_bits`, which is O(size + d·Σ log(widest edge)) over the faces. For triangles, and for tetrahedra
    in space, that is O(size + Σ log|a - b|) over the edges.

The face a < b < c with opposite vertices d and e has the entry (c - b, b - a, a; d - a, e - a), and likewise
in other dimensions. The differences in the key have one width, which the key's length gives away.

Departures: "no vertex" is a difference of 0, which no opposite vertex has, so vertex 0 is allowed. Inserting
a present simplex or deleting an absent one changes nothing.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from bitwitness.impls.compact.dictionaries.differences import fold, join, split, unfold
from bitwitness.impls.compact.dictionaries.labelled_bits import labelled_bits
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.problems.contents import Contents
from bitwitness.model.workspace import Workspace

_VACANT = fold(0)


def _longest(dimension: int, width: int) -> int:
    return dimension * width + 2 * width.bit_length() + 2


def mesh_bits(held: Contents, dimension: int, size: int) -> float:
    """A key has d - 1 differences, none longer than its face's span, and the data have two.

    A simplex's d + 1 differences add up to at most (d + 1)/d times the spans of its faces. So the data take
    about 2 bits for each bit of the spans, and at most 3, which is within the bound's margin.

    In a mesh in space every link is planar. Each edge then answers for at most 10 faces, whose spans are at
    most one bit longer than its own, which gives Theorem 8.1.
    """
    return labelled_bits(held.entries, size, (dimension + 1) * held.spans)


def _pair(first: int, second: int) -> int:
    """Two strings, the greater first, and a gamma code for the difference of their lengths."""
    greater, lesser = max(first, second), min(first, second)
    length = lesser.bit_length() - 1
    return join(((greater - 1) << length) + lesser, greater.bit_length() - length)


def _unpair(string: int) -> tuple[int, int]:
    both, excess = split(string)
    length = (both.bit_length() - excess) >> 1
    top = 1 << length
    return both >> length, top | (both & (top - 1))


class Mesh:
    """Simplices on the vertices below `size`. The caller keeps to two on a face.

    >>> triangles = Mesh(Workspace(), "faces", 2, 10)
    >>> triangles.insert([0, 1, 2]), triangles.insert([9, 2, 1])
    (None, None)
    >>> sorted(triangles.find([2, 1])), triangles.find([0, 9])
    ([0, 9], [])
    """

    __slots__ = ("_faces", "_width")

    def __init__(self, space: Workspace, name: str, dimension: int, size: int, *, seed: int = 0) -> None:
        self._width = width_for(size)
        self._faces = Dictionary(space, name, longest=_longest(dimension, self._width), seed=seed)

    def find(self, face: Sequence[int]) -> list[int]:
        """The vertices that complete the face to a simplex."""
        face = sorted(face)
        return [face[0] + unfold(code) for code in self._opposite(self._key(face)) if code != _VACANT]

    def insert(self, simplex: Sequence[int]) -> None:
        for key, code in self._sides(simplex):
            other, vacancy = self._opposite(key)
            if code in (other, vacancy):
                return
            if vacancy != _VACANT:
                raise ValueError("a face has at most two simplices")
            self._faces.put(key, _pair(code, other))

    def delete(self, simplex: Sequence[int]) -> None:
        for key, code in self._sides(simplex):
            codes = self._opposite(key)
            if code not in codes:
                return
            other = sum(codes) - code
            if other == _VACANT:
                self._faces.delete(key)
            else:
                self._faces.put(key, _pair(other, _VACANT))

    def release(self) -> None:
        self._faces.release()

    def _key(self, face: Sequence[int]) -> int:
        gaps = [after - before - 1 for before, after in pairwise(face)]
        key, width = 1, max(gaps).bit_length()
        for gap in gaps:
            key = (key << width) | gap
        return (key << self._width) | face[0]

    def _opposite(self, key: int) -> tuple[int, int]:
        data = self._faces.get(key)
        return (_VACANT, _VACANT) if data is None else _unpair(data)

    def _sides(self, simplex: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Each face's key, with the code of the vertex opposite."""
        corners = sorted(simplex)
        for index, vertex in enumerate(corners):
            face = corners[:index] + corners[index + 1 :]
            yield self._key(face), fold(vertex - face[0])


def mesh(
    space: Workspace, dimension: int, size: int, ops: Iterable[Sequence[Any]], *, seed: int = 0
) -> Iterator[Any]:
    simplices = Mesh(space, "faces", dimension, size, seed=seed)
    yield from replay(ops, {"insert": simplices.insert, "delete": simplices.delete, "find": simplices.find})
    simplices.release()
