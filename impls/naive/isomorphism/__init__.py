"""The classical isomorphism algorithms, which return the mapping, and their steps."""

from bitwitness.model.implementation import Implementation

_PAPER = "Kammer, Meintrup and Sajenko, Sorting and Ranking of Self-Delimiting Numbers"
_AHU = f"Aho, Hopcroft and Ullman, as in {_PAPER}"
_COLBOURN_BOOTH = f"Colbourn and Booth, as in {_PAPER}"
_WORDS = "Θ(n log n) bits"
_COLORED = f"{_WORDS}, and the colours"


def _naive(
    name: str, problem: str, target: str, source: str, time: str, space: str = _COLORED
) -> Implementation:
    return Implementation(
        name=f"naive.{name}",
        problem=problem,
        target=target,
        source=source,
        time=time,
        space=space,
    )


IMPLEMENTATIONS = (
    _naive(
        "ahu",
        "rooted-tree-iso",
        "naive.isomorphism.trees:rooted_tree_iso",
        f"{_AHU}, section 5",
        "O(n log n)",
    ),
    _naive("ahu", "tree-iso", "naive.isomorphism.trees:tree_iso", f"{_AHU}, section 5", "O(n log n)"),
    _naive("ahu", "forest-iso", "naive.isomorphism.forests:forest_iso", f"{_AHU}, section 6", "O(n log n)"),
    _naive(
        "beyer-mitchell",
        "maximal-outerplanar-iso",
        "naive.isomorphism.maximal_outerplanar:maximal_outerplanar_iso",
        f"Beyer and Mitchell, as in {_PAPER}, section 7.1",
        "O(n) expected",
    ),
    _naive(
        "colbourn-booth",
        "biconnected-outerplanar-iso",
        "naive.isomorphism.biconnected_outerplanar:biconnected_outerplanar_iso",
        f"{_COLBOURN_BOOTH}, section 7.2",
        "O(n log n) expected",
    ),
    _naive(
        "colbourn-booth",
        "outerplanar-iso",
        "naive.isomorphism.outerplanar:outerplanar_iso",
        f"{_COLBOURN_BOOTH}, section 7.3",
        "O(n log n) expected",
    ),
    _naive(
        "backtracking",
        "graph-iso",
        "naive.isomorphism.general:graph_iso",
        "textbook colour refinement with individualisation and backtracking",
        "exponential in the worst case",
        "O((n + m) log n) bits for each open choice, and the colours",
    ),
    _naive("ahu", "tree-canon", "naive.isomorphism.canon:tree_canon", f"{_AHU}, section 5", "O(n log n)"),
    _naive(
        "colbourn-booth",
        "outerplanar-canon",
        "naive.isomorphism.canon:outerplanar_canon",
        f"{_COLBOURN_BOOTH}, section 7.3",
        "O(n log n) expected",
    ),
    _naive(
        "leaf-removal",
        "tree-center",
        "naive.isomorphism.center:tree_center",
        f"{_PAPER}, Lemma 18",
        "O(n)",
        _WORDS,
    ),
    _naive(
        "bottom-up",
        "tree-heights",
        "naive.isomorphism.heights:tree_heights",
        f"{_PAPER}, Lemma 15",
        "O(n)",
        _WORDS,
    ),
    _naive(
        "lowpoints",
        "blocks",
        "naive.isomorphism.blocks:blocks",
        "textbook lowpoint search",
        "O(n + m)",
        "Θ((n + m) log n) bits",
    ),
    _naive(
        "ear-removal",
        "outer-cycle",
        "naive.isomorphism.outer_cycle:outer_cycle",
        f"{_PAPER}, Lemma 28",
        "O(n) expected",
        _WORDS,
    ),
    _naive(
        "duval",
        "min-rotation",
        "naive.isomorphism.rotation:min_rotation",
        f"Duval, as in {_PAPER}, Lemma 27",
        "O(n)",
        _WORDS,
    ),
)
