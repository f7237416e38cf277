"""Searches that fail to restore the graph they fold their queue or stack into, and the papers' misprints."""

from bitwitness.impls.faulty.declaring import fault

_MISPRINTS = "faulty.folded.misprints"
_UNRESTORED = "faulty.folded.unrestored"

IMPLEMENTATIONS = (
    fault(
        f"{_UNRESTORED}:uncut_list",
        "crash.NotRestored",
        "the queue's links stay in the lists",
        problem="bfs-order",
    ),
    fault(
        f"{_UNRESTORED}:uncut_empty_ring",
        "crash.NotRestored",
        "a vertex without edges stays linked",
        problem="bfs-order",
    ),
    fault(
        f"{_UNRESTORED}:reversed_source",
        "crash.NotRestored",
        "the source's list stays reversed",
        problem="dfs-events",
    ),
    fault(
        f"{_MISPRINTS}:ring_without_null_test",
        "crash.IndexError",
        "Tarjan's ring version as printed, where null has no edge bit",
        problem="bfs-order",
    ),
    fault(f"{_MISPRINTS}:retreat_guard", "dfs-order.missing-vertex", "Tarjan's edge stack as printed"),
    fault(
        f"{_MISPRINTS}:stray_variable",
        "crash.NotRestored",
        "Tarjan's array version as printed, with f null",
        problem="dfs-order",
    ),
    fault(
        f"{_MISPRINTS}:unlabeled_leaves",
        "dfs-order.repeated-vertex",
        "Tarjan's array version, shortened as he allows for graphs without loops",
    ),
    fault(
        f"{_MISPRINTS}:inverted_has_next",
        "dfs-order.missing-vertex",
        "Lemma 10 of Kammer, Meintrup and Sajenko as printed",
    ),
)
