"""Isomorphism of trees and of outerplanar graphs, and its steps, in O(n) bits."""

from bitwitness.impls.compact.isomorphism import declare_trees
from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation

_PAPER = "Kammer, Meintrup and Sajenko, Sorting and Ranking of Self-Delimiting Numbers"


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
    from bitwitness.impls.compact.isomorphism.outerplanar import classifying_bits

    return classifying_bits(a, b)


def _canon_bits(graphs: list[Graph]) -> float:
    from bitwitness.impls.compact.isomorphism.outerplanar_canon import outerplanar_canon_bits

    return outerplanar_canon_bits(graphs)


IMPLEMENTATIONS = (
    *declare_trees.IMPLEMENTATIONS,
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
        space="24.5n + o(n) bits",
        bound=_outer_cycle_bits,
        max_size=2048,
    ),
    Implementation(
        name="compact.degrees",
        problem="maximal-outerplanar-iso",
        target="compact.isomorphism.maximal_outerplanar:maximal_outerplanar_iso",
        source=f"{_PAPER}, Lemmas 26 and 28, Theorem 29 and Corollary 30",
        time="O(n + b/64)",
        space="29n + o(n) bits, or 30n + 2b + o(n + b) for b bits of colours",
        bound=_maximal_bits,
        max_size=512,
    ),
    Implementation(
        name="compact.distances",
        problem="biconnected-outerplanar-iso",
        target="compact.isomorphism.biconnected_outerplanar:biconnected_outerplanar_iso",
        source=f"{_PAPER}, Lemma 31",
        time="O(n + b/64)",
        space="34n + o(n) bits, or 35n + 2b + o(n + b) for b bits of colours",
        bound=_biconnected_bits,
        max_size=256,
    ),
    Implementation(
        name="compact.block-cut",
        problem="outerplanar-iso",
        target="compact.isomorphism.outerplanar:outerplanar_iso",
        source=f"{_PAPER}, Theorem 32, repaired",
        time="O(n + b)",
        space="240n + o(n) bits, or 272n + 27b + o(n + b) for b bits of colours",
        bound=_outerplanar_bits,
        max_size=128,
    ),
    Implementation(
        name="compact.block-cut",
        problem="outerplanar-canon",
        target="compact.isomorphism.outerplanar_canon:outerplanar_canon",
        source=f"{_PAPER}, Theorem 29, Lemma 31 and Theorem 32, repaired",
        time="O(n + b) for each graph",
        space="120n + o(n) bits, or 136n + 27b + o(n + b) for b bits of colours, in the largest graph",
        bound=_canon_bits,
        max_size=128,
    ),
)
