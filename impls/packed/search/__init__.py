"""Graph searches on bitmaps."""

from bitwitness.impls.packed.search import breadth_first, depth_first
from bitwitness.model.implementation import Implementation

IMPLEMENTATIONS = (
    Implementation(
        name="packed.bitmaps",
        problem="bfs",
        target="packed.search.bfs:bfs",
        source="layer-by-layer search, with the bottom-up step of Beamer, Asanović and Patterson",
        time="O(n + m)",
        space="3n + 189 bits",
        bound=lambda graph, source: 3 * graph.n + 189,
    ),
    *breadth_first.IMPLEMENTATIONS,
    *depth_first.IMPLEMENTATIONS,
)
