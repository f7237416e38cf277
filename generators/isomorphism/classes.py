"""The class of graphs that each problem takes, and how graphs become its instances.

Until it is posed, a rooted tree has its root at vertex 0.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.canonical import Form, canonical_form
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.generators.support.graphs.families import FAMILIES
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model import graph_classes
from bitwitness.model.graph import Graph, adjacency_of, trusted_graph
from bitwitness.model.signature import Instance

Pair = tuple[Graph, Graph]

# The field that holds each graph's root.
ROOTS = {"a": "root_a", "b": "root_b", "graph": "root"}

EXACT_UP_TO = 12
"""Up to this many vertices, canonical forms are cheap, and a general pair may be as hard as it likes."""


@dataclass(frozen=True)
class GraphClass:
    noun: str
    family: str
    objection: graph_classes.Objection
    rooted: bool = False

    @property
    def least(self) -> int:
        return FAMILIES[self.family].min_n

    @property
    def is_polygon(self) -> bool:
        return self.family.endswith("-outerplanar")

    @property
    def is_acyclic(self) -> bool:
        return self.family in ("tree", "forest")

    def edges(self, n: int, rng: Rng, *, connected: bool = False) -> Edges:
        """Those of a random member. A polygon's vertices are numbered round its cycle."""
        if self.family == "forest" and (connected or rng.chance(0.2)):
            return TREE.edges(n, rng)
        if connected and self.family in ("outerplanar", "random"):
            return FAMILIES["outerplanar"].shapes[rng.choice(("blocks", "cactus", "chain", "flower"))](n, rng)
        shapes = list(FAMILIES[self.family].shapes.values())
        return (shapes[0] if rng.chance(0.5) else rng.choice(shapes))(n, rng)

    def member(self, n: int, rng: Rng) -> Graph:
        graph = graph_of(n, self.edges(n, rng))
        return rooted_at(graph, rng.below(n)) if self.rooted and rng.chance(0.6) else graph

    def form(self, graph: Graph) -> Form:
        return canonical_form(marked(graph, 0) if self.rooted else graph)

    def pose(self, graphs: Sequence[Graph], rng: Rng | None = None) -> Instance:
        """The instance on one or two graphs, each under new labels if there is an `rng`."""
        instance: Instance = {}
        roots = {}
        for field, graph in zip(("a", "b") if len(graphs) == 2 else ("graph",), graphs, strict=True):
            instance[field], roots[ROOTS[field]] = disguised(graph, rng) if rng else (graph, 0)
        return instance | roots if self.rooted else instance


TREE = GraphClass("tree", "tree", graph_classes.not_tree)
ROOTED_TREE = replace(TREE, noun="rooted tree", rooted=True)
POLYGON = GraphClass(
    "biconnected outerplanar graph", "biconnected-outerplanar", graph_classes.not_biconnected_outerplanar
)
SIMPLE = GraphClass("simple graph", "random", graph_classes.not_simple)

CLASSES = {
    "rooted-tree-iso": ROOTED_TREE,
    "tree-iso": TREE,
    "forest-iso": GraphClass("forest", "forest", graph_classes.not_forest),
    "maximal-outerplanar-iso": GraphClass(
        "maximal outerplanar graph", "maximal-outerplanar", graph_classes.not_maximal_outerplanar
    ),
    "biconnected-outerplanar-iso": POLYGON,
    "outerplanar-iso": GraphClass("outerplanar graph", "outerplanar", graph_classes.not_outerplanar),
    "graph-iso": SIMPLE,
    "tree-center": TREE,
    "tree-heights": ROOTED_TREE,
    "blocks": SIMPLE,
    "outer-cycle": POLYGON,
}


def graph_of(n: int, edges: Edges, directed: bool = False) -> Graph:
    return trusted_graph(adjacency_of(n, edges, directed), directed)


def painted(graph: Graph, colors: list[int] | None) -> Graph:
    return trusted_graph(graph.adj, graph.directed, colors, graph.labels)


def marked(graph: Graph, root: int) -> Graph:
    """The graph with the root in a colour of its own."""
    return painted(graph, [0 if v == root else 1 + c for v, c in enumerate(graph.colors or [0] * graph.n)])


def rooted_at(graph: Graph, root: int) -> Graph:
    return induced(graph, [root, *range(root), *range(root + 1, graph.n)])


def degrees(graph: Graph) -> tuple[int, ...]:
    return tuple(sorted(map(len, graph.adj)))


def disguised(graph: Graph, rng: Rng) -> tuple[Graph, int]:
    """A copy under random labels, mostly with shuffled lists, and what became of vertex 0."""
    order = rng.permutation(graph.n)
    copy, style = induced(graph, order), rng.below(4)
    for row in copy.adj:
        if style == 0:
            row.sort()
        elif len(row) > 1:
            rng.shuffle(row)
    return copy, order.index(0) if order else 0
