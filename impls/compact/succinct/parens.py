"""A forest of n nodes as 2n parentheses that stay where they are, navigated in O(1) time and o(n) more bits.

Source: Lemma 9 and the tree operations in section 4 of Kammer, Meintrup and Sajenko, which state the result.
Time: O(n) to build, and O(1) an operation in the worst case. With a `DipTree`, a search takes O(log n).
Space: at most `parens_bits(N)` for N = 2n parentheses, which is under 0.4N + 4,000.

A 1 opens and a 0 closes. Every operation is O(1) ranks, selects and searches for the nearest place where the
excess (see excess.py) is lower. pioneers.py has the searches.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, Protocol

from bitwitness.impls.compact.succinct.dip_tree import DipTree
from bitwitness.impls.compact.succinct.excess import FLIP, TABLE_BITS, Excess, dip_table
from bitwitness.impls.compact.succinct.pioneers import Pioneers
from bitwitness.impls.compact.succinct.rank_select import RankSelect, rank_select_bits
from bitwitness.impls.compact.support.storage import BitSource
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace


class Search(Protocol):
    """Finds the ends of the innermost pair round a place in balanced parentheses."""

    @staticmethod
    def blocks(length: int, forced: int | None) -> tuple[int, int]:
        """The bits in one of its blocks, and in one of the rank index."""

    @staticmethod
    def bits(length: int, block_bits: int) -> int:
        """The most that it takes from the workspace."""

    def __init__(self, space: Workspace, name: str, excess: Excess) -> None: ...

    def forward(self, start: int) -> int:
        """The first place after `start` with a lower excess. There must be one."""

    def backward(self, start: int) -> int:
        """The last place before `start` with a lower excess, or -1."""

    def release(self) -> None: ...


def parens_bits(length: int, *, block_bits: int | None = None, search: type[Search] = Pioneers) -> int:
    """The most that a `Parens` on `length` bits takes from the workspace, the bits themselves apart."""
    block_bits, rank_block_bits = search.blocks(length, block_bits)
    return rank_select_bits(length, block_bits=rank_block_bits) + TABLE_BITS + search.bits(length, block_bits)


class Parens:
    """An index of balanced `bits`, which must not change while it is in use.

    A node is the position of its opening parenthesis. Roots have depth 0 and are each other's siblings.
    `block_bits` forces the size of a block.

    >>> from bitwitness.model.bits import Bits
    >>> tree = Parens(Workspace(), "tree", Bits("11011000"))
    >>> tree.findclose(3), list(tree.children(0)), tree.parent(4), list(tree.leaves())
    (6, [1, 3], 3, [1, 4])
    """

    def __init__(
        self,
        space: Workspace,
        name: str,
        bits: BitSource,
        *,
        block_bits: int | None = None,
        search: type[Search] = Pioneers,
    ) -> None:
        self.length = len(bits)
        block_bits, rank_block_bits = search.blocks(self.length, block_bits)
        self._index = RankSelect(space, name, bits, block_bits=rank_block_bits)
        self.nodes = self._index.ones
        self._space, self._table = space, dip_table(space, name)
        excess = Excess(bits, self._index, self._table, block_bits)
        if fault := excess.imbalance():
            self._index.release()
            space.release(self._table)
            raise InputError(f"the parentheses are unbalanced: {fault}")
        self._words, self._bytes = bits.words, excess.bytes
        self._search = search(space, name, excess)
        self._forward, self._backward = self._search.forward, self._search.backward

    def opens(self, position: int) -> bool:
        if not 0 <= position < self.length:
            raise IndexError(f"no parenthesis {position} among {self.length}")
        return (self._bytes[(position >> 3) ^ FLIP] << (position & 7)) & 128 != 0

    def findclose(self, node: int) -> int:
        """The position of the parenthesis that closes `node`."""
        return node + 1 if self.is_leaf(node) else self._forward(node + 1) - 1

    def findopen(self, position: int) -> int:
        """The node that the parenthesis at `position` closes."""
        if self.opens(position):
            raise ValueError(f"position {position} opens")
        return self._backward(position)

    def enclose(self, node: int) -> int | None:
        """The parent of `node`, or None for a root."""
        self._require_node(node)
        found = self._backward(node)
        return None if found < 0 else found

    parent = enclose

    def is_leaf(self, node: int) -> bool:
        self._require_node(node)
        node += 1
        return not (self._bytes[(node >> 3) ^ FLIP] << (node & 7)) & 128

    def first_child(self, node: int) -> int | None:
        return None if self.is_leaf(node) else node + 1

    def last_child(self, node: int) -> int | None:
        return None if self.is_leaf(node) else self._backward(self._forward(node + 1) - 2)

    def right_sibling(self, node: int) -> int | None:
        after = self.findclose(node) + 1
        return after if after < self.length and self.opens(after) else None

    def left_sibling(self, node: int) -> int | None:
        self._require_node(node)
        return None if not node or self.opens(node - 1) else self._backward(node - 1)

    def children(self, node: int) -> Iterator[int]:
        child = self.first_child(node)
        while child is not None:
            yield child
            child = self.right_sibling(child)

    def depth(self, node: int) -> int:
        self._require_node(node)
        return 2 * self._index.rank(node) - node

    def preorder_rank(self, node: int) -> int:
        """How many nodes come before it in preorder."""
        self._require_node(node)
        return self._index.rank(node)

    def preorder_select(self, rank: int) -> int:
        """The node that has `rank` nodes before it in preorder."""
        return self._index.position(rank + 1)

    def leaves(self) -> Iterator[int]:
        """The leaves in preorder, in O(1) time for each and for each word."""
        words, count = self._words, (self.length + 63) >> 6
        for index in range(count):
            following = words[index + 1] >> 63 if index + 1 < count else 0
            found = words[index] & ~((words[index] << 1) | following)
            while found:
                top = found.bit_length() - 1
                found ^= 1 << top
                yield (index << 6) + 63 - top

    def release(self) -> None:
        """Give the index's storage back; `bits` stays. The index cannot be used afterwards."""
        self._search.release()
        self._index.release()
        self._space.release(self._table)
        del self._table, self._bytes, self._words

    def _require_node(self, node: int) -> None:
        if not 0 <= node < self.length:
            raise IndexError(f"no parenthesis {node} among {self.length}")
        if not (self._bytes[(node >> 3) ^ FLIP] << (node & 7)) & 128:
            raise ValueError(f"position {node} closes")


def parens(
    space: Workspace, bits: BitSource, ops: Iterable[Sequence[Any]], **options: Any
) -> Iterator[int | None]:
    """Answer the ops of `parens`."""
    index = Parens(space, "index", bits, **options)

    def by_preorder(step: Callable[[int], int | None]) -> Callable[[int], int | None]:
        def numbered_step(rank: int) -> int | None:
            found = step(index.preorder_select(rank))
            return None if found is None else index.preorder_rank(found)

        return numbered_step

    try:
        yield from replay(
            ops,
            {
                "findclose": index.findclose,
                "findopen": index.findopen,
                "enclose": index.enclose,
                "parent": by_preorder(index.parent),
                "first_child": by_preorder(index.first_child),
                "next_sibling": by_preorder(index.right_sibling),
                "prev_sibling": by_preorder(index.left_sibling),
            },
        )
    finally:
        index.release()


dip_tree_parens = partial(parens, search=DipTree)
