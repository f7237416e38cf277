"""Short searches among vertex numbers that collide, for code that keeps what it has seen in a hash table."""

from collections.abc import Iterator, Sequence

from bitwitness.generators.rng import Rng
from bitwitness.generators.search import posing
from bitwitness.generators.search.starts import starting_at, takes_roots
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import simple
from bitwitness.generators.support.hash_collisions import KILLERS
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.signature import Instance, Signature

# Numbers this far apart share a slot in a table whose size is a power of two, a round number or a usual
# prime. Those a Fibonacci number apart nearly do so under multiplication by the golden ratio.
# The keys are vertex counts.
_STRIDES = {
    600: ((16,), (32,), (7, 11, 13, 17), (10, 31, 34, 37)),
    4_500: ((64,), (256,), (53, 61, 97, 100, 101), (127, 144, 193, 233, 251, 257)),
    20_000: ((1_024,), (389, 509, 610, 769, 987, 997, 1_000, 1_009, 1_021, 1_031)),
    65_537: ((1_543, 2_039, 2_584, 3_079, 4_093, 4_096, 4_099, 8_191, 10_007),),
}
_MOST_COLLIDING = 70
# For the hashes of `KILLERS`: a vertex count, the colliding numbers for each hash, and the cases that share
# the hashes out. The more vertices there are, the more bits of a hash can agree.
_HASHED = ((600, 9, 6), (4_500, 34, 4), (65_537, 34, 1))
_HASHED_IF_THOROUGH = ((65_537, 130, 12), (1 << 20, 260, 2))
_MOST_REACHED_IN_FULL = 4_500


def among(signature: Signature, scope: Scope, n: int, vertices: Sequence[int], rng: Rng) -> Instance | None:
    """A search from the first of `vertices` that meets them in about that order, and some of them twice.

    The others have no edges, or hang below the last if the scope wants every vertex reached.
    """
    chosen = list(dict.fromkeys(vertices))
    count, fan = len(chosen), rng.choice((1, 2, 5, len(chosen)))
    places = [((at - 1) // fan, at) for at in range(1, count)]
    places = simple(places + [(rng.below(count), rng.below(count)) for _ in range(count // 3)])
    edges = [(chosen[u], chosen[v]) for u, v in places]
    if not scope.allows("disconnected"):
        taken = set(chosen)
        edges += [(chosen[-1], v) for v in range(n) if v not in taken]
    directed = posing.drawn_direction(scope, len(edges), rng)
    if directed:
        edges += [(v, u) for u, v in edges[: count - 1 : 3]]
    if not posing.entries_fit(scope, len(edges), directed):
        return None
    return starting_at(signature, trusted_graph(adjacency_of(n, edges, directed), directed), chosen[0])


def collision_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    is_cheap = scope.allows("disconnected") and not takes_roots(signature)
    most = (
        min(_STRIDES)
        if scope.light
        else max(_STRIDES)
        if is_cheap or scope.thorough
        else _MOST_REACHED_IN_FULL
    )
    spaced = [
        (min(n, scope.largest), strides)
        for n, of_size in _STRIDES.items()
        for strides in of_size
        if n <= most and 2 * strides[0] < scope.largest
    ][:: 2 if scope.light else 1]
    rows = [row for row in _HASHED if row[0] <= most and not scope.light]
    hashed = [
        (n, count, list(KILLERS)[case::cases])
        for n, count, cases in (*rows, *_HASHED_IF_THOROUGH * scope.thorough)
        for case in range(cases)
        if n <= (scope.farthest if is_cheap else scope.largest)
    ]

    def vertex_sets(rng: Rng) -> Iterator[tuple[int, list[int]]]:
        for n, strides in spaced:
            # The last slot of a table is where probing has to wrap round.
            runs = [range(rng.choice((0, step - 1, rng.below(step))), n, step) for step in strides]
            yield n, [v for run in runs for v in run[:_MOST_COLLIDING][:: rng.choice((1, -1))]]
        for n, count, names in hashed:
            yield n, [v for name in names for v in KILLERS[name](count, n, rng)]

    def instances() -> Iterator[Instance]:
        rng = Rng(scope.seed, signature.name, "colliding", scope.light)
        for n, vertices in vertex_sets(rng):
            if vertices and (instance := among(signature, scope, n, vertices, rng)):
                yield instance

    if spaced or hashed:
        yield Source("boundary", "colliding vertex numbers", len(spaced) + len(hashed), instances())
