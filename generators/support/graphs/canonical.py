"""Vertex orders that do not depend on the labels, by colour refinement and individualisation."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from itertools import groupby

from bitwitness.model.graph import Graph

Form = tuple[tuple[int, ...], tuple[tuple[int, ...], ...]]
"""The colours and the sorted lists of a graph under some order of its vertices."""


@dataclass(slots=True)
class _Partition:
    """Cells are runs of `order`, named by their first place. No step looks at a vertex's label."""

    graph: Graph
    order: list[int]
    place: list[int]
    cell: list[int]
    end: list[int]

    @classmethod
    def refined(cls, graph: Graph) -> _Partition:
        n, colors = graph.n, graph.colors or [0] * graph.n
        keys = [(len(row), row.count(v), colors[v]) for v, row in enumerate(graph.adj)]
        partition = cls(graph, list(range(n)), list(range(n)), [0] * n, [n] * n)
        if n:
            partition._refine(partition._split(0, sorted((key, v) for v, key in enumerate(keys))))
        return partition

    def copy(self) -> _Partition:
        return _Partition(self.graph, self.order[:], self.place[:], self.cell[:], self.end[:])

    def single_out(self, v: int) -> None:
        self._refine(self._split(self.cell[v], [(0, v)])[1:])

    def open_cell(self, start: int = 0) -> int:
        """The first cell from `start` on that has several vertices, or n."""
        while start < len(self.end) and self.end[start] == start + 1:
            start += 1
        return start

    def _split(
        self, start: int, keyed: list[tuple[int, int]] | list[tuple[tuple[int, int, int], int]]
    ) -> list[int]:
        """Move the sorted `keyed` vertices to the back of their cell, one new cell to a key."""
        order, place, cell, end = self.order, self.place, self.cell, self.end
        at = end[start] - len(keyed)
        parts = [start] if at > start else []
        end[start] = at
        last: object = None
        for key, v in keyed:
            if key != last:
                parts.append(at)
                last = key
            other = order[at]
            order[place[v]], place[other] = other, place[v]
            order[at], place[v], cell[v] = v, at, parts[-1]
            at += 1
            end[parts[-1]] = at
        return parts

    def _refine(self, splitters: list[int]) -> None:
        """Hopcroft's rule of skipping the largest part keeps this near-linear, even on paths."""
        graph, cell, end = self.graph, self.cell, self.end
        sides = [(graph.adj, 1), (graph.in_adj, 1 << 40)] if graph.directed else [(graph.adj, 1)]
        queue, waiting = deque(splitters), set(splitters)
        while queue:
            splitter = queue.popleft()
            waiting.remove(splitter)
            counts: dict[int, int] = {}
            for adj, weight in sides:
                for u in self.order[splitter : end[splitter]]:
                    for v in adj[u]:
                        counts[v] = counts.get(v, 0) + weight
            touched: dict[int, list[tuple[int, int]]] = {}
            for v, count in counts.items():
                if end[cell[v]] > cell[v] + 1:
                    touched.setdefault(cell[v], []).append((count, v))
            for start in sorted(touched):
                keyed = sorted(touched[start])
                if len(keyed) < end[start] - start or keyed[0][0] != keyed[-1][0]:
                    parts = self._split(start, keyed)
                    parts.remove(start if start in waiting else max(parts, key=lambda part: end[part] - part))
                    queue += parts
                    waiting.update(parts)

    def choices(self) -> list[int]:
        """The first open cell, with only one of any vertices that have equal neighbours."""
        start, graph = self.open_cell(), self.graph
        if start == graph.n:
            return []
        members = self.order[start : self.end[start]]
        return list({(*sorted(graph.adj[v]), -1, *sorted(graph.in_adj[v])): v for v in members}.values())


def form_under(graph: Graph, order: list[int]) -> Form:
    place = [0] * graph.n
    for at, v in enumerate(order):
        place[v] = at
    adj, colors = graph.adj, graph.colors or [0] * graph.n
    return tuple([colors[v] for v in order]), tuple(
        [tuple(sorted([place[w] for w in adj[v]])) for v in order]
    )


def refinement_profile(graph: Graph) -> tuple[object, ...]:
    """Equal for two graphs exactly if colour refinement cannot tell them apart."""
    partition = _Partition.refined(graph)
    cell, colors = partition.cell, graph.colors or [0] * graph.n
    firsts = [next(members) for _, members in groupby(partition.order, cell.__getitem__)]
    return graph.n, *[
        (cell[v], colors[v], graph.adj[v].count(v), *sorted(cell[w] for w in graph.adj[v])) for v in firsts
    ]


def greedy_order(graph: Graph) -> list[int]:
    """Near-linear. Canonical wherever refinement finds the orbits: in all forests, and most other graphs."""
    partition, start = _Partition.refined(graph), 0
    while (start := partition.open_cell(start)) < graph.n:
        partition.single_out(partition.order[start])
    return partition.order


def canonical_order(graph: Graph) -> list[int]:
    """The order of the least form. Exact, and so for small graphs only."""
    leaves = _leaves(graph)
    return leaves[min(leaves)][1]


def canonical_form(graph: Graph) -> Form:
    """Equal for two small graphs exactly if they are isomorphic."""
    return min(_leaves(graph))


def _leaves(graph: Graph) -> dict[Form, tuple[list[int], list[int]]]:
    """Each form that the search reaches, with the choices and the order that first gave it."""
    leaves: dict[Form, tuple[list[int], list[int]]] = {}
    stack: list[tuple[_Partition, list[int]]] = []
    path: list[int] = []
    partition = _Partition.refined(graph)
    while True:
        if choices := partition.choices():
            stack.append((partition, choices))
        elif (form := form_under(graph, partition.order)) in leaves:
            # An automorphism maps this branch onto a finished one, from where their paths part.
            fork = next(depth for depth, v in enumerate(leaves[form][0]) if v != path[depth])
            del stack[fork + 1 :]
        else:
            leaves[form] = (path[:], partition.order)
        while stack and not stack[-1][1]:
            stack.pop()
        if not stack:
            return leaves
        path[len(stack) - 1 :] = [stack[-1][1].pop()]
        partition = stack[-1][0].copy()
        partition.single_out(path[-1])
