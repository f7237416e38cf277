"""A mesh of any dimension, in about 96 bits a triangle for a 500 × 500 grid numbered by rows.

Source: Blandford and Blelloch, section 8.
Time: find O(1) expected; insert and delete O(1) expected amortised, at any degree.
Space: at most 2.75·(cD + f·(43 + log2(1 + 32·size/f))) + 6900 bits for f faces, where D sums the bit length
of each face's widest difference, and c is 13 for triangles and 10 for tetrahedra.

Layout: a face a < b, or a < b < c, is a record (records.py) with label a and the offsets of its opposite
vertices, a lone one second. Its tag is b - a, or a 1 followed by b - a and c - b at the width of the wider.
From four dimensions on, see wide_faces.py.

Departures: "no vertex" is the offset from a to itself, so vertex 0 is usable. The bound is section 8's sum
over faces, since Theorem 8.1's sum over edges needs planar links, which the ops do not enforce.
"""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from bitwitness.impls.packed.dictionaries.buckets import ITEMS, QUEUED, flush, width_of
from bitwitness.impls.packed.dictionaries.records import Records, discard, fetch, file, offset, reached
from bitwitness.impls.packed.dictionaries.string_table import ITEMS as SIMPLICES
from bitwitness.impls.packed.dictionaries.string_table import StringTable
from bitwitness.impls.packed.dictionaries.table import DONE, MUST_COPY, TRACE_SEED
from bitwitness.impls.packed.dictionaries.wide_faces import change_faces, face_words, find_faces
from bitwitness.impls.packed.support.batches import ABSENT, Batch, Integer, checked, integer
from bitwitness.impls.packed.support.traces import Ops, run_length, runs
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.errors import InputError, brief
from bitwitness.model.implementation import unknown_op
from bitwitness.model.problems.dictionaries import MAX_DIMENSION
from bitwitness.model.workspace import Workspace

Corners: TypeAlias = Sequence[Integer] | Batch


class Mesh(Records):
    """Simplices of one `dimension` on the vertices 0 to `size` - 1, at most two on a face.

    The dimension is 2 for triangles, 3 for tetrahedra, and so on up to 1,024.
    The size is at most 2^30, and `len` counts the simplices. The mesh is smallest when a simplex's vertices
    have close numbers. A simplex or face is its vertices in any order, and a batch is a NumPy array with one
    in each row. A batch runs in order. A malformed row refuses all of it; a third simplex on a face is
    refused after those before it have taken effect. `seed` fixes the hash function, otherwise random.

    >>> import numpy as np
    >>> mesh = Mesh(2, 10)
    >>> mesh.insert(np.array([[0, 1, 2], [3, 2, 1]]))
    >>> mesh.find([2, 1])
    [0, 3]
    >>> mesh.delete([1, 2, 3])
    >>> len(mesh), mesh.find(np.array([[1, 2], [1, 3]])).tolist()
    (1, [[0, -1], [-1, -1]])
    """

    # From four dimensions on. A default of the class also serves the pickles that lack it.
    _faces: StringTable | None = None

    def __init__(self, dimension: int, size: int, *, seed: int | None = None) -> None:
        self._dimension = integer(dimension, "dimension", 2, MAX_DIMENSION)
        super().__init__(size, seed)
        if self._dimension > 3:
            self._faces = StringTable._within(self._space, seed)
            self._face = self._take("one face", face_words(self._dimension, self._label_bits))

    def _held(self) -> tuple[Batch, ...]:
        return (self._table,) if self._faces is None else (self._table, self._face, *self._faces._held())

    def __len__(self) -> int:
        """The number of simplices."""
        with self._lock:
            return super().__len__() if self._faces is None else self._faces.header(SIMPLICES)

    def insert(self, simplex: Corners) -> None:
        """Add the simplex, unless it is present."""
        rows = self._rows(simplex, "simplex", self._dimension + 1)
        item, verdict = self._apply(rows, adding=True)
        if verdict != DONE:
            raise InputError(
                f"{_row_name('simplex', simplex, item)} has the vertices {rows[item].tolist()}, "
                f"and would be a third simplex on the face {np.delete(rows[item], verdict - 1).tolist()}"
            )

    def delete(self, simplex: Corners) -> None:
        """Take the simplex out, if it is present."""
        self._apply(self._rows(simplex, "simplex", self._dimension + 1), adding=False)

    def find(self, face: Corners) -> Any:
        """The 0 to 2 vertices that complete the face to a simplex, as an increasing list.

        A batch gives an int64 array of two columns, with each row filled up by -1.
        """
        rows = self._rows(face, "face", self._dimension)
        opposite = np.empty((len(rows), 2), np.int64)
        if self._faces is None:
            self._query(_find, self._label_bits, rows, opposite)
        else:
            with self._lock:
                self._faces.query(find_faces, self._face, self._label_bits, rows, opposite)
        return opposite if _is_batch(face) else _listed(opposite[0])

    def _apply(self, rows: Batch, *, adding: bool) -> tuple[int, int]:
        if self._faces is None:
            return self._update(_change, self._label_bits, rows, adding)
        with self._lock:
            return self._faces.update(change_faces, self._face, self._label_bits, rows, adding)

    def _rows(self, given: Any, name: str, width: int) -> Batch:
        """A new array with each simplex or face as an increasing row."""
        if _is_batch(given):
            if given.shape[1] != width:
                raise InputError(f"{name} must have {width} columns, not {given.shape[1]}")
            if hasattr(given, "mask"):
                raise InputError(f"{name} must not be a masked array")
            rows = np.empty(given.shape, np.int64)
            for place, column in enumerate(np.asarray(given).T):
                rows[:, place] = checked(column, f"{name}[:, {place}]", 0, self._size - 1)
        else:
            flat = isinstance(given, list | tuple | range) or (
                isinstance(given, np.ndarray) and given.ndim == 1
            )
            if not flat or len(given[: width + 1]) != width:
                raise InputError(
                    f"{name} must be {width} vertices or an array of such rows, not {brief(given)}"
                )
            corners = [integer(given[place], f"{name}[{place}]", 0, self._size - 1) for place in range(width)]
            rows = np.array([corners], np.int64)
        rows.sort()
        repeats = rows[:, 1:] == rows[:, :-1]
        if repeats.any():
            item, place = divmod(int(repeats.argmax()), width - 1)
            raise InputError(f"{_row_name(name, given, item)} has vertex {rows[item, place]} twice")
        return rows


