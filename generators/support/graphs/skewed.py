"""Shapes with a few vertices of very high degree."""

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Builder, Edges, renamed, simple

_MAX_LINKS = 3
_RMAT_TRIES_PER_VERTEX = 3


def _power_law(n: int, rng: Rng) -> Edges:
    """Preferential attachment: each new vertex links to earlier ones in proportion to their degrees."""
    if n < 2:
        return []
    links, choice = range(rng.between(1, _MAX_LINKS)), rng.choice
    edges, ends = [(0, 1)], [0, 1]
    for v in range(2, n):
        for u in dict.fromkeys([choice(ends) for _ in links]):
            edges.append((u, v))
            ends += u, v
    return edges


def _rmat(n: int, rng: Rng) -> Edges:
    """R-MAT with the quadrant weights 9:3:3:1, less its loops, repeats and vertices past n.

    Under those weights each bit of each end is 1 with probability 1/4, as in the AND of two random words.
    """
    side, below = 1 << (n - 1).bit_length(), rng.below
    pairs = (
        (below(side) & below(side), below(side) & below(side)) for _ in range(_RMAT_TRIES_PER_VERTEX * n)
    )
    return simple((u, v) for u, v in pairs if u < n and v < n)


def _hub(n: int, rng: Rng) -> Edges:
    """Vertex 0 joins all the others, which have few edges among themselves."""
    if n < 2:
        return []
    below = rng.below
    others = simple((1 + below(n - 1), 1 + below(n - 1)) for _ in range(rng.between(n // 4, n - 1)))
    return [(0, v) for v in range(1, n)] + others


def _by_degree(builder: Builder, *, falling: bool) -> Builder:
    def build(n: int, rng: Rng) -> Edges:
        edges, degree, label = builder(n, rng), [0] * n, [0] * n
        for u, v in edges:
            degree[u] += 1
            degree[v] += 1
        for rank, v in enumerate(sorted(range(n), key=degree.__getitem__, reverse=falling)):
            label[v] = rank
        return renamed(edges, label)

    return build


_MODELS: dict[str, Builder] = {"power-law": _power_law, "rmat": _rmat, "hub": _hub}

SKEWED_SHAPES: dict[str, Builder] = {
    **_MODELS,
    **{f"{name}-rising": _by_degree(model, falling=False) for name, model in _MODELS.items()},
    **{f"{name}-falling": _by_degree(model, falling=True) for name, model in _MODELS.items()},
}
