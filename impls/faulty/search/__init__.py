"""Wrong graph searches: slips of logic, and fields too narrow for a large graph."""

from bitwitness.model.implementation import Implementation


def _fault(name: str, breaks: str, target: str, fault: str) -> Implementation:
    return Implementation(
        name=f"faulty.{name}",
        problem=breaks.partition(".")[0],
        target=target,
        source=f"wrong on purpose: {fault}",
        time="O(n log n + m)",
        space="O((n + m) log n) bits",
        breaks=breaks,
    )


_BFS, _DFS = "faulty.search.bfs", "faulty.search.dfs"

IMPLEMENTATIONS = (
    _fault("unmarked-source", "bfs.repeated-vertex", f"{_BFS}:unmarked_source", "the source is not marked"),
    _fault("byte-depth", "bfs.first-layer", f"{_BFS}:byte_depth", "an 8-bit depth counter"),
    _fault("lost-last-word", "bfs.missing-vertex", f"{_BFS}:lost_last_word", "a partial word is not read"),
    _fault("trailing-layer", "bfs.empty-layer", f"{_BFS}:trailing_layer", "the empty frontier is kept"),
    _fault(
        "skipped-component", "bfs-forest.missing-vertex", f"{_BFS}:skipped_component", "roots are skipped"
    ),
    _fault("roots-by-label", "bfs-forest.wrong-root", f"{_BFS}:roots_by_label", "later roots go by label"),
    _fault("short-ids", "bfs-order.repeated-vertex", f"{_BFS}:short_ids", "16-bit vertex ids"),
    _fault("ring-queue", "bfs-order.missing-vertex", f"{_BFS}:ring_queue", "a fixed queue wraps"),
    _fault("sorted-layers", "bfs-order.out-of-turn", f"{_BFS}:sorted_layers", "layers go by label"),
    _fault("mark-on-push", "dfs-order.out-of-turn", f"{_DFS}:mark_on_push", "vertices are marked on push"),
    _fault("unreversed-push", "dfs-order.tie-order", f"{_DFS}:unreversed_push", "lists go right to left"),
    _fault(
        "parallel-tree-edge",
        "dfs-events.skipped-edge",
        f"{_DFS}:parallel_tree_edge",
        "a tree edge's copies are lost",
    ),
    _fault(
        "silent-parent-edge",
        "dfs-events.skipped-edge",
        f"{_DFS}:silent_parent_edge",
        "edges to the parent are lost",
    ),
    _fault("first-copy", "bds-jiang.tie-order", f"{_DFS}:first_copy", "a repeated entry is not pushed again"),
    _fault(
        "hs-for-jiang", "bds-jiang.out-of-turn", "naive.search.bds_hs:bds_hs", "Horowitz and Sahni's order"
    ),
    _fault("jiang-for-hs", "bds-hs.out-of-turn", "naive.search.bds_jiang:bds_jiang", "Jiang's order"),
)
