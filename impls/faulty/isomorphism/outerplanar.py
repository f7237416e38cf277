"""Isomorphism tests for outerplanar graphs, each with one fault."""

from bitwitness.impls.naive.isomorphism.biconnected_outerplanar import block_reading
from bitwitness.impls.naive.isomorphism.maximal_outerplanar import maximal_outerplanar_iso
from bitwitness.impls.naive.isomorphism.outer_cycle import outer_cycle
from bitwitness.impls.naive.isomorphism.outerplanar import BlockTree
from bitwitness.impls.naive.isomorphism.rotation import min_rotation
from bitwitness.impls.naive.isomorphism.trees import Description, colors_of, match
from bitwitness.model.graph import Graph


def missed_reflection(a: Graph, b: Graph) -> bool:
    """Reads each outer cycle in one direction only."""

    def word(graph: Graph) -> list[tuple[int, int]]:
        colors = colors_of(graph)
        letters = [(len(graph.adj[v]), colors[v]) for v in outer_cycle(graph)]
        start = min_rotation(letters)
        return letters[start:] + letters[:start]

    return word(a) == word(b)


def degree_sequences(a: Graph, b: Graph) -> bool:
    """Trusts the degrees round the outer cycle, which determine only a maximal graph."""
    return bool(maximal_outerplanar_iso(a, b))


class _Unordered(BlockTree):
    def describe(self, node: int) -> Description:
        description = super(BlockTree, self).describe(node)
        if node not in self.blocks:
            return description
        vertices, adj = self.blocks[node]
        below = set(self.children[node])
        word, _ = block_reading(adj, [1 + bool(self.children[v]) if v in below else 0 for v in vertices])
        return (*description, word)


def unordered_attachments(a: Graph, b: Graph) -> bool:
    """Knows each block and its cut vertices, but not which subtree hangs from which."""
    return match(_Unordered(a), _Unordered(b)) is not None
