"""A canonical form for each tree of a list, in the time and space of classifying that tree alone.

Source: the classification of Lemma 17 and Theorem 20 of Kammer, Meintrup and Sajenko, on one tree.
Time: O(n + b) for a tree of n vertices with b bits of colours.
Space: `tree_canon_bits`, which depends only on the largest tree.

A tree hangs from its centre, or its two halves from theirs. The text lists every height's descriptions in
sorted order, which fixes the numbers that those of greater heights use. So the tree can be rebuilt from it,
and it does not depend on the other trees of the list. The last height has one node for each centre.

Departure: the paper only compares two trees, and gives them no canonical form.
"""

from collections.abc import Iterator, Sequence

from bitwitness.impls.compact.isomorphism.center import centers
from bitwitness.impls.compact.isomorphism.classification import canonical_form, color_callbacks
from bitwitness.impls.compact.isomorphism.ordinal import OrdinalForest, color_bits
from bitwitness.impls.compact.isomorphism.trees import classifying_bits, copy_halves
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def tree_canon_bits(graphs: Sequence[Graph]) -> int:
    """The most that `tree_canon` takes."""
    sizes = {(graph.n, color_bits(graph)) for graph in graphs}
    return max((classifying_bits(n, n, colors) for n, colors in sizes), default=0)


def tree_canon(space: Workspace, graphs: Sequence[Graph]) -> Iterator[tuple[str, int]]:
    """Yield `(piece of text, index of the tree)`."""
    for index, graph in enumerate(graphs):
        (center,) = centers(space, graph)
        forest = OrdinalForest(space, graph.n, color_bits(graph))
        copy_halves(space, graph, center, forest)
        callbacks = color_callbacks(forest.color if forest.colored else None)
        for piece in canonical_form(space, forest.finish(), *callbacks):
            yield piece, index
        forest.release()
