"""Shapes of trees and forests."""

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Builder, Edges, path, shifted, star, thinned

_MAX_ARITY = 5
_MAX_COMPONENT = 12


def uniform_tree(n: int, rng: Rng) -> Edges:
    """Each of the n^(n-2) labelled trees with equal probability: a Prüfer sequence, decoded in O(n)."""
    if n < 2:
        return []
    below = rng.below
    sequence = [below(n) for _ in range(n - 2)]
    children = [0] * n
    for v in sequence:
        children[v] += 1
    edges = []
    leaf = scanned = children.index(0)
    for v in sequence:
        edges.append((v, leaf))
        children[v] -= 1
        if v < scanned and not children[v]:
            leaf = v
        else:
            leaf = scanned = children.index(0, scanned + 1)
    edges.append((leaf, n - 1))
    return edges


def _caterpillar(n: int, rng: Rng) -> Edges:
    spine = rng.between((n + 3) // 4, (3 * n + 3) // 4)
    return path(spine, rng) + [(rng.below(spine), v) for v in range(spine, n)]


def _broom(n: int, rng: Rng) -> Edges:
    handle = rng.between((n + 3) // 4, (3 * n + 3) // 4)
    return path(handle, rng) + [(handle - 1, v) for v in range(handle, n)]


def _k_ary(n: int, rng: Rng) -> Edges:
    k = rng.between(2, _MAX_ARITY)
    return [((v - 1) // k, v) for v in range(1, n)]


TREE_SHAPES: dict[str, Builder] = {
    "uniform": uniform_tree,
    "path": path,
    "star": star,
    "caterpillar": _caterpillar,
    "broom": _broom,
    "k-ary": _k_ary,
}


def _any_forest(n: int, rng: Rng) -> Edges:
    return thinned(n, uniform_tree(n, rng), rng)


def _small_trees(n: int, rng: Rng) -> Edges:
    edges: Edges = []
    first = 0
    while first < n:
        size = rng.between(1, min(n - first, _MAX_COMPONENT))
        edges += shifted(uniform_tree(size, rng), first)
        first += size
    return edges


def _copies(n: int, rng: Rng) -> Edges:
    """Two or more copies of one tree; the vertices left over form one more tree."""
    if n < 2:
        return []
    size = rng.between(1, n // 2)
    tree, copied = uniform_tree(size, rng), n - n % size
    edges = [(u + first, v + first) for first in range(0, copied, size) for u, v in tree]
    return edges + shifted(uniform_tree(n - copied, rng), copied)


def _edgeless(n: int, rng: Rng) -> Edges:
    return []


FOREST_SHAPES: dict[str, Builder] = {
    "general": _any_forest,
    "small-trees": _small_trees,
    "copies": _copies,
    "edgeless": _edgeless,
}
