"""Triangles or tetrahedra, as strings of 5.5 or 7.5 times log(widest edge) bits a face beside a label.

Source: section 8 and Theorem 8.1 of Blandford and Blelloch.
Time: O(1) expected for a query, O(1) expected amortised for an update.
Space: `mesh_formula`, which is O(size + Σ log|a - b|) over the edges of a mesh in the plane or in space.

The face a < b < c with opposite vertices d and e has the entry (c - b, b - a, a; d - a, e - a). In two
dimensions a face is an edge, and there is no c.

Departures: "no vertex" is a difference of 0, which no opposite vertex has, so vertex 0 is allowed. The longer
difference comes first, where it needs no length. Inserting a present simplex or deleting an absent one
changes nothing.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations
from typing import Any

from bitwitness.impls.compact.dictionaries.differences import fold, join, split, table_bits, unfold
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.problems.contents import Contents, Formula
from bitwitness.model.signature import Instance
from bitwitness.model.workspace import Workspace

_VACANT = fold(0)
PLANAR_DEGREE = 5


def _longest(width: int) -> int:
    return 4 * width + 1


def _bits(held: Contents, instance: Instance, spans: float) -> float:
    """A key takes 1 or 3 times its face's span. The data take 1.5 times their differences, and a face
    answers for 1.5 differences in each of its two simplices.
    """
    width = width_for(instance["size"])
    return table_bits(held.entries, width, (2 * instance["dimension"] + 1.5) * spans, _longest(width))


def face_bits(held: Contents, instance: Instance) -> float:
    """The sum over faces, which holds for any complex. In two dimensions it is the sum over edges."""
    return _bits(held, instance, held.spans)


def link_degeneracy(tetrahedra: Iterable[Sequence[int]]) -> int | None:
    """The least k up to 5 such that removing vertices of degree at most k uses up every vertex's link."""
    links: defaultdict[tuple[int, int], set[int]] = defaultdict(set)
    for corners in tetrahedra:
        for center, u, v in permutations(corners, 3):
            links[center, u].add(v)
    for degree in range(PLANAR_DEGREE + 1):
        ready = [place for place, around in links.items() if len(around) <= degree]
        while ready:
            center, u = ready.pop()
            for v in links.pop((center, u)):
                links[center, v].remove(u)
                if len(links[center, v]) == degree:
                    ready.append((center, v))
        if not links:
            return degree
    return None


def mesh_formula(instance: Instance) -> Formula:
    """Theorem 8.1's bound if its argument applies to all the trace's tetrahedra together.

    It does when every link is planar. Each edge then answers for at most 2k ≤ 10 faces, whose spans are at
    most one bit longer than its own.
    """
    if instance["dimension"] == 3:
        degree = link_degeneracy(op[1] for op in instance["ops"] if op[0] == "insert")
        if degree is not None:
            return lambda held, instance: _bits(held, instance, 2 * degree * held.content + held.entries)
    return face_bits


class Mesh:
    """Triangles, or tetrahedra, on the vertices below `size`. The caller keeps to two on a face.

    >>> triangles = Mesh(Workspace(), "faces", 10)
    >>> triangles.insert([0, 1, 2]), triangles.insert([9, 2, 1])
    (None, None)
    >>> sorted(triangles.find([2, 1])), triangles.find([0, 9])
    ([0, 9], [])
    """

    __slots__ = ("_faces", "_width")

    def __init__(self, space: Workspace, name: str, size: int) -> None:
        self._width = width_for(size)
        self._faces = Dictionary(space, name, longest=_longest(self._width))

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
            self._faces.put(key, join(max(code, other), min(code, other)))

    def delete(self, simplex: Sequence[int]) -> None:
        for key, code in self._sides(simplex):
            codes = self._opposite(key)
            if code not in codes:
                return
            other = sum(codes) - code
            if other == _VACANT:
                self._faces.delete(key)
            else:
                self._faces.put(key, join(other, _VACANT))

    def release(self) -> None:
        self._faces.release()

    def _key(self, face: Sequence[int]) -> int:
        gaps = face[1] - face[0] if len(face) == 2 else join(face[2] - face[1], face[1] - face[0])
        return (gaps << self._width) | face[0]

    def _opposite(self, key: int) -> tuple[int, int]:
        data = self._faces.get(key)
        return (_VACANT, _VACANT) if data is None else split(data)

    def _sides(self, simplex: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Each face's key, with the code of the vertex opposite."""
        corners = sorted(simplex)
        for index, vertex in enumerate(corners):
            face = corners[:index] + corners[index + 1 :]
            yield self._key(face), fold(vertex - face[0])


def mesh(space: Workspace, dimension: int, size: int, ops: Iterable[Sequence[Any]]) -> Iterator[Any]:
    simplices = Mesh(space, "faces", size)
    yield from replay(ops, {"insert": simplices.insert, "delete": simplices.delete, "find": simplices.find})
    simplices.release()
