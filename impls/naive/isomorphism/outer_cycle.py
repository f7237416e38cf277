"""The Hamilton cycle of a biconnected outerplanar graph, with one neighbour set per vertex.

Source: the removal of degree-2 vertices in Kammer, Meintrup and Sajenko, Lemma 28.
Time: O(n) expected.
Space: Θ(n log n) bits.

The lemma is for maximal graphs, where a removed vertex's two neighbours are adjacent. Here they are
joined if they are not. Either way they are consecutive on the smaller graph's cycle, so the vertices
are put back between them, last removed first.
"""

from bitwitness.model.graph import Adjacency, Graph


def outer_cycle(graph: Graph) -> list[int]:
    """The vertices round the outer face.

    >>> outer_cycle(Graph([[1, 2, 3], [0, 2, 3], [0, 1], [0, 1]]))
    [0, 3, 1, 2]
    """
    return hamilton_cycle(graph.adj)


def hamilton_cycle(adj: Adjacency) -> list[int]:
    """As `outer_cycle`; a single edge counts as a cycle of two."""
    neighbors = [set(row) for row in adj]
    ready = [v for v, row in enumerate(adj) if len(row) == 2]
    removed = []
    for _ in range(len(adj) - 2):
        v = ready.pop()
        u, w = neighbors[v]
        removed.append((u, v, w))
        neighbors[v].clear()
        for end, other in ((u, w), (w, u)):
            neighbors[end].remove(v)
            if other not in neighbors[end]:
                neighbors[end].add(other)
            elif len(neighbors[end]) == 2:
                ready.append(end)
    after = {v: min(row) for v, row in enumerate(neighbors) if row}
    for u, v, w in reversed(removed):
        before = u if after[u] == w else w
        after[v], after[before] = after[before], v
    cycle = [0]
    while len(cycle) < len(adj):
        cycle.append(after[cycle[-1]])
    return cycle
