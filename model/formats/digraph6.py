"""digraph6: `&`, n, and the adjacency matrix of a digraph row by row, padded with zeros."""

from bitwitness.model.errors import InputError
from bitwitness.model.formats import six_bits
from bitwitness.model.formats.building import graph_of
from bitwitness.model.graph import Graph


def graph(line: str, directed: bool | None) -> Graph:
    n, body = six_bits.unpacked("digraph6", line, 1)
    ends = [end for bit in six_bits.matrix_ones("digraph6", line, n, body, n * n) for end in divmod(bit, n)]
    return graph_of(n, ends, None, arcs=True, directed=directed)


def write(graph: Graph) -> str:
    """One line, without a header.

    >>> write(Graph([[1], []], directed=True))
    '&AO'
    """
    six_bits.require_writable("digraph6", graph, directed=True, matrix_bytes="n²/6")
    n = graph.n
    body = bytearray((n * n + 5) // 6)
    for u, v in graph.edges():
        at, place = divmod(u * n + v, 6)
        if body[at] & (32 >> place):
            raise InputError(f"digraph6 cannot hold the parallel arcs from {u} to {v}")
        body[at] |= 32 >> place
    return "&" + six_bits.packed(n, body)
