"""graph6, and files that mix it with sparse6 and digraph6: a graph on each line.

A graph6 line holds n, then the upper triangle of the adjacency matrix column by column, padded with zeros.
"""

import re
from collections.abc import Iterator
from itertools import islice
from math import isqrt

from bitwitness.model.errors import InputError
from bitwitness.model.formats import digraph6, six_bits, sparse6
from bitwitness.model.formats.building import require_declarable
from bitwitness.model.formats.text import COMMENTS, Line, at_line, content_lines
from bitwitness.model.graph import Adjacency, Graph, trusted_graph

_HEADERS = re.compile(r"(?:>>(?:graph|sparse|digraph)6<<)*")


def recognises(text: str) -> bool:
    _, first = next(_lines(text), (0, ""))
    return bool(re.match(r">>(graph|sparse|digraph)6<<|[:&][?-~]+$", first)) or _is_graph6(first)


def resembles(text: str) -> bool:
    """A damaged file has no columns, unlike an edge list below a one-word title."""
    return bool(re.fullmatch(r"[:&?-~][^ \t,;]*", "\n".join(line for _, line in islice(_lines(text), 5))))


def may_be_damaged(line: str) -> bool:
    """Whether what looks like a title could be a broken graph, or several run together."""
    words = line.split()
    return len(words) < 2 or line[0] in ":&>" or all(map(_is_graph6, words)) or _is_graph6("".join(words))


def read(text: str, directed: bool | None) -> list[Graph]:
    graphs = []
    declared = 0
    for number, line in _lines(text):
        line = _HEADERS.sub("", line, count=1)
        if line.startswith(":"):
            with at_line(number):
                n, body = six_bits.unpacked("sparse6", line, 1)
            # The limit is for the file, or each of many short lines could use all of it.
            declared += n
            require_declarable(number, declared, text)
            with at_line(number):
                graphs.append(sparse6.graph(n, body, directed))
        elif line:
            with at_line(number):
                graphs.append(digraph6.graph(line, directed) if line[0] == "&" else _graph(line, directed))
    if not graphs:
        raise InputError("no graph follows the header")
    return graphs


def write(graph: Graph) -> str:
    """One line, without a header.

    >>> write(Graph([[1], [0, 2], [1]]))
    'Bg'
    """
    six_bits.require_writable("graph6", graph, directed=False, matrix_bytes="n²/12")
    n = graph.n
    body = bytearray((n * (n - 1) // 2 + 5) // 6)
    for u, v in graph.edges():
        if u == v:
            raise InputError(f"graph6 cannot hold the loop at vertex {u}")
        at, place = divmod(v * (v - 1) // 2 + u, 6)
        if body[at] & (32 >> place):
            raise InputError(f"graph6 cannot hold the parallel edges between {u} and {v}")
        body[at] |= 32 >> place
    return six_bits.packed(n, body)


def _lines(text: str) -> Iterator[Line]:
    """Without comments, and the quotes and empty cells that a spreadsheet adds."""
    for number, line in content_lines(text, COMMENTS):
        if line := line.rstrip(",;").strip('"'):
            yield number, line


def _is_graph6(line: str) -> bool:
    try:
        _edge_bits(line)
    except InputError:
        return False
    return True


def _edge_bits(line: str) -> tuple[int, Iterator[int]]:
    if line.startswith(";"):
        raise InputError("incremental sparse6 is not read; expand it with nauty's copyg -s")
    n, body = six_bits.unpacked("graph6", line, 0)
    return n, six_bits.matrix_ones("graph6", line, n, body, n * (n - 1) // 2)


def _graph(line: str, directed: bool | None) -> Graph:
    n, bits = _edge_bits(line)
    adj: Adjacency = [[] for _ in range(n)]
    for bit in bits:
        v = (1 + isqrt(8 * bit + 1)) // 2
        u = bit - v * (v - 1) // 2
        adj[u].append(v)
        adj[v].append(u)
    return trusted_graph(adj, bool(directed))
