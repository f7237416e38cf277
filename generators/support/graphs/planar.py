"""Shapes of planar graphs and grids."""

from math import isqrt

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Builder, Edges, all_pairs, cycle, shifted, thinned

# Bounds the cost of splicing the contour, and so keeps the time linear.
_MAX_CONTOUR = 2048


def _triangulation(n: int, rng: Rng) -> Edges:
    """Each new vertex joins a run of two or more vertices of the contour, and the last joins them all.

    That is a canonical ordering. Every triangulation has one, so the unstacked ones occur too.
    """
    if n <= 3:
        return all_pairs(n)
    edges, contour = [(0, 1)], [0, 1]
    below, chance = rng.below, rng.chance
    for v in range(2, n - 1):
        length = len(contour)
        run = 2 if length < _MAX_CONTOUR else 3
        while run < length and chance(0.5):
            run += 1
        first = below(length - run + 1)
        for u in contour[first : first + run]:
            edges.append((u, v))
        contour[first + 1 : first + run - 1] = (v,)
    return edges + [(u, n - 1) for u in contour]


def _any_planar(n: int, rng: Rng) -> Edges:
    """Every planar graph is a spanning subgraph of a triangulation."""
    return thinned(n, _triangulation(n, rng), rng)


def _sparse(n: int, rng: Rng) -> Edges:
    """A spanning tree of a triangulation, and a quarter of its other edges."""
    edges, newest = [], 0
    for u, v in _triangulation(n, rng):
        if v > newest or rng.chance(0.25):
            edges.append((u, v))
        newest = v
    return edges


def _stacked(n: int, rng: Rng) -> Edges:
    """Each new vertex splits a random face in three."""
    edges, faces = all_pairs(min(n, 3)), [(0, 1, 2), (0, 1, 2)]
    for v in range(3, n):
        index = rng.below(len(faces))
        a, b, c = faces[index]
        edges += (a, v), (b, v), (c, v)
        faces[index] = (a, b, v)
        faces += (a, c, v), (b, c, v)
    return edges


def _wheel(n: int, rng: Rng) -> Edges:
    return [(0, v) for v in range(1, n)] + shifted(cycle(n - 1, rng), 1)


def _bipyramid(n: int, rng: Rng) -> Edges:
    if n <= 4:
        return all_pairs(n)
    return _wheel(n - 1, rng) + [(v, n - 1) for v in range(1, n - 1)]


PLANAR_SHAPES: dict[str, Builder] = {
    "general": _any_planar,
    "triangulation": _triangulation,
    "sparse": _sparse,
    "stacked": _stacked,
    "wheel": _wheel,
    "bipyramid": _bipyramid,
}


def _lattice(n: int, columns: int) -> Edges:
    """Rows of `columns` vertices, numbered row by row; the last row takes what is left."""
    edges = []
    for v in range(1, n):
        if v >= columns:
            edges.append((v - columns, v))
        if v % columns:
            edges.append((v - 1, v))
    return edges


def _short_sides(n: int) -> list[int]:
    """The shorter sides of the rectangles of area n, rising. Only a prime, or 1, has to use a side of 1."""
    return [side for side in range(2, isqrt(n) + 1) if n % side == 0] or [1]


def _rectangle(n: int, rng: Rng) -> Edges:
    side = rng.choice(_short_sides(n))
    return _lattice(n, n // side if rng.chance(0.5) else side)


GRID_SHAPES: dict[str, Builder] = {
    "rectangle": _rectangle,
    "square": lambda n, rng: _lattice(n, _short_sides(n)[-1]),
    "ragged": lambda n, rng: _lattice(n, isqrt(n - 1) + 1),
    "ladder": lambda n, rng: _lattice(n, 2),
}
