"""Isomorphism by canonical codes, on arrays of 32-bit numbers."""

from functools import partial

from bitwitness.impls.packed.isomorphism import bounds
from bitwitness.model.implementation import Implementation

_PEELING = "leaf peeling with XOR-ed neighbours"
_CHAINS = "Schmidt's chain decomposition"
_WIDE = "256n + 2B + 3328 bits if that is more, to rank colours of B bits in all when one reaches 2^31"


def _pair_space(plain: int, colored: int) -> str:
    return f"{plain}n + 3328 bits for two graphs of n vertices; {colored}n + 3328 with colours, or {_WIDE}"


IMPLEMENTATIONS = (
    *(
        Implementation(
            name="packed.levels",
            problem=problem,
            target=target,
            source="after Aho, Hopcroft and Ullman, as in Kammer, Meintrup and Sajenko, section 5",
            time="O(n log n + B)",
            space=_pair_space(98, 194),
            bound=bounds.forests,
        )
        for problem, target in (
            ("rooted-tree-iso", "packed.isomorphism.trees:rooted_tree_iso"),
            ("tree-iso", "packed.isomorphism.trees:tree_iso"),
            ("forest-iso", "packed.isomorphism.forests:forest_iso"),
        )
    ),
    *(
        Implementation(
            name="packed.rings",
            problem=problem,
            target="packed.isomorphism.biconnected_outerplanar:biconnected_outerplanar_iso",
            source="the Hamilton cycle by removing vertices of degree 2, read from its least rotation",
            time="O(n log n + B)",
            space=_pair_space(200, 264),
            bound=bounds.biconnected_outerplanar,
        )
        for problem in ("maximal-outerplanar-iso", "biconnected-outerplanar-iso")
    ),
    Implementation(
        name="packed.rings",
        problem="outerplanar-iso",
        target="packed.isomorphism.outerplanar:outerplanar_iso",
        source="classification by levels of the forest of blocks, each read round its Hamilton cycle",
        time="O(n log n + B)",
        space=_pair_space(248, 360),
        bound=bounds.outerplanar,
    ),
    *(
        Implementation(
            name=name,
            problem=problem,
            target=target,
            source=f"the level-order unary degree sequence of the canonical {forest}",
            time="O(n log n + B) for each graph",
            space=f"{plain}n + 3328 bits for the largest graph; {plain + more}n + 3328 with colours; "
            f"when one reaches 2^31, the greater of {plain + more + 32}n and 128n + 2B, plus 3328, "
            "for colours of B bits in all",
            bound=partial(bounds.forms, per_vertex=plain, more_if_colored=more),
        )
        for name, problem, target, forest, plain, more in (
            ("packed.levels", "tree-canon", "packed.isomorphism.canon:tree_canon", "tree", 98, 64),
            (
                "packed.rings",
                "outerplanar-canon",
                "packed.isomorphism.canon:outerplanar_canon",
                "forest of blocks",
                248,
                80,
            ),
        )
    ),
    Implementation(
        name="packed.peeling",
        problem="tree-center",
        target="packed.isomorphism.center:tree_center",
        source=_PEELING,
        time="O(n)",
        space="64n bits",
        bound=lambda graph: 64 * graph.n,
    ),
    Implementation(
        name="packed.peeling",
        problem="tree-heights",
        target="packed.isomorphism.heights:tree_heights",
        source=_PEELING,
        time="O(n)",
        space="64n bits",
        bound=lambda graph, root: 64 * graph.n,
    ),
    Implementation(
        name="packed.chains",
        problem="blocks",
        target="packed.isomorphism.blocks:blocks",
        source=_CHAINS,
        time="O(n + m)",
        space="128n + 4096 bits",
        bound=lambda graph: 128 * graph.n + 4096,
    ),
    Implementation(
        name="packed.chains",
        problem="outer-cycle",
        target="packed.isomorphism.outer_cycle:outer_cycle",
        source=f"{_CHAINS}, with each ear spliced into the cycle",
        time="O(n)",
        space="128n bits",
        bound=lambda graph: 128 * graph.n,
    ),
    Implementation(
        name="packed.two-candidates",
        problem="min-rotation",
        target="packed.isomorphism.rotation:min_rotation",
        source="the two-candidate scan for a least rotation",
        time="O(n + B)",
        space="32n bits, or 128n + 2B + 3328 for integers of B bits in all when one does not fit in 32",
        bound=lambda values: bounds.ranking(values, count=len(values)),
    ),
)
