"""Graphs in which one quantity of a search from vertex 0 is close to n, for n around a power of two.

Each builder's edges lead away from vertex 0 and reach all n vertices, unless it says otherwise.
"""

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Edges, all_pairs, path, star

# Above this, a size occurs once in a plan, so its graph must be the extreme one.
_VARIED_UP_TO = 300
# Above this, vertices close in number get parents close in number, since cache misses would double the cost.
_SCATTERED_UP_TO = 20_000
_MOST_EXTRA_EDGES = 2_000
_MOST_HUB_LEAVES = 300


def sparse(n: int, rng: Rng) -> Edges:
    """A shallow random tree and a few more edges: only the vertex count is special."""
    unit = rng.unit
    if n <= _SCATTERED_UP_TO:
        edges = [(int(unit() * v), v) for v in range(1, n)]
    else:
        edges = [((v - 1 - int(unit() * min(v, 16))) // 4, v) for v in range(1, n)]
    extra: dict[tuple[int, int], None] = {}
    for _ in range(min(n // 4, _MOST_EXTRA_EDGES)):
        u, v = sorted((rng.below(n), rng.below(n)))
        if u != v and edges[v - 1][0] != u:
            extra[(v, u) if (u + v) % 2 else (u, v)] = None
    return edges + list(extra)


def dense(n: int, rng: Rng) -> Edges:
    """A clique in random order, in which every vertex is met again and again, and a leaf at its far end."""
    edges = all_pairs(n - 1)
    rng.shuffle(edges)
    return [*edges, (n - 2, n - 1)]


def deep(n: int, rng: Rng) -> Edges:
    """A path, sometimes closed to a ring that is as deep for all but an undirected BFS."""
    edges = path(n, rng)
    if 2 < n <= _VARIED_UP_TO and rng.chance(0.3):
        edges.append((n - 1, 0))
    return edges


def wide(n: int, rng: Rng) -> Edges:
    """A star, whose hub may be one step from the start."""
    if not 3 < n <= _VARIED_UP_TO or rng.chance(0.6):
        return star(n, rng)
    return [(0, 1), *((1, v) for v in range(2, n))]


def funnels(n: int, rng: Rng) -> Edges:
    """Layers of 1, w, 1, w and w vertices, for n = 3w + 2. All of the second lead to the third.

    Each vertex of the last layer has one parent, so it shows if any of the layer before is passed over.
    """
    width = (n - 2) // 3
    neck = width + 1
    edges = star(neck, rng) + [(v, neck) for v in range(1, neck)]
    return edges + [(max(neck, v - width), v) for v in range(neck + 1, n)]


def stacked(n: int, rng: Rng) -> Edges:
    """A long spine with work waiting along it, which a search must come back to in the right order."""
    if n < 8:
        return deep(n, rng)
    if n <= _VARIED_UP_TO and rng.chance(0.3):
        # A fan: the hub pushes every vertex, and the rim pushes each again.
        return star(n, rng) + [(v, v + 1) for v in range(1, n - 1)]
    leaves = 6
    spine = n - leaves
    # Leaves stand on both sides of the spine edge, so that some wait whichever way lists are read.
    hung = [((leaf // 2) * spine // (leaves // 2), spine + leaf) for leaf in range(leaves)]
    return hung[::2] + path(spine, rng) + hung[1::2]


def comb(n: int, rng: Rng) -> Edges:
    """A spine with leaves on both sides of every edge, many of them at the start, and some short cuts.

    Wherever a search drops a part of its stack, it has to restore a place in the middle of a list.
    """
    edges: Edges = []
    u, behind, free = 0, 0, 1
    leaves = 1 + min(n // 12, _MOST_HUB_LEAVES)
    while free < n:
        children = range(free, min(n, free + 2 * leaves + 1))
        edges += [(u, v) for v in children]
        following = children[len(children) // 2]
        if u and rng.chance(0.06):
            edges.append((behind, following))
        behind, u, free, leaves = u, following, children.stop, 1
    return edges


def unreached(n: int, *, directed: bool) -> Edges:
    """Pairs, each a tree of its own, so vertex 0 reaches only the first. In a digraph all lead to that."""
    pairs = [(v - 1, v) for v in range(1, n, 2)]
    return pairs + [edge for u, v in pairs[1:] if directed for edge in ((v, u), (v, 1))]


def bundled(copies: int, rng: Rng, *, loops: bool) -> Edges:
    """Four vertices, with `copies` parallel edges, and maybe as many loops, ahead of the edge to the last."""
    u = rng.below(2)
    repeated = [(u, u + 1)] * copies + [(u, u)] * (copies if loops and rng.chance(0.4) else 0)
    return [*repeated, (1 - u, 2 - u), (u, 3)]
