"""Kammer, Meintrup and Sajenko's Theorem 32 as printed, which answers no for some isomorphic graphs.

It fixes the order of a block's children from a canonical word that does not see what hangs below them.
A symmetric block spells that word in several ways, and the vertex labels decide which is taken.

A central cut vertex is the root itself here, which is all that the theorem's dummy block is for.
"""

from bitwitness.impls.naive.isomorphism.biconnected_outerplanar import block_reading
from bitwitness.impls.naive.isomorphism.outerplanar import BlockTree, outerplanar_iso
from bitwitness.impls.naive.isomorphism.trees import Description, Verdict, colors_of, match
from bitwitness.model.graph import Graph

_NORMAL, _CUT, _PARENT_CUT = range(3)
_BLOCK = -2


class _OrderedBlindly(BlockTree):
    def _mark(self, vertex: int) -> int:
        return _CUT if self.children[vertex] else _NORMAL

    def describe(self, node: int) -> Description:
        if node not in self.blocks:
            return super().describe(node)
        vertices, adj = self.blocks[node]
        below = set(self.children[node])
        marks = [self._mark(v) if v in below else _PARENT_CUT for v in vertices]
        word, walk = block_reading(adj, marks)
        self.children[node] = [vertices[index] for index in walk if marks[index] != _PARENT_CUT]
        return (_BLOCK, word, [self.numbers[v] for v in self.children[node]])


def literal_theorem_32(a: Graph, b: Graph) -> Verdict:
    """The theorem claims nothing for coloured graphs, so those get the right answer."""
    if any(colors_of(a)) or any(colors_of(b)):
        return outerplanar_iso(a, b)
    return match(_OrderedBlindly(a), _OrderedBlindly(b)) is not None
