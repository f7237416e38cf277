"""Isomorphism of coloured outerplanar graphs, by classifying a tree of at most 2n + 1 nodes.

Source: Colbourn and Booth's algorithm, as in Kammer, Meintrup and Sajenko, section 7.3.
Time: O(n log n) expected.
Space: Θ(n log n) bits, and the colours.

The tree joins each block to all its vertices, cut or not, and is rooted as a forest is. All its leaves
are vertices, so every component has a single centre.

Theorem 32 orders a block's children by a canonical word that ignores what hangs below them, which lets
a symmetric block be read in two ways. Here each vertex is first coloured with its subtree's number.
"""

from bitwitness.impls.naive.isomorphism.biconnected_outerplanar import block_reading
from bitwitness.impls.naive.isomorphism.blocks import block_edges, vertices_of
from bitwitness.impls.naive.isomorphism.forests import joined
from bitwitness.impls.naive.isomorphism.trees import (
    Description,
    RootedTree,
    Verdict,
    colors_of,
    match,
    verdict,
)
from bitwitness.model.graph import Adjacency, Graph, adjacency_of

_BLOCK = -2
_PARENT = -1


def outerplanar_iso(a: Graph, b: Graph) -> Verdict:
    """An isomorphism, or False.

    >>> outerplanar_iso(Graph([[1, 2], [0, 2], [0, 1, 3], [2]]), Graph([[1], [0, 2, 3], [1, 3], [1, 2]]))
    {'isomorphic': True, 'mapping': [2, 3, 1, 0]}
    """
    mapping = match(BlockTree(a), BlockTree(b))
    return verdict(mapping and mapping[: a.n])


class BlockTree(RootedTree):
    """The vertices of a graph, then its blocks, then a root.

    >>> BlockTree(Graph([[1], [0, 2], [1]])).children
    [[], [3, 4], [], [2], [0], [1]]
    """

    def __init__(self, graph: Graph) -> None:
        self.blocks: dict[int, tuple[list[int], Adjacency]] = {}
        links: list[tuple[int, int]] = []
        for node, edges in enumerate(block_edges(graph.adj), graph.n):
            self.blocks[node] = vertices, _ = subgraph(edges)
            links.extend((node, v) for v in vertices)
        forest = adjacency_of(graph.n + len(self.blocks), links)
        super().__init__(*joined(forest, colors_of(graph) + [_BLOCK] * len(self.blocks)))

    def describe(self, node: int) -> Description:
        if node not in self.blocks:
            return super().describe(node)
        vertices, adj = self.blocks[node]
        below = set(self.children[node])
        word, walk = block_reading(adj, [self.numbers[v] if v in below else _PARENT for v in vertices])
        self.children[node] = [vertices[index] for index in walk if vertices[index] in below]
        return (_BLOCK, word)


def subgraph(edges: list[tuple[int, int]]) -> tuple[list[int], Adjacency]:
    """The ends of some edges, and the graph of those edges on the ends' indices."""
    vertices = vertices_of(edges)
    index = {v: place for place, v in enumerate(vertices)}
    return vertices, adjacency_of(len(vertices), [(index[u], index[v]) for u, v in edges])
