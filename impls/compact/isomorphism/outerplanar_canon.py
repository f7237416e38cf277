"""A canonical form for each outerplanar graph of a list, in the time and space of that graph alone.

Source: Theorem 29, Lemma 31 and Theorem 32 of Kammer, Meintrup and Sajenko.
Time: O(n + b) for a graph of n vertices with b bits of colours.
Space: `outerplanar_canon_bits`, which depends only on the largest graph.

A first word names the graph's class. A maximal graph then has its degrees round the outer cycle. Any other
biconnected one has each vertex's counts of earlier and later neighbours, which spell out its parentheses.
A colour other than 0 follows its vertex, in hexadecimal. The rest have the descriptions of their block-cut
trees, height by height and in sorted order, from which they can be rebuilt. No form depends on the list.

Departure: Theorem 32 only compares two graphs, and gives them no canonical form.
"""

from collections.abc import Iterable, Iterator, Sequence

from bitwitness.impls.compact.isomorphism.biconnected_outerplanar import (
    polygon_bits,
    polygon_of,
    polygon_of_bits,
)
from bitwitness.impls.compact.isomorphism.block_forest import BlockForest
from bitwitness.impls.compact.isomorphism.blocks import is_biconnected
from bitwitness.impls.compact.isomorphism.classification import canonical_form
from bitwitness.impls.compact.isomorphism.maximal_outerplanar import DegreeSequence, degree_sequence_bits
from bitwitness.impls.compact.isomorphism.ordinal import color_bits
from bitwitness.impls.compact.isomorphism.outerplanar import BlockDescriptions, classifying_bits
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def outerplanar_canon_bits(graphs: Sequence[Graph]) -> int:
    """The most that `outerplanar_canon` takes."""
    return max(map(_form_bits, graphs), default=0)


def _form_bits(graph: Graph) -> int:
    if _is_maximal(graph):
        return degree_sequence_bits(graph)
    indexed = polygon_bits(graph.n, graph.entries, color_bits(graph))
    return max(polygon_of_bits(graph), indexed, classifying_bits(graph))


def outerplanar_canon(space: Workspace, graphs: Sequence[Graph]) -> Iterator[tuple[str, int]]:
    """Yield `(piece of text, index of the graph)`.

    >>> square = Graph([[1, 3], [0, 2], [1, 3], [0, 2]], colors=[0, 0, 26, 0])
    >>> "".join(piece for piece, _ in outerplanar_canon(Workspace(), [square]))
    'biconnected 0,2 1,1 1,1 2,0:1a'
    """
    for index, graph in enumerate(graphs):
        for piece in _form(space, graph):
            yield piece, index


def _is_maximal(graph: Graph) -> bool:
    return graph.n >= 3 and graph.entries == 2 * (2 * graph.n - 3)


def _form(space: Workspace, graph: Graph) -> Iterator[str]:
    if _is_maximal(graph):
        sequence = DegreeSequence(space, graph)
        yield "maximal"
        yield from _vertices(sequence.canonical_form())
        sequence.release()
    elif is_biconnected(space, graph):
        polygon = polygon_of(space, graph)
        polygon.index()
        yield "biconnected"
        yield from _vertices(polygon.canonical_form())
        polygon.release()
    else:
        forest = BlockForest(space, graph)
        descriptions = BlockDescriptions(space, forest)
        # With colours, a vertex's first number is not a child's.
        yield "coloured " if forest.colored else "plain "
        yield from canonical_form(space, forest.parens, descriptions.describe, descriptions.allowance)
        forest.release()


def _vertices(form: Iterable[tuple[int, ...]]) -> Iterator[str]:
    for color, *counts in form:
        yield f" {','.join(map(str, counts))}"
        if color:
            yield f":{color:x}"
