"""What graph6, sparse6 and digraph6 share: six bits a character, high bit first, as its code minus 63."""

import re
from collections.abc import Iterator

from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph

MAX_WRITTEN_VERTICES = 20_000
MAX_EDGES = 100_000_000

_TO_BITS = bytes((code - 63) % 256 for code in range(256))
_TO_TEXT = bytes((bits + 63) % 256 for bits in range(256))
_ONES = [[place for place in range(6) if bits & (32 >> place)] for bits in range(64)]
_STRANGER = re.compile(r"[^?-~]")
_NONZERO = re.compile(rb"[^\0]")


def unpacked(name: str, line: str, start: int) -> tuple[int, bytes]:
    """The vertex count at `line[start]`, and what follows it at six bits a byte."""
    if stranger := _STRANGER.search(line, start):
        raise InputError(f"{name} has no character {brief(stranger[0])} (column {stranger.end()})")
    data = line[start:].encode("ascii").translate(_TO_BITS)
    first, stop = (
        (2, 8) if line.startswith("~~", start) else (1, 4) if line.startswith("~", start) else (0, 1)
    )
    if len(data) < stop:
        raise InputError(f"the {name} vertex count is cut short")
    n = 0
    for bits in data[first:stop]:
        n = (n << 6) | bits
    return n, data[stop:]


def packed(n: int, body: bytes | bytearray) -> str:
    marks, shifts = (0, 1) if n < 63 else (1, 3) if n < 63 << 12 else (2, 6)
    size = [63] * marks + [(n >> (6 * shift)) & 63 for shift in reversed(range(shifts))]
    return (bytes(size) + body).translate(_TO_TEXT).decode("ascii")


def matrix_ones(name: str, line: str, n: int, body: bytes, bits: int) -> Iterator[int]:
    """Where a matrix of `bits` bits has ones. Its length and padding are checked at once."""
    if missing := (bits + 5) // 6 - len(body):
        raise InputError(
            f"{name} for {n:,} vertices has {len(line) + missing:,} characters, but this has {len(line):,}"
        )
    if body and body[-1] % (1 << (-bits % 6)):
        raise InputError(f"the padding bits of the last {name} character are not zero")
    if int.from_bytes(body).bit_count() > MAX_EDGES:
        raise InputError(f"the graph has more than {MAX_EDGES:,} edges, the limit for {name}")
    return (6 * found.start() + place for found in _NONZERO.finditer(body) for place in _ONES[found[0][0]])


def require_writable(name: str, graph: Graph, *, directed: bool, matrix_bytes: str | None = None) -> None:
    if graph.directed != directed:
        kind = "a directed" if graph.directed else "an undirected"
        raise InputError(f"{name} cannot hold {kind} graph")
    if any(graph.colors or ()):
        raise InputError(f"{name} cannot hold colours")
    if matrix_bytes and graph.n > MAX_WRITTEN_VERTICES:
        raise InputError(
            f"{name} takes {matrix_bytes} bytes, so it is written up to {MAX_WRITTEN_VERTICES:,} vertices; "
            f"this graph has {graph.n:,}"
        )
