"""Polygons with smaller polygons glued to their sides."""

from collections.abc import Sequence
from itertools import accumulate

from bitwitness.generators.isomorphism.classes import GraphClass, Pair, graph_of
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Edges, renamed, simple
from bitwitness.model.graph import Graph

Patch = tuple[int, Edges]
"""A polygon's number of vertices and its chords. It is glued on by the side from its last vertex to 0."""

BARE_SIDE: Patch = (2, [])

# Those of an octagon whose triangles form two full binary trees, one on each side of the first chord.
_OCTAGON_CHORDS = [(0, 4), (0, 2), (2, 4), (4, 6), (0, 6)]


def glued(chords: Edges, patches: Sequence[Patch]) -> Graph:
    """The polygon with these chords and one patch on each side, numbered round its outer cycle."""
    *corners, n = accumulate((size - 1 for size, _ in patches), initial=0)
    edges = [(v, (v + 1) % n) for v in range(n)] + renamed(chords, corners)
    for corner, (size, inner) in zip(corners, patches, strict=True):
        edges += [((corner + u) % n, (corner + v) % n) for u, v in [(0, size - 1), *inner]]
    return graph_of(n, simple(edges))


def patches_swapped(cls: GraphClass, rng: Rng) -> Pair:
    """In the tree of faces, left then right weighs as much as right then left under any linear hash."""
    size = rng.between(5, 7)
    p, q, r, s, *rest = ((size, cls.edges(size, rng)) for _ in range(8))
    return glued(_OCTAGON_CHORDS, [p, q, r, s, *rest]), glued(_OCTAGON_CHORDS, [p, r, q, s, *rest])
