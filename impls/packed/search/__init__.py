"""Graph searches on bitmaps, five colours a byte, a queue of parents and a stack of short pointers."""

from bitwitness.impls.packed.search.pointers.sizes import path_bound, siblings_bound
from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation

_PATH_SPACE = "n·log2(1 + 2m/n) + 4.04n + 448√n + 831 bits"


def _trits_bound(graph: Graph, **_: object) -> float:
    # Rounding up the colours and the summary, the table of masks, and the shortest queue.
    return (8 / 5 + 1 / 80 + 1 / 32) * graph.n + 8 + 64 + 16 * 243 + 4 * 32


def _parent_queue_bound(graph: Graph, source: int) -> float:
    width = max(1, (graph.n - 1).bit_length())
    # Two bitmaps, 33 pages and the batch.
    return 2 * (graph.n + 63) + 33 * ((graph.n + 63) / 64 * width + 63) + 32 * 64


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
    *[
        Implementation(
            name="packed.trits",
            problem=problem,
            target=target,
            source="the three-colour search of Hagerup and Kammer, five colours a byte, with bottom-up steps",
            time="O(n + m)",
            space="1.64375n + 4088 bits",
            bound=_trits_bound,
        )
        for problem, target in [
            ("bfs", "packed.search.trits.bfs:bfs"),
            ("bfs-forest", "packed.search.trits.bfs:bfs_forest"),
        ]
    ],
    *[
        Implementation(
            name="packed.parent-queue",
            problem=problem,
            target=target,
            source="queue search, with each run of siblings queued as its parent",
            time="O(n + m)",
            space="2n + (33/64)(n + 63)⌈log2 n⌉ + 4253 bits",
            bound=_parent_queue_bound,
        )
        for problem, target in [
            ("bfs-order", "packed.search.parent_queue:bfs_order"),
            ("bfs-events", "packed.search.parent_queue:bfs_events"),
        ]
    ],
    *[
        Implementation(
            name="packed.pointers",
            problem=problem,
            target=target,
            source=f"Chakraborty, Mukherjee and Satti, {part}, with the pointers in stack order",
            time="O(n + m)",
            space=space,
            bound=bound,
        )
        for problem, target, part, space, bound in [
            ("dfs-order", "packed.search.dfs:dfs_order", "Lemma 1", _PATH_SPACE, path_bound),
            ("dfs-events", "packed.search.dfs:dfs_events", "Lemma 1", _PATH_SPACE, path_bound),
            ("bds-jiang", "packed.search.bds_jiang:bds_jiang", "section 2.3", _PATH_SPACE, path_bound),
            ("bds-hs", "packed.search.bds_hs:bds_hs", "section 3.2", f"2{_PATH_SPACE}", siblings_bound),
        ]
    ],
)
