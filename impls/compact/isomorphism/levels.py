"""The nodes of a forest of parentheses by height, in 4.1n + o(n) bits.

Source: Lemma 15 of Kammer, Meintrup and Sajenko. heights.py has the algorithm, and its repair.
Time: O(n). A round costs O(1) beyond its nodes and their children.
Space: `levels_bits`.

The bit under a node's opening parenthesis says that it is done, and the bit under its closing one that the
token waits at the next sibling. One choice dictionary holds both this height, which is done when the tokens
move, and the next, which is not.

Departure: the bits inside a done node are free, and hold its count of descendants as a gamma code. Reading
that is cheaper than `findclose`, and costs the same for a large subtree as for a small one.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict, choice_dict_bits
from bitwitness.impls.compact.succinct.parens import Parens
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.workspace import Workspace


def levels_bits(nodes: int) -> int:
    """What `Levels` takes for a forest of so many nodes."""
    return padded(2 * (nodes + nodes.bit_length())) + choice_dict_bits(2 * nodes)


class Levels:
    """Yields the nodes of height 0, 1, ... once, and then gives its storage back.

    Each set is for reading only, and only until the next is asked for.

    >>> from bitwitness.model.bits import Bits
    >>> space = Workspace()
    >>> [sorted(level) for level in Levels(space, Parens(space, "tree", Bits("11011000")))]
    [[1, 4], [3], [0]]
    """

    __slots__ = ("_forest", "_level", "_marks", "_opens", "_window")

    def __init__(self, space: Workspace, forest: Parens) -> None:
        self._forest, self._opens = forest, forest.opens
        self._window = 2 * forest.nodes.bit_length()
        self._marks = BitArray(space, "done and tokens", forest.length + self._window)
        self._level = ChoiceDict(space, "levels", forest.length)

    def __iter__(self) -> Iterator[ChoiceDict]:
        level = self._level
        try:
            for leaf in self._forest.leaves():
                level.insert(leaf)
            while level:
                yield level
                self._advance()
        finally:
            self._marks.release()
            level.release()

    def close_of_done(self, node: int) -> int:
        """`findclose` for a node of an earlier height, whose parent is not."""
        if not self._opens(node + 1):
            return node + 1
        code = self._marks.read(node + 1, self._window)
        return node + 1 + 2 * (code >> (2 * code.bit_length() - self._window - 1))

    def close_of_current(self, node: int) -> int:
        """`findclose` for a node of this height, in O(1) time for each child."""
        after = node + 1
        while self._opens(after):
            after = self.close_of_done(after) + 1
        return after

    def _advance(self) -> None:
        level, marks, opens, length = self._level, self._marks, self._opens, self._forest.length
        for node in level:
            descendants = (self.close_of_current(node) - node) >> 1
            width = max(1, 2 * descendants.bit_length())
            marks.write(node, width, (1 << (width - 1)) | descendants)
        for node in level:
            if not marks[node]:
                continue
            level.remove(node)
            if node and not opens(node - 1) and not marks[node - 1]:
                continue
            after = self.close_of_done(node) + 1
            while after < length and opens(after) and marks[after]:
                after = self.close_of_done(after) + 1
            if after == length or opens(after):
                marks[after - 1] = 1
            elif (parent := self._forest.enclose(node)) is not None:
                level.insert(parent)
