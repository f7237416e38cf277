"""Recursive depth-first search, in n bits and 5,120 more for each vertex of the search path.

Source: Tarjan, ACM TOMS 9(3), 1983, section 3, first procedure.
Time: O(n + m).
Space: n label bits, and `FRAME_BITS` for each open call.

A call is a generator, which yields its events and the calls that it makes. A loop runs the innermost one.
With `yield from`, each event would pass through all the open calls, and Python would limit their depth.
"""

from collections.abc import Iterator
from typing import TypeAlias

from bitwitness.impls.compact.search.tarjan.events import Event, order_of
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

# The paper's frame is a vertex and an edge. Python's is a generator, a list iterator and a ledger entry.
FRAME_BITS = 8 * 640

_Call: TypeAlias = Iterator["Event | _Call"]


def recursive_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """The call stack is the search path."""
    adj = graph.adj
    labeled = BitArray(space, "labels", graph.n)

    def search(vertex: int) -> _Call:
        labeled[vertex] = 1
        yield "label", vertex
        for target in adj[vertex]:
            if labeled[target]:
                yield "nontree", vertex, target
            else:
                yield "tree", vertex, target
                yield search(target)
                yield "retreat", vertex, target
        yield "scan", vertex

    try:
        yield from _run(space, search(source))
    finally:
        labeled.release()


def _run(space: Workspace, outermost: _Call) -> Iterator[Event]:
    calls = [outermost]
    space.charge("frames", FRAME_BITS, outermost)
    try:
        while calls:
            step = next(calls[-1], None)
            if step is None:
                space.release(calls.pop())
            elif isinstance(step, tuple):
                yield step
            else:
                calls.append(step)
                space.charge("frames", FRAME_BITS, step)
    finally:
        space.release(*calls)


recursive_order = order_of(recursive_events)
