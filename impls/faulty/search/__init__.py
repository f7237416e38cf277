"""Wrong graph searches: slips of logic, narrow fields, misprints, and false claims about space."""

from bitwitness.impls.faulty.search.mutants import MUTANTS
from bitwitness.impls.faulty.support.declaring import fault
from bitwitness.model.implementation import Implementation


def _space_fault(name: str, target: str, what: str, breaks: str) -> Implementation:
    return Implementation(
        name=f"faulty.{name}",
        problem="bfs",
        target=target,
        source=what,
        time="O(n + m)",
        space="4n + 4096 bits",
        bound=lambda graph, source: 4 * graph.n + 4096,
        breaks=breaks,
    )


IMPLEMENTATIONS = (
    # Searches that rewrite the graph and fail to restore it, and the papers' misprints.
    fault(
        "faulty.search.unrestored:uncut_list",
        "crash.NotRestored",
        "the queue's links stay in the lists",
        problem="bfs-order",
    ),
    fault(
        "faulty.search.unrestored:uncut_empty_ring",
        "crash.NotRestored",
        "a vertex without edges stays linked",
        problem="bfs-order",
    ),
    fault(
        "faulty.search.unrestored:reversed_source",
        "crash.NotRestored",
        "the source's list stays reversed",
        problem="dfs-events",
    ),
    fault(
        "faulty.search.misprints:ring_without_null_test",
        "crash.IndexError",
        "Tarjan's ring version as printed, where null has no edge bit",
        problem="bfs-order",
    ),
    fault(
        "faulty.search.misprints:retreat_guard", "dfs-order.missing-vertex", "Tarjan's edge stack as printed"
    ),
    fault(
        "faulty.search.misprints:stray_variable",
        "crash.NotRestored",
        "Tarjan's array version as printed, with f null",
        problem="dfs-order",
    ),
    fault(
        "faulty.search.misprints:unlabeled_leaves",
        "dfs-order.repeated-vertex",
        "Tarjan's array version, shortened as he allows for graphs without loops",
    ),
    fault(
        "faulty.search.misprints:inverted_has_next",
        "dfs-order.missing-vertex",
        "Lemma 10 of Kammer, Meintrup and Sajenko as printed",
    ),
    *MUTANTS,
    # Slips of logic, and fields too narrow for a large graph.
    fault("faulty.search.bfs:unmarked_source", "bfs.repeated-vertex", "the source is not marked"),
    fault("faulty.search.bfs:byte_depth", "bfs.first-layer", "an 8-bit depth counter"),
    fault("faulty.search.bfs:lost_last_word", "bfs.missing-vertex", "a partial word is not read"),
    fault("faulty.search.bfs:trailing_layer", "bfs.empty-layer", "the empty frontier is kept"),
    fault(
        "faulty.search.bfs:bottom_up_out_lists", "bfs.missing-vertex", "a bottom-up step reads out-neighbours"
    ),
    fault("faulty.search.bfs:byte_products", "bfs.missing-vertex", "parents are counted in 8 bits"),
    fault("faulty.search.bfs:byte_tree_marks", "bfs-forest.repeated-vertex", "trees are numbered in 8 bits"),
    fault("faulty.search.bfs:skipped_component", "bfs-forest.missing-vertex", "roots are skipped"),
    fault("faulty.search.bfs:roots_by_label", "bfs-forest.wrong-root", "later roots go by label"),
    fault("faulty.search.bfs:short_ids", "bfs-order.repeated-vertex", "16-bit vertex ids"),
    fault("faulty.search.bfs:ring_queue", "bfs-order.missing-vertex", "a fixed queue wraps"),
    fault("faulty.search.bfs:sorted_layers", "bfs-order.out-of-turn", "layers go by label"),
    fault("faulty.search.events:neighbour_sets", "bfs-events.skipped-edge", "parallel edges count as one"),
    fault("faulty.search.events:sorted_entries", "bfs-events.tie-order", "lists go by label"),
    fault("faulty.search.events:overwritten_queue", "bfs-events.out-of-turn", "a fixed queue wraps"),
    fault("faulty.search.events:unscanned_sinks", "bfs-events.cut-short", "an empty list is not scanned"),
    fault("faulty.search.events:label_before_edge", "bfs-events.out-of-turn", "a label precedes its edge"),
    fault("faulty.search.dfs:mark_on_push", "dfs-order.out-of-turn", "vertices are marked on push"),
    fault("faulty.search.dfs:unreversed_push", "dfs-order.tie-order", "lists go right to left"),
    fault(
        "faulty.search.dfs:restored_past_copies",
        "dfs-order.missing-vertex",
        "a lost place is found from the right",
    ),
    fault("faulty.search.dfs:parallel_tree_edge", "dfs-events.skipped-edge", "a tree edge's copies are lost"),
    fault("faulty.search.dfs:silent_parent_edge", "dfs-events.skipped-edge", "edges to the parent are lost"),
    fault("faulty.search.dfs:first_copy", "bds-jiang.tie-order", "a repeated entry is not pushed again"),
    fault(
        "naive.search.bds_hs:bds_hs",
        "bds-jiang.out-of-turn",
        "Horowitz and Sahni's order",
        name="hs-for-jiang",
    ),
    fault("naive.search.bds_jiang:bds_jiang", "bds-hs.out-of-turn", "Jiang's order", name="jiang-for-hs"),
    # Searches that take more space than they claim, or save it unfairly, which `profile` must catch.
    _space_fault(
        "hidden-list",
        "faulty.search.space:hidden_list",
        "keeps its queue in a list beside the ledger",
        "profile.audit",
    ),
    _space_fault(
        "hidden-array",
        "faulty.search.space:hidden_array",
        "keeps a 32-bit queue beside the ledger",
        "profile.audit",
    ),
    _space_fault(
        "wide-queue",
        "faulty.search.space:wide_queue",
        "records a queue of whole words, and claims O(n) bits",
        "profile.bound",
    ),
    _space_fault(
        "stale-marks",
        "faulty.search.space:stale_marks",
        "is right only the first time it sees a graph",
        "profile.repeat",
    ),
)
