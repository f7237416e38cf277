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
from bitwitness.model.shapes import GraphShape, Vertex
from bitwitness.model.signature import Instance, Signature

Pair = tuple[Graph, Graph]

EXACT_UP_TO = 12
"""Up to this many vertices, canonical forms are cheap, and a general pair may be as hard as it likes."""


@dataclass(frozen=True)
class GraphClass:
    """The graphs that a problem takes, and the fields that hold them."""

    noun: str
    family: str
    objection: graph_classes.Objection
    graph_fields: tuple[str, ...] = ()
    root_fields: tuple[str, ...] = ()
    """One for each graph, or none."""

    @property
    def rooted(self) -> bool:
        return bool(self.root_fields)

    @property
    def paired(self) -> bool:
        return len(self.graph_fields) == 2

    @property
    def is_general(self) -> bool:
        return self.family == "random"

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
        return canonical_form(with_root_colored(graph, 0) if self.rooted else graph)

    def instance(self, graphs: Sequence[Graph], roots: Sequence[int]) -> Instance:
        """The roots are left out if the class has none."""
        instance: Instance = dict(zip(self.graph_fields, graphs, strict=True))
        return instance | dict(zip(self.root_fields, roots, strict=False))

    def pose(self, graphs: Sequence[Graph], rng: Rng | None = None) -> Instance:
        """The instance on graphs that are rooted at 0, each under new labels if there is an `rng`."""
        copies = [shuffled_copy(graph, rng) if rng else (graph, 0) for graph in graphs]
        return self.instance([copy for copy, _ in copies], [root for _, root in copies])


TREE = GraphClass("tree", "tree", graph_classes.not_tree)
POLYGON = GraphClass(
    "biconnected outerplanar graph", "biconnected-outerplanar", graph_classes.not_biconnected_outerplanar
)
SIMPLE = GraphClass("simple graph", "random", graph_classes.not_simple)

# By `GraphShape.kind`. Where any graph is allowed, `general.py` adds arcs, loops and parallel edges.
_BY_KIND = {
    "tree": TREE,
    "forest": GraphClass("forest", "forest", graph_classes.not_forest),
    "maximal-outerplanar": GraphClass(
        "maximal outerplanar graph", "maximal-outerplanar", graph_classes.not_maximal_outerplanar
    ),
    "biconnected-outerplanar": POLYGON,
    "outerplanar": GraphClass("outerplanar graph", "outerplanar", graph_classes.not_outerplanar),
    "simple": SIMPLE,
    "any": SIMPLE,
}


def class_of(signature: Signature) -> GraphClass:
    """For a problem on one graph or two of the same kind. A field that is a vertex is its graph's root."""
    fields = signature.fields.fields
    kinds = {name: shape.kind for name, shape in fields.items() if isinstance(shape, GraphShape)}
    root_of = {shape.of: name for name, shape in fields.items() if isinstance(shape, Vertex)}
    (kind,) = set(kinds.values())
    cls = replace(_BY_KIND[kind], graph_fields=tuple(kinds))
    if root_of:
        return replace(cls, noun=f"rooted {cls.noun}", root_fields=tuple(root_of[name] for name in kinds))
    return cls


def graph_of(n: int, edges: Edges, directed: bool = False) -> Graph:
    return trusted_graph(adjacency_of(n, edges, directed), directed)


def with_colors(graph: Graph, colors: list[int] | None) -> Graph:
    return trusted_graph(graph.adj, graph.directed, colors, graph.labels)


def with_root_colored(graph: Graph, root: int) -> Graph:
    """The graph with the root in a colour of its own."""
    return with_colors(
        graph, [0 if v == root else 1 + c for v, c in enumerate(graph.colors or [0] * graph.n)]
    )


def rooted_at(graph: Graph, root: int) -> Graph:
    return induced(graph, [root, *range(root), *range(root + 1, graph.n)])


def degrees(graph: Graph) -> tuple[int, ...]:
    return tuple(sorted(map(len, graph.adj)))


def shuffled_copy(graph: Graph, rng: Rng) -> tuple[Graph, int]:
    """A copy under random labels, mostly with shuffled lists, and what became of vertex 0."""
    order = rng.permutation(graph.n)
    copy, style = induced(graph, order), rng.below(4)
    for row in copy.adj:
        if style == 0:
            row.sort()
        elif len(row) > 1:
            rng.shuffle(row)
    return copy, order.index(0) if order else 0
