"""A relabelling of any graph that lowers the sum of log|u - v|, in which Theorem 5.1's bound is linear.

A separator tree is built from the leaves up, by pairing the clusters that share the most edges for their
size. It is then laid out from the root down, and adjacent clusters change places where that shortens
their edges. Each level has at most about 3/4 of the clusters of the one below.
"""

from math import fsum, log2
from typing import NamedTuple

from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph

# For each cluster, the number of edges to each other cluster.
_Links = list[dict[int, int]]

_PASSES = 4
# A smaller gain is rounding error, which must not decide an order.
_LEAST_GAIN = 1e-9


class _Level(NamedTuple):
    links: _Links
    sizes: list[int]


def locality_labels(graph: Graph) -> list[int]:
    """The new label of each vertex, in O((n + m) log n) time. The same graph always gets the same labels.

    The sum of log|u - v| over the edges or arcs, loops aside, is never more than it was.

    >>> locality_labels(Graph([[2], [3], [0, 3], [1, 2]]))
    [0, 3, 1, 2]
    """
    if not isinstance(graph, Graph):
        raise InputError(f"the graph is {brief(graph)}, not a Graph")
    graph = graph.rechecked()
    links: _Links = [{} for _ in range(graph.n)]
    for u, v in graph.edges():
        if u != v:
            links[u][v] = links[v][u] = links[u].get(v, 0) + 1
    vertices = _Level(links, [1] * graph.n)
    # Pairing cuts paths and thin trees in needless places, and a depth-first order does not.
    walk = _depth_first(links)
    orders = list(range(graph.n)), _improved(vertices, walk), _clustered(vertices, walk)
    return min(map(_places, orders), key=lambda labels: _cost(links, labels))


def _places(order: list[int]) -> list[int]:
    places = [0] * len(order)
    for place, vertex in enumerate(order):
        places[vertex] = place
    return places


def _cost(links: _Links, labels: list[int]) -> float:
    return fsum(
        count * log2(abs(labels[u] - labels[v]))
        for u, row in enumerate(links)
        for v, count in row.items()
        if u < v
    )


def _depth_first(links: _Links) -> list[int]:
    """A preorder of a depth-first forest that tries low degrees first, with small subtrees listed first."""
    n = len(links)
    # Vertex n stands above the roots.
    children: list[list[int]] = [[] for _ in range(n + 1)]
    seen, found = [False] * n, []
    stack = [(v, n) for v in sorted(range(n), key=lambda v: len(links[v]))][::-1]
    while stack:
        vertex, parent = stack.pop()
        if not seen[vertex]:
            seen[vertex] = True
            found.append((vertex, parent))
            children[parent].append(vertex)
            fresh = sorted((v for v in links[vertex] if not seen[v]), key=lambda v: -len(links[v]))
            stack += [(v, vertex) for v in fresh]
    sizes = [1] * (n + 1)
    for vertex, parent in reversed(found):
        sizes[parent] += sizes[vertex]
    order, pending = [], [n]
    while pending:
        order.append(pending.pop())
        pending += sorted(children[order[-1]], key=sizes.__getitem__)[::-1]
    return order[1:]


def _clustered(vertices: _Level, walk: list[int]) -> list[int]:
    hierarchy: list[tuple[_Level, list[tuple[int, ...]]]] = []
    level = vertices
    while len(level.sizes) > 1:
        groups = _pairs(level, walk)
        hierarchy.append((level, groups))
        level, walk = _merged(level, groups), list(range(len(groups)))
    order = list(range(len(level.sizes)))
    for level, groups in reversed(hierarchy):
        layout = _Layout(level, [cluster for group in order for cluster in groups[group]])
        for _ in range(2):
            place = 0
            for group in order:
                if len(groups[group]) == 2:
                    layout.swap_if_shorter(place)
                place += len(groups[group])
        order = _improved(level, layout.order)
    return order


def _pairs(level: _Level, walk: list[int]) -> list[tuple[int, ...]]:
    """Each cluster with the free neighbour that pulls it hardest, or else with one that shares its best."""
    links, sizes = level
    free = [True] * len(sizes)
    groups: list[tuple[int, ...]] = []
    waiting: dict[int | None, int] = {}
    for cluster in sorted(walk, key=lambda c: (sizes[c], len(links[c]))):
        if not free[cluster]:
            continue
        free[cluster] = False
        pull = {other: count / sizes[other] for other, count in links[cluster].items()}
        best = max(pull, key=pull.__getitem__, default=None)
        mate = max((other for other in pull if free[other]), key=pull.__getitem__, default=None)
        if mate is not None:
            free[mate] = False
            groups.append((cluster, mate))
        elif best in waiting:
            groups.append((waiting.pop(best), cluster))
        else:
            waiting[best] = cluster
    return groups + [(cluster,) for cluster in waiting.values()]


def _merged(level: _Level, groups: list[tuple[int, ...]]) -> _Level:
    home = {cluster: index for index, group in enumerate(groups) for cluster in group}
    links: _Links = [{} for _ in groups]
    for cluster, row in enumerate(level.links):
        merged = links[home[cluster]]
        for other, count in row.items():
            merged[home[other]] = merged.get(home[other], 0) + count
        merged.pop(home[cluster], None)
    return _Level(links, [sum(level.sizes[cluster] for cluster in group) for group in groups])


def _improved(level: _Level, order: list[int]) -> list[int]:
    """Passes take odd and even places in turn, so that each looks at a hub's edges only once."""
    layout = _Layout(level, order)
    for parity in range(_PASSES):
        for place in range(parity % 2, len(order) - 1, 2):
            layout.swap_if_shorter(place)
    return layout.order


class _Layout:
    """Clusters in a row, each as wide as its vertices, with its edges taken to end at its centre."""

    def __init__(self, level: _Level, order: list[int]) -> None:
        self.links, self.sizes = level
        self.order = order.copy()
        self.centres = [0.0] * len(order)
        start = 0
        for cluster in order:
            self.centres[cluster] = start + self.sizes[cluster] / 2
            start += self.sizes[cluster]

    def swap_if_shorter(self, place: int) -> None:
        left, right = self.order[place], self.order[place + 1]
        rightwards, leftwards = self.sizes[right], -self.sizes[left]
        if self._gain(left, rightwards, right) + self._gain(right, leftwards, left) > _LEAST_GAIN:
            self.order[place], self.order[place + 1] = right, left
            self.centres[left] += rightwards
            self.centres[right] += leftwards

    def _gain(self, cluster: int, shift: int, partner: int) -> float:
        centres, gain = self.centres, 0.0
        centre = centres[cluster]
        for other, count in self.links[cluster].items():
            if other != partner:
                span = centre - centres[other]
                gain += count * log2(span / (span + shift))
        return gain
