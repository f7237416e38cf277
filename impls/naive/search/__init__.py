"""Breadth-first, depth-first and breadth-depth search with an explicit queue or stack."""

from bitwitness.model.implementation import Implementation

_TARJAN = "Tarjan, Space-Efficient Implementations of Graph Search Methods"
_CHAKRABORTY = "Chakraborty, Mukherjee and Satti, Space Efficient Algorithms for Breadth-Depth Search"


def _search(name: str, problem: str, target: str, source: str) -> Implementation:
    return Implementation(
        name=name,
        problem=problem,
        target=f"naive.search.{target}",
        source=source,
        time="O(n + m)",
        space="Θ(n log n) bits",
    )


IMPLEMENTATIONS = (
    _search("naive.queue", "bfs", "bfs:bfs", f"{_TARJAN}, section 2"),
    _search("naive.queue", "bfs-forest", "bfs:bfs_forest", f"{_TARJAN}, section 2"),
    _search("naive.queue", "bfs-order", "bfs:bfs_order", f"{_TARJAN}, section 2"),
    _search("naive.stack", "dfs-order", "dfs:dfs_order", f"{_TARJAN}, section 3"),
    _search("naive.stack", "dfs-events", "dfs:dfs_events", f"{_TARJAN}, section 3"),
    _search("naive.adaptive-stack", "bds-jiang", "bds_jiang:bds_jiang", f"{_CHAKRABORTY}, section 2"),
    _search("naive.stack", "bds-hs", "bds_hs:bds_hs", f"{_CHAKRABORTY}, section 3"),
)
