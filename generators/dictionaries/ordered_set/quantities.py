"""What an ordered set may count or compare, with a case for any value."""

from collections.abc import Iterator, Sequence
from functools import partial

from bitwitness.generators.dictionaries import (
    growth,
    satellite_data,
)
from bitwitness.generators.dictionaries.ordered_set import chunks
from bitwitness.generators.dictionaries.ordered_set.stocks import (
    chunk_stock,
    run_stock,
    scattered_stock,
    stock,
    with_runs,
)
from bitwitness.generators.dictionaries.ordered_set.universes import chunked_universe, most_universe
from bitwitness.generators.dictionaries.ordered_set.writer import SetWriter
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope
from bitwitness.generators.support.traces.sources import (
    most_ops,
)
from bitwitness.model.signature import Instance

_LONGEST_RUN = 70_000


def _on_few(members: Sequence[int], universe: int, rng: Rng, scope: Scope) -> Instance:
    distinct = [x for x in dict.fromkeys(members) if 0 <= x < universe]
    return growth.on_few(SetWriter(rng, universe), distinct, universe if universe < (1 << 24) else 0, scope)


def quantities(scope: Scope) -> Iterator[Quantity]:
    widest = most_universe(scope) if scope.largest else 0

    def universe_above(x: int, rng: Rng) -> int:
        """Just above it, or that of the narrowest usual type that holds it."""
        usual = min(1 << bits for bits in (8, 32, 64) if x >> bits == 0)
        return min(widest, usual if scope.allows("huge") and rng.chance(0.5) else x + rng.between(2, 9))

    def of_universe(universe: int, rng: Rng) -> Instance:
        return _on_few((universe - 1, rng.choice((0, universe - 2))), universe, rng, scope)

    def with_member(x: int, rng: Rng) -> Instance:
        return _on_few((x, rng.choice((0, x - 1)), x + 1), universe_above(x, rng), rng, scope)

    def with_gap(gap: int, rng: Rng) -> Instance:
        low = rng.below(min(widest - gap, 100))
        return _on_few((low + gap, low, low + gap + 1), universe_above(low + gap, rng), rng, scope)

    yield growth.count_quantity("member counts", stock, scope, cost=10)
    yield growth.count_quantity("run lengths", run_stock, scope, cost=10, most=_LONGEST_RUN)
    universe = chunked_universe(chunks.CHUNK, scope)
    chunk = min(chunks.CHUNK, universe)
    yield growth.count_quantity("members in one chunk", chunk_stock, scope, cost=10, most=chunk)
    yield growth.count_quantity(
        "chunks in use", scattered_stock, scope, cost=10, most=universe // chunks.CHUNK
    )
    most_runs = min(chunk // 2 if chunk == chunks.CHUNK else chunk // 4, most_ops(scope) // 12)
    yield Quantity(label="counts of runs", build=partial(with_runs, scope), most=most_runs, cost=24)
    yield from growth.op_quantities(stock, scope, cost=2)
    # Those who allocate by the universe have said --without huge.
    cost = 0 if scope.allows("huge") else growth.SLOT_COST
    yield Quantity(label="universes", build=of_universe, most=widest, cost=cost, swept=520)
    yield Quantity(label="members", build=with_member, least=0, most=widest - 1, cost=cost, swept=260)
    yield Quantity(label="gaps", build=with_gap, most=widest - 1, cost=cost, swept=260)
    yield from satellite_data.data_quantities(scope, stock)
