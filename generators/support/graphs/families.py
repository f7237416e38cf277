"""The graph families by name, and the one function that draws a member of any of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Builder, renamed
from bitwitness.generators.support.graphs.outerplanar import (
    BICONNECTED_SHAPES,
    MAXIMAL_SHAPES,
    OUTERPLANAR_SHAPES,
)
from bitwitness.generators.support.graphs.planar import GRID_SHAPES, PLANAR_SHAPES
from bitwitness.generators.support.graphs.regular import REGULAR_SHAPES
from bitwitness.generators.support.graphs.skewed import SKEWED_SHAPES
from bitwitness.generators.support.graphs.trees import FOREST_SHAPES, TREE_SHAPES
from bitwitness.generators.support.graphs.unstructured import DAG_SHAPES, RANDOM_SHAPES
from bitwitness.generators.support.graphs.variations import add_loops, add_parallels, disjoint_union, oriented
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph, adjacency_of, trusted_graph

MAX_VERTICES = 10**7


@dataclass(frozen=True)
class Family:
    """A class of graphs. The first of its `shapes` is the default and the most general."""

    name: str
    summary: str
    min_n: int
    shapes: Mapping[str, Builder]
    directed_only: bool = False

    def builder(self, shape: str | None) -> Builder:
        """The builder of the named shape, or of the default one."""
        if shape is None:
            return next(iter(self.shapes.values()))
        if not isinstance(shape, str) or shape not in self.shapes:
            raise InputError(f"{self.name} has no shape {brief(shape)}; choose from {', '.join(self.shapes)}")
        return self.shapes[shape]


FAMILIES: dict[str, Family] = {
    family.name: family
    for family in (
        Family("tree", "connected, without cycles", 1, TREE_SHAPES),
        Family("forest", "without cycles", 0, FOREST_SHAPES),
        Family("maximal-outerplanar", "triangulated polygons", 3, MAXIMAL_SHAPES),
        Family("biconnected-outerplanar", "polygons with chords that do not cross", 3, BICONNECTED_SHAPES),
        Family("outerplanar", "planar, with every vertex on the outer face", 0, OUTERPLANAR_SHAPES),
        Family("planar", "triangulations and their subgraphs", 0, PLANAR_SHAPES),
        Family("grid", "rectangular lattices", 1, GRID_SHAPES),
        Family("regular", "every vertex has the same degree", 0, REGULAR_SHAPES),
        Family("skewed", "a few vertices have very high degree", 0, SKEWED_SHAPES),
        Family("random", "any simple graph, from sparse to complete", 0, RANDOM_SHAPES),
        Family("dag", "directed, without cycles", 0, DAG_SHAPES, directed_only=True),
    )
}


def family_named(name: str) -> Family:
    """Look a family up, or say which there are.

    >>> family_named("maximal-outerplanar").min_n
    3
    """
    if not isinstance(name, str) or name not in FAMILIES:
        raise InputError(f"there is no graph family {brief(name)}; choose from {', '.join(FAMILIES)}")
    return FAMILIES[name]


def checked_vertex_count(place: str, n: object) -> int:
    """`n` as a plain integer from 0 to `MAX_VERTICES`; `place` names it in the error."""
    if type(n) is not int:
        if isinstance(n, bool) or not isinstance(n, Integral):
            raise InputError(f"{place} is {brief(n)}, not an integer")
        n = int(n)
    if not 0 <= n <= MAX_VERTICES:
        raise InputError(f"{place} is {brief(n)}, but a generated graph has 0 to {MAX_VERTICES:,} vertices")
    return n


def generate_graph(
    family: str,
    n: int,
    rng: Rng,
    *,
    shape: str | None = None,
    directed: bool = False,
    relabel: bool = False,
    shuffle: bool = False,
    disconnected: bool = False,
    loops: bool = False,
    parallel: bool = False,
) -> Graph:
    """A graph on exactly n vertices: with no option, a simple member of the family.

    `disconnected` gives a disjoint union of members where n has room for two. `loops` and `parallel` add
    at least one where that is possible. A `dag` is always directed, and its only cycles are added loops.

    >>> generate_graph("tree", 4, Rng(1), shape="star").adj
    [[1, 2, 3], [0], [0], [0]]
    """
    kind = family_named(family)
    builder = kind.builder(shape)
    n = checked_vertex_count("n", n)
    if n < kind.min_n:
        raise InputError(f"n is {n}, but the family {family} starts at n = {kind.min_n}")

    edges = disjoint_union(builder, n, max(kind.min_n, 1), rng) if disconnected else builder(n, rng)
    # Relabel before orienting, so that it is the final vertex 0 that the arcs lead away from.
    if relabel:
        edges = renamed(edges, rng.permutation(n))
    if directed and not kind.directed_only:
        edges = oriented(n, edges, rng)
    if loops:
        add_loops(n, edges, rng)
    if parallel:
        add_parallels(n, edges, rng, may_connect=not disconnected)
    directed = bool(directed) or kind.directed_only
    adj = adjacency_of(n, edges, directed)
    if shuffle:
        for row in adj:
            if len(row) > 1:
                rng.shuffle(row)
    return trusted_graph(adj, directed)
