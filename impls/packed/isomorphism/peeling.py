"""Roots each tree of a forest at its centre by removing leaves in rounds, in 64 working bits a node.

Source: the rounds of Lemma 18 of Kammer, Meintrup and Sajenko, with each node's neighbours folded into their
XOR.
Time: O(n).
Space: 64n bits.

Layout: `links[v]` is the XOR of v's remaining neighbours, so a leaf's is its parent. It ends as -1 at a root;
two centres end as each other's parent. `degrees[v]` counts the remaining neighbours until v is a leaf. From
then on it is negative, and holds the next leaf of v's round and the round's parity, so there is no queue.
"""

from bitwitness.impls.packed.support.words import kernel, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

# A node number and a parity share 31 bits, and a graph has up to half as many blocks as vertices.
LARGEST = 1 << 29


def require_size(n: int) -> None:
    if n > LARGEST:
        raise InputError(f"the input has size {n:,}, but this built-in takes at most {LARGEST:,}")


def folded(space: Workspace, graph: Graph, root: int | None = None) -> tuple[IntArray, IntArray]:
    """The `degrees` and `links` of a forest. A `root` gets the neighbour -1, so that it is peeled last."""
    require_size(graph.n)
    degrees, links = space.array("degrees", graph.n, "int32"), space.array("links", graph.n, "int32")
    _fold(*graph.csr, degrees, links)
    if root is not None:
        degrees[root] += 1
        links[root] ^= -1
    return degrees, links


@kernel
def _fold(indptr: IntArray, indices: IntArray, degrees: IntArray, links: IntArray) -> None:
    for v in range(len(degrees)):
        link = 0
        for entry in range(indptr[v], indptr[v + 1]):
            link ^= indices[unsigned(entry)]
        degrees[v], links[v] = indptr[v + 1] - indptr[v], link


@kernel
def peel(degrees: IntArray, links: IntArray, order: IntArray, starts: IntArray) -> tuple[int, int]:
    """Returns the last node peeled and the number of rounds.

    Unless they are empty, `order` receives the nodes round by round, and `starts` where each round starts.
    """
    waiting = signed(-1)
    for v in range(len(degrees)):
        if degrees[v] == 0:
            links[v] = -1
        if degrees[v] <= 1:
            degrees[v], waiting = ~(2 * (waiting + 1)), v
    last, rounds, peeled = -1, 0, 0
    while waiting >= 0:
        leaf, waiting, parity = waiting, -1, rounds & 1
        while leaf >= 0:
            parent = signed(links[unsigned(leaf)])
            if parent >= 0:
                degree = degrees[unsigned(parent)]
                if degree > 0:
                    links[unsigned(parent)] ^= leaf
                    degrees[unsigned(parent)] = degree - 1
                    if degree == 2:
                        degrees[unsigned(parent)], waiting = ~(2 * (waiting + 1) + 1 - parity), parent
                elif ~degree & 1 != parity:
                    links[unsigned(parent)] = -1
            if len(order):
                order[peeled] = leaf
            peeled += 1
            last, leaf = leaf, (~signed(degrees[unsigned(leaf)]) >> 1) - 1
        rounds += 1
        if len(starts):
            starts[rounds] = peeled
    return last, rounds
