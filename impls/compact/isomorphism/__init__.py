"""Isomorphism of trees and of outerplanar graphs, and its steps, in O(n) bits."""

from collections.abc import Callable

from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation

_PAPER = "Kammer, Meintrup and Sajenko, Sorting and Ranking of Self-Delimiting Numbers"


def _tree_bits(a: Graph, b: Graph, **_: object) -> float:
    from bitwitness.impls.compact.isomorphism.trees import comparison_bits

    return comparison_bits(a, b)


def _forest_bits(a: Graph, b: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.forests import forest_iso_bits

    return forest_iso_bits(a, b)


def _center_bits(graph: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.center import centers_bits

    return centers_bits(graph.n)


def _heights_bits(graph: Graph, **_: object) -> float:
    from bitwitness.impls.compact.isomorphism.heights import tree_heights_bits

    return tree_heights_bits(graph.n)


def _by_classes(
    problem: str, target: str, result: str, counted: str, bound: Callable[..., float]
) -> Implementation:
    return Implementation(
        name="compact.classes",
        problem=problem,
        target=target,
        source=f"{_PAPER}, {result}",
        time="O(n log n + b) for b bits of colours",
        space=f"41N + o(N) bits, or 60N + 27b + o(N + b) with b bits of colours; N counts {counted}",
        bound=bound,
        max_size=130,
    )


def _no_bits(**_: object) -> float:
    return 0


def _blocks_bits(graph: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.blocks import block_cut_bits

    return block_cut_bits(graph.n, graph.entries)


def _outer_cycle_bits(graph: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.outer_cycle import embedding_bits

    return embedding_bits(graph.n, graph.entries)


def _maximal_bits(a: Graph, b: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.maximal_outerplanar import maximal_outerplanar_bits

    return maximal_outerplanar_bits(a, b)


def _biconnected_bits(a: Graph, b: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.biconnected_outerplanar import biconnected_outerplanar_bits

    return biconnected_outerplanar_bits(a, b)


def _outerplanar_bits(a: Graph, b: Graph) -> float:
    from bitwitness.impls.compact.isomorphism.outerplanar import outerplanar_bits

    return outerplanar_bits(a, b)


IMPLEMENTATIONS = (
    _by_classes(
        "rooted-tree-iso",
        "compact.isomorphism.trees:rooted_tree_iso",
        "Lemma 17 and Theorem 20",
        "both trees",
        _tree_bits,
    ),
    _by_classes(
        "tree-iso", "compact.isomorphism.trees:tree_iso", "Theorems 19 and 20", "both trees", _tree_bits
    ),
    _by_classes(
        "forest-iso",
        "compact.isomorphism.forests:forest_iso",
        "Theorem 24",
        "both forests and a node for each tree with an edge",
        _forest_bits,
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
    Implementation(
        name="compact.duval",
        problem="min-rotation",
        target="compact.isomorphism.rotation:min_rotation",
        source=f"{_PAPER}, Lemma 27",
        time="O(n)",
        space="0 bits",
        bound=_no_bits,
    ),
    Implementation(
        name="compact.chains",
        problem="blocks",
        target="compact.isomorphism.blocks:blocks",
        source=f"{_PAPER}, Lemma 25, by chain decomposition",
        time="O(n + m)",
        space="8n + 2m + o(n + m) bits for m adjacency entries",
        bound=_blocks_bits,
        max_size=2048,
    ),
    Implementation(
        name="compact.ears",
        problem="outer-cycle",
        target="compact.isomorphism.outer_cycle:outer_cycle",
        source=f"{_PAPER}, section 7, by chain decomposition",
        time="O(n)",
        space="29n + o(n) bits",
        bound=_outer_cycle_bits,
        max_size=2048,
    ),
    Implementation(
        name="compact.degrees",
        problem="maximal-outerplanar-iso",
        target="compact.isomorphism.maximal_outerplanar:maximal_outerplanar_iso",
        source=f"{_PAPER}, Lemma 28 and Theorem 29",
        time="O(n + b/64)",
        space="38n + 2b + o(n + b) bits for b bits of colours",
        bound=_maximal_bits,
        max_size=512,
    ),
    Implementation(
        name="compact.distances",
        problem="biconnected-outerplanar-iso",
        target="compact.isomorphism.biconnected_outerplanar:biconnected_outerplanar_iso",
        source=f"{_PAPER}, Lemma 31",
        time="O(n log n + b/64)",
        space="48n + 2b + o(n + b) bits for b bits of colours",
        bound=_biconnected_bits,
        max_size=256,
    ),
    Implementation(
        name="compact.block-cut",
        problem="outerplanar-iso",
        target="compact.isomorphism.outerplanar:outerplanar_iso",
        source=f"{_PAPER}, Theorem 32, repaired",
        time="O(n log n + b)",
        space="369n + o(n) bits, or 403n + 30b + o(n + b) for b bits of colours",
        bound=_outerplanar_bits,
        max_size=128,
    ),
)
