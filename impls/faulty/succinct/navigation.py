"""Trees that are navigated through their parentheses, each with one fault."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from bitwitness.impls.faulty.support.traces import Ops, Structure
from bitwitness.model.bits import Bits

_WORD_BITS = 64
_BLOCK_BITS = 512


class _Forest(Structure):
    """Moves between nodes by way of the positions at which they open. It has no fault."""

    OPS = ("findclose", "findopen", "enclose", "parent", "first_child", "next_sibling", "prev_sibling")

    def __init__(self, bits: Bits) -> None:
        self.text = str(bits)
        self.mate: dict[int, int] = {}
        self.around: dict[int, int | None] = {}
        unclosed: list[int] = []
        for at, bit in enumerate(self.text):
            if bit == "1":
                self.around[at] = unclosed[-1] if unclosed else None
                unclosed.append(at)
            else:
                self.mate[at] = unclosed.pop()
                self.mate[self.mate[at]] = at
        self.opens = list(self.around)

    def node_at(self, at: int | None) -> int | None:
        return bisect_left(self.opens, at) if at is not None and at in self.around else None

    def findclose(self, at: int) -> int:
        return self.mate[at]

    def findopen(self, at: int) -> int:
        return self.mate[at]

    def enclose(self, at: int) -> int | None:
        return self.around[at]

    def parent(self, v: int) -> int | None:
        return self.node_at(self.around[self.opens[v]])

    def first_child(self, v: int) -> int | None:
        return self.node_at(self.opens[v] + 1)

    def next_sibling(self, v: int) -> int | None:
        return self.node_at(self.mate[self.opens[v]] + 1)

    def prev_sibling(self, v: int) -> int | None:
        before = self.opens[v] - 1
        return self.node_at(self.mate[before]) if v and self.text[before] == "0" else None


class _OneRoot(_Forest):
    def parent(self, v: int) -> int | None:
        return (super().parent(v) or 0) if v else None


class _LeafAtWordEnd(_Forest):
    def first_child(self, v: int) -> int | None:
        return super().first_child(v) if (self.opens[v] + 1) % _WORD_BITS else None


class _ByteSubtreeSizes(_Forest):
    def next_sibling(self, v: int) -> int | None:
        found = super().next_sibling(v)
        return None if found is None else v + ((found - v) & 0xFF)


class _NearSibling(_Forest):
    def prev_sibling(self, v: int) -> int | None:
        found = super().prev_sibling(v)
        far = found is not None and self.opens[v] // _BLOCK_BITS - self.opens[found] // _BLOCK_BITS > 1
        return None if far else found


def one_root(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Takes node 0 for the only root, so a search for a parent that finds none ends there."""
    return _OneRoot(bits).replay(ops)


def leaf_at_word_end(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Reads the bit after a node's opening from the same word, which gives 0 after the word's last bit."""
    return _LeafAtWordEnd(bits).replay(ops)


def byte_subtree_sizes(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Steps over a subtree by its size, which it keeps in 8 bits."""
    return _ByteSubtreeSizes(bits).replay(ops)


def near_sibling(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Looks for the previous sibling's opening in the node's block and the one before, and no farther."""
    return _NearSibling(bits).replay(ops)
