"""What a search counts or compares, each with an instance for any value of it."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import isqrt

from bitwitness.generators.rng import Rng
from bitwitness.generators.search import collisions, exact, posing, wide_layers
from bitwitness.generators.search.starts import takes_roots
from bitwitness.generators.supply import FARTHEST, Quantity, Scope
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model import shapes
from bitwitness.model.signature import SMALL, Instance, Signature

# Past 10^5 and 2^17.
LARGE = 131_075
_LARGE_NUMBER = 262_145
_PAST_16_BITS = 65_537
# A thorough plan sweeps four times as far as a quantity says, so this takes it past 2,048.
_THOROUGH_SWEEP = 520
_VERTEX_SWEEP = 200
# What a vertex costs if the search never comes to it.
_IDLE_COST = 0.2


def _vertex_cost(signature: Signature) -> float:
    """Answers with a row or several events for each vertex take longer to send and to judge."""
    if takes_roots(signature):
        return 1.6
    answer = signature.answer
    return 3.0 if isinstance(answer, shapes.ListOf) and isinstance(answer.item, shapes.Tagged) else 1.0


def _instance(
    signature: Signature, scope: Scope, shape: exact.ExactShape, may_add_edges: bool, value: int, rng: Rng
) -> Instance | None:
    directed = posing.drawn_direction(scope, value, rng)
    n, edges = shape(value, scope.farthest, directed, rng)
    if not posing.entries_fit(scope, len(edges), directed):
        if directed or not scope.allows("directed"):
            return None
        directed = True
        n, edges = shape(value, scope.farthest, directed, rng)
    if may_add_edges and rng.chance(0.4):
        more = posing.with_extra_edges(scope, n, edges, directed, rng)
        edges = more if posing.entries_fit(scope, len(more), directed) else edges
    if not posing.entries_fit(scope, len(edges), directed):
        return None
    name = posing.numbering(n, rng.choice(posing.NUMBERINGS), rng)
    return posing.numbered(signature, n, edges, directed, name, rng)


def _tree(
    scope: Scope, shape: exact.ExactShape, value: int, room: int, directed: bool, rng: Rng
) -> tuple[int, Edges]:
    """A tree that takes no optional vertices whose entries the candidate's integers could not count."""
    if scope.greatest_integer is not None and not directed:
        room = min(room, scope.greatest_integer // 2 + 1)
    return shape(value, room, directed, rng)


def _with_vertex_count(signature: Signature, scope: Scope, n: int, rng: Rng) -> Instance | None:
    """In wide layers. Small counts are many, so half of them get a random tree instead."""
    if n < wide_layers.FEWEST_VERTICES or (n < _VERTEX_SWEEP and rng.chance(0.5)):
        return _instance(signature, scope, exact.vertex_count, True, n, rng)
    directed = posing.drawn_direction(scope, n, rng)
    edges = wide_layers.shape(n, rng)
    if rng.chance(0.4):
        more = posing.with_extra_edges(scope, n, edges, directed, rng)
        edges = more if posing.entries_fit(scope, len(more), directed) else edges
    if not posing.entries_fit(scope, len(edges), directed):
        return None
    return posing.numbered(signature, n, edges, directed, wide_layers.numbering(n, rng), rng)


def _starting_at(signature: Signature, scope: Scope, source: int, rng: Rng) -> Instance | None:
    """A short search from that vertex, among its neighbours in number and those with the same low bits."""
    n = min(scope.farthest, source + rng.choice((1, 1, 2, 9)))
    aliases = [source % modulus for modulus in (1 << 8, 1 << 15, 1 << 16, 1 << 20, 1_000)]
    halves = [source - (1 << k) for k in range(max(0, source.bit_length() - 3), source.bit_length())]
    others = [source - 1, source + 1, n - 1, 0, *aliases, *halves, *(rng.below(n) for _ in range(6))]
    rng.shuffle(others)
    return collisions.among(signature, scope, n, [source, *(v for v in others if 0 <= v < n)], rng)


def search_quantities(signature: Signature, scope: Scope) -> Iterator[Quantity]:
    if not directions(scope):
        return
    room, vertex_cost = scope.farthest, _vertex_cost(signature)

    def quantity(
        label: str,
        shape: exact.ExactShape,
        *,
        least: int = 1,
        most: int,
        swept: int,
        cost: float = 1.0,
        large: Sequence[int] = (),
        may_add_edges: bool = False,
    ) -> Quantity:
        build = partial(_instance, signature, scope, shape, may_add_edges)
        return Quantity(
            label=label,
            build=build,
            least=least,
            most=most,
            cost=cost * vertex_cost,
            swept=swept,
            large=large,
        )

    def main_sweep(usual: int, vertices_a_unit: int = 1) -> int:
        further = int(_THOROUGH_SWEEP / (vertex_cost * vertices_a_unit))
        return max(usual, further) if scope.thorough else usual

    # Some quantities stop short of the farthest size, to keep a thorough plan within minutes.
    lesser = min(room, FARTHEST // 4)
    depth, stack_height = (partial(_tree, scope, shape) for shape in (exact.depth, exact.stack_height))
    room_if_cheap = room if vertex_cost == 1 else lesser

    yield Quantity(
        label="vertex counts",
        build=partial(_with_vertex_count, signature, scope),
        most=room,
        cost=vertex_cost,
        swept=main_sweep(_VERTEX_SWEEP),
    )
    yield quantity("depths", depth, most=room - 1, swept=main_sweep(130), large=[LARGE], may_add_edges=True)
    yield quantity("degrees", exact.degree, most=room - 1, swept=main_sweep(130), cost=0.8, large=[LARGE])
    yield quantity(
        "layer widths", exact.layer_width, most=(room_if_cheap - 2) // 2, swept=main_sweep(100, 2), cost=1.8
    )
    yield quantity("stack heights", stack_height, most=(lesser - 1) // 3, swept=70, cost=2.5)
    yield quantity("in-degrees", exact.in_degree, most=lesser - 2, swept=40, cost=1.2)
    if scope.allows("parallel") and room >= 4:
        most = lesser if room > SMALL else exact.MOST_COPIES_IF_SMALL
        most = min(most, (scope.greatest_integer or FARTHEST) - SMALL)
        yield quantity(
            "multiplicities", exact.multiplicity, most=most, swept=130, cost=0.2, large=[_PAST_16_BITS]
        )
    most_edges = min((room - 1) * (room - 2) // 2, scope.greatest_integer or FARTHEST, FARTHEST)
    yield quantity("edge counts", exact.edge_count, most=most_edges, swept=260, cost=0.4)
    if min(room, isqrt(scope.greatest_integer or FARTHEST)) > SMALL:
        least = exact.least_density(room)
        yield quantity(
            "percentages of possible edges", exact.density, least=least, most=100, swept=100, cost=1.5
        )

    # A forest comes to every vertex.
    is_idle = scope.allows("disconnected") and not takes_roots(signature)
    idle_cost = _IDLE_COST if is_idle else vertex_cost
    if scope.allows("disconnected"):
        yield quantity(
            "counts of unreached vertices",
            exact.unreached_count,
            most=room - 1,
            swept=130,
            cost=idle_cost / vertex_cost,
            large=[LARGE] if takes_roots(signature) else [],
        )
    yield Quantity(
        label="numbers of the first vertex",
        build=partial(_starting_at, signature, scope),
        least=0,
        most=(room if is_idle else lesser) - 1,
        cost=idle_cost,
        swept=300 if is_idle else 70,
        large=[_LARGE_NUMBER] if is_idle else [],
    )
