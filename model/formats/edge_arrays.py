"""Large files of numbers in NumPy. The result is the same as that of the line-by-line readers."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bitwitness.model.csr import Csr, IntArray, index_type
from bitwitness.model.formats.edge_table import BLANKS, Layout


class IntegerLabels(Sequence[int]):
    """Ids that stay in an array but come out as Python integers."""

    def __init__(self, ids: IntArray) -> None:
        self._ids = ids

    def __len__(self) -> int:
        return len(self._ids)

    @overload
    def __getitem__(self, index: int) -> int: ...

    @overload
    def __getitem__(self, index: slice) -> list[int]: ...

    def __getitem__(self, index: int | slice) -> Any:
        return self._ids[index].tolist()

    def __iter__(self) -> Iterator[int]:
        yield from self._ids.tolist()


def numbered(text: str, layout: Layout, declared: range | None) -> tuple[IntArray, Sequence[int]] | None:
    """The ends of all edges, two by two, and each vertex's id.

    None unless the rows are plain numbers throughout: the line-by-line reader then reads or refuses them.
    """
    ids = _parsed(text, layout)
    if ids is None:
        return None
    low, high = int(ids.min()), int(ids.max())
    if declared is not None:
        return (ids - declared.start, declared) if low in declared and high in declared else None
    if high - low > 4 * len(ids):
        labels, ends = np.unique(ids, return_inverse=True)
        return ends, IntegerLabels(labels)
    ids -= low
    present = np.zeros(high - low + 1, bool)
    present[ids] = True
    vertex_of = np.cumsum(present, dtype=index_type(len(ids))) - 1
    return vertex_of[ids], IntegerLabels(np.flatnonzero(present) + low)


def csr_of(n: int, ends: ArrayLike, directed: bool, merge: bool) -> Csr:
    """Lists in the order of the edges. If undirected and `merge`, `v u` pairs off with an earlier `u v`."""
    pairs = np.asarray(ends, index_type(n)).reshape(-1, 2)
    if directed:
        return Csr.from_arcs(n, pairs[:, 0], pairs[:, 1])
    if merge:
        pairs = pairs[~_echoes(n, pairs[:, 0], pairs[:, 1])]
    keep = np.ones(pairs.shape, bool)
    keep[:, 1] = pairs[:, 0] != pairs[:, 1]
    return Csr.from_arcs(n, pairs[keep], pairs[:, ::-1][keep])


def body_below(text: str, line: int, comments: tuple[str, ...] = ()) -> bytes:
    """The lines below `line` that are no comments, each with a newline before it."""
    start = 0
    for _ in range(line):
        start = text.find("\n", start) + 1 or len(text)
    body = b"\n" + text[start:].encode()
    marks = "".join(comments).encode()
    return re.sub(b"\n[" + marks + b"].*", b"", body) if any(mark in body for mark in marks) else body


def tagged_ends(body: bytes, tag: str, widths: range, n: int) -> IntArray | None:
    """The ends in rows `[tag] u v [weights]` on the vertices 1..n; None unless all rows are alike."""
    rows = None
    if tag:
        if re.search(rb"\n[-+0-9 \t]", body):
            return None
        opening = f"\n{tag} ".encode()
        rows, body = body.count(opening), body.replace(opening, b"\n")
    first = re.search(rb"\S.*", body)
    width = len(first[0].split()) if first else 0
    ids = _id_columns(body, BLANKS, width, (0, 1)) if width in widths else None
    if ids is None or rows not in (None, len(ids) // 2) or ids.min() < 1 or ids.max() > n:
        return None
    ids -= 1
    return ids


def array_ends(body: bytes, n: int, shape: tuple[int, int], below: int | None) -> IntArray | None:
    """The nonzero cells of a matrix by columns, each whole or from `below` rows under the diagonal."""
    values = _loaded(body, BLANKS, np.float64, 2)
    if values is None or values.shape != shape:
        return None
    cells = np.flatnonzero(values.any(axis=1))
    first_rows = np.zeros(n, np.int64) if below is None else np.arange(n) + below
    stops = np.cumsum(n - first_rows)
    columns = np.searchsorted(stops, cells, side="right")
    return np.column_stack([n - (stops[columns] - cells), columns]).ravel()


def csr_of_lists(lines: list[str], n: int, first: int, step: int) -> Csr | None:
    """Each line's `words[first::step]` as a list of the vertices 1..n; None unless they all are."""
    body = ("\n".join(lines) + "\n").encode()
    if body.translate(None, b"0123456789 \t\n") or first > len(body):
        return None
    characters = np.frombuffer(body, np.uint8)
    digits = characters >= ord("0")
    last_digits = np.flatnonzero(digits[:-1] & ~digits[1:])
    stops = np.searchsorted(last_digits, np.flatnonzero(characters == ord("\n")))
    counts = np.diff(stops, prepend=0)
    if (counts < first).any() or ((counts - first) % step).any():
        return None
    ids = np.fromstring(body, np.int64, sep=" ") if len(last_digits) else np.zeros(0, np.int64)
    if first or step > 1:
        places = np.arange(len(ids)) - np.repeat(stops - counts + first, counts)
        ids = ids[(places >= 0) & (places % step == 0)]
    if len(ids) and (ids.min() < 1 or ids.max() > n):
        return None
    return Csr.from_arcs(n, np.repeat(np.arange(len(counts)), (counts - first) // step), ids - 1)


def _echoes(n: int, sources: IntArray, targets: IntArray) -> NDArray[np.bool_]:
    """Marks each k-th `u v` that comes after the k-th `v u`."""
    echoes = np.zeros(len(sources), bool)
    keys = np.minimum(sources, targets).astype(np.int64) * n + np.maximum(sources, targets)
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    opens = np.ones(len(keys), bool)
    opens[1:] = keys[1:] != keys[:-1]
    signs = np.sign(targets - sources)[order]
    # Inside the run of one pair, an echo is a line that moves the balance of directions towards 0.
    before = np.cumsum(signs, dtype=index_type(len(signs))) - signs
    before -= before[opens][np.cumsum(opens) - 1]
    echoes[order] = before * signs < 0
    return echoes


def _parsed(text: str, layout: Layout) -> IntArray | None:
    if layout.width <= max(layout.columns) or (layout.header and len(layout.header) < layout.width):
        return None
    body = body_below(text, layout.first_line - 1)
    if b"#" in body or b"%" in body:
        # A spreadsheet's #REF! is no comment, so it stays and fails the test below.
        body = re.sub(rb"\n(?:%|#(?![A-Z])).*", b"", body)
    if layout.separator == BLANKS:
        body = body.replace(b" {}\n", b"\n")
    return None if _zero_padded(body) else _id_columns(body, layout.separator, layout.width, layout.columns)


def _id_columns(body: bytes, separator: str, width: int, ends: tuple[int, int]) -> IntArray | None:
    columns = [(f"c{at}", np.int64 if at in ends else np.float32) for at in range(width)]
    table = _loaded(body, separator, columns, 1)
    return None if table is None else np.column_stack([table[f"c{at}"] for at in ends]).ravel()


def _loaded(body: bytes, separator: str, dtype: Any, dimensions: Literal[1, 2]) -> NDArray[Any] | None:
    if body.translate(None, b"0123456789 \t\n.eE+-" + separator.encode()):
        return None
    delimiter = None if separator == BLANKS else separator
    try:
        with warnings.catch_warnings():
            # Older NumPy truncates 1.5 to an integer with only a warning.
            warnings.simplefilter("error")
            return np.loadtxt(io.BytesIO(body), dtype, comments=None, delimiter=delimiter, ndmin=dimensions)
    except (ValueError, Warning):
        return None


def _zero_padded(body: bytes) -> bool:
    blanks = body.translate(bytes.maketrans(b"\t\n,;123456789", b"    111111111"))
    return b" 00" in blanks or b" 01" in blanks
