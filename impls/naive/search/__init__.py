"""Breadth-first, depth-first and breadth-depth search with an explicit queue or stack."""

from bitwitness.model.implementation import Implementation

_TARJAN = "Tarjan, Space-Efficient Implementations of Graph Search Methods"
_CHAKRABORTY = "Chakraborty, Mukherjee and Satti, Space Efficient Algorithms for Breadth-Depth Search"


def _search(name: str, problem: str, target: str, source: str) -> Implementation:
    return Implementation(
        name=name,
        problem=problem,
        target=target,
        source=source,
        time="O(n + m)",
        space="Θ(n log n) bits",
    )


IMPLEMENTATIONS = (
    _search("naive.queue", "bfs", "naive.search.bfs:bfs", f"{_TARJAN}, section 2"),
    _search("naive.queue", "bfs-forest", "naive.search.bfs:bfs_forest", f"{_TARJAN}, section 2"),
    _search("naive.queue", "bfs-order", "naive.search.bfs:bfs_order", f"{_TARJAN}, section 2"),
    _search("naive.queue", "bfs-events", "naive.search.bfs:bfs_events", f"{_TARJAN}, section 2"),
    _search("naive.stack", "dfs-order", "naive.search.dfs:dfs_order", f"{_TARJAN}, section 3"),
    _search("naive.stack", "dfs-events", "naive.search.dfs:dfs_events", f"{_TARJAN}, section 3"),
    _search(
        "naive.adaptive-stack", "bds-jiang", "naive.search.bds_jiang:bds_jiang", f"{_CHAKRABORTY}, section 2"
    ),
    _search("naive.stack", "bds-hs", "naive.search.bds_hs:bds_hs", f"{_CHAKRABORTY}, section 3"),
)
