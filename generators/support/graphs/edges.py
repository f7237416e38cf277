"""Edge lists, the form in which every shape is built, and the operations that shapes share.

A builder makes a bounded number of draws whatever they return, and small draws (`below` 0, `chance`
false) give it a plain graph. Hypothesis relies on both when it supplies and shrinks the draws.
"""

from collections.abc import Callable, Iterable

from bitwitness.generators.rng import Rng

Edge = tuple[int, int]
Edges = list[Edge]
Builder = Callable[[int, Rng], Edges]
"""Gives the edges of a simple graph on the vertices `0..n-1`."""

SMALL = 16
"""Up to this many vertices, a family's default shape may take any density that the family has."""

_SMALL_KEEP_RATES = (0.5, 0.3, 0.6, 0.7, 0.8, 0.9, 0.95)
_LARGE_KEEP_RATES = (0.6, 0.7, 0.8, 0.9)


def thinned(n: int, edges: Edges, rng: Rng) -> Edges:
    """A random subset of `edges`. The share kept is itself random, so both extremes occur at small n."""
    rate, chance = rng.choice(_SMALL_KEEP_RATES if n <= SMALL else _LARGE_KEEP_RATES), rng.chance
    return [edge for edge in edges if chance(rate)]


def simple(pairs: Iterable[Edge]) -> Edges:
    """The distinct pairs that are not loops, smaller end first, in order of first appearance."""
    return list(dict.fromkeys((u, v) if u < v else (v, u) for u, v in pairs if u != v))


def shifted(edges: Edges, offset: int) -> Edges:
    return [(u + offset, v + offset) for u, v in edges]


def renamed(edges: Edges, label: list[int]) -> Edges:
    return [(label[u], label[v]) for u, v in edges]


def all_pairs(n: int) -> Edges:
    """The complete graph, ordered so that the pairs of a smaller one come first."""
    return [(u, v) for v in range(n) for u in range(v)]


def path(n: int, rng: Rng) -> Edges:
    return [(v - 1, v) for v in range(1, n)]


def star(n: int, rng: Rng) -> Edges:
    return [(0, v) for v in range(1, n)]


def cycle(n: int, rng: Rng) -> Edges:
    """The cycle `0, 1, ..., n-1`; a path below three vertices."""
    edges = path(n, rng)
    if n >= 3:
        edges.append((0, n - 1))
    return edges
