"""Graphs whose two halves tie in size and height, and yet differ.

Code that breaks such a tie by label is right for half of all labellings. So the second graph of a pair is
never labelled at random: every comparison between a label of each half has the opposite outcome in it.
"""

from collections.abc import Iterator

from bitwitness.generators.isomorphism.classes import GraphClass, graph_of
from bitwitness.generators.isomorphism.large_misses import FORK, FORK_ENDS, FORK_SIZE, far_end
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import Edges, path, renamed, shifted
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance

_LEAST = 2 * (FORK_SIZE + 2)
_VARIED, _LARGE, _THOROUGH = (40, 140), 1_040, 20_020
# The ends that the halves of the second graph have. The first has one of each.
_COPY, _MISSES = (0, 1), ((0, 0), (1, 1))


def _joined(n: int, body: Edges, ends: tuple[int, int], *, closed: bool = False) -> Graph:
    """Two copies of the body, each with a fork at its last vertex, and labels that run from end to end.

    A bridge joins them, or a vertex if n is odd. Then `closed` adds the bridge too, to make a triangle.
    """
    half = n // 2
    top = half - FORK_SIZE
    low, high = ([*body, *shifted(FORK + FORK_ENDS[end], top)] for end in ends)
    middle = [(half - 1, half), (half, half + 1)] * (n % 2) + [(half - 1, n - half)] * (closed or n % 2 == 0)
    return graph_of(n, renamed(low, [*reversed(range(half))]) + middle + shifted(high, n - half))


def _instance(cls: GraphClass, a: Graph, b: Graph, rng: Rng) -> Instance:
    """The halves of `b` trade their ranges of labels. A root is in the middle."""
    half = b.n // 2
    high = [b.n - half + v for v in rng.permutation(half)]
    order = [*high, *range(half, b.n - half), *rng.permutation(half)]
    copy = induced(b, order)
    for row in (*a.adj, *copy.adj):
        row.sort()
    return cls.instance((a, copy), (half, order.index(half)))


def deep_tie(cls: GraphClass, n: int, rng: Rng) -> Instance:
    """Two copies of a path with unlike ends, one of which is vertex 0 of the first."""
    graph = _joined(n, path(n // 2 - FORK_SIZE + 1, rng), _COPY)
    return _instance(cls, graph, graph, rng)


def _polygons(cls: GraphClass, n: int, ends: tuple[int, int], rng: Rng) -> Instance:
    """Two polygons, with two triangles between the sides that join vertex 0 to an ear."""
    half = n // 2
    kinds, ear = [list(graph.edges()) for graph in far_end(cls, cls.edges, half, rng)], half - 5
    middle = [(0, half + ear), (ear, half), (0, half)]
    a, b = (graph_of(n, kinds[low] + middle + shifted(kinds[high], half)) for low, high in (_COPY, ends))
    return _instance(cls, a, b, rng)


def _tie(cls: GraphClass, n: int, ends: tuple[int, int], rng: Rng) -> Instance:
    if cls.is_polygon:
        return _polygons(cls, n, ends, rng)
    body = cls.edges(n // 2 - FORK_SIZE + 1, rng, connected=True)
    closed = not cls.is_acyclic and rng.chance(0.5)
    a, b = (_joined(n, body, each, closed=closed) for each in (_COPY, ends))
    return _instance(cls, a, b, rng)


def tie_sources(name: str, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    if not cls.paired or cls.is_general or scope.light or scope.largest <= _LEAST:
        return
    large = [_LARGE, *[_THOROUGH] * scope.thorough]
    halves = {min(n, scope.largest - 1) // 2 for n in (*_VARIED, *large)}
    cases = [
        (2 * half + odd, ends)
        for half in sorted(halves)
        for odd in ((0,) if cls.is_polygon else (0, 1))
        for ends in (_COPY, *_MISSES)
        # A root between the halves needs a vertex there.
        if odd == cls.rooted or ends == _COPY or 2 * half in _VARIED
    ]
    rng = Rng(scope.seed, name, "ties")
    yield Source("boundary", "halves that tie", len(cases), (_tie(cls, n, ends, rng) for n, ends in cases))
