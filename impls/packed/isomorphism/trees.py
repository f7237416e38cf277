"""Isomorphism of coloured trees, rooted or free, in 49 working bits a vertex of the two together.

Source, time and space: those of forests.py, for forests of one tree.
"""

from bitwitness.impls.packed.isomorphism.forests import forest_iso
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def rooted_tree_iso(space: Workspace, a: Graph, b: Graph, root_a: int, root_b: int) -> bool:
    """Whether an isomorphism keeps the colours and maps `root_a` to `root_b`.

    >>> path = Graph([[1], [0, 2], [1]])
    >>> rooted_tree_iso(Workspace(), path, path, 0, 2), rooted_tree_iso(Workspace(), path, path, 0, 1)
    (True, False)
    """
    return forest_iso(space, a, b, root_a, root_b)


def tree_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    """Whether an isomorphism keeps the colours.

    >>> tree_iso(Workspace(), Graph([[1], [0, 2], [1]]), Graph([[1, 2], [0], [0]]))
    True
    """
    return forest_iso(space, a, b)
