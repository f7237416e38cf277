"""The steps of a search, and the order of the labels among them."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

Event: TypeAlias = tuple[str, int] | tuple[str, int, int]


def order_of(search: Callable[[Workspace, Graph, int], Iterator[Event]]) -> Callable[..., Iterator[int]]:
    """The same search, yielding only the vertices that it labels."""

    def order(space: Workspace, graph: Graph, source: int) -> Iterator[int]:
        return (event[1] for event in search(space, graph, source) if event[0] == "label")

    return order
