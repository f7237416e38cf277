"""Traces that drain a large structure while its extreme entries stay, and read it whole on the way down.

A structure that changes its form as it grows changes it back at some lower count or density. It may then
lose an entry at an edge, revive one that has gone, or forget their order.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from bitwitness.generators.dictionaries import growth
from bitwitness.generators.dictionaries.scripts import TraceWriter
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.generators.support.traces.sources import (
    boundary_source,
    boundary_values,
    most_capacity,
    most_ops,
)
from bitwitness.model.signature import Instance, Signature

# Counts of entries. All are odd, so that a full structure ends inside a word.
SHORT = (301,)
MEDIUM = (*SHORT, 1_103)
LONG = (*MEDIUM, 5_003)

_FIRST = 75
_THOROUGH_FACTOR = 5
_MOST_FILLED_TWICE = 1_200
_MOST_OPS_PER_ENTRY = 16
_GONE_READ = 24

# An empty structure with about so many entries to come.
Stock = Callable[[int, Rng, Scope], growth.Entries]


def extremes(coming: Sequence[Any]) -> set[Any]:
    """The oldest, the newest, and the two least and greatest."""
    rising = sorted(coming)
    return {coming[0], coming[-1], *rising[:2], *rising[-2:]}


def extremes_last(stock: growth.Stock) -> Stock:
    """For entries that may leave in any order."""

    def reordered(count: int, rng: Rng, scope: Scope) -> growth.Entries:
        trace, coming, leaving = stock(count, shuffled, rng, scope)
        return growth.Entries(trace, coming, sorted(leaving, key=extremes(coming).__contains__))

    return reordered


def spanning(writer: Callable[[Rng, int], TraceWriter[int]], spread: int) -> Stock:
    """One in `spread` of an odd number of slots. Those at the edges of blocks stay, and the ends longest."""

    def stock(count: int, rng: Rng, scope: Scope) -> growth.Entries:
        size = min(count * spread, most_capacity(scope) - 1) | 1
        edges = set(boundary_values(size, rng))
        coming = shuffled(sorted({*edges, *rng.permutation(size)[:count]}), rng)
        kept = extremes(coming)
        leaving = sorted(shuffled(coming, rng), key=lambda x: (x in kept, x in edges))
        return growth.Entries(writer(rng, size), coming, leaving)

    return stock


def _drain(trace: TraceWriter[Any], leaving: Sequence[Any]) -> None:
    """Each time half have gone, the rest are read, with some that have gone, and the last returns briefly."""
    while leaving:
        half = (len(leaving) + 1) // 2
        gone, leaving = leaving[:half], leaving[half:]
        trace.remove_all(gone)
        trace.query_all([*leaving, *gone[:: -1 - half // _GONE_READ]])
        trace.add(gone[-1])
        trace.query(gone[-1])
        trace.query_edges()
        trace.remove(gone[-1])


def _filled_and_drained(entries: growth.Entries, scope: Scope) -> Instance:
    trace, coming, leaving = entries
    trace.add_all(coming)
    _drain(trace, leaving)
    if len(coming) <= _MOST_FILLED_TWICE:
        # The form for many entries may still hold some from its first use.
        again = coming[: len(coming) * 3 // 4]
        trace.add_all(again)
        trace.query_all(coming[len(again) :])
        _drain(trace, list(filter(set(again).__contains__, leaving)))
    return growth.finished(trace, scope)


def drain_sources(
    signature: Signature, scope: Scope, what: str, stock: Stock, counts: Sequence[int]
) -> Iterator[Source]:
    """A short case, which is quick to shrink, and one for each count. A light plan has none."""
    most = most_ops(scope) // _MOST_OPS_PER_ENTRY
    if scope.light or most < 4:
        return
    if scope.thorough:
        counts = [*counts[:-1], _THOROUGH_FACTOR * counts[-1]]
    yield boundary_source(
        signature,
        scope,
        f"drains of {what}",
        {min(count, most) | 1 for count in (_FIRST, *counts)},
        lambda count, rng, _: _filled_and_drained(stock(count, rng, scope), scope),
    )
