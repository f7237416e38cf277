"""Depth-first and breadth-depth searches on a stack of short pointers."""

from bitwitness.impls.packed.search.depth_first.sizes import path_bound, siblings_bound
from bitwitness.model.implementation import Implementation

_PATH_SPACE = "n·log2(1 + 2m/n) + 4.04n + 448√n + 831 bits"

IMPLEMENTATIONS = tuple(
    Implementation(
        name="packed.pointers",
        problem=problem,
        target=f"packed.search.depth_first.{target}",
        source=f"Chakraborty, Mukherjee and Satti, {part}, with the pointers in stack order",
        time="O(n + m)",
        space=space,
        bound=bound,
    )
    for problem, target, part, space, bound in (
        ("dfs-order", "dfs:dfs_order", "Lemma 1", _PATH_SPACE, path_bound),
        ("dfs-events", "dfs:dfs_events", "Lemma 1", _PATH_SPACE, path_bound),
        ("bds-jiang", "dfs:bds_jiang", "section 2.3", _PATH_SPACE, path_bound),
        ("bds-hs", "bds_hs:bds_hs", "section 3.2", f"2{_PATH_SPACE}", siblings_bound),
    )
)
