"""Graphs with an exact vertex count, most of it in two layers, for code that scans all vertices there."""

from collections.abc import Iterator
from itertools import pairwise

from bitwitness.generators.rng import Rng
from bitwitness.generators.search import posing
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.signature import Instance, Signature

FEWEST_VERTICES = 32
# Multiples of the likeliest chunk sizes, past the cut-offs that a default plan affords, and if directed.
_ROUND_COUNTS = ((2_048, True), (4_096, False), (5_000, True), (10_000, False))


def shape(n: int, rng: Rng) -> Edges:
    """Layers of 1, n/32, n/2, 3n/8 and the rest. The first vertices of the fourth have a child each."""
    stops = [0, 1, 1 + n // 32, _after_widest(n), n - 3 * n // 32, n]
    layers = [range(start, stop) for start, stop in pairwise(stops)]
    unit = rng.unit
    edges: Edges = []
    # Parents are close in number to each other, since cache misses would double the cost.
    for above, layer in pairwise(layers[:-1]):
        scale = len(above) / len(layer)
        edges += [(above[int((at + unit()) * scale) % len(above)], v) for at, v in enumerate(layer)]
    return edges + list(zip(layers[-2], layers[-1], strict=False))


def _after_widest(n: int) -> int:
    return 1 + n // 32 + n // 2


def numbering(n: int, rng: Rng) -> list[int]:
    """The highest and lowest numbers are found from a wide layer, lie in another, and have children."""
    name = list(posing.numbering(n, rng.choice(posing.NUMBERINGS), rng))
    for v, number in enumerate((n - 1, 0, n - 2), _after_widest(n)):
        holder = name.index(number)
        name[v], name[holder] = number, name[v]
    return name


def wide_layer_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    rng, allowed = Rng(scope.seed, signature.name, "wide layers"), directions(scope)
    wanted = [(n, directed if directed in allowed else not directed) for n, directed in _ROUND_COUNTS]
    cases = [(n, each) for n, each in wanted if n <= scope.largest and posing.entries_fit(scope, n, each)]

    def instances() -> Iterator[Instance]:
        for n, directed in cases:
            yield posing.numbered(signature, n, shape(n, rng), directed, numbering(n, rng), rng)

    if cases and allowed and not scope.light:
        yield Source("boundary", "round vertex counts in wide layers", len(cases), instances())
