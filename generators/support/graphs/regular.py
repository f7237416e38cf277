"""Shapes of simple regular graphs."""

from array import array

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import SMALL, Builder, Edges, all_pairs, cycle

_LARGE_DEGREES = range(3, 7)


def _any_degree(n: int, rng: Rng) -> int:
    degrees = range(max(n, 1)) if n <= SMALL else _LARGE_DEGREES
    return rng.choice([degree for degree in degrees if n * degree % 2 == 0])


def _circulant_steps(n: int, degree: int) -> list[int]:
    """Each vertex joins the nearest ones around a ring and, for an odd degree, the one opposite."""
    reach = degree // 2
    return [step for step in range(-reach, reach + 1) if step] + [n // 2] * (degree % 2)


def _circulant(n: int, rng: Rng) -> Edges:
    steps = _circulant_steps(n, _any_degree(n, rng))
    return [(u, v) for u in range(n) for step in steps if u < (v := (u + step) % n)]


def _random_regular(n: int, degree: int, rng: Rng) -> Edges:
    """A circulant in which each edge tries about once to trade ends with a random one. Not uniform.

    Unlike pairing at random and retrying, this stays simple and regular at every step.
    """
    if 2 * degree >= n > 0:
        # Few trades are possible in a dense graph, so make its complement.
        missing = set(_random_regular(n, n - 1 - degree, rng))
        return [pair for pair in all_pairs(n) if pair not in missing]
    # The neighbours of each vertex fill `degree` slots. Unboxed, since the time goes in cache misses.
    steps = _circulant_steps(n, degree)
    slots = array("i", [(v + step) % n for v in range(n) for step in steps])
    below, find, size = rng.below, slots.index, len(slots)
    for slot, b in enumerate(slots):
        a = slot // degree
        if a < b:
            other = below(size)
            c, d = other // degree, slots[other]
            at_a, at_b = a * degree, b * degree
            if (
                a != d
                and b != c
                and d not in slots[at_a : at_a + degree]
                and c not in slots[at_b : at_b + degree]
            ):
                slots[slot], slots[other] = d, b
                slots[find(a, at_b)], slots[find(c, d * degree)] = c, a
    return [(slot // degree, v) for slot, v in enumerate(slots) if slot // degree < v]


def _cubic(n: int, rng: Rng) -> Edges:
    """Degree 3, or 4 for odd n, where no cubic graph exists; complete below four vertices."""
    return all_pairs(n) if n < 4 else _random_regular(n, 3 + n % 2, rng)


REGULAR_SHAPES: dict[str, Builder] = {
    "general": lambda n, rng: _random_regular(n, _any_degree(n, rng), rng),
    "cubic": _cubic,
    "circulant": _circulant,
    "cycle": cycle,
}
