"""Wrong graph searches: slips of logic, and fields too narrow for a large graph."""

from bitwitness.impls.faulty.declaring import fault

_BFS = "faulty.search.bfs"
_DFS = "faulty.search.dfs"

IMPLEMENTATIONS = (
    fault(f"{_BFS}:unmarked_source", "bfs.repeated-vertex", "the source is not marked"),
    fault(f"{_BFS}:byte_depth", "bfs.first-layer", "an 8-bit depth counter"),
    fault(f"{_BFS}:lost_last_word", "bfs.missing-vertex", "a partial word is not read"),
    fault(f"{_BFS}:trailing_layer", "bfs.empty-layer", "the empty frontier is kept"),
    fault(f"{_BFS}:bottom_up_out_lists", "bfs.missing-vertex", "a bottom-up step reads out-neighbours"),
    fault(f"{_BFS}:byte_products", "bfs.missing-vertex", "parents are counted in 8 bits"),
    fault(f"{_BFS}:byte_tree_marks", "bfs-forest.repeated-vertex", "trees are numbered in 8 bits"),
    fault(f"{_BFS}:skipped_component", "bfs-forest.missing-vertex", "roots are skipped"),
    fault(f"{_BFS}:roots_by_label", "bfs-forest.wrong-root", "later roots go by label"),
    fault(f"{_BFS}:short_ids", "bfs-order.repeated-vertex", "16-bit vertex ids"),
    fault(f"{_BFS}:ring_queue", "bfs-order.missing-vertex", "a fixed queue wraps"),
    fault(f"{_BFS}:sorted_layers", "bfs-order.out-of-turn", "layers go by label"),
    fault(f"{_DFS}:mark_on_push", "dfs-order.out-of-turn", "vertices are marked on push"),
    fault(f"{_DFS}:unreversed_push", "dfs-order.tie-order", "lists go right to left"),
    fault(f"{_DFS}:restored_past_copies", "dfs-order.missing-vertex", "a lost place is found from the right"),
    fault(f"{_DFS}:parallel_tree_edge", "dfs-events.skipped-edge", "a tree edge's copies are lost"),
    fault(f"{_DFS}:silent_parent_edge", "dfs-events.skipped-edge", "edges to the parent are lost"),
    fault(f"{_DFS}:first_copy", "bds-jiang.tie-order", "a repeated entry is not pushed again"),
    fault(
        "naive.search.bds_hs:bds_hs",
        "bds-jiang.out-of-turn",
        "Horowitz and Sahni's order",
        name="hs-for-jiang",
    ),
    fault("naive.search.bds_jiang:bds_jiang", "bds-hs.out-of-turn", "Jiang's order", name="jiang-for-hs"),
)
