"""Shapes of simple regular graphs."""

from bitwitness.generators.graphs.edges import SMALL, Builder, Edges, all_pairs, cycle
from bitwitness.generators.rng import Rng

_LARGE_DEGREES = range(3, 7)


def _any_degree(n: int, rng: Rng) -> int:
    degrees = range(max(n, 1)) if n <= SMALL else _LARGE_DEGREES
    return rng.choice([degree for degree in degrees if n * degree % 2 == 0])


def _circulant(n: int, degree: int) -> Edges:
    """Each vertex joins the nearest ones round a ring and, for an odd degree, the one opposite."""
    edges = [(v, (v + step) % n) for step in range(1, degree // 2 + 1) for v in range(n)]
    if degree % 2:
        edges += [(v, v + n // 2) for v in range(n // 2)]
    return edges


def _random_regular(n: int, degree: int, rng: Rng) -> Edges:
    """A circulant in which each edge tries once to trade ends with a random one. Not uniform.

    Unlike pairing at random and retrying, this stays simple and regular at every step.
    """
    if 2 * degree >= n > 0:
        # Few trades are possible in a dense graph, so make its complement.
        missing = {(u, v) if u < v else (v, u) for u, v in _random_regular(n, n - 1 - degree, rng)}
        return [pair for pair in all_pairs(n) if pair not in missing]
    edges = _circulant(n, degree)
    # The neighbours of each vertex fill `degree` slots of one flat list.
    slots, filled = [0] * (n * degree), [v * degree for v in range(n)]
    for u, v in edges:
        slots[filled[u]], slots[filled[v]] = v, u
        filled[u] += 1
        filled[v] += 1
    below, find, ends = rng.below, slots.index, 2 * len(edges)
    for index, (a, b) in enumerate(edges):
        pick = below(ends)
        c, d = edges[pick >> 1]
        if pick & 1:
            c, d = d, c
        at_a, at_c = a * degree, c * degree
        if a == d or b == c or d in slots[at_a : at_a + degree] or b in slots[at_c : at_c + degree]:
            continue
        edges[index], edges[pick >> 1] = (a, d), (c, b)
        slots[find(b, at_a)], slots[find(d, at_c)] = d, b
        slots[find(a, b * degree)], slots[find(c, d * degree)] = c, a
    return edges


def _cubic(n: int, rng: Rng) -> Edges:
    """Degree 3, or 4 for odd n, where no cubic graph exists; complete below four vertices."""
    return all_pairs(n) if n < 4 else _random_regular(n, 3 + n % 2, rng)


REGULAR_SHAPES: dict[str, Builder] = {
    "general": lambda n, rng: _random_regular(n, _any_degree(n, rng), rng),
    "cubic": _cubic,
    "circulant": lambda n, rng: _circulant(n, _any_degree(n, rng)),
    "cycle": cycle,
}
