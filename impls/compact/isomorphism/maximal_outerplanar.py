"""Isomorphism of triangulated polygons with b bits of colours in all, in at most 38n + 2b + o(n + b) bits.

Source: Lemma 28, Theorem 29 and Corollary 30 of Kammer, Meintrup and Sajenko.
Time: O(n + b/64).
Space: `maximal_outerplanar_bits`. The peak is one degree sequence (8n), and for the other graph the links
    (13n), the degrees that are left (7n), a mark for each adjacency entry (9n) and the queue (n).

Vertices of degree 2 are cut off one by one. The edge that each leaves behind is inner, and its own two
edges are outer unless they were found inner before. The degrees round the outer cycle then fix the graph.

Departures: the queue takes v and w, not u and w as printed, and the last triangle's third edge is outer
unless it was found inner. No dynamic subgraph is kept: an edge's mark is at its end of lower degree, and
searching those lists takes O(n) time in all because the edges split into two forests. Colours are added.
"""

from collections.abc import Callable, Iterable, Iterator

from bitwitness.impls.compact.isomorphism.links import Links, links_bits
from bitwitness.impls.compact.isomorphism.necklace import Necklace, same_necklace
from bitwitness.impls.compact.isomorphism.ordinal import color_bits
from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict, choice_dict_bits
from bitwitness.impls.compact.support.length_bounds import allocation_bits
from bitwitness.impls.compact.support.static_allocation import StaticAllocation
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def _stored_numbers(space: Workspace, name: str, values: Callable[[], Iterable[int]]) -> StaticAllocation:
    """The numbers, each in just its binary digits. `values` is called three times."""
    items = StaticAllocation(space, name, lambda: (value.bit_length() for value in values()))
    position = 0
    for value in values():
        items.data.write(position, value.bit_length(), value)
        position += value.bit_length()
    return items


def maximal_outerplanar_bits(a: Graph, b: Graph) -> int:
    n, entries = a.n, a.entries
    # A degree d has at most 1 + d/2 binary digits, and the degrees add up to under 4n.
    degrees = allocation_bits(n, 3 * n)
    first, second = (degrees + allocation_bits(n, color_bits(graph)) for graph in (a, b))
    cutting = degrees + allocation_bits(n, entries) + choice_dict_bits(n)
    return first + links_bits(n, entries) + max(cutting, second)


def outer_links(space: Workspace, graph: Graph) -> Links:
    """Lemma 28: link each vertex to its two outer neighbours, on either side."""
    adj, links = graph.adj, Links(space, graph)
    degrees = _stored_numbers(space, "degrees left", lambda: map(len, adj))
    inner = StaticAllocation(space, "inner edges", lambda: map(len, adj))
    queue = ChoiceDict(space, "queue", graph.n)

    def mark_of(u: int, v: int) -> int:
        if (len(adj[u]), u) > (len(adj[v]), v):
            u, v = v, u
        return inner.span(u)[0] + adj[u].index(v)

    def link_unless_inner(u: int, v: int) -> None:
        if not inner.data[mark_of(u, v)]:
            links.put(u, int(links.get(u, 0) >= 0), adj[u].index(v))
            links.put(v, int(links.get(v, 0) >= 0), adj[v].index(u))

    for u, row in enumerate(adj):
        if len(row) == 2:
            queue.insert(u)
    for left in range(graph.n, 2, -1):
        u = queue.pop()
        degrees[u] = 0
        v, w = (neighbor for neighbor in adj[u] if degrees[neighbor])
        for neighbor in (v, w):
            link_unless_inner(u, neighbor)
            degrees[neighbor] = degree = degrees[neighbor] - 1
            if degree == 2:
                queue.insert(neighbor)
        if left == 3:
            link_unless_inner(v, w)
        else:
            inner.data[mark_of(v, w)] = 1
    for part in (degrees, inner, queue):
        part.release()
    return links


class DegreeSequence(Necklace):
    """The degrees and colours round a maximal outerplanar graph.

    >>> sequence = DegreeSequence(Workspace(), Graph([[2, 1, 3], [0, 2], [1, 0, 3], [0, 2]]))
    >>> [sequence.symbol(position, 1)[0] for position in range(4)]
    [3, 2, 3, 2]
    """

    def __init__(self, space: Workspace, graph: Graph) -> None:
        adj, colors, links = graph.adj, graph.colors, outer_links(space, graph)

        def cycle() -> Iterator[int]:
            previous, vertex = -1, 0
            for _ in range(graph.n):
                yield vertex
                following = links.get(vertex, 0)
                previous, vertex = vertex, links.get(vertex, 1) if following == previous else following

        self.length = graph.n
        self._degrees = _stored_numbers(space, "degrees", lambda: (len(adj[v]) for v in cycle()))
        self._colors = _stored_numbers(
            space, "colours", lambda: (colors[v] for v in cycle()) if colors else (0 for _ in adj)
        )
        self.colors = self._colors.data
        links.release()

    def symbol(self, position: int, step: int) -> tuple[int, int]:
        return self._degrees[position], position

    def color_span(self, vertex: int) -> tuple[int, int]:
        return self._colors.span(vertex)

    def release(self) -> None:
        self._degrees.release()
        self._colors.release()


def maximal_outerplanar_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    return a.n == b.n and same_necklace(DegreeSequence(space, a), DegreeSequence(space, b))
