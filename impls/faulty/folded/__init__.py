"""Searches that fail to restore the graph they fold their queue or stack into, and the papers' misprints."""

from bitwitness.model.implementation import Implementation

_UNRESTORED = "crash.NotRestored"


def _fault(problem: str, target: str, breaks: str, fault: str) -> Implementation:
    return Implementation(
        name=f"faulty.{target.partition(':')[2].replace('_', '-')}",
        problem=problem,
        target=f"faulty.folded.{target}",
        source=f"wrong on purpose: {fault}",
        time="O(n + m)",
        space="O((n + m) log n) bits",
        breaks=breaks,
    )


IMPLEMENTATIONS = (
    _fault("bfs-order", "unrestored:uncut_list", _UNRESTORED, "the queue's links stay in the lists"),
    _fault("bfs-order", "unrestored:uncut_empty_ring", _UNRESTORED, "a vertex without edges stays linked"),
    _fault("dfs-events", "unrestored:reversed_source", _UNRESTORED, "the source's list stays reversed"),
    _fault(
        "bfs-order",
        "misprints:ring_without_null_test",
        "crash.IndexError",
        "Tarjan's ring version as printed, where null has no edge bit",
    ),
    _fault(
        "dfs-order", "misprints:retreat_guard", "dfs-order.missing-vertex", "Tarjan's edge stack as printed"
    ),
    _fault(
        "dfs-order", "misprints:stray_variable", _UNRESTORED, "Tarjan's array version as printed, with f null"
    ),
    _fault(
        "dfs-order",
        "misprints:unlabeled_leaves",
        "dfs-order.repeated-vertex",
        "Tarjan's array version, shortened as he allows for graphs without loops",
    ),
    _fault(
        "dfs-order",
        "misprints:inverted_has_next",
        "dfs-order.missing-vertex",
        "Lemma 10 of Kammer, Meintrup and Sajenko as printed",
    ),
)
