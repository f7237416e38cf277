"""Traces on a set of integers with successor and finger search."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle, pairwise, product

from bitwitness.generators.dictionaries import (
    chunks,
    collisions,
    drains,
    growth,
    lifetimes,
    satellite_data,
    scripts,
    values,
    workloads,
)
from bitwitness.generators.dictionaries.drafters import OrderedSetDrafter
from bitwitness.generators.dictionaries.ordered_set_queries import UPDATES, restate
from bitwitness.generators.dictionaries.strings import DATA_MOVES
from bitwitness.generators.dictionaries.update_orders import update_order_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.moves import DROP_OPS, DROP_RUN, Values, trace_moves
from bitwitness.generators.support.traces.offered import offered_ops, on_offered_ops
from bitwitness.generators.support.traces.orders import any_order, shuffled, zigzag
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
from bitwitness.model.integers import largest_bound
from bitwitness.model.problems.dictionaries import DATA, MAX_UNIVERSE, ORDERED_SET
from bitwitness.model.problems.trace_conventions import SELECT_FROM_0
from bitwitness.model.signature import Instance
from bitwitness.model.traits import HUGE

_ON_ONE = ("insert", "delete", "contains", "next")
_HUGE_UNIVERSES = (HUGE, HUGE + 2, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, MAX_UNIVERSE - 1, MAX_UNIVERSE)
_WIDE_UNIVERSES = (1 << 24, 1 << 31, 1 << 32)
# Where a narrower type has its sign bit, or ends.
_EDGE_BITS = (7, 8, 15, 16, 23, 24, 31, 32, 63)
_MOST_IN_ANY_ORDER = 20_000
_LONGEST_RUN = 70_000
_WORKLOAD_UNIVERSE = 1 << 20


class _Set(scripts.TraceWriter[int]):
    def __init__(self, rng: Rng, universe: int) -> None:
        super().__init__(rng, universe=universe)
        self._universe = universe
        self._members: list[int] = []

    def add(self, item: int) -> None:
        at = bisect_left(self._members, item)
        if item not in self._members[at : at + 1]:
            self._members.insert(at, item)
        self.ops.append(["insert", item])

    def remove(self, item: int) -> None:
        at = bisect_left(self._members, item)
        if item in self._members[at : at + 1]:
            del self._members[at]
        self.ops.append(["delete", item])

    def query_near(self, item: int) -> None:
        """Searches start just below the item, at it, past it, or from the member before it."""
        rng, members = self.rng, self._members
        at, draw = bisect_left(members, item), rng.unit()
        x = rng.choice((item - 1, item - 1, item, item + 1, members[at - 1] if at else 0))
        x = max(0, min(x, self._universe - 1))
        if draw < 0.25:
            self.ops.append(["contains", item if draw < 0.2 else x])
        elif draw < 0.6 or not members:
            self.ops.append(["next", x])
        else:
            reach = 1 << rng.below(len(members).bit_length())
            place = rng.choice((0, len(members), at, at - 1, at - reach, at + reach))
            self.ops.append(["finger", members[max(0, min(place, len(members) - 1))], x])

    def query(self, item: int) -> None:
        draw, members = self.rng.unit(), self._members
        if draw < 0.3 or not item:
            self.ops.append(["contains", item])
        elif draw < 0.7 or not members:
            self.ops.append(["next", item - 1])
        else:
            self.ops.append(["finger", self.rng.choice(members), item - 1])

    def query_fully(self, item: int) -> None:
        self.ops += [["contains", item], ["next", max(0, item - 1)], ["next", item]]
        if self._members:
            self.ops.append(["finger", self.rng.choice(self._members), max(0, item - 1)])

    def query_edges(self) -> None:
        """Searches for the least member, for the greatest, and past it."""
        ends = (self._members[0] - 1, self._members[-1] - 1, self._members[-1]) if self._members else (0,)
        self.ops += [["next", max(0, x)] for x in ends]


def _random(script: scripts.Script, n: int, rng: Rng, scope: Scope) -> Instance:
    trace = _Set(rng, universe := random_capacity(n, rng, scope))
    script(trace, values.labels(universe, values.item_count(n, rng), rng), n)
    return trace.instance


def _in_order(order: Callable[[Sequence[int]], Sequence[int]], n: int, rng: Rng, scope: Scope) -> Instance:
    """Insertions that rotate a search tree the same way each time."""
    trace = _Set(rng, universe := max(n, random_capacity(n, rng, scope)))
    members = values.labels(universe, n // 2 + 2, rng)
    scripts.fill_and_drain(trace, order(members), any_order(members, rng))
    return trace.instance


def _widest(scope: Scope) -> int:
    int_bits = scope.variant.int_bits
    return MAX_UNIVERSE if int_bits is None else min(largest_bound(int_bits), MAX_UNIVERSE)


def _huge_universes(scope: Scope) -> list[int]:
    return [universe for universe in _HUGE_UNIVERSES if universe <= _widest(scope)]


def _wide_universes(scope: Scope) -> list[int]:
    """Those of the usual types below 64 bits, and those that press against the candidate's own type."""
    pressing = [edge + 1 for edge in integer_edges(scope)]
    return [universe for universe in (*_WIDE_UNIVERSES, *pressing) if universe <= _widest(scope)]


