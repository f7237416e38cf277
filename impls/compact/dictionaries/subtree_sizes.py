"""Rank and select in a red-black tree, from subtree sizes of 3 bits a member beside its key.

Source: an addition to section 6 of Blandford and Blelloch, in one of their dictionaries.
Time: O(log n) expected amortised an op.
Space: `subtree_sizes_bits`, from the first query on. A query also keeps a path of O(log n) members.

An update forgets the sizes that it changes, which are O(log n), and a query works out those that it misses.
A member has a size only if all members below it have one.
"""

from bitwitness.impls.compact.dictionaries.differences import table_bits
from bitwitness.impls.compact.dictionaries.red_black import LEFT, NONE, RIGHT, Forest
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.model.problems.contents import Contents
from bitwitness.model.workspace import Workspace


def subtree_sizes_bits(held: Contents, universe: int) -> float:
    """Subtrees of one colour and black height are disjoint, so Σ log2(size) ≤ 3n as in `log_spans`."""
    width = width_for(universe)
    return table_bits(held.entries, width, 3 * held.entries, width + 1)


class SubtreeSizes:
    """The sizes in a forest, whose owner must `forget` each member whose subtree changes."""

    def __init__(self, space: Workspace, name: str, universe: int, forest: Forest) -> None:
        width = width_for(universe)
        self._top, self._forest = 1 << width, forest
        self._sizes = Dictionary(space, name, longest=width + 1)

    def rank(self, root: int, x: int) -> int:
        """How many members of the tree are below x."""
        below, key = 0, root
        while key != NONE:
            children = self._forest.node(key).children
            if key < x:
                below += self._size(children[LEFT]) + 1
            key = children[RIGHT if key < x else LEFT]
        return below

    def select(self, root: int, k: int) -> int:
        """The tree's k-th member from 1, or `NONE`."""
        key = root
        while key != NONE:
            children = self._forest.node(key).children
            place = self._size(children[LEFT]) + 1
            if k == place:
                break
            key, k = (children[LEFT], k) if k < place else (children[RIGHT], k - place)
        return key

    def forget(self, key: int) -> None:
        self._sizes.delete(self._top | key)

    def release(self) -> None:
        self._sizes.release()

    def _known(self, key: int) -> int | None:
        return 0 if key == NONE else self._sizes.get(self._top | key)

    def _size(self, key: int) -> int:
        path = [key]
        while (size := self._known(key)) is None:
            children = self._forest.node(path[-1]).children
            left, right = map(self._known, children)
            if left is None or right is None:
                path.append(children[LEFT if left is None else RIGHT])
            else:
                self._sizes.put(self._top | path.pop(), left + 1 + right)
        return size
