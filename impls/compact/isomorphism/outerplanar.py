"""Isomorphism of outerplanar graphs in 240n + o(n) bits, or 272n + 27b + o(n + b) with b bits of colours.

Source: Theorem 32 of Kammer, Meintrup and Sajenko, repaired.
Time: O(n + b).
Space: `classifying_bits`, for both graphs. Most of it is the classification of 3n nodes that own 16n bits.

The block-cut trees of both graphs are classified together, height by height. A vertex is described by its
colour and its children's sorted numbers. A block is described by its vertices' numbers and chords, read from
the head in the lesser of the two directions. A chord to the head counts as one to an earlier vertex, and is
known by having no open chord to close. A central block has no head, and takes Lemma 31's canonical form with
those numbers as colours. Only a block's description has a 0 after its first number.

A count x has a code of at most 1 + 1.5x bits, so a block's allowance is 2 bits for each child and 1.5 for
each end of a chord at one. That also holds the counts in unary, less the two that are always 0. One of those
bits says that the node is a block, and a vertex with children is allowed one to say that it is not.

Departure: the paper orders a block's children before it knows what hangs below them, so it can read a
symmetric block in two ways and call isomorphic graphs different. Here the children are classified first.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

from bitwitness.impls.compact.gamma.parameters import chosen_tau
from bitwitness.impls.compact.isomorphism.biconnected_outerplanar import Polygon, polygon_bits
from bitwitness.impls.compact.isomorphism.block_forest import (
    BlockForest,
    adding_bits,
    block_forest_bits,
    most_nodes,
)
from bitwitness.impls.compact.isomorphism.classification import Classification, classification_bits, code_bits
from bitwitness.impls.compact.isomorphism.descriptions import ranking_bits
from bitwitness.impls.compact.isomorphism.ordinal import color_bits
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def _top_allowance(nodes: int) -> int:
    """Room for any number, as a top node may share its height with vertices or with blocks."""
    return 3 * nodes.bit_length()


def classifying_bits(*graphs: Graph) -> int:
    """The most that classifying the graphs' `BlockForest` takes, the forest included."""
    nodes, colors = most_nodes(*graphs), color_bits(*graphs)
    vertices = sum(graph.n for graph in graphs)
    # A block with k children has at most k - 2 chords, so with its share of that a vertex owns up to 8 bits.
    owned = sum(3 + min(8 * graph.n, 3 * graph.n + 4 * graph.entries) for graph in graphs)
    allowances = max(owned - 3 * nodes, 0) + len(graphs) * _top_allowance(nodes)
    if colors:
        allowances += vertices + 2 * colors
    # The children's numbers fit in what they own, and their block's allowance is not theirs.
    central = max(
        polygon_bits(graph.n, graph.entries, (9 if colors else 8) * graph.n + 2 * color_bits(graph))
        for graph in graphs
    )
    # A polygon is gone before its height is ranked, so it can have the room that is counted for that.
    owned = 3 * nodes + allowances
    ranking = ranking_bits(4 * owned, chosen_tau(owned, None))
    classifying = classification_bits(nodes, allowances) + max(central - ranking, 0)
    return block_forest_bits(*graphs) + max(adding_bits(*graphs), classifying)


class BlockDescriptions:
    """The two callbacks of a `Classification`."""

    __slots__ = ("_forest", "_parens", "_space")

    def __init__(self, space: Workspace, forest: BlockForest) -> None:
        self._space, self._forest, self._parens = space, forest, forest.parens

    def allowance(self, node: int) -> int:
        forest = self._forest
        if node in forest.tops:
            return _top_allowance(self._parens.nodes)
        if not forest.is_block(node):
            return (code_bits(forest.color(node)) if forest.colored else 0) + (not self._parens.is_leaf(node))
        counts = map(forest.chords, self._parens.children(node))
        return sum(4 + 3 * sum(chords) for chords in counts) // 2

    def describe(self, node: int, classes: Classification) -> Iterable[int]:
        forest = self._forest
        if node in forest.tops:
            return classes.sorted_numbers(node)
        if not forest.is_block(node):
            return chain([forest.color(node)] if forest.colored else [], classes.sorted_numbers(node))
        if self._parens.depth(node) == 1:
            return self._central(node, classes)
        return chain.from_iterable(self._from_head(node, classes, self._runs_backward(node, classes)))

    def _runs_backward(self, block: int, classes: Classification) -> bool:
        both = zip(self._from_head(block, classes, False), self._from_head(block, classes, True), strict=True)
        return next((backward < forward for forward, backward in both if forward != backward), False)

    def _from_head(self, block: int, classes: Classification, backward: bool) -> Iterator[tuple[int, ...]]:
        parens = self._parens
        child = parens.last_child(block) if backward else parens.first_child(block)
        while child is not None:
            head, before, after = self._forest.chords(child)
            if backward:
                before, after = after, before
            yield classes.number(child), head + before, after
            child = parens.left_sibling(child) if backward else parens.right_sibling(child)

    def _central(self, block: int, classes: Classification) -> Iterator[int]:
        def ends() -> Iterator[tuple[int, int]]:
            last = self._parens.last_child(block)
            for child in self._parens.children(block):
                _, before, after = self._forest.chords(child)
                yield before + (child != block + 1), after + (child != last)

        polygon = Polygon(self._space, sum(map(sum, ends())), ends(), lambda: classes.child_numbers(block))
        polygon.index()
        for number, before, after in polygon.canonical_form():
            yield from (number, max(before - 1, 0), max(after - 1, 0))
        polygon.release()


def outerplanar_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    """Whether two outerplanar graphs are isomorphic, colours included.

    >>> outerplanar_iso(Workspace(), Graph([[1], [0, 2], [1], []]), Graph([[], [3], [3], [1, 2]]))
    True
    """
    if a.n != b.n or a.entries != b.entries:
        return False
    forest = BlockForest(space, a, b)
    descriptions = BlockDescriptions(space, forest)
    classes = Classification(space, forest.parens, descriptions.describe, descriptions.allowance)
    verdict = classes.number(forest.tops[0]) == classes.number(forest.tops[1])
    classes.release()
    forest.release()
    return verdict
