"""Rank and select in a red-black tree, from subtree sizes of 3 bits a member beside its key.

Source: an addition to section 6 of Blandford and Blelloch, in one of their dictionaries.
Time: O(log n) expected amortised an op.
Space: `subtree_sizes_bits`, from the first query on. A query also keeps a path of O(log n) members.

An update forgets the sizes that it changes, which are O(log n), and a query works out those that it misses.
A member has a size only if all members below it have one.
"""

from functools import partial

from bitwitness.impls.compact.dictionaries.labelled_bits import labelled_bits
from bitwitness.impls.compact.dictionaries.red_black import LEFT, NONE, RIGHT, Forest, Node
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.model.problems.contents import Contents
from bitwitness.model.workspace import Workspace


def subtree_sizes_bits(held: Contents, universe: int) -> float:
    """Subtrees of one colour and black height are disjoint, so Σ log2(size) ≤ 3n as in `link_bits`."""
    return labelled_bits(held.entries, universe, 3 * held.entries)


class RankedForest(Forest):
    """Red-black trees with `rank` and `select`. The sizes take no space until one of those is called."""

    def __init__(self, space: Workspace, name: str, universe: int, seed: int = 0) -> None:
        super().__init__(space, name, universe, seed)
        longest = width_for(universe) + 1
        self._new_sizes = partial(Dictionary, space, f"{name} sizes", longest=longest, seed=seed)
        self._sizes: Dictionary | None = None

    def rank(self, root: int, x: int) -> int:
        """How many members of the tree are below x."""
        return sum(self._size(node.children[LEFT]) + 1 for node in self._descent(root, x - 1) if node.key < x)

    def select(self, root: int, k: int) -> int:
        """The tree's k-th member from 1, or `NONE`."""
        key = root
        while key != NONE:
            children = self.node(key).children
            place = self._size(children[LEFT]) + 1
            if k == place:
                break
            key, k = (children[LEFT], k) if k < place else (children[RIGHT], k - place)
        return key

    def release(self) -> None:
        super().release()
        if self._sizes is not None:
            self._sizes.release()

    def _rotate(self, top: Node, child: Node) -> Node:
        if self._sizes is not None:
            self._sizes.delete(self._top | top.key)
            self._sizes.delete(self._top | child.key)
        return super()._rotate(top, child)

    def _path(self, key: int, x: int) -> list[Node]:
        path = super()._path(key, x)
        for node in reversed(path):
            if self._sizes is None or self._sizes.get(self._top | node.key) is None:
                break
            self._sizes.delete(self._top | node.key)
        return path

    def _size(self, key: int) -> int:
        if self._sizes is None:
            self._sizes = self._new_sizes()
        # The members being counted, each with its right child and, once it is known, its left child's size.
        pending: list[tuple[int, int, int | None]] = []
        while True:
            while (size := 0 if key == NONE else self._sizes.get(self._top | key)) is None:
                left, right = self.node(key).children
                pending.append((key, right, None))
                key = left
            while pending and (left_size := pending[-1][2]) is not None:
                size += left_size + 1
                self._sizes.put(self._top | pending.pop()[0], size)
            if not pending:
                return size
            parent, key, _ = pending.pop()
            pending.append((parent, key, size))
