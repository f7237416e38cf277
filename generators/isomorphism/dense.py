"""Dense multigraphs on a few vertices, against others with the same or nearly the same degrees.

A matcher that counts parallel edges in one direction only, or checks that an edge exists but not how
often, goes wrong only where degrees cannot tell. That takes more edges than can be enumerated.
"""

from collections import Counter
from collections.abc import Callable
from functools import partial

from bitwitness.generators.isomorphism.classes import GraphClass, Pair, graph_of
from bitwitness.generators.isomorphism.near_misses import Kind
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.generators.support.graphs.variations import directions

# From a vertex count and whether loops are allowed: the edges that only one graph has, and only the other.
_Trade = Callable[[int, bool, Rng], tuple[Edges, Edges]]


def _ends_traded(n: int, loops: bool, rng: Rng) -> tuple[Edges, Edges]:
    """Two or three edges pass their heads on. With loops, tails and heads may be any vertices."""
    if n < 4 and not loops:
        return _cycle_reversed(n, loops, rng)
    count = min(rng.choice((2, 2, 3)), n if loops else n // 2)
    tails = rng.permutation(n)
    heads = rng.permutation(n)[:count] if loops else tails[count : 2 * count]
    return list(zip(tails, heads, strict=False)), list(zip(tails, heads[1:] + heads[:1], strict=False))


def _cycle_reversed(n: int, loops: bool, rng: Rng) -> tuple[Edges, Edges]:
    ring = rng.permutation(n)[: rng.between(3, n)]
    arcs = list(zip(ring, ring[1:] + ring[:1], strict=True))
    return arcs, [(v, u) for u, v in arcs]


def _loops_traded(n: int, loops: bool, rng: Rng) -> tuple[Edges, Edges]:
    """A loop moves to another vertex. Mostly two arcs move the other way, which keeps the degrees."""
    u, v, w = rng.permutation(n)[:3]
    if rng.chance(0.3):
        return [(u, u)], [(v, v)]
    return [(u, u), (v, w), (w, v)], [(v, v), (u, w), (w, u)]


def _pair(scope: Scope, trade: _Trade, forced: str, cls: GraphClass, n: int, rng: Rng) -> Pair:
    n = min(n, rng.choice((3, 4, 4, 4, 4, 5, 5, 6)))
    directed = forced == "directed" or rng.choice(directions(scope))
    loops = forced == "loops" or (scope.allows("loops") and rng.chance(0.3))
    places = [(u, v) for u in range(n) for v in range(n) if (loops if u == v else directed or u < v)]
    one, other = (
        [(u, v) if directed or u < v else (v, u) for u, v in edges] for edges in trade(n, loops, rng)
    )
    density = rng.choice((0.15, 0.3, 0.5, 0.8))
    most = rng.choice((1, 2, 3)) if scope.allows("parallel") else 1
    shared = Counter({place: rng.between(1, most) for place in places if rng.chance(density)})
    # Mostly both graphs have every traded edge, so that they have one underlying simple graph.
    copies = rng.choice((0, 1, 1, 1, 2)) if scope.allows("parallel") else 0
    for edge in one + other:
        shared[edge] = copies
    if scope.allows("parallel"):
        times = 2 if copies < 2 and rng.chance(0.2) else 1
        one, other = one * times, other * times
    else:
        one, other = list(dict.fromkeys(one)), list(dict.fromkeys(other))
    return graph_of(n, [*shared.elements(), *one], directed), graph_of(
        n, [*shared.elements(), *other], directed
    )


def dense_kinds(scope: Scope) -> dict[str, Kind]:
    kinds: dict[str, Kind] = {"dense, with ends traded": partial(_pair, scope, _ends_traded, "")}
    if scope.allows("directed"):
        kinds["dense, with a cycle reversed"] = partial(_pair, scope, _cycle_reversed, "directed")
    if scope.allows("loops"):
        kinds["dense, with a loop moved"] = partial(_pair, scope, _loops_traded, "loops")
    return kinds
