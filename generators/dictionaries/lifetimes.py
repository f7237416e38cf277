"""Traces of a large structure's whole life, for faults that need both a large size and a deletion."""

from collections.abc import Sequence
from typing import Any

from bitwitness.generators.dictionaries.scripts import TraceWriter
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.orders import any_order
from bitwitness.generators.support.traces.sources import boundary_values
from bitwitness.model.signature import Instance

# Each is still past a power of two when `_grow` has deleted a twentieth.
_COUNTS = (70, 140, 280, 1_100, 4_400)
_LIGHT_COUNTS = (70, 550)
_MOST_CHURNED = 260
_SAMPLED_READS = 1_200


def counts(scope: Scope, most: int = 1_100) -> list[int]:
    """Rising numbers of entries, the last of a full plan being `most`."""
    if scope.greatest_integer is not None:
        # Past the sign bit, with room left for queries among the ops that such an integer can count.
        half = scope.greatest_integer // 2 + 1
        most = min(most, half + min(64, half // 4))
    found = _LIGHT_COUNTS if scope.light else sorted({*_COUNTS, most})
    cap = scope.domain.max_size
    return [count for count in found if count <= most and (cap is None or count <= cap // 2)]


def is_very_large(count: int) -> bool:
    return count > _COUNTS[-1]


def lifetime(trace: TraceWriter[Any], items: Sequence[Any], leaving: Sequence[Any] | None = None) -> Instance:
    """It grows, is churned when full, drains and fills again. A very large one stops after the churn.

    With an order of `leaving`, the items come in the order given. Otherwise both orders are drawn.
    """
    if leaving is None:
        items, leaving = any_order(items, trace.rng), any_order(items, trace.rng)
    if is_very_large(len(items)):
        trace.add_all(items)
        read_and_churn(trace, items, leaving)
    else:
        _grow(trace, items, leaving)
        _churn(trace, items, leaving)
        _drain(trace, leaving)
        trace.add_all(items[: len(items) // 3])
        trace.query_all(items[: len(items) // 3])
    return trace.instance


def read_and_churn(trace: TraceWriter[Any], coming: Sequence[Any], leaving: Sequence[Any]) -> None:
    """Too many to read all back: the first and last to come, those that came around 2^k, and some others."""
    places = boundary_values(len(coming), trace.rng) + [
        trace.rng.below(len(coming)) for _ in range(_SAMPLED_READS)
    ]
    trace.query_all([*coming[:64], *coming[-64:], *(coming[place] for place in places)])
    _churn(trace, coming, leaving)


def _grow(trace: TraceWriter[Any], coming: Sequence[Any], leaving: Sequence[Any]) -> None:
    """Some entries are deleted before the last doubling, and must still be absent after it."""
    third = len(coming) // 3
    early = set(coming[:third])
    gone = [item for item in leaving if item in early][: len(coming) // 20]
    trace.add_all(coming[:third])
    trace.remove_all(gone)
    trace.add_all(coming[third:])
    trace.query_all(coming)
    trace.add_all(gone[::-1])


def _drain(trace: TraceWriter[Any], leaving: Sequence[Any]) -> None:
    """Each is read before it goes. Once half are gone a table shrinks, so each is also read a while after."""
    for at, item in enumerate(leaving):
        trace.query(item)
        trace.remove(item)
        if 2 * at >= len(leaving):
            trace.query(leaving[at - 8])
        if at % 16 == 0:
            trace.query_near(item)


def _churn(trace: TraceWriter[Any], coming: Sequence[Any], leaving: Sequence[Any]) -> None:
    """Some entries, among them the oldest, newest, least and greatest, are added again, go and return."""
    rng, count = trace.rng, min(len(coming) // 16, _MOST_CHURNED)
    chosen = [*leaving[:count], coming[0], coming[-1], min(coming), max(coming)]
    for item in chosen:
        for update in (trace.add, trace.remove, trace.remove)[: 2 + rng.chance(0.25)]:
            update(item)
            trace.query_near(item)
    trace.query_all(chosen)
    trace.add_all(chosen[::-1])
    # One entry comes and goes often enough to wrap an 8-bit stamp.
    for _ in range(count):
        trace.remove(chosen[0])
        trace.add(chosen[0])
        trace.query_near(chosen[0])
    trace.query_all(chosen)
