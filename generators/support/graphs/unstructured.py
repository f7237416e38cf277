"""Shapes of random graphs and DAGs. Every edge has its smaller end first, so as arcs they form no cycle."""

from math import isqrt

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import SMALL, Builder, Edges, all_pairs, path, simple

DENSE_CORE = 300
"""Dense shapes are dense on this many vertices at most, so that their size stays linear in n."""

_LINKS = 3
_DENSITIES = (0.5, 0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.9)
_HIGH_DENSITIES = (0.5, 0.6, 0.7, 0.8, 0.9)


def _each_pair(n: int, density: float, rng: Rng) -> Edges:
    chance = rng.chance
    return [(u, v) for v in range(n) for u in range(v) if chance(density)]


def _some_pairs(n: int, tries: int, rng: Rng) -> Edges:
    below = rng.below
    return simple((below(n), below(n)) for _ in range(tries))


def _any_graph(n: int, rng: Rng) -> Edges:
    if n <= SMALL:
        return _each_pair(n, rng.choice(_DENSITIES), rng)
    return _some_pairs(n, rng.between(n, 4 * n), rng)


def _sparse(n: int, rng: Rng) -> Edges:
    """Average degree 1/2 to 3/2: around the birth of the giant component, far below connectivity."""
    return _some_pairs(n, rng.between(n // 4, 3 * n // 4), rng)


def _connected(n: int, rng: Rng) -> Edges:
    """Each vertex but 0 has a smaller neighbour."""
    below = rng.below
    tree = [(below(v), v) for v in range(1, n)]
    return simple(tree + [(below(n), below(n)) for _ in range(below(2 * n + 1))])


def _around_core(n: int, core: Edges, rng: Rng) -> Edges:
    below = rng.below
    return core + simple((below(v), v) for v in range(DENSE_CORE, n) for _ in range(_LINKS))


def _dense(n: int, rng: Rng) -> Edges:
    return _around_core(n, _each_pair(min(n, DENSE_CORE), rng.choice(_HIGH_DENSITIES), rng), rng)


def _complete(n: int, rng: Rng) -> Edges:
    return _around_core(n, all_pairs(min(n, DENSE_CORE)), rng)


def _layered(n: int, rng: Rng) -> Edges:
    """Vertex 0, then layers of equal width; each vertex has parents in the layer just before its own."""
    width, below = rng.between(1, isqrt(n) + 1), rng.below
    edges = [(0, v) for v in range(1, min(n, width + 1))]
    return edges + simple(
        (v - (v - 1) % width - 1 - below(width), v) for v in range(width + 1, n) for _ in range(_LINKS)
    )


def _deep(n: int, rng: Rng) -> Edges:
    """A path through every vertex, with short skips."""
    skips = [(v - rng.between(2, min(v, 5)), v) for v in range(2, n) if rng.chance(0.5)]
    return path(n, rng) + skips


RANDOM_SHAPES: dict[str, Builder] = {
    "general": _any_graph,
    "sparse": _sparse,
    "connected": _connected,
    "dense": _dense,
    "complete": _complete,
}

DAG_SHAPES: dict[str, Builder] = {
    "general": _any_graph,
    "rooted": _connected,
    "layered": _layered,
    "deep": _deep,
    "complete": _complete,
}
