"""Graph searches in a few bits a vertex."""

from bitwitness.impls.compact.search import breadth_depth, hagerup, tarjan
from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation


def _three_color_bits(graph: Graph, **_: object) -> float:
    from bitwitness.impls.compact.succinct.choice_dict import choice_dict_bits

    return graph.n + 63 + choice_dict_bits(graph.n)


def _three_color(problem: str, target: str) -> Implementation:
    return Implementation(
        name="compact.three-color",
        problem=problem,
        target=target,
        source="Hagerup and Kammer's three-colour BFS, as given in Hagerup, arXiv 1812.10950, section 1.2",
        time="O(n + m)",
        space="2.03n + 320 bits",
        bound=_three_color_bits,
    )


IMPLEMENTATIONS = (
    _three_color("bfs", "compact.search.bfs:three_color_bfs"),
    _three_color("bfs-forest", "compact.search.bfs:three_color_forest"),
    *hagerup.IMPLEMENTATIONS,
    *tarjan.IMPLEMENTATIONS,
    *breadth_depth.IMPLEMENTATIONS,
)
