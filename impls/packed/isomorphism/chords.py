"""Compares outerplanar graphs that are laid out by blocks, adding each block's chords in 64 bits a node.

Time: O(n) beyond code.py.
Space: two 32-bit arrays over the nodes of one graph.

Layout: a block's children are its vertices in ring order, less its parent. Chords do not cross, so they match
like parentheses, and it is enough to count at each child those that lead `ahead` and `behind`. The counts are
doubled, and both are odd if the child is next to the parent. Under a root there is no parent to cut the ring
at, so a chord leads the shorter way round, and a diameter both ways.
"""

from collections.abc import Callable

from bitwitness.impls.packed.isomorphism.comparison import Comparison
from bitwitness.impls.packed.isomorphism.layout import Levels, children_start
from bitwitness.impls.packed.isomorphism.rings import prefetch_lists
from bitwitness.impls.packed.support.words import ONE, kernel, prefetch, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def same_with_chords(
    space: Workspace, a: Graph, b: Graph, lay_out: Callable[[Workspace, Graph], Levels]
) -> bool:
    if a.n != b.n or a.entries != b.entries:
        return False
    comparison = Comparison(space, a, b, blocks=True)
    for graph in a, b:
        _add(space, comparison, graph, lay_out(space, graph))
    return comparison.verdict()


def _add(space: Workspace, comparison: Comparison, graph: Graph, levels: Levels) -> None:
    comparison.add(levels, chords_of(space, graph, levels))


def chords_of(space: Workspace, graph: Graph, levels: Levels) -> tuple[IntArray, IntArray]:
    order, ends, spare, _, roots = levels
    ahead, behind = space.array("chords", len(order), "int32"), space.array("chords", len(order), "int32")
    _count_chords(*graph.csr, order, ends, spare, roots, ahead, behind)
    return ahead, behind


@kernel
def _count_chords(
    indptr: IntArray,
    indices: IntArray,
    order: IntArray,
    ends: IntArray,
    positions: IntArray,
    roots: int,
    ahead: IntArray,
    behind: IntArray,
) -> None:
    for position in range(len(order)):
        positions[order[position]] = position
    for block in range(len(order)):
        if order[block] < len(indptr) - 1:
            continue
        ahead[block] = -1
        first, end = children_start(ends, roots, block), signed(ends[block])
        count = end - first
        for child in range(first, end):
            prefetch(positions, prefetch_lists(indptr, indices, order, child))
            v, forth, back = unsigned(order[unsigned(child)]), 0, 0
            for entry in range(indptr[v], indptr[v + ONE]):
                other = signed(positions[unsigned(indices[unsigned(entry)])])
                if block >= roots:
                    forth += (other < first) + 2 * ((other > child + 1) & (other < end))
                    back += (other < first) + 2 * ((other < child - 1) & (other >= first))
                else:
                    distance = other - child if other > child else other - child + count
                    chord = (other < end) & (other >= first) & (distance > 1) & (distance < count - 1)
                    forth += 2 * (chord & (2 * distance <= count))
                    back += 2 * (chord & (2 * distance >= count))
            ahead[unsigned(child)], behind[unsigned(child)] = forth, back