def _edge_members(universe: int) -> list[int]:
    centres = (0, universe // 2, universe - 1, *(1 << bit for bit in _EDGE_BITS))
    return sorted({x for centre in centres for x in range(centre - 1, centre + 2) if 0 <= x < universe})


def _wide(n: int, rng: Rng, scope: Scope) -> Instance:
    """Members on both sides of the top bit, at edges, and that differ from another in one high bit."""
    universe = rng.choice(_wide_universes(scope))
    width = (universe - 1).bit_length()
    members = values.labels(universe, values.item_count(n, rng), rng)
    members.append(rng.choice(_edge_members(universe)))
    members += [rng.choice(members) ^ (1 << bit) for bit in (width - 1, rng.between(width // 2, width - 1))]
    trace = _Set(rng, universe)
    rng.choice(list(scripts.SCRIPTS.values()))(trace, sorted({x for x in members if x < universe}), n)
    return trace.instance


def _at_edges(universe: int, rng: Rng, scope: Scope) -> Instance:
    return scripts.many_rounds(_Set(rng, universe), _edge_members(universe))


def _huge(n: int, rng: Rng, scope: Scope) -> Instance:
    widest = _widest(scope)
    universe = rng.choice((*_huge_universes(scope), widest, rng.between(HUGE, widest)))
    members = values.labels(universe, values.item_count(n, rng), rng)
    trace = _Set(rng, universe)
    rng.choice(list(scripts.SCRIPTS.values()))(trace, sorted({*members, rng.choice((0, universe - 1))}), n)
    return trace.instance


def _of_universe(universe: int, rng: Rng, scope: Scope) -> Instance:
    """Each query at both ends, with either end as the only member, and then a few members more."""
    members = {0, universe // 2, universe - 2, universe - 1, *values.labels(universe, 5, rng)}
    trace = _Set(rng, universe)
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
    middle, high = low + gap, min(low + 2 * gap, _widest(scope) - 1)
    trace = _Set(rng, max(high + 1, min(HUGE, _widest(scope))) if gap >= (1 << 19) else high + 1)
    trace.add_all(any_order((low, middle, high), rng))
    trace.remove(middle)
    trace.ops += [["next", low], ["finger", low, middle], ["contains", high]]
    return scripts.many_rounds(trace, sorted({0, low, middle, middle + 1, high}))


def _crowded(scenario: scripts.Scenario, count: int, rng: Rng, scope: Scope) -> Instance:
    universe = min(count * rng.choice((1, 2, 16)), most_capacity(scope))
    trace, members = _Set(rng, universe), values.labels(universe, count, rng)
    return scenario(trace, members)


def _full_run(length: int, rng: Rng, scope: Scope) -> Instance:
    """Every element of an aligned block, as fills a bucket or a word, asked about from both sides."""
    trace = _Set(rng, 3 * length)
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
    return lifetimes.lifetime(_Set(rng, universe), any_order(rising, rng), zigzag(rising)[::-1])


def _most_universe(scope: Scope) -> int:
    return _widest(scope) if scope.allows("huge") else most_capacity(scope)


def _chunked_universe(length: int, scope: Scope) -> int:
    """That of 32-bit sets if the scope allows, or else one of a few chunks."""
    return min(1 << 32, _widest(scope)) if scope.allows("huge") else min(4 * length, most_capacity(scope))


def _entries(universe: int, members: Sequence[int], order: growth.Order, rng: Rng) -> growth.Entries:
    if len(members) <= _MOST_IN_ANY_ORDER:
        return growth.in_order(_Set(rng, universe), members, order)
    coming, leaving = (chunks.by_stretches(members, rng) for _ in range(2))
    return growth.Entries(_Set(rng, universe), coming, leaving[::-1])


def _stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """In random order, a narrow universe passes through every density."""
    universe = max(count, min(count * rng.choice((1, 2, 16, 1_000)), _most_universe(scope)))
    return _entries(universe, values.labels(universe, count, rng), order, rng)


def _chunk_stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """Members of one chunk, with few runs among them."""
    universe = _chunked_universe(chunks.CHUNK, scope)
    chunk = chunks.block(min(chunks.CHUNK, universe), rng.choice(chunks.PLACES), universe)
    step = len(chunk) // count
    return _entries(universe, [x + rng.below(step) for x in chunk[: count * step : step]], order, rng)


def _scattered_stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """One member in each of so many chunks."""
    universe = _chunked_universe(chunks.CHUNK, scope)
    numbers = values.labels(universe // chunks.CHUNK, count, rng)
    offsets = (0, chunks.CHUNK - 1, rng.below(chunks.CHUNK))
    return _entries(universe, [number * chunks.CHUNK + rng.choice(offsets) for number in numbers], order, rng)


def _run_stock(length: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """It begins or ends with a chunk, crosses into the next, or lies anywhere."""
    universe = max(length, _chunked_universe(length, scope))
    edge = universe // 2
    first = rng.choice((0, edge, edge - length, edge - length // 2, universe - length, rng.below(universe)))
    first = max(0, min(first, universe - length))
    return _entries(universe, range(first, first + length), order, rng)


def _with_runs(scope: Scope, count: int, rng: Rng) -> Instance:
    """They come one by one, or a single run is cut up. Then each gap closes, which joins two runs."""
    universe = _chunked_universe(chunks.CHUNK, scope)
    chunk = chunks.block(min(chunks.CHUNK, universe), rng.choice(chunks.PLACES), universe)
    members = chunks.runs(count, chunk[0], rng)
    gaps = [x + 1 for x, later in pairwise(members) if later > x + 1]
    trace = _Set(rng, universe)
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
    universe = _chunked_universe(length, scope)
    if length < chunks.CHUNK and rng.chance(0.3):
        universe = min(4 * length, universe)
    members = chunks.block(
        length, place, universe, 0 if is_aligned else rng.choice((1, length // 2, length - 1))
    )
    trace, coming, leaving = _entries(universe, members, order, rng)
    if length == chunks.CHUNK and place == "last":
        # A crowded chunk elsewhere takes the whole set past 10^5 members.
        crowd = values.labels(length, growth.PAST_10_5 - length, rng)
        trace.add_all(crowd[: max(0, most_ops(scope) - 3 * length)])
    chunks.fill_and_drain(trace, universe, members, coming, leaving)
    return growth.finished(trace, scope)


def _whole_chunks(scope: Scope) -> Source:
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
    longest = min(growth.most_entries(scope), _most_universe(scope) // 4)
    cases = [(length, *layout) for length in layouts if length <= longest for layout in layouts[length]]
    orders = cycle(shuffled(growth.ORDERS, rng))
    instances = (_whole_chunk(*case, next(orders), rng, scope) for case in cases)
    return Source("boundary", "whole chunks", len(cases), instances)


def _on_few(members: Sequence[int], universe: int, rng: Rng, scope: Scope) -> Instance:
    distinct = [x for x in dict.fromkeys(members) if 0 <= x < universe]
    return growth.on_few(_Set(rng, universe), distinct, universe if universe < (1 << 24) else 0, scope)


def _quantities(scope: Scope) -> Iterator[Quantity]:
    widest = _most_universe(scope) if scope.largest else 0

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

    yield growth.count_quantity("member counts", _stock, scope, cost=10)
    yield growth.count_quantity("run lengths", _run_stock, scope, cost=10, most=_LONGEST_RUN)
    universe = _chunked_universe(chunks.CHUNK, scope)
    chunk = min(chunks.CHUNK, universe)
    yield growth.count_quantity("members in one chunk", _chunk_stock, scope, cost=10, most=chunk)
    yield growth.count_quantity(
        "chunks in use", _scattered_stock, scope, cost=10, most=universe // chunks.CHUNK
    )
    most_runs = min(chunk // 2 if chunk == chunks.CHUNK else chunk // 4, most_ops(scope) // 12)
    yield Quantity(label="counts of runs", build=partial(_with_runs, scope), most=most_runs, cost=24)
    yield from growth.op_quantities(_stock, scope, cost=2)
    # Those who allocate by the universe have said --without huge.
    cost = 0 if scope.allows("huge") else growth.SLOT_COST
    yield Quantity(label="universes", build=of_universe, most=widest, cost=cost, swept=520)
    yield Quantity(label="members", build=with_member, least=0, most=widest - 1, cost=cost, swept=260)
    yield Quantity(label="gaps", build=with_gap, most=widest - 1, cost=cost, swept=260)
    yield from satellite_data.data_quantities(scope, _stock)


def _colliding(members: list[int], limit: int, rng: Rng) -> collisions.Colliding:
    return _Set(rng, limit), members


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


def _sources(scope: Scope) -> Iterator[Source]:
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
    is_wide, widest = scope.allows("huge"), _widest(scope)
    is_huge = is_wide and widest >= HUGE
    if is_huge:
        families["huge"] = _huge
        universes_at += _huge_universes(scope)
    if is_wide:
        families["wide"] = _wide
        universes_at += _wide_universes(scope)
        far = [(1 << k) + offset for k in (31, 32, 53, 62, 63) for offset in (-1, 0, 1)]
        gaps += [gap for gap in {*far, *integer_edges(scope)} if gap + 4 <= widest]
    yield from random_sources(ORDERED_SET, scope, families, values.RANDOM_CASES * 3 // 4)
    boundary = partial(boundary_source, ORDERED_SET, scope)
    yield boundary("universes", universes_at, _of_universe)
    yield boundary("gaps", gaps, _of_gap)
    yield boundary("member counts", values.counts(scope), partial(_crowded, scripts.one_round))
    runs = [length for length in (16, 64, 256) if 2 * length <= scope.largest]
    yield boundary("full runs", runs, _full_run)
    yield _whole_chunks(scope)
    yield boundary("lifetimes", lifetimes.counts(scope), partial(_crowded, lifetimes.lifetime))
    yield from growth.sweep_sources(ORDERED_SET, scope, "member count", _stock, 2_100)
    if not scope.light:
        chunk = min(chunks.CHUNK, _chunked_universe(chunks.CHUNK, scope))
        yield growth.sweep_source(ORDERED_SET, scope, "count in one chunk", _chunk_stock, 4_200)
        counts = [count for count in (20, 2_100) if count <= min(chunk // 4, most_ops(scope) // 12)]
        yield boundary(
            "runs that split and join", counts, lambda count, rng, _: _with_runs(scope, count, rng)
        )
    yield from drains.drain_sources(ORDERED_SET, scope, "a full set", drains.spanning(_Set, 1), drains.MEDIUM)
    # The first chunk has over 4,096 members, and the second is partial.
    sparse = drains.spanning(_Set, 14)
    yield from drains.drain_sources(ORDERED_SET, scope, "a sparse set", sparse, drains.LONG[-1:])
    limits = sorted({min(limit, _most_universe(scope)) for limit in (1 << 32, MAX_UNIVERSE)})
    yield collisions.key_source(ORDERED_SET, scope, "colliding members", limits, 40, _colliding)
    spread = lifetimes.counts(scope, 70 if scope.light else 1_100)
    if is_wide:
        yield boundary("edges of wide universes", _wide_universes(scope), _at_edges)
        yield boundary("lifetimes in a wide universe", spread, partial(_spread, min(1 << 32, widest)))
    if is_wide and widest > 1 << 32:
        yield boundary("lifetimes in a huge universe", spread, partial(_spread, widest))
    yield from satellite_data.data_sources(ORDERED_SET, scope, _stock)


def _sample(universe: int, count: int, rng: Rng) -> list[int]:
    chosen: dict[int, None] = {}
    while len(chosen) < count:
        chosen[rng.below(universe)] = None
    return list(chosen)


def _dense(n: int, rng: Rng) -> Instance:
    return workloads.filled(_Set(rng, n), rng.permutation(n)[: n // 2], n)


def _sparse(n: int, rng: Rng) -> Instance:
    universe = max(n, _WORKLOAD_UNIVERSE)
    return workloads.filled(_Set(rng, universe), _sample(universe, n // 2, rng), n)


def _to_carry_data(count: int, rng: Rng) -> tuple[_Set, list[int]]:
    universe = max(count, _WORKLOAD_UNIVERSE)
    return _Set(rng, universe), _sample(universe, count, rng)


def _rising(n: int, rng: Rng) -> Instance:
    return workloads.filled(_Set(rng, 8 * n), range(0, 16 * (n // 2), 16), n)


def _drained(n: int, rng: Rng) -> Instance:
    members = _sample(8 * n, workloads.drained_count(n), rng)
    return workloads.drained(_Set(rng, 8 * n), members, shuffled(members, rng), n)


def _members_after(ops: Ops) -> list[int]:
    last_updates = {op[1]: op[0] for op in ops if op[0] in UPDATES}
    return sorted(x for x, name in last_updates.items() if name == "insert")


def _drop_run(instance: Instance, start: int, stop: int) -> Instance:
    """A last `select` follows its member, or stays just past the end."""
    before = instance["ops"]
    ops = before[:start] + before[stop:]
    if stop < len(before) and ops[-1][0] == "select":
        k, places = ops[-1][1], [*_members_after(before), instance["universe"]]
        if k <= len(places):
            ops[-1] = ["select", bisect_left(_members_after(ops), places[k - 1]) + 1]
    return {**instance, "ops": ops}


_DROPS = [replace(move, apply=_drop_run) if move is DROP_RUN else move for move in DROP_OPS]
_ELEMENTS = Values(
    {**dict.fromkeys((*_ON_ONE, "prev", "rank", "put", "get"), (1,)), "finger": (1, 2)}, "universe"
)

SUPPLY = on_offered_ops(
    ORDERED_SET,
    restate,
    Supply(
        _sources,
        trace_moves(_ELEMENTS, drops=_DROPS),
        {"dense": _dense, "sparse": _sparse, "rising": _rising, "drained": _drained},
        drafter=OrderedSetDrafter,
        quantities=_quantities,
        optional_moves={DATA: DATA_MOVES},
        optional_workloads={DATA: {"data": partial(satellite_data.data_workload, _to_carry_data)}},
    ),
)
