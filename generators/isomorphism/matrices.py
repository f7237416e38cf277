"""Tiny multigraphs as adjacency matrices, which are far quicker to enumerate than lists."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from operator import itemgetter

from bitwitness.generators.support.graphs.edges import Edge, Edges
from bitwitness.model.graph import Graph, trusted_graph

Matrix = tuple[int, ...]
"""Row after row, how often each vertex lists each other one."""


@dataclass(frozen=True)
class Multigraphs:
    """The graphs on exactly n vertices."""

    n: int
    directed: bool
    loops: bool
    parallel: bool

    @property
    def noun(self) -> str:
        graph = "digraph" if self.directed else "graph"
        if self.parallel:
            return f"multi{graph}" if self.loops else f"loopless multi{graph}"
        return f"loop-{graph}" if self.loops else f"simple {graph}"

    @property
    def places(self) -> Edges:
        """Where an edge may be."""
        pairs = product(range(self.n), repeat=2)
        return [(u, v) for u, v in pairs if (self.loops if u == v else self.directed or u < v)]

    def edges(self, matrix: Matrix) -> Edges:
        """Each once, however many copies it has."""
        return [(u, v) for u, v in self.places if matrix[u * self.n + v]]

    def changed(self, matrix: Matrix, edge: Edge, copies: int) -> Matrix:
        """With so many more copies of the edge."""
        (u, v), counts = edge, list(matrix)
        counts[u * self.n + v] += copies
        if u != v and not self.directed:
            counts[v * self.n + u] += copies
        return tuple(counts)

    def with_one_more(self, matrix: Matrix) -> Iterator[Matrix]:
        free = [(u, v) for u, v in self.places if self.parallel or not matrix[u * self.n + v]]
        return (self.changed(matrix, edge, 1) for edge in free)

    def labellings(self, matrix: Matrix) -> list[Matrix]:
        return [relabel(matrix) for relabel in _relabellers(self.n)]

    def form(self, matrix: Matrix) -> Matrix:
        """Equal for two matrices exactly if they are isomorphic."""
        return min(self.labellings(matrix))

    def degrees(self, matrix: Matrix) -> list[tuple[int, int]]:
        """Each vertex's out-degree and in-degree."""
        n = self.n
        return [(sum(matrix[v * n : (v + 1) * n]), sum(matrix[v::n])) for v in range(n)]

    def graph(self, matrix: Matrix, colors: list[int] | None = None) -> Graph:
        n = self.n
        adj = [[v for v in range(n) for _ in range(matrix[u * n + v])] for u in range(n)]
        return trusted_graph(adj, self.directed, colors)

    def with_edges(self, count: int) -> list[Matrix]:
        """All that have exactly so many edges, up to isomorphism."""
        levels = _levels(self)
        while len(levels) <= count:
            seen: set[Matrix] = set()
            level = []
            for smaller in levels[-1]:
                for matrix in self.with_one_more(smaller):
                    if matrix not in seen:
                        seen.update(self.labellings(matrix))
                        level.append(matrix)
            levels.append(level)
        return levels[count]

    def equal_but_for_multiplicities(self, count: int) -> Iterator[list[Matrix]]:
        """Groups with so many edges, on one underlying graph, that give each vertex the same degrees."""
        underlying = replace(self, parallel=False)
        # A single further copy shows in the degrees wherever it is.
        for distinct in range(1, count - 1):
            for matrix in underlying.with_edges(distinct):
                groups: dict[object, list[tuple[Edge, ...]]] = {}
                for further in combinations_with_replacement(self.edges(matrix), count - distinct):
                    groups.setdefault(self._ends(further), []).append(further)
                for group in groups.values():
                    if len(group) > 1:
                        yield [self._with_all(matrix, further) for further in group]

    def _ends(self, edges: tuple[Edge, ...]) -> tuple[int, ...]:
        """The tails and the heads, in an order of their own. A loop has two ends."""
        offset = self.n if self.directed else 0
        return tuple(sorted([end for u, v in edges for end in (u, v + offset)]))

    def _with_all(self, matrix: Matrix, edges: tuple[Edge, ...]) -> Matrix:
        for edge in edges:
            matrix = self.changed(matrix, edge, 1)
        return matrix


@cache
def _levels(graphs: Multigraphs) -> list[list[Matrix]]:
    """Those found so far, by their number of edges."""
    return [[(0,) * graphs.n**2]]


@cache
def _relabellers(n: int) -> list[Callable[[Matrix], Matrix]]:
    if n < 2:
        return [tuple]
    return [itemgetter(*(u * n + v for u in order for v in order)) for order in permutations(range(n))]
