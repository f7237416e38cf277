"""graph6: a simple undirected graph on each line.

A line holds n, then the upper triangle of the adjacency matrix column by column, padded with zeros.
Each character carries six bits, high bit first, as its code minus 63.
"""

import re
from itertools import islice
from math import isqrt

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.text import content_lines
from bitwitness.model.graph import Adjacency, Graph, trusted_graph

MAX_WRITTEN_VERTICES = 20_000
MAX_EDGES = 100_000_000

_HEADER = ">>graph6<<"
_RELATIVES = {":": "sparse6", ";": "sparse6", "&": "digraph6"}
_TO_BITS = bytes((code - 63) % 256 for code in range(256))
_TO_TEXT = bytes((bits + 63) % 256 for bits in range(256))
_ONES = [[place for place in range(6) if bits & 32 >> place] for bits in range(64)]
_STRANGER = re.compile(r"[^?-~]")
_NONZERO = re.compile(rb"[^\0]")


def recognises(text: str) -> bool:
    lines = [line for _, line in islice(content_lines(text), 5)]
    if lines[0].startswith(_HEADER):
        return True
    try:
        _unpacked(lines[0])
    except InputError:
        # A damaged file has no columns, unlike an edge list below a one-word title.
        return not _STRANGER.match(lines[0]) and not any(re.search(r"[\s,;]", line) for line in lines)
    return True


def read(text: str, directed: bool | None) -> list[Graph]:
    graphs = []
    for number, line in content_lines(text):
        while line.startswith(_HEADER):
            line = line.removeprefix(_HEADER)
        if line:
            try:
                graphs.append(trusted_graph(_adjacency(*_unpacked(line)), bool(directed)))
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
    if not graphs:
        raise InputError("no graph follows the graph6 header")
    return graphs


def write(graph: Graph) -> str:
    """One line, without a header.

    >>> write(Graph([[1], [0, 2], [1]]))
    'Bg'
    """
    n = graph.n
    if graph.directed:
        raise InputError("graph6 cannot hold a directed graph")
    if any(graph.colors or ()):
        raise InputError("graph6 cannot hold colours")
    if n > MAX_WRITTEN_VERTICES:
        raise InputError(
            f"graph6 takes n²/12 bytes, so it is written up to {MAX_WRITTEN_VERTICES:,} vertices; "
            f"this graph has {n:,}"
        )
    body = bytearray(_body_length(n))
    for u, v in graph.edges():
        if u == v:
            raise InputError(f"graph6 cannot hold the loop at vertex {u}")
        at, place = divmod(v * (v - 1) // 2 + u, 6)
        if body[at] & 32 >> place:
            raise InputError(f"graph6 cannot hold the parallel edges between {u} and {v}")
        body[at] |= 32 >> place
    size = [n] if n < 63 else [63, n >> 12, n >> 6 & 63, n & 63]
    return (bytes(size) + body).translate(_TO_TEXT).decode("ascii")


def _body_length(n: int) -> int:
    return (n * (n - 1) // 2 + 5) // 6


def _unpacked(line: str) -> tuple[int, bytes]:
    """The vertex count and the matrix, six bits a byte, once length and padding are checked."""
    if line[0] in _RELATIVES:
        raise InputError(f"this line is {_RELATIVES[line[0]]}, not graph6")
    if stranger := _STRANGER.search(line):
        raise InputError(f"graph6 has no character {brief(stranger[0])} (column {stranger.end()})")
    data = line.encode("ascii").translate(_TO_BITS)
    first, stop = (2, 8) if line.startswith("~~") else (1, 4) if line.startswith("~") else (0, 1)
    if len(data) < stop:
        raise InputError("the graph6 vertex count is cut short")
    n = 0
    for bits in data[first:stop]:
        n = n << 6 | bits
    length = stop + _body_length(n)
    if len(data) != length:
        raise InputError(f"graph6 for {n:,} vertices has {length:,} characters, but this has {len(data):,}")
    padding = -(n * (n - 1) // 2) % 6
    if data[-1] % (1 << padding):
        raise InputError("the padding bits of the last graph6 character are not zero")
    return n, data[stop:]


def _adjacency(n: int, body: bytes) -> Adjacency:
    if int.from_bytes(body).bit_count() > MAX_EDGES:
        raise InputError(f"the graph has more than {MAX_EDGES:,} edges, the limit for graph6")
    adj: Adjacency = [[] for _ in range(n)]
    for found in _NONZERO.finditer(body):
        at = found.start()
        for place in _ONES[body[at]]:
            bit = 6 * at + place
            v = (1 + isqrt(8 * bit + 1)) // 2
            u = bit - v * (v - 1) // 2
            adj[u].append(v)
            adj[v].append(u)
    return adj
