"""N digits of any base C in under N·log2(C) + 3 bits, plus tables of O(log N) numbers.

Source: Dodis, Pătraşcu and Thorup, "Changing base without losing space", as described in Lemma 3.1 and
    sections 4.2 and 4.3 of Hagerup, "Fast Breadth-First Search in Still Less Space", arXiv 1812.10950.
Time: O(log N) to build, beyond zeroed storage. An access takes O(stride) operations on numbers of
    O(log N + log C) bits; with no table, O(1 + the height of its node).
Space: at most `base_array_bits(N, C)`, which adds the tables and the padding to whole words.

Digits are grouped into big digits below X >= 16N², and big digit i is node i + 1 of a binary tree in heap
order. A node stores its big digit x and the pair y < Y of its children's spills. Its M bits of memory, with
2^M about Y·√X, hold (x mod Q)·Y + y for Q = ⌊2^M / Y⌋, and it passes the spill ⌊x / Q⌋ up. As y can be read
from the memory alone, an access touches a node and its parent, and nothing ripples. A node wastes under
3.61/√X bits, and all of them together under one. Zeroed memory reads as all digits 0.

Memory holds the levels from the lowest up, then the root's spill, then the digits that fill no big digit.
A level has at most three shapes of node: left of the path from the root to the last node, on it, and right
of it. So its table row is its start in memory and the ranges of the three shapes' spills one level down,
and each row follows from the one below. A second table holds the powers of C below X.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil, log2
from typing import Any, NamedTuple

from bitwitness.impls.compact.support.storage import BitArray, PackedArray, padded
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.workspace import Workspace

_Row = tuple[int, int, int, int]
_LOWEST_ROW = (0, 1, 1, 1)
_Location = tuple[int, int, int, int, int, int, int]
"""A node's start, M and Y; then the start and width of the field that holds its spill, and the spill's
weight and range as a digit of that field."""


class _Plan(NamedTuple):
    group: int
    """Digits in a big digit."""
    limit: int
    """X."""
    half: int
    """2^half < Q <= 2^(half + 1)."""
    spill_bits: int
    rows: int
    row_bits: int
    powers: int
    power_bits: int


def _plan(size: int, base: int, stride: int | None, group: int | None) -> _Plan:
    if size < 0 or base < 2 or (stride is not None and stride < 1) or (group is not None and group < 1):
        raise ValueError("the size is at least 0, the base at least 2, and a stride or a group at least 1")
    if group is None:
        group = 1
        while base**group < 16 * size * size:
            group += 1
    limit, nodes = base**group, size // group
    half = (limit.bit_length() - 1) >> 1
    spill_bits = ((limit >> half) + 1).bit_length()
    # A node's memory is at most half + 2·spill_bits wide.
    row_bits = 3 * spill_bits + (nodes * (half + 2 * spill_bits)).bit_length()
    rows = max(nodes.bit_length() - 1, 0) // stride if stride else 0
    powers = max(min(group, size) - 1, 0) // stride if stride else 0
    power_bits = (base ** (powers * (stride or 0))).bit_length()
    return _Plan(group, limit, half, spill_bits, rows, row_bits, powers, power_bits)


def base_array_bits(size: int, base: int, *, stride: int | None = 1, group: int | None = None) -> int:
    """The most that a `BaseArray` takes from the workspace."""
    plan = _plan(size, base, stride, group)
    # The root's spill and the leftover digits are each rounded up to whole bits.
    waste = 3.61 * (size // plan.group) * 2 ** (-log2(plan.limit) / 2) + 2
    parts = ceil(size * log2(base) + waste), plan.rows * plan.row_bits, plan.powers * plan.power_bits
    return sum(map(padded, parts))


class BaseArray:
    """`size` digits below `base`, all 0 at first.

    `stride` is t of Hagerup's Theorem 4.2: the tables keep every t-th row, and the others are recomputed.
    With None there are no tables (section 4.3), and late digits, which are low in the tree, are the quickest.
    `group` forces the number of digits in a big digit; a small one wastes more than three bits.

    >>> trits = BaseArray(Workspace(), "trits", 1000, 3)
    >>> trits[500] = 2
    >>> trits[499], trits[500], len(trits.memory)
    (0, 2, 1586)
    """

    def __init__(
        self,
        space: Workspace,
        name: str,
        size: int,
        base: int,
        *,
        stride: int | None = 1,
        group: int | None = None,
    ) -> None:
        plan = _plan(size, base, stride, group)
        self.size, self.base = size, base
        self._group, self._limit, self._half = plan.group, plan.limit, plan.half
        self._spill_bits, self._spill_mask = plan.spill_bits, (1 << plan.spill_bits) - 1
        self._nodes = size // plan.group
        self._levels = self._nodes.bit_length()
        # A stride past both tables keeps only their first rows, which are constants.
        self._stride = stride or self._levels + plan.group
        self._rows = PackedArray(space, f"{name} table", plan.rows, plan.row_bits)
        self._powers = PackedArray(space, f"{name} table", plan.powers, plan.power_bits)
        power = 1
        for kept in range(plan.powers):
            self._powers[kept] = power = power * base**self._stride

        row, width = _LOWEST_ROW, plan.spill_bits
        for level in range(self._levels):
            if level and not level % self._stride:
                start, left, path, right = row
                packed = (start << (3 * width)) | (left << (2 * width)) | (path << width) | right
                self._rows[level // self._stride - 1] = packed
            row = self._row_above(level, row)
        self._root_start, self._root_bits = row[0], (row[2] - 1).bit_length()
        self._rest_start = self._root_start + self._root_bits
        self._rest_bits = (base ** (size % plan.group) - 1).bit_length()
        self.memory = BitArray(space, name, self._rest_start + self._rest_bits)
        self._start_mask = (1 << (plan.row_bits - 3 * width)) - 1
        self._last_node = 0
        self._last_location: _Location = (0, 0, 0, 0, 0, 0, 0)

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int) -> int:
        if not 0 <= index < self.size:
            raise IndexError(f"no digit {index} among {self.size}")
        big, place = divmod(index, self._group)
        read = self.memory.read
        if big == self._nodes:
            number = read(self._rest_start, self._rest_bits)
        else:
            start, width, pairs, up_start, up_width, weight, spills = self._locate(big + 1)
            spill = read(up_start, up_width) // weight % spills
            number = spill * ((1 << width) // pairs) + read(start, width) // pairs
        return (number // self._power(place) if place else number) % self.base

    def __setitem__(self, index: int, digit: int) -> None:
        if not 0 <= index < self.size:
            raise IndexError(f"no digit {index} among {self.size}")
        if not 0 <= digit < self.base:
            raise ValueError("the value is no digit of this base")
        big, place = divmod(index, self._group)
        memory, power = self.memory, self._power(place) if place else 1
        if big == self._nodes:
            number = memory.read(self._rest_start, self._rest_bits)
            number += (digit - number // power % self.base) * power
            memory.write(self._rest_start, self._rest_bits, number)
            return
        start, width, pairs, up_start, up_width, weight, spills = self._locate(big + 1)
        above, room = memory.read(up_start, up_width), (1 << width) // pairs
        old_spill = above // weight % spills
        low, pair = divmod(memory.read(start, width), pairs)
        number = old_spill * room + low
        spill, low = divmod(number + (digit - number // power % self.base) * power, room)
        memory.write(start, width, low * pairs + pair)
        if spill != old_spill:
            memory.write(up_start, up_width, above + (spill - old_spill) * weight)

    def release(self) -> None:
        """Give the storage back. The array cannot be used afterwards."""
        self.memory.release()
        self._rows.release()
        self._powers.release()

    def _power(self, exponent: int) -> int:
        kept, rest = divmod(exponent, self._stride)
        power = self._powers[kept - 1] if kept else 1
        return power * self.base**rest if rest else power

    def _locate(self, node: int) -> _Location:
        # A write usually follows a read of the same node.
        if node == self._last_node:
            return self._last_location
        level, parent = self._levels - node.bit_length(), node >> 1
        on_path = self._nodes >> (level + 1)
        if self._stride > 1 or node < 4 or parent == on_path:
            location = self._locate_by_rows(node, level)
        else:
            # Off the path, a node has the shape of all others from it to one end of its level, and so has
            # its parent. Three adjacent rows, read at once, give those ends.
            table, row_bits, bits = self._rows.bits, self._rows.width, self._spill_bits
            if level:
                rows = table.read((level - 1) * row_bits, 3 * row_bits)
            else:
                rows = table.read(0, 2 * row_bits) | (1 << (2 * (row_bits + bits)))
            first = 1 << (self._levels - 1 - level)
            if parent < on_path:
                ranges, starts = rows >> (row_bits + 2 * bits), rows >> (row_bits + 3 * bits)
            else:
                ranges, starts, first = rows >> row_bits, rows >> (3 * bits), 2 * first
            spills, below = ranges & self._spill_mask, (ranges >> row_bits) & self._spill_mask
            pairs = below * below
            width, up_width = pairs.bit_length() + self._half, (spills * spills).bit_length() + self._half
            start = ((starts >> row_bits) & self._start_mask) + (node - first) * width
            up_start = (starts & self._start_mask) + (parent - (first >> 1)) * up_width
            location = start, width, pairs, up_start, up_width, 1 if node & 1 else spills, spills
        self._last_node, self._last_location = node, location
        return location

    def _locate_by_rows(self, node: int, level: int) -> _Location:
        row = self._row(level)
        start, width, left, right = self._place(node, level, row)
        pairs = left * right
        if node == 1:
            return start, width, pairs, self._root_start, self._root_bits, 1, 1 << self._root_bits
        row = self._row_above(level, row) if (level + 1) % self._stride else self._row(level + 1)
        up_start, up_width, left, right = self._place(node >> 1, level + 1, row)
        if node & 1:
            return start, width, pairs, up_start, up_width, 1, right
        return start, width, pairs, up_start, up_width, right, left

    def _place(self, node: int, level: int, row: _Row) -> tuple[int, int, int, int]:
        """The node's start and M, and the ranges of its two children's spills."""
        start, left, path, right = row
        half, on_path, first = self._half, self._nodes >> level, 1 << (self._levels - 1 - level)
        width = (left * left).bit_length() + half
        if node < on_path:
            return start + (node - first) * width, width, left, left
        start += (on_path - first) * width
        one, other = (left, path) if ((self._nodes << 1) >> level) & 1 else (path, right)
        width = (one * other).bit_length() + half
        if node == on_path:
            return start, width, one, other
        right_width = (right * right).bit_length() + half
        return start + width + (node - on_path - 1) * right_width, right_width, right, right

    def _row(self, level: int) -> _Row:
        kept, missing = divmod(level, self._stride)
        row = _LOWEST_ROW
        if kept:
            packed, width, mask = self._rows[kept - 1], self._spill_bits, self._spill_mask
            row = (
                packed >> (3 * width),
                (packed >> (2 * width)) & mask,
                (packed >> width) & mask,
                packed & mask,
            )
        if missing:
            for below in range(level - missing, level):
                row = self._row_above(below, row)
        return row

    def _row_above(self, level: int, row: _Row) -> _Row:
        start, left, path, right = row
        half, negated = self._half, -self._limit
        on_path, first = self._nodes >> level, 1 << (self._levels - 1 - level)
        pairs = left * path if ((self._nodes << 1) >> level) & 1 else path * right
        width = pairs.bit_length() + half
        start += width
        path = -(negated // ((1 << width) // pairs))
        pairs = left * left
        width = pairs.bit_length() + half
        start += (on_path - first) * width
        left = -(negated // ((1 << width) // pairs))
        # The lowest level ends at the path, and an absent node has one spill to choose from.
        if level:
            pairs = right * right
            width = pairs.bit_length() + half
            start += (2 * first - 1 - on_path) * width
            right = -(negated // ((1 << width) // pairs))
        return start, left, path, right


def base_array(
    space: Workspace,
    size: int,
    base: int,
    ops: Iterable[Sequence[Any]],
    stride: int | None = 1,
    group: int | None = None,
) -> Iterator[int | None]:
    """Answer the ops of `base-array`."""
    digits = BaseArray(space, "digits", size, base, stride=stride, group=group)
    try:
        yield from replay(ops, {"get": digits.__getitem__, "set": digits.__setitem__})
    finally:
        digits.release()
