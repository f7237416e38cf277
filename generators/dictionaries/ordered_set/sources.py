"""The exhaustive, random and boundary traces on an ordered set."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from bitwitness.generators.dictionaries import (
    collisions,
    drains,
    growth,
    lifetimes,
    satellite_data,
    scripts,
    values,
)
from bitwitness.generators.dictionaries.ordered_set import chunks
from bitwitness.generators.dictionaries.ordered_set.queries import UPDATES
from bitwitness.generators.dictionaries.ordered_set.stocks import chunk_stock, stock, whole_chunks, with_runs
from bitwitness.generators.dictionaries.ordered_set.universes import (
    chunked_universe,
    huge_universes,
    most_universe,
    wide_universes,
    widest_universe,
)
from bitwitness.generators.dictionaries.ordered_set.writer import SetWriter
from bitwitness.generators.dictionaries.update_orders import update_order_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.offered import offered_ops
from bitwitness.generators.support.traces.orders import any_order, zigzag
from bitwitness.generators.support.traces.sources import (
    Builder,
    Ops,
    boundary_source,
    integer_edges,
    most_capacity,
    most_ops,
    random_capacity,
    random_sources,
)
from bitwitness.model.problems.dictionaries import DATA, MAX_UNIVERSE, ORDERED_SET
from bitwitness.model.problems.trace_conventions import SELECT_FROM_0
from bitwitness.model.signature import Instance
from bitwitness.model.traits import HUGE

_ON_ONE = ("insert", "delete", "contains", "next")
# Where a narrower type has its sign bit, or ends.
_EDGE_BITS = (7, 8, 15, 16, 23, 24, 31, 32, 63)


def _random(script: scripts.Script, n: int, rng: Rng, scope: Scope) -> Instance:
    trace = SetWriter(rng, universe := random_capacity(n, rng, scope))
    script(trace, values.labels(universe, values.item_count(n, rng), rng), n)
    return trace.instance


def _in_order(order: Callable[[Sequence[int]], Sequence[int]], n: int, rng: Rng, scope: Scope) -> Instance:
    """Insertions that rotate a search tree the same way each time."""
    trace = SetWriter(rng, universe := max(n, random_capacity(n, rng, scope)))
    members = values.labels(universe, n // 2 + 2, rng)
    scripts.fill_and_drain(trace, order(members), any_order(members, rng))
    return trace.instance


def _edge_members(universe: int) -> list[int]:
    centres = (0, universe // 2, universe - 1, *(1 << bit for bit in _EDGE_BITS))
    return sorted({x for centre in centres for x in range(centre - 1, centre + 2) if 0 <= x < universe})


def _wide(n: int, rng: Rng, scope: Scope) -> Instance:
    """Members on both sides of the top bit, at edges, and that differ from another in one high bit."""
    universe = rng.choice(wide_universes(scope))
    width = (universe - 1).bit_length()
    members = values.labels(universe, values.item_count(n, rng), rng)
    members.append(rng.choice(_edge_members(universe)))
    members += [rng.choice(members) ^ (1 << bit) for bit in (width - 1, rng.between(width // 2, width - 1))]
    trace = SetWriter(rng, universe)
    rng.choice(list(scripts.SCRIPTS.values()))(trace, sorted({x for x in members if x < universe}), n)
    return trace.instance


def _at_edges(universe: int, rng: Rng, scope: Scope) -> Instance:
    return scripts.many_rounds(SetWriter(rng, universe), _edge_members(universe))


def _huge(n: int, rng: Rng, scope: Scope) -> Instance:
    widest = widest_universe(scope)
    universe = rng.choice((*huge_universes(scope), widest, rng.between(HUGE, widest)))
    members = values.labels(universe, values.item_count(n, rng), rng)
    trace = SetWriter(rng, universe)
    rng.choice(list(scripts.SCRIPTS.values()))(trace, sorted({*members, rng.choice((0, universe - 1))}), n)
    return trace.instance


def _of_universe(universe: int, rng: Rng, scope: Scope) -> Instance:
    """Each query at both ends, with either end as the only member, and then a few members more."""
    members = {0, universe // 2, universe - 2, universe - 1, *values.labels(universe, 5, rng)}
    trace = SetWriter(rng, universe)
    ends = (0, universe - 1)
    for member in ends:
        trace.add(member)
        for x in ends:
            trace.ops += [["contains", x], ["next", x], ["finger", member, x]]
        trace.remove(member)
    return scripts.many_rounds(trace, sorted(members))


def _of_gap(gap: int, rng: Rng, scope: Scope) -> Instance:
    """Two such gaps, which add up when the member between them goes, and then a few members more."""
    low = rng.below(3)
    middle, high = low + gap, min(low + 2 * gap, widest_universe(scope) - 1)
    trace = SetWriter(rng, max(high + 1, min(HUGE, widest_universe(scope))) if gap >= (1 << 19) else high + 1)
    trace.add_all(any_order((low, middle, high), rng))
    trace.remove(middle)
    trace.ops += [["next", low], ["finger", low, middle], ["contains", high]]
    return scripts.many_rounds(trace, sorted({0, low, middle, middle + 1, high}))


def _crowded(scenario: scripts.Scenario, count: int, rng: Rng, scope: Scope) -> Instance:
    universe = min(count * rng.choice((1, 2, 16)), most_capacity(scope))
    trace, members = SetWriter(rng, universe), values.labels(universe, count, rng)
    return scenario(trace, members)


def _full_run(length: int, rng: Rng, scope: Scope) -> Instance:
    """Every element of an aligned block, as fills a bucket or a word, asked about from both sides."""
    trace = SetWriter(rng, 3 * length)
    trace.add_all([0, *any_order(range(length, 2 * length), rng), 3 * length - 1])
    for x in (length - 1, length, 2 * length - 1, 2 * length, 3 * length - 2):
        trace.ops += [["contains", x], ["next", x]] * 4
    return trace.instance


def _spread(universe: int, count: int, rng: Rng, scope: Scope) -> Instance:
    """With gaps of every scale, counted from the universe's ends and its middle."""
    width = (universe - 1).bit_length()
    members: set[int] = set()
    while len(members) < count:
        origin, offset = rng.choice((0, 0, universe // 2)), rng.bits(rng.between(1, width))
        members.add((origin + rng.choice((offset, offset, ~offset))) % universe)
    # They leave from the middle outwards, which empties whole stretches between others.
    rising = sorted(members)
    return lifetimes.lifetime(SetWriter(rng, universe), any_order(rising, rng), zigzag(rising)[::-1])


def _colliding(members: list[int], limit: int, rng: Rng) -> collisions.Colliding:
    return SetWriter(rng, limit), members


def _start(universe: int, names: Sequence[str]) -> Start:
    elements = range(universe)
    ops: Ops = [[name, x] for name in (*_ON_ONE, "prev", "rank") for x in elements]
    ops += [["finger", finger, x] for finger in elements for x in elements]
    ops += [["size"], *(["select", k] for k in range(1, universe + 2))]
    ops += [op for x in elements for op in (["put", x, f"{x:b}"], ["get", x])]
    return {"universe": universe}, [op for op in ops if op[0] in names]


def _exhaustive_sources(scope: Scope) -> Iterator[Source]:
    """Each optional query has its own source, since all together would leave room for two ops only."""
    universes = range(0 if scope.allows("empty") else 1, 4)
    where, budget = f"in a universe of {universes[0]} to 3", values.exhaustive_budget(scope)
    optional = [name for name in offered_ops(ORDERED_SET, scope.variant) if name in ORDERED_SET.optional]
    starts = [_start(universe, (*_ON_ONE, "finger")) for universe in universes]
    yield short_traces(
        ORDERED_SET, scope, where + (", with no optional op" if optional else ""), starts, budget
    )
    for name in optional:
        starts = [_start(universe, (*UPDATES, name)) for universe in universes]
        last = "the universe" if SELECT_FROM_0 in scope.variant.conventions else "the universe + 1"
        query = f"select, up to {last}" if name == "select" else name
        yield short_traces(ORDERED_SET, scope, f"{where}, whose only query is {query}", starts, budget // 2)
    if scope.variant.includes(DATA):
        starts = [_start(universe, (*UPDATES, *satellite_data.DATA_OPS)) for universe in (1, 2)]
        yield short_traces(ORDERED_SET, scope, "with data, in a universe of 1 or 2", starts, budget)
    updates = [[name, x] for name in UPDATES for x in range(3)]
    queries = _start(3, ("contains", "next", *optional))[1]
    yield from update_order_sources(
        ORDERED_SET, scope, "in a universe of 3", {"universe": 3}, updates, queries
    )


def sources(scope: Scope) -> Iterator[Source]:
    yield from _exhaustive_sources(scope)
    families: dict[str, Builder] = {
        name: partial(_random, script) for name, script in scripts.SCRIPTS.items()
    }
    families["rising"] = partial(_in_order, list)
    families["falling"] = partial(_in_order, lambda members: members[::-1])
    families["zigzag"] = partial(_in_order, zigzag)
    universes_at = values.sizes_around_powers(scope)
    gaps = [gap for gap in values.sizes_around_powers(scope, 18) if 2 * gap + 3 <= most_capacity(scope)]
    # Candidates that allocate by the universe rely on --without huge, so it rules out the wide ones too.
    is_wide, widest = scope.allows("huge"), widest_universe(scope)
    is_huge = is_wide and widest >= HUGE
    if is_huge:
        families["huge"] = _huge
        universes_at += huge_universes(scope)
    if is_wide:
        families["wide"] = _wide
        universes_at += wide_universes(scope)
        far = [(1 << k) + offset for k in (31, 32, 53, 62, 63) for offset in (-1, 0, 1)]
        gaps += [gap for gap in {*far, *integer_edges(scope)} if gap + 4 <= widest]
    yield from random_sources(ORDERED_SET, scope, families, values.RANDOM_CASES * 3 // 4)
    boundary = partial(boundary_source, ORDERED_SET, scope)
    yield boundary("universes", universes_at, _of_universe)
    yield boundary("gaps", gaps, _of_gap)
    yield boundary("member counts", values.counts(scope), partial(_crowded, scripts.one_round))
    runs = [length for length in (16, 64, 256) if 2 * length <= scope.largest]
    yield boundary("full runs", runs, _full_run)
    yield whole_chunks(scope)
    yield boundary("lifetimes", lifetimes.counts(scope), partial(_crowded, lifetimes.lifetime))
    yield from growth.sweep_sources(ORDERED_SET, scope, "member count", stock, 2_100)
    if not scope.light:
        chunk = min(chunks.CHUNK, chunked_universe(chunks.CHUNK, scope))
        yield growth.sweep_source(ORDERED_SET, scope, "count in one chunk", chunk_stock, 4_200)
        counts = [count for count in (20, 2_100) if count <= min(chunk // 4, most_ops(scope) // 12)]
        yield boundary("runs that split and join", counts, lambda count, rng, _: with_runs(scope, count, rng))
    yield from drains.drain_sources(
        ORDERED_SET, scope, "a full set", drains.spanning(SetWriter, 1), drains.MEDIUM
    )
    # The first chunk has over 4,096 members, and the second is partial.
    sparse = drains.spanning(SetWriter, 14)
    yield from drains.drain_sources(ORDERED_SET, scope, "a sparse set", sparse, drains.LONG[-1:])
    limits = sorted({min(limit, most_universe(scope)) for limit in (1 << 32, MAX_UNIVERSE)})
    yield collisions.key_source(ORDERED_SET, scope, "colliding members", limits, 40, _colliding)
    spread = lifetimes.counts(scope, 70 if scope.light else 1_100)
    if is_wide:
        yield boundary("edges of wide universes", wide_universes(scope), _at_edges)
        yield boundary("lifetimes in a wide universe", spread, partial(_spread, min(1 << 32, widest)))
    if is_wide and widest > 1 << 32:
        yield boundary("lifetimes in a huge universe", spread, partial(_spread, widest))
    yield from satellite_data.data_sources(ORDERED_SET, scope, stock)
