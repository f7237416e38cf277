"""Tells a program's scratch from its answer, among the blocks that it allocated and freed."""

from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from bitwitness.profiling.native.meter_log import RECENT_BLOCKS

# Smaller blocks hold too little to compare, so a doubling alone shows that a list moved out of one.
_TINY_BYTES = 64
# A string has one more byte than its capacity, so its block falls that short of doubling.
_DOUBLING_SLACK = 1


class Use(Enum):
    SCRATCH = "scratch"
    NOT_COUNTED = "the answer, an earlier block of one of its lists, or the input"
    DOUBTFUL = "perhaps an earlier block of the answer"


@dataclass(slots=True, eq=False)
class Block:
    size: int
    use: Use = Use.SCRATCH
    successor: "Block | None" = None
    """The block that its list moved to."""
    is_surely_moved: bool = True
    has_predecessor: bool = False


class Heap:
    """Hears the allocator's events in order. Blocks that it never heard of belong to the input."""

    def __init__(self) -> None:
        self._blocks: list[Block] = []
        self._live: dict[int, Block] = {}
        self._recent: deque[int] = deque(maxlen=RECENT_BLOCKS)
        self._compared: dict[int, tuple[int, bool]] = {}
        self._last_freed: tuple[int, Block] | None = None
        self._starts: list[int] | None = None
        self._changes: list[tuple[Block, int, int]] = []
        """A block, 1 or -1, and the address of the stack frame at the time."""

    def live_bytes(self) -> int:
        return sum(block.size for block in self._live.values())

    def allocated(self, address: int, size: int, frame: int) -> None:
        block = self._live[address] = Block(size)
        self._blocks.append(block)
        self._recent.append(address)
        self._changes.append((block, 1, frame))

    def compared(self, larger: int, equal_bytes: int, is_end_unused: bool) -> None:
        self._compared[larger] = equal_bytes, is_end_unused

    def freed(self, address: int, frame: int) -> None:
        if block := self._live.pop(address, None):
            self._changes.append((block, -1, frame))
            self._find_successor(block)
        self._last_freed = (address, block) if block else None
        self._compared.clear()

    def grew(self, old_address: int, address: int) -> None:
        was_freed = self._last_freed is not None and self._last_freed[0] == old_address
        old = self._last_freed[1] if self._last_freed and was_freed else self._live.get(old_address)
        if old is not None and (block := self._live.get(address)) and block is not old:
            _link(old, block, is_sure=True)

    def _find_successor(self, old: Block) -> None:
        """A vector allocates a larger block, moves its items there, and frees the old one."""
        doubled = None
        for address in reversed(self._recent):
            block = self._live.get(address)
            if block is None or block.size <= old.size or block.has_predecessor:
                continue
            equal_bytes, is_end_unused = self._compared.get(address, (0, False))
            is_double = 0 <= 2 * old.size - block.size <= _DOUBLING_SLACK
            # A move can leave other bytes behind, as that of a string does.
            if 2 * equal_bytes >= old.size or (is_double and (is_end_unused or old.size <= _TINY_BYTES)):
                return _link(old, block, is_sure=True)
            if is_double and old.has_predecessor:
                doubled = doubled or block
        return _link(old, doubled, is_sure=False) if doubled else None

    def is_input(self, address: int) -> None:
        if block := self._live.get(address):
            block.use = Use.NOT_COUNTED

    def is_answer(self, address: int) -> None:
        """After the last other event. The address may lie inside a block."""
        if self._starts is None:
            self._starts = sorted(self._live)
        if place := bisect_right(self._starts, address):
            start = self._starts[place - 1]
            if address - start < self._live[start].size:
                self._live[start].use = Use.NOT_COUNTED

    def history(self) -> Iterator[tuple[int, int, int]]:
        """After each change: the bytes of scratch, those that are doubtful, and the stack frame."""
        for block in reversed(self._blocks):
            if block.successor and block.use is Use.SCRATCH and block.successor.use is not Use.SCRATCH:
                block.use = block.successor.use if block.is_surely_moved else Use.DOUBTFUL
        scratch = doubtful = 0
        for block, sign, frame in self._changes:
            if block.use is Use.SCRATCH:
                scratch += sign * block.size
            elif block.use is Use.DOUBTFUL:
                doubtful += sign * block.size
            yield scratch, doubtful, frame


def _link(old: Block, new: Block, *, is_sure: bool) -> None:
    old.successor, old.is_surely_moved, new.has_predecessor = new, is_sure, True
