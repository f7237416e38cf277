"""The built-ins for trees and forests."""

from collections.abc import Callable

from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation

_PAPER = "Kammer, Meintrup and Sajenko, Sorting and Ranking of Self-Delimiting Numbers"
_FOR_A_PAIR = "60n + o(n) bits for two graphs of n vertices, or 120n + 28b + o(n + b) for b bits of colours"


def _tree_bits(a: Graph, b: Graph, **_: object) -> float:
    from bitwitness.impls.compact.isomorphism.trees import comparison_bits

    return comparison_bits(a, b)


def _forest_bits(a: Graph, b: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.forests import forest_iso_bits

    return forest_iso_bits(a, b)


def _canon_bits(graphs: list[Graph]) -> float:
    from bitwitness.impls.compact.isomorphism.tree_canon import tree_canon_bits

    return tree_canon_bits(graphs)


def _center_bits(graph: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.center import centers_bits

    return centers_bits(graph.n)


def _heights_bits(graph: Graph, **_: object) -> float:
    from bitwitness.impls.compact.isomorphism.heights import tree_heights_bits

    return tree_heights_bits(graph.n)


def _by_classes(
    problem: str, target: str, result: str, space: str, bound: Callable[..., float]
) -> Implementation:
    return Implementation(
        name="compact.classes",
        problem=problem,
        target=target,
        source=f"{_PAPER}, {result}",
        time="O(n + b) for b bits of colours",
        space=space,
        bound=bound,
        max_size=130,
    )


IMPLEMENTATIONS = (
    _by_classes(
        "rooted-tree-iso",
        "compact.isomorphism.trees:rooted_tree_iso",
        "Lemma 17 and Theorem 20",
        _FOR_A_PAIR,
        _tree_bits,
    ),
    _by_classes(
        "tree-iso", "compact.isomorphism.trees:tree_iso", "Theorems 19 and 20", _FOR_A_PAIR, _tree_bits
    ),
    _by_classes(
        "forest-iso",
        "compact.isomorphism.forests:forest_iso",
        "Theorem 24",
        f"{_FOR_A_PAIR}; each tree with an edge adds 1 to n",
        _forest_bits,
    ),
    _by_classes(
        "tree-canon",
        "compact.isomorphism.tree_canon:tree_canon",
        "Lemma 17 and Theorem 20",
        "30n + o(n) bits, or 60n + 28b + o(n + b) for b bits of colours, in the largest tree",
        _canon_bits,
    ),
    Implementation(
        name="compact.peeling",
        problem="tree-center",
        target="compact.isomorphism.center:tree_center",
        source=f"{_PAPER}, Lemma 18",
        time="O(n)",
        space="8.1n + o(n) bits",
        bound=_center_bits,
        max_size=1_024,
    ),
    Implementation(
        name="compact.tokens",
        problem="tree-heights",
        target="compact.isomorphism.heights:tree_heights",
        source=f"{_PAPER}, Lemma 15",
        time="O(n)",
        space="13.1n + o(n) bits",
        bound=_heights_bits,
        max_size=1_024,
    ),
)
