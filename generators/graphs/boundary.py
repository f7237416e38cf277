"""Graphs in which one quantity of a search from vertex 0 is close to n, for n round a power of two.

Each builder returns edges that lead away from vertex 0 and reach all n vertices.
"""

from bitwitness.generators.rng import Rng

Edges = list[tuple[int, int]]

# Above this, a size occurs once in a plan, so its graph must be the extreme one.
_VARIED_UP_TO = 300
_MOST_EXTRA_EDGES = 2_000


def sparse(n: int, rng: Rng) -> Edges:
    """A shallow random tree and a few more edges: only the vertex count is special."""
    unit = rng.unit
    edges = [(int(unit() * v), v) for v in range(1, n)]
    extra: dict[tuple[int, int], None] = {}
    for _ in range(min(n // 4, _MOST_EXTRA_EDGES)):
        u, v = sorted((rng.below(n), rng.below(n)))
        if u != v and edges[v - 1][0] != u:
            extra[(v, u) if (u + v) % 2 else (u, v)] = None
    return edges + list(extra)


def deep(n: int, rng: Rng) -> Edges:
    """A path, sometimes closed to a ring that is as deep for all but an undirected BFS."""
    edges = [(v - 1, v) for v in range(1, n)]
    if 2 < n <= _VARIED_UP_TO and rng.chance(0.3):
        edges.append((n - 1, 0))
    return edges


def wide(n: int, rng: Rng) -> Edges:
    """One layer of nearly all vertices, which may also lead on to a single vertex."""
    if not 3 < n <= _VARIED_UP_TO or rng.chance(0.4):
        return [(0, v) for v in range(1, n)]
    if rng.chance(0.5):
        return [(0, 1), *((1, v) for v in range(2, n))]
    return [(0, v) for v in range(1, n - 1)] + [(v, n - 1) for v in range(1, n - 1)]


def stacked(n: int, rng: Rng) -> Edges:
    """A long spine with work waiting along it, which a search must come back to in the right order."""
    if n < 8:
        return deep(n, rng)
    if n <= _VARIED_UP_TO and rng.chance(0.3):
        # A fan: the hub pushes every vertex, and the rim pushes each again.
        return [(0, v) for v in range(1, n)] + [(v, v + 1) for v in range(1, n - 1)]
    leaves = n // 2 if n <= _VARIED_UP_TO and rng.chance(0.5) else 6
    spine = n - leaves
    # Leaves stand on both sides of the spine edge, so that some wait whichever way lists are read.
    holders = [(leaf // 2) * spine // ((leaves + 1) // 2) for leaf in range(leaves)]
    hung = [(holder, spine + leaf) for leaf, holder in enumerate(holders)]
    return hung[::2] + [(v - 1, v) for v in range(1, spine)] + hung[1::2]


def bundled(copies: int, rng: Rng, *, loops: bool) -> Edges:
    """Four vertices, with `copies` parallel edges ahead of the edge to the last."""
    repeated = rng.choice([(0, 1), (1, 2), (1, 1)] if loops else [(0, 1), (1, 2)])
    others = [edge for edge in [(0, 1), (1, 2), (repeated[0], 3)] if edge != repeated]
    return [repeated] * copies + others
