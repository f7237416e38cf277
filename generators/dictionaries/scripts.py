"""Orders in which entries come and go, whatever the entries are."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import T, any_order, shuffled
from bitwitness.generators.support.traces.sources import Ops
from bitwitness.model.signature import SMALL, Instance


class TraceWriter(ABC, Generic[T]):
    """Writes the ops that add, remove and query a structure's items. It leaves out an invalid update."""

    def __init__(self, rng: Rng, **parameters: Any) -> None:
        self.rng = rng
        self.ops: Ops = []
        self.instance: Instance = {**parameters, "ops": self.ops}

    @abstractmethod
    def add(self, item: T) -> None: ...

    @abstractmethod
    def remove(self, item: T) -> None: ...

    @abstractmethod
    def query_near(self, item: T) -> None:
        """Write one query or more, at or beside an item that may be absent."""

    def query(self, item: T) -> None:
        """Write one query whose result shows whether this very item is present."""
        self.query_near(item)

    def query_fully(self, item: T) -> None:
        """Write every query whose result shows whether this very item is present."""
        self.query(item)

    def query_edges(self) -> None:
        """Write queries at the ends of the whole structure, if its entries have an order."""
        return

    def add_all(self, items: Sequence[T]) -> None:
        for item in items:
            self.add(item)

    def remove_all(self, items: Sequence[T]) -> None:
        for item in items:
            self.remove(item)

    def query_all(self, items: Sequence[T]) -> None:
        """Query each of these."""
        for item in items:
            self.query(item)


# Writes about so many ops on the items.
Script = Callable[[TraceWriter[Any], Sequence[Any], int], None]

# Writes a whole trace on the items.
Scenario = Callable[[TraceWriter[Any], Sequence[Any]], Instance]


def _mix(adds: float, removals: float, trace: TraceWriter[T], items: Sequence[T], n: int) -> None:
    rng = trace.rng
    while len(trace.ops) < n:
        item, draw = rng.choice(items), rng.unit()
        if draw < adds + removals:
            (trace.add if draw < adds else trace.remove)(item)
        if draw >= adds + removals or rng.chance(0.3):
            trace.query_near(item)
    trace.query_all(items)


def fill_and_drain(trace: TraceWriter[T], coming: Sequence[T], leaving: Sequence[T]) -> None:
    """Add all, query all, then remove all. A query near that item or another follows each removal."""
    rng = trace.rng
    for item in coming:
        trace.add(item)
        if rng.chance(0.15):
            trace.query_near(item)
    trace.query_all(coming[::-1])
    for at, item in enumerate(leaving):
        trace.remove(item)
        trace.query_near(leaving[rng.between(at, len(leaving) - 1)] if rng.chance(0.6) else item)
    for item in coming[:2]:
        trace.query_near(item)
        trace.add(item)
        trace.query_near(item)


def one_round(trace: TraceWriter[T], items: Sequence[T]) -> Instance:
    """Fill and drain once, both in random orders."""
    fill_and_drain(trace, any_order(items, trace.rng), any_order(items, trace.rng))
    return trace.instance


def _rounds(trace: TraceWriter[T], items: Sequence[T], n: int) -> None:
    while len(trace.ops) < n:
        one_round(trace, items)


def _repeats(trace: TraceWriter[T], items: Sequence[T], n: int) -> None:
    """Among others that stay, the same update several times over, and then its opposite."""
    rng = trace.rng
    trace.add_all(any_order(items, rng))
    while len(trace.ops) < n + len(items):
        item = rng.choice((items[0], items[-1], rng.choice(items)))
        for update in shuffled((trace.add, trace.remove), rng):
            for _ in range(rng.between(1, 3)):
                update(item)
            trace.query_near(item)
    trace.query_all(items)


def _window(trace: TraceWriter[T], items: Sequence[T], n: int) -> None:
    """A queue, so that freed places are used again and again."""
    rng = trace.rng
    width = rng.between(1, 1 + len(items) // 2)
    for step in range(n // 2 + 1):
        trace.add(items[step % len(items)])
        trace.remove(items[(step - width) % len(items)])
        trace.query_near(items[(step - rng.between(0, width)) % len(items)])
    trace.query_all(items)


SCRIPTS: dict[str, Script] = {
    "mixed": partial(_mix, 0.55, 0.25),
    "absent removals": partial(_mix, 0.3, 0.5),
    "fill and drain": _rounds,
    "repeats": _repeats,
    "window": _window,
}


def many_rounds(trace: TraceWriter[T], items: Sequence[T]) -> Instance:
    """More than SMALL ops, since a small case must be cheap, and one on a large structure is not."""
    _rounds(trace, items, SMALL + 1)
    return trace.instance
