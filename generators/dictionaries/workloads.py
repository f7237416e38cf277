"""Traces of exactly n ops for the profiler, whatever the entries are."""

from collections.abc import Sequence

from bitwitness.generators.dictionaries.scripts import TraceWriter
from bitwitness.generators.support.traces.orders import T
from bitwitness.model.signature import Instance


def filled(trace: TraceWriter[T], items: Sequence[T], n: int) -> Instance:
    """A workload of n ops: all the items, and then queries."""
    trace.add_all(items)
    while items and len(trace.ops) < n:
        trace.query_near(trace.rng.choice(items))
    del trace.ops[n:]
    return trace.instance


def drained_count(n: int, keep_one_in: int = 10) -> int:
    """The most items, but at least one, for which `drained` has room in n ops."""
    return max(1, (n - 2) * keep_one_in // (2 * keep_one_in - 1))


def drained(
    trace: TraceWriter[T], coming: Sequence[T], leaving: Sequence[T], n: int, keep_one_in: int = 10
) -> Instance:
    """A workload of n ops: all come, most leave, and the trace ends with a query."""
    trace.add_all(coming)
    trace.remove_all(leaving[: len(leaving) - len(leaving) // keep_one_in])
    while len(trace.ops) < n:
        trace.query_near(leaving[-1])
    del trace.ops[n:]
    return trace.instance
