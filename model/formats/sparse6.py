"""sparse6: an undirected graph with loops and parallel edges.

After `:` and n come records of a bit b and a vertex x. The current vertex v grows by b; then it jumps to x
if x is larger, and otherwise x–v is an edge. The padding is ones.
"""

from bitwitness.model.errors import InputError
from bitwitness.model.formats import six_bits
from bitwitness.model.formats.building import graph_of, require_readable
from bitwitness.model.graph import Graph

_DIGITS = [f"{bits:06b}" for bits in range(64)]


def graph(n: int, body: bytes, directed: bool | None) -> Graph:
    bits, width = "".join(map(_DIGITS.__getitem__, body)), _vertex_bits(n)
    top = 1 << width
    keys = []
    v = at = 0
    while at + width < len(bits):
        step, x = divmod(int(bits[at : at + width + 1], 2), top)
        v += step
        if v >= n or x >= n:
            break
        if x > v:
            v = x
        else:
            keys.append(v * n + x)
        at += width + 1
    if len(bits) - at >= 6 or "0" in bits[at + 1 :]:
        raise InputError(f"the sparse6 line is cut short, or names a vertex beyond its {n:,}")
    ends = [end for key in sorted(keys) for end in divmod(key, n)]
    return graph_of(n, ends, None, arcs=False, directed=directed)


def write(graph: Graph) -> str:
    """One line, without a header.

    >>> write(Graph([[1], [0, 2], [1]]))
    ':Bd'
    """
    six_bits.require_writable("sparse6", graph, directed=False)
    n, width = graph.n, _vertex_bits(graph.n)
    records = []
    current = 0
    for v, u in sorted((v, u) for u, v in graph.edges()):
        if v > current + 1:
            records.append((1 << width) | v)
        records.append(((v == current + 1) << width) | u)
        current = v
    bits = "".join(f"{record:0{width + 1}b}" for record in records)
    # Here padding of ones alone would read as a loop at the last vertex.
    if n == 1 << width and current == n - 2 and -len(bits) % 6 > width:
        bits += "0"
    bits += "1" * (-len(bits) % 6)
    line = ":" + six_bits.packed(n, bytes(int(bits[at : at + 6], 2) for at in range(0, len(bits), 6)))
    require_readable("sparse6", n, line)
    return line


def _vertex_bits(n: int) -> int:
    return max(n - 1, 0).bit_length()
