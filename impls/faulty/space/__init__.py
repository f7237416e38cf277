"""Searches that take more space than they claim, or save it unfairly, which `profile` must catch."""

from bitwitness.model.implementation import Implementation


def _cheat(name: str, function: str, fault: str, breaks: str) -> Implementation:
    return Implementation(
        name=f"faulty.{name}",
        problem="bfs",
        target=f"faulty.space.bfs:{function}",
        source=fault,
        time="O(n + m)",
        space="4n + 4096 bits",
        bound=lambda graph, source: 4 * graph.n + 4096,
        breaks=breaks,
    )


IMPLEMENTATIONS = (
    _cheat("hidden-list", "hidden_list", "keeps its queue in a list beside the ledger", "profile.audit"),
    _cheat("hidden-array", "hidden_array", "keeps a 32-bit queue beside the ledger", "profile.audit"),
    _cheat(
        "wide-queue", "wide_queue", "records a queue of whole words, and claims O(n) bits", "profile.bound"
    ),
    _cheat("stale-marks", "stale_marks", "is right only the first time it sees a graph", "profile.repeat"),
)
