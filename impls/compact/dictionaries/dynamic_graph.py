"""A digraph whose arcs come and go, as strings of 4·log|u - v| bits an arc beside the labels.

Source: section 5 and Theorem 5.1 of Blandford and Blelloch.
Time: O(1) in the worst case for a query or a listed neighbour, O(1) expected amortised for an update.
Space: `dynamic_graph_bits`, which is O(size + Σ log|u - v|).

The arcs out of u form a doubly linked ring through the head (u, u). The entry of (u, v) has the key
(v - u, u) and the data (previous - u, next - u).

Departures: a vertex has a head only while it has arcs. Each link is rewritten from a fresh lookup, since
Figure 1 overwrites one change with another when both fall on the head.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bitwitness.impls.compact.dictionaries.differences import fold, join, split, unfold
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.workspace import Workspace

_HEAD = fold(0)


def dynamic_graph_bits(arcs: int, differences: float, size: int) -> float:
    """For arcs whose differences have so many bits in all.

    A difference of b bits takes b in its own key, b as a previous and 2b + 1 as a next. The labels that
    quotienting leaves take at most 1 bit for each vertex. They are counted whole if that is less.
    """
    return 8 * differences + 80 * arcs + min(2 * size, 4 * arcs * width_for(size)) + 70_000


class DynamicGraph:
    """A digraph without loops on the vertices below `size`, with no arcs at first.

    >>> graph = DynamicGraph(Workspace(), "arcs", 10)
    >>> graph.add(3, 0), graph.add(3, 9), graph.add(3, 4), graph.delete(3, 9)
    (None, None, None, None)
    >>> list(graph.neighbors(3)), graph.adjacent(0, 3)
    ([4, 0], False)
    """

    __slots__ = ("_arcs", "_width")

    def __init__(self, space: Workspace, name: str, size: int, seed: int = 0) -> None:
        self._width = width_for(size)
        self._arcs = Dictionary(space, name, seed=seed)

    def adjacent(self, u: int, v: int) -> bool:
        return u != v and self._links(u, fold(v - u)) is not None

    def neighbors(self, u: int) -> Iterator[int]:
        """Newest first."""
        arc = _HEAD
        while (links := self._links(u, arc)) and (arc := links[1]) != _HEAD:
            yield u + unfold(arc)

    def first(self, u: int) -> int | None:
        """The paper's firstEdge: the newest target of u."""
        return self.next(u, u)

    def next(self, u: int, v: int) -> int | None:
        """The paper's nextEdge: the target that follows v, which is a target of u or the head u."""
        links = self._links(u, fold(v - u))
        return None if links is None or links[1] == _HEAD else u + unfold(links[1])

    def add(self, u: int, v: int) -> None:
        if u == v:
            raise ValueError("a loop would be its vertex's head")
        arc = fold(v - u)
        if self._links(u, arc) is None:
            last, first = self._links(u, _HEAD) or (arc, _HEAD)
            self._link(u, _HEAD, last, arc)
            self._link(u, arc, _HEAD, first)
            if first != _HEAD:
                self._relink(u, first, previous=arc)

    def delete(self, u: int, v: int) -> None:
        arc = fold(v - u)
        if u == v or (links := self._links(u, arc)) is None:
            return
        previous, following = links
        self._arcs.delete((arc << self._width) | u)
        if previous == following:
            self._arcs.delete((_HEAD << self._width) | u)
        else:
            self._relink(u, previous, following=following)
            self._relink(u, following, previous=previous)

    def release(self) -> None:
        self._arcs.release()

    def _links(self, u: int, arc: int) -> tuple[int, int] | None:
        data = self._arcs.get((arc << self._width) | u)
        return None if data is None else split(data)

    def _link(self, u: int, arc: int, previous: int, following: int) -> None:
        self._arcs.put((arc << self._width) | u, join(previous, following))

    def _relink(self, u: int, arc: int, *, previous: int = 0, following: int = 0) -> None:
        links = self._links(u, arc)
        assert links is not None
        self._link(u, arc, previous or links[0], following or links[1])


def dynamic_graph(space: Workspace, size: int, ops: Iterable[Sequence[Any]], seed: int = 0) -> Iterator[Any]:
    graph = DynamicGraph(space, "arcs", size, seed)
    yield from replay(
        ops,
        {
            "add": graph.add,
            "delete": graph.delete,
            "adjacent": graph.adjacent,
            "neighbors": graph.neighbors,
            "first": graph.first,
            "next": graph.next,
        },
    )
    graph.release()
