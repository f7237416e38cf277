"""Sets with an exact count of members, runs or chunks."""

from collections.abc import Sequence
from itertools import cycle, pairwise, product

from bitwitness.generators.dictionaries import (
    growth,
    values,
)
from bitwitness.generators.dictionaries.ordered_set import chunks
from bitwitness.generators.dictionaries.ordered_set.universes import chunked_universe, most_universe
from bitwitness.generators.dictionaries.ordered_set.writer import SetWriter
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.traces.orders import any_order, shuffled
from bitwitness.generators.support.traces.sources import (
    most_ops,
)
from bitwitness.model.problems.dictionaries import ORDERED_SET
from bitwitness.model.signature import Instance

_MOST_IN_ANY_ORDER = 20_000


def entries_of(universe: int, members: Sequence[int], order: growth.Order, rng: Rng) -> growth.Entries:
    if len(members) <= _MOST_IN_ANY_ORDER:
        return growth.in_order(SetWriter(rng, universe), members, order)
    coming, leaving = (chunks.by_stretches(members, rng) for _ in range(2))
    return growth.Entries(SetWriter(rng, universe), coming, leaving[::-1])


def stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """In random order, a narrow universe passes through every density."""
    universe = max(count, min(count * rng.choice((1, 2, 16, 1_000)), most_universe(scope)))
    return entries_of(universe, values.labels(universe, count, rng), order, rng)


def chunk_stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """Members of one chunk, with few runs among them."""
    universe = chunked_universe(chunks.CHUNK, scope)
    chunk = chunks.block(min(chunks.CHUNK, universe), rng.choice(chunks.PLACES), universe)
    step = len(chunk) // count
    return entries_of(universe, [x + rng.below(step) for x in chunk[: count * step : step]], order, rng)


def scattered_stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """One member in each of so many chunks."""
    universe = chunked_universe(chunks.CHUNK, scope)
    numbers = values.labels(universe // chunks.CHUNK, count, rng)
    offsets = (0, chunks.CHUNK - 1, rng.below(chunks.CHUNK))
    return entries_of(
        universe, [number * chunks.CHUNK + rng.choice(offsets) for number in numbers], order, rng
    )


def run_stock(length: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """It begins or ends with a chunk, crosses into the next, or lies anywhere."""
    universe = max(length, chunked_universe(length, scope))
    edge = universe // 2
    first = rng.choice((0, edge, edge - length, edge - length // 2, universe - length, rng.below(universe)))
    first = max(0, min(first, universe - length))
    return entries_of(universe, range(first, first + length), order, rng)


def with_runs(scope: Scope, count: int, rng: Rng) -> Instance:
    """They come one by one, or a single run is cut up. Then each gap closes, which joins two runs."""
    universe = chunked_universe(chunks.CHUNK, scope)
    chunk = chunks.block(min(chunks.CHUNK, universe), rng.choice(chunks.PLACES), universe)
    members = chunks.runs(count, chunk[0], rng)
    gaps = [x + 1 for x, later in pairwise(members) if later > x + 1]
    trace = SetWriter(rng, universe)
    if rng.chance(0.5):
        trace.add_all(range(members[0], members[-1] + 1))
        trace.remove_all(any_order(gaps, rng))
    else:
        trace.add_all(members)
    trace.query_edges()
    for gap in any_order(gaps, rng):
        trace.query(gap)
        trace.add(gap)
    trace.query_all(range(members[0], members[-1] + 1))
    return growth.finished(trace, scope)


def _whole_chunk(
    length: int, place: str, is_aligned: bool, order: growth.Order, rng: Rng, scope: Scope
) -> Instance:
    universe = chunked_universe(length, scope)
    if length < chunks.CHUNK and rng.chance(0.3):
        universe = min(4 * length, universe)
    members = chunks.block(
        length, place, universe, 0 if is_aligned else rng.choice((1, length // 2, length - 1))
    )
    trace, coming, leaving = entries_of(universe, members, order, rng)
    if length == chunks.CHUNK and place == "last":
        # A crowded chunk elsewhere takes the whole set past 10^5 members.
        crowd = values.labels(length, growth.PAST_10_5 - length, rng)
        trace.add_all(crowd[: max(0, most_ops(scope) - 3 * length)])
    chunks.fill_and_drain(trace, universe, members, coming, leaving)
    return growth.finished(trace, scope)


def whole_chunks(scope: Scope) -> Source:
    """A default plan has time for one chunk of 2^16, and for some of 2^12."""
    rng = Rng(scope.seed, ORDERED_SET.name, "whole chunks", scope.light)
    every = list(product(chunks.PLACES, (True, False)))
    drawn = [(rng.choice(chunks.PLACES), True)]
    if scope.light:
        layouts = {16: drawn}
    elif scope.thorough:
        layouts = dict.fromkeys((16, 64, 256, 1_024, 4_096), every)
        # Its boundary sources come again from other seeds, and bring the last chunk.
        layouts[chunks.CHUNK] = [("first", True), ("middle", True), ("middle", False)]
    else:
        some = [(place, True) for place in chunks.PLACES]
        layouts = {64: every, 256: every, 4_096: some, chunks.CHUNK: [("last", True)]}
    longest = min(growth.most_entries(scope), most_universe(scope) // 4)
    cases = [(length, *layout) for length in layouts if length <= longest for layout in layouts[length]]
    orders = cycle(shuffled(growth.ORDERS, rng))
    instances = (_whole_chunk(*case, next(orders), rng, scope) for case in cases)
    return Source("boundary", "whole chunks", len(cases), instances)
