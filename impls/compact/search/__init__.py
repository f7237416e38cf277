"""Graph searches in a few bits a vertex."""

from bitwitness.impls.compact.search import breadth_depth, hagerup, tarjan
from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation


def _three_color_bits(graph: Graph, **_: object) -> float:
    # Two bitmaps and a summary, each rounded up to whole words by at most 63 bits.
    return 2 * graph.n + graph.n / 63 + 3 * 63


def _three_color(problem: str, target: str) -> Implementation:
    return Implementation(
        name="compact.three-color",
        problem=problem,
        target=target,
        source="Hagerup and Kammer's three-colour BFS, as given in Hagerup, arXiv 1812.10950, section 1.2",
        time="O(m + n·log64(n))",
        space="2n + n/63 + 189 bits",
        bound=_three_color_bits,
    )


IMPLEMENTATIONS = (
    _three_color("bfs", "compact.search.bfs:three_color_bfs"),
    _three_color("bfs-forest", "compact.search.bfs:three_color_forest"),
    *hagerup.IMPLEMENTATIONS,
    *tarjan.IMPLEMENTATIONS,
    *breadth_depth.IMPLEMENTATIONS,
)
