"""Near misses in which two large counts trade places, and nothing else differs.

Both counts are past a size and they are a power of two apart. So one pair defeats every counter that stops
at that size or below, and every counter that wraps at that power or a lower one.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from bitwitness.generators.isomorphism.classes import GraphClass, Pair, graph_of
from bitwitness.generators.isomorphism.large_misses import components_traded
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import Edges

# The smaller count, and how much greater the other is.
_USUAL, _CHEAP_TO_COUNT = (1_030, 256), (4_100, 256)
_THOROUGH, _THOROUGH_IN_PIECES = (65_540, 65_536), (10_010, 4_096)
# Below this, the other sources have such pairs.
_FEWEST = 32

# The edges that hang the new vertices from a vertex, or from the side between it and the next.
_Filler = Callable[[int, range], Edges]


class _Frame(NamedTuple):
    """A small graph with two vertices of one degree, which no symmetry exchanges."""

    n: int
    edges: Edges
    places: tuple[int, int]


_TREE = _Frame(5, [(0, 1), (0, 2), (2, 3), (0, 4)], (1, 3))
_HEXAGON = _Frame(6, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (0, 5), (0, 2), (2, 4), (2, 5)], (0, 4))


def _leaves(at: int, new: range) -> Edges:
    return [(at, v) for v in new]


def _legs(at: int, new: range) -> Edges:
    return _leaves(at, new[::2]) + [(v - 1, v) for v in new[1::2]]


def _triangles(at: int, new: range) -> Edges:
    return _legs(at, new) + _leaves(at, new[1::2])


def _tail(at: int, new: range) -> Edges:
    return [(at, new[0]), *((v - 1, v) for v in new[1:])]


def _ring(at: int, new: range) -> Edges:
    return [*_tail(at, new), (at, new[-1])]


def _face(at: int, new: range) -> Edges:
    return [*_tail(at, new), (at + 1, new[-1])]


def _fan(at: int, new: range) -> Edges:
    return _face(at, new) + _leaves(at, new[1:])


def _traded(frame: _Frame, fill: _Filler, each: int, fewer: int, more: int, rng: Rng) -> Pair:
    n, (first, second) = frame.n + each * (fewer + more), frame.places
    a, b = (
        graph_of(n, frame.edges + fill(first, range(frame.n, cut)) + fill(second, range(cut, n)))
        for cut in (frame.n + each * fewer, frame.n + each * more)
    )
    return a, b


class _Counted(NamedTuple):
    make: Callable[[int, int, Rng], Pair]
    each: int
    """Vertices for each thing that is counted."""
    usual: tuple[int, int] = _USUAL
    thorough: tuple[int, int] = _THOROUGH_IN_PIECES


def _framed(frame: _Frame, fill: _Filler, each: int = 1) -> _Counted:
    return _Counted(partial(_traded, frame, fill, each), each)


def _counted(cls: GraphClass, scope: Scope) -> Iterator[_Counted]:
    if cls.is_polygon:
        yield _framed(_HEXAGON, _fan)
        if cls.family != "maximal-outerplanar":
            yield _framed(_HEXAGON, _face)
        return
    leaves = _framed(_TREE, _leaves)._replace(thorough=_THOROUGH)
    yield leaves._replace(usual=_CHEAP_TO_COUNT) if cls.is_acyclic else leaves
    yield _framed(_TREE, _tail)
    # Code may count leaves apart from other siblings.
    yield _framed(_TREE, _legs if cls.is_acyclic else _triangles, 2)
    if not cls.is_acyclic:
        yield _framed(_TREE, _ring)
    if cls.family != "tree" and scope.allows("disconnected"):
        yield _Counted(components_traded, 4)


def _counts(counted: _Counted, scope: Scope) -> set[tuple[int, int]]:
    """The smaller count and the greater, cut down to fit."""
    wanted = [counted.usual, *[counted.thorough] * scope.thorough]
    room = (scope.farthest - _HEXAGON.n) // counted.each
    wanted += [(constant + 2, constant) for constant in scope.named_constants if 3 * constant + 4 <= room]
    counts = set()
    for fewer, gap in wanted:
        while 2 * fewer + gap > room and gap > max(room // 2, 1):
            gap //= 2
        if (fitting := min(fewer, (room - gap) // 2)) >= _FEWEST:
            counts.add((fitting, fitting + gap))
    return counts


def counter_sources(name: str, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    """None for a general matcher, which may take factorial time over so many equal parts."""
    if cls.paired and not cls.is_general and not scope.light:
        rng = Rng(scope.seed, name, "counters")
        cases = [(counted, *counts) for counted in _counted(cls, scope) for counts in _counts(counted, scope)]
        cases.sort(key=lambda case: (case[0].each * (case[1] + case[2]), case[1]))
        instances = (cls.pose(counted.make(fewer, more, rng), rng) for counted, fewer, more in cases)
        yield Source("boundary", "large counts that trade places", len(cases), instances)