def _is_batch(given: object) -> bool:
    return isinstance(given, np.ndarray) and given.ndim == 2


def _row_name(name: str, given: object, item: int) -> str:
    return f"{name}[{item}]" if _is_batch(given) else name


def _listed(opposite: Batch) -> list[int]:
    return [vertex for vertex in opposite.tolist() if vertex != ABSENT]


def _vertex_rows(run: Ops) -> Batch:
    return np.array([op[1] for op in run], np.int64)


def mesh(space: Workspace, dimension: int, size: int, ops: Ops) -> Iterator[list[int] | None]:
    simplices = Mesh._within(space, dimension, size, seed=TRACE_SEED)
    for name, run in runs(simplices, ops, run_length(32 * (dimension + 1))):
        match name:
            case "insert":
                simplices.insert(_vertex_rows(run))
                yield from [None] * len(run)
            case "delete":
                simplices.delete(_vertex_rows(run))
                yield from [None] * len(run)
            case "find":
                yield from map(_listed, simplices.find(_vertex_rows(run)))
            case _:
                raise unknown_op(run[0])


@kernel
def _face(rows: Batch, item: int, omitted: int) -> tuple[int, int]:
    """The label and tag of a row without one column. To keep them all, omit the one past the end."""
    a, b = rows[item, 1 if omitted == 0 else 0], rows[item, 2 if omitted <= 1 else 1]
    if rows.shape[1] - (omitted < rows.shape[1]) == 2:
        return a, b - a
    c = rows[item, 3 if omitted <= 2 else 2]
    width = width_of((b - a) | (c - b))
    return a, (((1 << width) | (b - a)) << width) | (c - b)


@kernel
def _change(table: Batch, start: int, label_bits: int, rows: Batch, adding: bool) -> tuple[int, int]:
    """A refusal's reason is 1 + the column opposite the full face."""
    for item in range(start, len(rows)):
        for omitted in range(rows.shape[1]):
            a, tag = _face(rows, item, omitted)
            _, first, second = fetch(table, label_bits, a, tag)
            apex = offset(a, rows[item, omitted])
            # All faces of a simplex agree on whether it is present, so only the first can stop here.
            if (apex in (first, second)) == adding:
                break
            if adding and first:
                table[QUEUED] = 0
                return item, 1 + omitted
            if adding:
                file(table, label_bits, a, tag, second, apex)
            elif first:
                file(table, label_bits, a, tag, signed(0), first ^ second ^ apex)
            else:
                discard(table, label_bits, a, tag)
        if table[QUEUED]:
            table[ITEMS] += 1 if adding else -1
            if not flush(table):
                return item, MUST_COPY
    return len(rows), DONE


@kernel
def _find(table: Batch, label_bits: int, rows: Batch, opposite: Batch) -> None:
    for item in range(len(rows)):
        a, tag = _face(rows, item, rows.shape[1])
        _, first, second = fetch(table, label_bits, a, tag)
        one = reached(a, second) if second else ABSENT
        other = reached(a, first) if first else ABSENT
        opposite[item, 0], opposite[item, 1] = (other, one) if ABSENT < other < one else (one, other)
