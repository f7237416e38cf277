"""Large edge lists in NumPy. The result is the same as that of the line-by-line reader."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, overload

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


def csr_of(n: int, ends: ArrayLike, directed: bool) -> Csr:
    """Lists in the order of the edges. If undirected, `v u` pairs off with an earlier `u v`."""
    pairs = np.asarray(ends, index_type(n)).reshape(-1, 2)
    if directed:
        return Csr.from_arcs(n, pairs[:, 0], pairs[:, 1])
    pairs = pairs[~_echoes(n, pairs[:, 0], pairs[:, 1])]
    keep = np.ones(pairs.shape, bool)
    keep[:, 1] = pairs[:, 0] != pairs[:, 1]
    return Csr.from_arcs(n, pairs[keep], pairs[:, ::-1][keep])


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
    start = 0
    for _ in range(layout.first_line - 1):
        start = text.index("\n", start) + 1
    body = b"\n" + text[start:].encode()
    if b"#" in body or b"%" in body:
        # A spreadsheet's #REF! is no comment, so it stays and fails the test below.
        body = re.sub(rb"\n(?:%|#(?![A-Z])).*", b"", body)
    if layout.separator == BLANKS:
        body = body.replace(b" {}\n", b"\n")
    if body.translate(None, b"0123456789 \t\n.eE+-" + layout.separator.encode()) or _zero_padded(body):
        return None
    columns = [(f"c{at}", np.int64 if at in layout.columns else np.float32) for at in range(layout.width)]
    delimiter = None if layout.separator == BLANKS else layout.separator
    try:
        with warnings.catch_warnings():
            # Older NumPy truncates 1.5 to an integer with only a warning.
            warnings.simplefilter("error")
            table = np.loadtxt(io.BytesIO(body), columns, comments=None, delimiter=delimiter, ndmin=1)
    except (ValueError, Warning):
        return None
    return np.column_stack([table[f"c{at}"] for at in layout.columns]).ravel()


def _zero_padded(body: bytes) -> bool:
    blanks = body.translate(bytes.maketrans(b"\t\n,;123456789", b"    111111111"))
    return b" 00" in blanks or b" 01" in blanks
