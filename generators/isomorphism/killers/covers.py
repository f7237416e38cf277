"""Pairs that colour refinement cannot tell apart, since both graphs cover one smaller graph."""

from collections.abc import Sequence
from itertools import product

from bitwitness.generators.isomorphism.classes import POLYGON, Pair, graph_of, with_colors
from bitwitness.generators.isomorphism.colors import few_colors
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Edges, shifted
from bitwitness.model.graph import Graph

LEAST_BASE = 4


def _cover(sides: int, size: int, inner: Edges, splices: Sequence[int]) -> Graph:
    """Copies of a polygon, each spliced into the outer cycle so far at the side after a given vertex.

    A copy has `size` vertices, the first `sides` of them on its cycle, and the `inner` edges off its cycle.
    The two cycles are cut at the same side and joined crosswise, so every vertex keeps its view.
    """
    after = {v: (v + 1) % sides for v in range(sides)}
    edges = list(inner)
    for copy, old in enumerate(splices, 1):
        first = copy * size
        after |= {first + v: first + (v + 1) % sides for v in range(sides)}
        new = first + old % size
        after[old], after[new] = after[new], after[old]
        edges += shifted(inner, first)
    return graph_of(size * (len(splices) + 1), [*after.items(), *edges])


def _chords(sides: int, split: int, rng: Rng) -> Edges:
    """The chord from 0 to `split`, and perhaps others on either side of it."""
    chords = [(0, split)]
    for part in (range(split + 1), [*range(split, sides), 0]):
        if len(part) > 3 and rng.chance(0.5):
            edges = POLYGON.edges(len(part), rng)
            chords += [(part[u], part[v]) for u, v in edges if 1 < abs(u - v) < len(part) - 1]
    return chords


def _spliced_apart(
    sides: int, size: int, inner: Edges, copies: int, choices: tuple[int, int], rng: Rng
) -> Pair:
    """Two covers that differ in the side at which the last copy is spliced in."""
    splices = [size * rng.below(copy) + rng.below(sides) for copy in range(1, copies - 1)]
    last = size * rng.below(copies - 1)
    a, b = (_cover(sides, size, inner, [*splices, last + side]) for side in choices)
    return a, b


def covers_with_equal_faces(sides: int, copies: int, rng: Rng) -> Pair:
    """Two polygons that are spliced at equally long faces, of which only one borders a third face."""
    split = max(2, (sides - 1) // 2)
    chords = [(0, split), (split, sides - split + 1)] if sides > LEAST_BASE else [(0, split)]
    return _spliced_apart(sides, sides, chords, copies, (0, sides - 1), rng)


def random_covers(sides: int, copies: int, rng: Rng, *, hung: int = 0, colored: bool = False) -> Pair:
    """Covers of a polygon with random chords, on which `hung` more vertices hang."""
    split = rng.between(2, sides - 2)
    size, inner = sides + hung, _chords(sides, split, rng)
    for v in range(sides, size):
        parent = rng.below(v)
        closes_triangle = v > sides and inner[-1][1] == v - 1 and rng.chance(0.3)
        inner += [(v, end) for end in inner[-1]] if closes_triangle else [(parent, v)]
    a, b = _spliced_apart(sides, size, inner, copies, (rng.below(split), rng.between(split, sides - 1)), rng)
    colors = few_colors(size, rng) * copies if colored else None
    return with_colors(a, colors), with_colors(b, colors)


def union(parts: Sequence[Graph], *, apex: bool = False) -> Graph:
    """Uncoloured graphs side by side, perhaps with one more vertex that is joined to all others."""
    n = 0
    edges: Edges = []
    for part in parts:
        edges += shifted(list(part.edges()), n)
        n += part.n
    return graph_of(n + apex, edges + [(v, n) for v in range(n) if apex])


def cai_furer_immerman(cubic: Edges) -> Pair:
    """Ten vertices for each of a cubic graph's, with one edge twisted or none.

    Refinement sees no difference even after a vertex of each graph is given a colour of its own.
    """
    n = 2 * len(cubic) // 3
    # A vertex becomes two ends for each of its edges, and four vertices that take an even number of odd ends.
    gadget = [
        (6 + middle, 2 * slot + bit)
        for middle, (x, y) in enumerate(product((0, 1), repeat=2))
        for slot, bit in enumerate((x, y, x ^ y))
    ]
    inside = [edge for v in range(n) for edge in shifted(gadget, 10 * v)]
    free = [[10 * v + 2 * slot for slot in range(3)] for v in range(n)]
    links = [(free[u].pop(), free[v].pop()) for u, v in cubic]
    straight = [(u + bit, v + bit) for u, v in links for bit in (0, 1)]
    u, v = links[0]
    twisted = [(u, v + 1), (u + 1, v), *straight[2:]]
    return graph_of(10 * n, inside + straight), graph_of(10 * n, inside + twisted)
