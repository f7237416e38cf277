"""Breadth-first searches on five colours a byte, and on a queue of parents."""

from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation


def _trits_bound(graph: Graph, **_: object) -> float:
    # Rounding up the colours and the summary, the table of masks, and the shortest queue.
    return (8 / 5 + 1 / 80 + 1 / 32) * graph.n + 8 + 64 + 16 * 243 + 4 * 32


def _parent_queue_bound(graph: Graph, source: int) -> float:
    width = max(1, (graph.n - 1).bit_length())
    # Two bitmaps, 33 pages and the batch.
    return 2 * (graph.n + 63) + 33 * ((graph.n + 63) / 64 * width + 63) + 32 * 64


IMPLEMENTATIONS = (
    *[
        Implementation(
            name="packed.trits",
            problem=problem,
            target=f"packed.search.breadth_first.trits:{function}",
            source="the three-colour search of Hagerup and Kammer, five colours a byte, with bottom-up steps",
            time="O(n + m)",
            space="1.64375n + 4088 bits",
            bound=_trits_bound,
        )
        for problem, function in [("bfs", "bfs"), ("bfs-forest", "bfs_forest")]
    ],
    Implementation(
        name="packed.parent-queue",
        problem="bfs-order",
        target="packed.search.breadth_first.parent_queue:bfs_order",
        source="queue search, with each run of siblings queued as its parent",
        time="O(n + m)",
        space="2n + (33/64)(n + 63)⌈log2 n⌉ + 4253 bits",
        bound=_parent_queue_bound,
    ),
)
