"""Hypothesis strategies for the graph families: the seeded builders, with Hypothesis making their draws."""

from collections.abc import MutableSequence, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from hypothesis import strategies as st

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.generators.support.graphs.families import (
    FAMILIES,
    Family,
    checked_vertex_count,
    family_named,
    generate_graph,
)
from bitwitness.generators.support.graphs.variations import spanning_forest
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph, trusted_graph

T = TypeVar("T")

# Hypothesis discards an example that makes a few thousand draws, so larger graphs continue from a seed.
_MAX_DRAWS = 400
_UNIT_STEPS = 256
_SEEDS = 1 << 32
_CLOSED_UNDER_DELETION = ("forest", "outerplanar", "planar", "random", "dag")


@lru_cache(maxsize=1024)
def _integers_below(limit: int) -> st.SearchStrategy[int]:
    return st.integers(0, limit - 1)


class _DrawnRng(Rng):
    """Each decision is one Hypothesis draw, which shrinks to the first item, to false, or to no swap."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw
        self._draws_left = _MAX_DRAWS
        self._seeded: Rng | None = None
        self.unit = lambda: self.below(_UNIT_STEPS) / _UNIT_STEPS

    def below(self, limit: int) -> int:
        if self._draws_left:
            self._draws_left -= 1
            return self._draw(_integers_below(limit))
        if self._seeded is None:
            self._seeded = Rng(self._draw(_integers_below(_SEEDS)))
        return self._seeded.below(limit)

    def chance(self, probability: float) -> bool:
        return self.unit() >= 1 - probability

    def choice(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def shuffle(self, items: MutableSequence[Any]) -> None:
        for first in range(len(items) - 1):
            other = first + self.below(len(items) - first)
            items[first], items[other] = items[other], items[first]


def graphs(
    family: str | None = None,
    *,
    min_n: int | None = None,
    max_n: int = 12,
    shape: str | None = None,
    directed: bool | None = False,
    loops: bool | None = False,
    parallel: bool | None = False,
    disconnected: bool | None = False,
) -> st.SearchStrategy[Graph]:
    """Graphs of one family, or of all, in any labelling and adjacency order.

    Each of the four options is True (always), False (never applied) or None (sometimes). Sizes that the
    family or a True option rules out are left out. A `dag` is always directed, so it is among "all
    families" only where `directed` allows that. Examples shrink towards few vertices, few edges and
    no option.

    >>> from hypothesis import find
    >>> from bitwitness.strategies import graphs
    >>> find(graphs("tree"), lambda tree: max(map(len, tree.adj)) >= 3).n
    4
    """
    options = {"directed": directed, "loops": loops, "parallel": parallel, "disconnected": disconnected}
    for name, value in options.items():
        if value is not None and not isinstance(value, bool):
            raise InputError(f"{name} is {brief(value)}, not True, False or None")
    low = 0 if min_n is None else checked_vertex_count("min_n", min_n)
    high = checked_vertex_count("max_n", max_n)
    if low > high:
        raise InputError(f"min_n is {low}, which is above max_n = {high}")

    least = {kind.name: _least_n(kind, options) for kind in _families(family, shape, directed)}
    if min(least.values()) > high:
        raise InputError(f"max_n is {high}, but the graphs asked for start at n = {min(least.values())}")
    sizes = {name: st.integers(max(low, n), high) for name, n in least.items() if n <= high}
    members = _members(sizes, shape, options)
    if family is None or (family in _CLOSED_UNDER_DELETION and shape is None):
        return _subgraphs(members, low, options)
    return members


def _families(family: str | None, shape: str | None, directed: bool | None) -> list[Family]:
    if family is not None:
        kind = family_named(family)
        kind.builder(shape)
        return [kind]
    if shape is not None:
        raise InputError(f"the shape {brief(shape)} needs a family")
    kinds = [kind for kind in FAMILIES.values() if directed is not False or not kind.directed_only]
    # Shrinking heads for the first family, and this one holds every graph.
    return sorted(kinds, key=lambda kind: kind.name != "random")


def _least_n(kind: Family, options: dict[str, bool | None]) -> int:
    """The fewest vertices with which every option that is True takes effect."""
    if options["disconnected"]:
        return max(2 * kind.min_n, 3 if options["parallel"] else 2)
    return max(kind.min_n, 2 if options["parallel"] else 1 if options["loops"] else 0)


@st.composite
def _members(
    draw: st.DrawFn,
    sizes: dict[str, st.SearchStrategy[int]],
    shape: str | None,
    options: dict[str, bool | None],
) -> Graph:
    rng = _DrawnRng(draw)
    family = rng.choice(list(sizes))
    n = draw(sizes[family])
    if shape is None:
        shape = rng.choice(list(FAMILIES[family].shapes))
    varied = {**options, "relabel": None, "shuffle": None}
    chosen = {name: draw(st.booleans()) if value is None else value for name, value in varied.items()}
    return generate_graph(family, n, rng, shape=shape, **chosen)


@st.composite
def _subgraphs(
    draw: st.DrawFn, members: st.SearchStrategy[Graph], min_n: int, options: dict[str, bool | None]
) -> Graph:
    """A member, rarely less a vertex or an edge.

    Lowering n changes the meaning of every later draw, so shrinking often stalls on it. One last draw for
    each vertex and edge, which deletes it when zero, lets Hypothesis remove whatever the failure can spare.
    """
    graph = draw(members)
    edges = list(graph.edges())
    if graph.n + len(edges) > _MAX_DRAWS:
        return graph
    needed_vertices, optional_edges = _split_off_needs(graph.n, edges, options)
    stays = _integers_below(_UNIT_STEPS)
    doomed = [v for v in range(graph.n) if v not in needed_vertices and not draw(stays)]
    adj = [row.copy() for row in graph.adj]
    for u, v in optional_edges:
        if not draw(stays):
            adj[u].remove(v)
            if u != v and not graph.directed:
                adj[v].remove(u)
    kept = sorted(set(range(graph.n)).difference(doomed[: graph.n - min_n]))
    label = {v: index for index, v in enumerate(kept)}
    return trusted_graph([[label[v] for v in adj[u] if v in label] for u in kept], graph.directed)


def _split_off_needs(n: int, edges: Edges, options: dict[str, bool | None]) -> tuple[set[int], Edges]:
    """The vertices that keep the True options true, and the edges that those can do without."""
    needed: Edges = []
    if options["loops"]:
        needed.append(next((u, v) for u, v in edges if u == v))
    if options["parallel"]:
        needed += [next((u, v) for u, v in edges if u != v and edges.count((u, v)) > 1)] * 2
    optional = edges.copy()
    for edge in needed:
        optional.remove(edge)
    vertices = {v for edge in needed for v in edge}
    if options["disconnected"]:
        roots = [v for v, parent in enumerate(spanning_forest(n, edges)) if v == parent]
        vertices.update(roots[:2])
    return vertices, optional
