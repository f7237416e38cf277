"""The Hamilton cycle of a biconnected outerplanar graph, in 128 working bits a vertex.

Source: ears spliced into a growing cycle (rings.py).
Time: O(n).
Space: 128n bits.

Departures: Lemma 28 of Kammer, Meintrup and Sajenko removes vertices of degree 2, in O(n) bits.
"""

from bitwitness.impls.packed.isomorphism.rings import rings_of
from bitwitness.impls.packed.support.words import kernel
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def outer_cycle(space: Workspace, graph: Graph) -> IntArray:
    """The vertices in order round the outer face.

    >>> outer_cycle(Workspace(), Graph([[1, 2, 3], [0, 2], [0, 1, 3], [0, 2]])).tolist()
    [0, 3, 2, 1]
    """
    up, after, _ = rings_of(space, graph)
    cycle = space.output(graph.n, "int32")
    _walk(up, after, cycle)
    space.release(up, after)
    return cycle


@kernel
def _walk(up: IntArray, after: IntArray, cycle: IntArray) -> None:
    block = len(cycle)
    cycle[0], v = up[block], after[block]
    for at in range(1, len(cycle)):
        cycle[at], v = v, after[v]
