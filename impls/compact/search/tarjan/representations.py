"""The paper's three graph representations, a word for each pointer, with a check that they were restored.

Source: Tarjan, ACM TOMS 9(3), 1983, figures 1, 4a and 9.
Time: O(n + m) to build or to verify.
Space: no working bits. Lists and rings are n + 2m words of input, and arrays n + 1 + m.

`after` is the paper's a and `targets` its t. They hold pointers only: a node is told to be an edge by its
address, so there is no `edge` bit.

Departure: the paper's edges run from "head" to "tail"; here they run from source to target.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate, chain

from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Words, Workspace


class NotRestored(Exception):
    """A search that rewrites the graph has left it changed."""


class _Representation:
    def __init__(self, space: Workspace, graph: Graph, pointers: int) -> None:
        self._graph = graph
        self.after = _filled(space.input_words(pointers), self._pointers())
        self.targets = _filled(space.input_words(graph.entries), chain.from_iterable(graph.adj))

    def verify(self) -> None:
        """Raise `NotRestored` unless every field is what the graph says it should be."""
        _compare("after", self.after, self._pointers())
        _compare("targets", self.targets, chain.from_iterable(self._graph.adj))

    def _pointers(self) -> Iterator[int]:
        raise NotImplementedError


class Lists(_Representation):
    """Each vertex heads a list of its edges, which ends at `null`.

    Vertices are the nodes below n, edges those from n, and `null` is n + m. Edge e leads to `targets[e - n]`.

    >>> lists = Lists(Workspace(), Graph([[1, 0], []], directed=True))
    >>> list(lists.after), list(lists.targets), lists.null
    ([2, 4, 3, 4], [1, 0], 4)
    """

    def __init__(self, space: Workspace, graph: Graph) -> None:
        self.null = graph.n + graph.entries
        super().__init__(space, graph, self.null)

    def _edge_ranges(self) -> Iterator[range]:
        first = self._graph.n
        for row in self._graph.adj:
            yield range(first, first + len(row))
            first += len(row)

    def _pointers(self) -> Iterator[int]:
        for edges in self._edge_ranges():
            yield edges[0] if edges else self.null
        for edges in self._edge_ranges():
            if edges:
                yield from edges[1:]
                yield self.null


class Rings(Lists):
    """As `Lists`, but a vertex points to its last edge, and that to its first.

    >>> list(Rings(Workspace(), Graph([[1, 0], []], directed=True)).after)
    [3, 4, 3, 2]
    """

    def _pointers(self) -> Iterator[int]:
        for edges in self._edge_ranges():
            yield edges[-1] if edges else self.null
        for edges in self._edge_ranges():
            if edges:
                yield from edges[1:]
                yield edges[0]


class Arrays(_Representation):
    """The edges out of v are the positions of `targets` from `after[v]` up to `after[v + 1]`. `null` is n.

    >>> list(Arrays(Workspace(), Graph([[1, 0], []], directed=True)).after)
    [0, 2, 2]
    """

    def __init__(self, space: Workspace, graph: Graph) -> None:
        self.null = graph.n
        super().__init__(space, graph, graph.n + 1)

    def _pointers(self) -> Iterator[int]:
        return accumulate(map(len, self._graph.adj), initial=0)


def _filled(words: Words, values: Iterable[int]) -> Words:
    for index, value in enumerate(values):
        words[index] = value
    return words


def _compare(field: str, words: Words, values: Iterable[int]) -> None:
    for index, (found, expected) in enumerate(zip(words, values, strict=True)):
        if found != expected:
            raise NotRestored(f"{field}[{index}] is {found} after the search, but was {expected} before it")
