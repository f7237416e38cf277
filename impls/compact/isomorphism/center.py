"""The centre of every tree of a forest, by peeling leaves, in 8.1n + o(n) bits.

Source: Lemma 18 of Kammer, Meintrup and Sajenko.
Time: O(n). A round costs O(1) beyond its vertices.
Space: `centers_bits`.

The degrees lie in a static space allocation, in at most 2n bits and 3n marks. Two choice dictionaries hold
this round's leaves and the next's, and a bit for each vertex says that it is gone.

Departures: all the trees are peeled at once, so a centre is known not by counting what is left, but as a
leaf with no neighbour or with a leaf for its neighbour. A degree has just its own digits, not a gamma code.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict, choice_dict_bits
from bitwitness.impls.compact.support.length_bounds import allocation_bits
from bitwitness.impls.compact.support.static_allocation import StaticAllocation
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def centers_bits(n: int) -> int:
    """The most that `centers` takes. A degree d has at most 1 + d/2 digits, and they add up to under 2n."""
    return allocation_bits(n, 2 * n) + padded(n) + 2 * choice_dict_bits(n)


def centers(space: Workspace, forest: Graph) -> Iterator[tuple[int, ...]]:
    """Yield the one or two central vertices of each tree.

    >>> sorted(map(sorted, centers(Workspace(), Graph([[1], [0, 2], [1], [4], [3], []]))))
    [[1], [3, 4], [5]]
    """
    n, adj = forest.n, forest.adj
    degrees = StaticAllocation(space, "degrees", lambda: (len(row).bit_length() for row in adj))
    gone = BitArray(space, "gone", n)
    leaves, following = ChoiceDict(space, "leaves", n), ChoiceDict(space, "leaves", n)
    try:
        for vertex, row in enumerate(adj):
            if len(row) > 1:
                degrees[vertex] = len(row)
            else:
                leaves.insert(vertex)
        while leaves:
            for leaf in leaves:
                if gone[leaf]:
                    continue
                gone[leaf] = 1
                neighbor = next((other for other in adj[leaf] if not gone[other]), None)
                if neighbor is None:
                    yield (leaf,)
                elif neighbor in leaves:
                    gone[neighbor] = 1
                    yield leaf, neighbor
                else:
                    start, width = degrees.span(neighbor)
                    left = degrees.data.read(start, width) - 1
                    degrees.data.write(start, width, left)
                    if left == 1:
                        following.insert(neighbor)
            leaves.clear()
            leaves, following = following, leaves
    finally:
        for part in (degrees, gone, leaves, following):
            part.release()


def tree_center(space: Workspace, graph: Graph) -> Iterator[int]:
    for center in centers(space, graph):
        yield from center
