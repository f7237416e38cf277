"""Traces that pass through every count of entries or updates, whatever the entries are.

A structure may change its method at any count, and lose or revive an entry as it does.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from bitwitness.generators.dictionaries.lifetimes import read_and_churn
from bitwitness.generators.dictionaries.scripts import SCRIPTS, TraceWriter, fill_and_drain
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import FARTHEST, Quantity, Scope, Source
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.generators.support.traces.sources import (
    CHEAP_CAPACITY,
    boundary_source,
    most_capacity,
    most_ops,
)
from bitwitness.model.signature import SMALL, Instance, Signature

# Counts of entries for the one very large case of a default plan.
PAST_10_5 = 100_100
PAST_2_17 = (1 << 17) + 128

_MOST_DRAINED = 20_000
_MOST_READ_IN_FULL = 140_000
# Past 2^18. Longer traces come from the entry counts.
_MOST_COUNTED_OPS = 263_000
_SHORT_SWEEP = 20
_THOROUGH_SWEEP_FACTOR = 4
_LARGEST_WINDOW = 5_000
# Room for the entries that stay, and the queries on them, beside the ops that a quantity counts.
_SPARE_OPS = 100
# The work for each slot that a candidate allocates, in the unit of `Quantity.cost`.
SLOT_COST = 0.02

Order = Callable[[Sequence[Any], Rng], Sequence[Any]]


def rising(items: Sequence[Any], rng: Rng) -> Sequence[Any]:
    return items


def falling(items: Sequence[Any], rng: Rng) -> Sequence[Any]:
    return items[::-1]


ORDERS: tuple[Order, ...] = (rising, falling, shuffled)


class Entries(NamedTuple):
    """An empty structure, with valid orders in which to add its items and to remove them."""

    trace: TraceWriter[Any]
    coming: Sequence[Any]
    leaving: Sequence[Any]


# Exactly so many entries, which follow the order as far as the structure allows.
Stock = Callable[[int, Order, Rng, Scope], Entries]


def in_order(trace: TraceWriter[Any], items: Sequence[Any], order: Order) -> Entries:
    return Entries(trace, order(items, trace.rng), order(items, trace.rng))


def capped(trace: TraceWriter[Any], scope: Scope) -> Instance:
    return {**trace.instance, "ops": trace.ops[: most_ops(scope)]}


def finished(trace: TraceWriter[Any], scope: Scope) -> Instance:
    """With more than SMALL ops, as the structure may be large, and no more than the scope allows."""
    trace.ops += trace.ops[-1:] * (SMALL + 1 - len(trace.ops))
    return capped(trace, scope)


def is_near_round(count: int) -> bool:
    return (count + 1) % 1_000 < 3 or (count + 1) % 1_024 < 3


def sweep(entries: Entries, hovers: bool = False) -> None:
    """Fill and drain, with queries at every count. Each entry is read when it comes and before it goes.

    Hovering undoes each update and does it again, so that every conversion also happens the other way.
    """
    trace, coming, leaving = entries
    for at, item in enumerate(coming):
        trace.query(item)
        trace.add(item)
        if hovers:
            _hover(trace, item, trace.remove, trace.add)
        trace.query(item)
        trace.query(coming[trace.rng.choice((0, max(0, at - 1), at // 2))])
    trace.query_edges()
    for item in leaving:
        trace.query(item)
        trace.remove(item)
        if hovers:
            _hover(trace, item, trace.add, trace.remove)
        trace.query(item)
    trace.query_edges()
    trace.add(coming[0])
    trace.query_all(_sample(coming, 16, trace.rng))


def _hover(
    trace: TraceWriter[Any], item: Any, undo: Callable[[Any], None], redo: Callable[[Any], None]
) -> None:
    trace.query(item)
    undo(item)
    trace.query(item)
    redo(item)


def _sample(items: Sequence[Any], count: int, rng: Rng) -> Sequence[Any]:
    """Both ends, and about so many others."""
    if len(items) <= count:
        return items
    ends = count // 16
    return [*items[:ends], *items[-ends:], *(rng.choice(items) for _ in range(count))]


def fill(trace: TraceWriter[Any], coming: Sequence[Any]) -> None:
    """It hovers and asks only at round counts and the last one, which keeps a long trace cheap."""
    for count, item in enumerate(coming, 1):
        trace.add(item)
        if is_near_round(count) or count == len(coming):
            trace.query_edges()
            _hover(trace, item, trace.remove, trace.add)
            trace.query(item)


def fill_and_read(entries: Entries, scope: Scope) -> Instance:
    """The more entries, the fewer ops for each: past some count, only a sample is read and removed."""
    trace, coming, leaving = entries
    fill(trace, coming)
    count, rng = len(coming), trace.rng
    if count <= (_MOST_READ_IN_FULL if scope.thorough else _MOST_DRAINED):
        for item in leaving:
            trace.query(item)
            trace.remove(item)
        trace.query_all(_sample(leaving, 16, rng))
    else:
        read_and_churn(trace, coming, leaving)
    trace.query_edges()
    return finished(trace, scope)


def most_entries(scope: Scope) -> int:
    """As many as leave room to read some back."""
    return min(scope.farthest, most_ops(scope) * 3 // 4 - 8)


def _swept(stock: Stock, order: Order, hovers: bool, count: int, rng: Rng, scope: Scope) -> Instance:
    entries = stock(count, order, rng, scope)
    sweep(entries, hovers)
    return finished(entries.trace, scope)


def sweep_source(
    signature: Signature,
    scope: Scope,
    what: str,
    stock: Stock,
    top: int,
    order: Order = shuffled,
    hovers: bool = False,
) -> Source:
    """A short trace, which is quick to shrink, and one through every count up to `top`."""
    top = min(
        top * (_THOROUGH_SWEEP_FACTOR if scope.thorough else 1), most_ops(scope) // (14 if hovers else 8)
    )
    counts = {min(_SHORT_SWEEP, top), *([] if scope.light else [top])} - {0}
    return boundary_source(signature, scope, f"every {what}", counts, partial(_swept, stock, order, hovers))


def sweep_sources(signature: Signature, scope: Scope, what: str, stock: Stock, top: int) -> Iterator[Source]:
    """Every count up to `top` in a random order. The other ways stop sooner."""
    yield sweep_source(signature, scope, f"{what}, hovering", stock, top // 8, hovers=True)
    if not scope.light:
        yield sweep_source(signature, scope, what, stock, top)
        yield sweep_source(signature, scope, f"{what}, rising", stock, top // 4, rising)
        yield sweep_source(signature, scope, f"{what}, falling", stock, top // 4, falling)


def count_quantity(
    label: str,
    stock: Stock,
    scope: Scope,
    cost: float = 4,
    large: Sequence[int] = (),
    most: int | None = None,
) -> Quantity:
    def build(count: int, rng: Rng) -> Instance:
        return fill_and_read(stock(count, rng.choice(ORDERS), rng, scope), scope)

    most = most_entries(scope) if most is None else min(most, most_entries(scope))
    return Quantity(label=label, build=build, most=most, cost=cost, large=large)


def _with_ops(stock: Stock, scope: Scope, count: int, rng: Rng) -> Instance:
    trace, items, _ = stock(min(2 + count // 8, _LARGEST_WINDOW), shuffled, rng, scope)
    SCRIPTS["mixed"](trace, items, count - min(len(items), count // 2))
    while len(trace.ops) < count:
        trace.query(rng.choice(items))
    return {**trace.instance, "ops": trace.ops[:count]}


def _with_deletions(stock: Stock, scope: Scope, count: int, rng: Rng) -> Instance:
    """Beside a few entries that stay, ever new ones come and go, and leave tombstones or garbage."""
    stay, width = rng.between(1, 24), rng.between(1, 8)
    trace, items, _ = stock(stay + width + min(count, _LARGEST_WINDOW), rng.choice(ORDERS), rng, scope)
    staying, passing = items[:stay], items[stay:]
    trace.add_all(items[: stay + width])
    for step in range(count):
        old, new = passing[step % len(passing)], passing[(step + width) % len(passing)]
        trace.remove(old)
        if is_near_round(step + 1) or step + 1 == count:
            trace.query_all([old, staying[0], passing[(step + width - 1) % len(passing)]])
        trace.add(new)
    trace.query_all([*staying, *(passing[(count + at) % len(passing)] for at in range(-1, width))])
    return finished(trace, scope)


def _with_repeats(op: str, stock: Stock, scope: Scope, count: int, rng: Rng) -> Instance:
    """One entry among others is added again, or read, so many times running. Then it goes."""
    trace, items, _ = stock(rng.between(2, 12), shuffled, rng, scope)
    trace.add_all(items)
    item = rng.choice(items)
    for step in range(1, count + 1):
        (trace.add if op == "add" else trace.query)(item)
        if op == "add" and is_near_round(step):
            trace.query(item)
    if op == "add":
        trace.query_all(items)
    trace.remove(item)
    trace.query_all(items)
    return finished(trace, scope)


def _room_for_ops(scope: Scope) -> int:
    return min(scope.farthest, most_ops(scope) - _SPARE_OPS, 2 * _MOST_COUNTED_OPS)


def overwrite_quantity(stock: Stock, scope: Scope, cost: float = 1) -> Quantity:
    return Quantity(
        label="counts of overwrites",
        build=partial(_with_repeats, "add", stock, scope),
        most=_room_for_ops(scope) // 4,
        cost=2 * cost,
        large=(5_001,),
    )


def op_quantities(stock: Stock, scope: Scope, cost: float = 1) -> Iterator[Quantity]:
    """Counts of ops on few entries. Those of the stock must be able to come and go in any order."""
    room = _room_for_ops(scope)
    yield Quantity(
        label="op counts",
        build=partial(_with_ops, stock, scope),
        least=SMALL + 1,
        most=min(scope.farthest, _MOST_COUNTED_OPS),
        cost=2 * cost,
    )
    yield Quantity(
        label="deletion counts",
        build=partial(_with_deletions, stock, scope),
        most=room // 3,
        cost=3 * cost,
        large=(5_001,),
    )
    yield overwrite_quantity(stock, scope, cost)
    yield Quantity(
        label="counts of queries in a row",
        build=partial(_with_repeats, "query", stock, scope),
        most=room // 4,
        cost=2 * cost,
    )


def slot_quantity(
    label: str,
    build: Callable[[int, Rng], Instance],
    least: int,
    scope: Scope,
    swept: int = 0,
    spare: int = 0,
) -> Quantity:
    """A number that a candidate may allocate by, if the structure has up to `spare` more slots than that."""
    most = min(most_capacity(scope) - spare, FARTHEST) if scope.largest else 0
    return Quantity(label=label, build=build, least=least, most=most, cost=SLOT_COST, swept=swept)


def on_few(trace: TraceWriter[Any], items: Sequence[Any], capacity: int, scope: Scope) -> Instance:
    """The shortest trace that reads each item while it is absent, present, and gone. The first is the point.

    `capacity` is what a candidate may allocate for the structure.
    """
    trace.query(items[0])
    trace.add_all(items)
    trace.query_fully(items[0])
    trace.query_all(items[1:])
    trace.query_edges()
    trace.remove(items[0])
    trace.query_all(items)
    if capacity <= CHEAP_CAPACITY:
        return capped(trace, scope)
    while len(trace.ops) <= SMALL:
        fill_and_drain(trace, items[::-1], items)
    return finished(trace, scope)
