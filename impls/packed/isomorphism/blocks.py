"""The blocks and the cut vertices of any simple graph, in 128 working bits a vertex.

Source: Schmidt's chain decomposition (rings.py).
Time: O(n + m).
Space: 128n + 4096 bits.

Layout: `seen` counts each vertex's blocks up to 2, which makes it a cut vertex. The pairs are handed out
through a buffer of 64.
"""

from collections.abc import Iterator

from bitwitness.impls.packed.isomorphism.rings import rings_of
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_CHUNK = 64


def blocks(space: Workspace, graph: Graph) -> Iterator[tuple[int, int]]:
    """Yields `(vertex, block number)` block after block, and `(vertex, -1)` for each cut vertex.

    >>> list(blocks(Workspace(), Graph([[1], [0, 2], [1]])))
    [(0, 0), (1, 0), (1, 1), (2, 1), (1, -1)]
    """
    up, after, nodes = rings_of(space, graph)
    seen = space.array("block counts", graph.n, "int8")
    buffer = space.array("pairs", 2 * _CHUNK, "int32")
    node, member, number, count = 0, -1, 0, _CHUNK
    while count == _CHUNK:
        node, member, number, count = _next_pairs(up, after, nodes, seen, buffer, node, member, number)
        yield from zip(buffer[:count].tolist(), buffer[_CHUNK : _CHUNK + count].tolist(), strict=True)
    space.release(up, after, seen, buffer)


@kernel
def _next_pairs(
    up: IntArray,
    after: IntArray,
    nodes: int,
    seen: IntArray,
    buffer: IntArray,
    node: int,
    member: int,
    number: int,
) -> tuple[int, int, int, int]:
    """Fill the buffer's halves with vertices and numbers. Returns the last three arguments and the count.

    `node` is a block or a bridge's lower end, and `member` its next vertex, or -1 for the top one. Once
    `node` is past `nodes`, it counts through the vertices again for the cut vertices.
    """
    n, count = len(seen), 0
    while count < _CHUNK and node < nodes + n:
        if node >= nodes:
            buffer[count], buffer[_CHUNK + count] = node - nodes, -1
            count += seen[node - nodes] == 2
            node += 1
        elif not 0 <= up[node] < n:
            node += 1
        else:
            v = signed(up[node]) if member < 0 else member
            buffer[count], buffer[_CHUNK + count], seen[v] = v, number, 2 if seen[v] else 1
            count += 1
            if node < n:
                member, done = node, member == node
            else:
                member = signed(after[node if member < 0 else member])
                done = member == node
            if done:
                node, member, number = node + 1, -1, number + 1
    return node, member, number, count
