"""Matching and enclosing pairs among N parentheses, with an index of at most 4.11% of N, plus 224 bits.

Source: the operations of Lemma 9 in Kammer, Meintrup and Sajenko, on a tree of least excesses.
Time: O(N/64) to build; O(log N) a query, which reads at most 32 words, 64 block entries and two tree paths.
Space: at most 21N/512 + 224 bits.

Layout: 1 opens, and the excess at a boundary between bits is the number of pairs open there. A block is
1,024 bits and a group is 32 blocks. `bases` has the excess at the start of each group. Relative to that,
`starts` has the excess at the start of each block and `lows` its least, both ends included, in 16 bits each.
`tree` is a binary heap of least excesses, with a leaf for each group. Every query seeks the nearest boundary,
to the right or left, whose excess is one less. A word is searched in eight byte lanes at once, with no table.
The excess at a block's start also tells how many nodes open before it, so a node is found by bisecting the
blocks and reading at most 16 more words.

Departures: this is not the lemma's structure. The index is a fixed share of N rather than o(N), and a
far match takes logarithmic time.
"""

from collections.abc import Iterator
from typing import Any, overload

from bitwitness.impls.packed.succinct.word_select import select_in_block
from bitwitness.impls.packed.support.batches import (
    ABSENT,
    Batch,
    Integer,
    checked,
    item_name,
    shaped_like,
    words_of,
)
from bitwitness.impls.packed.support.structure import Structure
from bitwitness.impls.packed.support.traces import Methods, Ops, replay
from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    leading_zeros,
    popcount,
    prefetch,
    signed,
    unsigned,
)
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace

_RIGHT, _LEFT = 1, -1
_PARENT, _FIRST_CHILD, _NEXT_SIBLING, _PREV_SIBLING = range(4)
_NO_GROUP = 1 << 62
_LOOKAHEAD = 8
_LANES = 0x0101010101010101
_BITS_ABOVE_LANE = 0x0008101820283038


class Parens(Structure):
    """Navigation in balanced parentheses, where 1 opens. `bits` is not copied and must stay unchanged.

    Each query takes an integer, or a flat NumPy array of them and then gives an int64 array. `findclose`,
    `findopen` and `enclose` take and give positions. The others take and give nodes: the pairs, numbered
    from 0 as they open. The outermost pairs are siblings without a parent.

    >>> import numpy as np
    >>> tree = Parens(Bits("110100"))
    >>> tree.findclose(0), tree.findopen(4), tree.enclose(0)
    (5, 3, None)
    >>> tree.enclose(np.array([0, 1, 3])).tolist()
    [-1, 0, 0]
    >>> tree.first_child(0), tree.next_sibling(1), tree.prev_sibling(1), tree.parent(2)
    (1, 2, None, 0)
    """

    def __init__(self, bits: Bits) -> None:
        words, length = words_of(bits), len(bits)
        blocks, groups = -(-length >> 10), -(-length >> 15)
        starts = self._take("starts", blocks, "int16")
        lows = self._take("lows", blocks, "int16")
        bases = self._take("bases", groups, "int64")
        tree = self._take("tree", 2 << max(groups - 1, 0).bit_length(), "int64")
        tree.fill(_NO_GROUP)
        unclosed = _summarise(words, -length & 63, starts, lows, bases, tree)
        if tree[1] < 0:
            position = _search(words, starts, lows, bases, tree, 0, 1, _RIGHT)
            raise InputError(f"bits is unbalanced: position {position} closes nothing")
        if unclosed:
            position = _search(words, starts, lows, bases, tree, length - 1, unclosed, _LEFT)
            raise InputError(f"bits is unbalanced: position {position} is never closed")
        self._words, self._length = words, length
        self._index = starts, lows, bases, tree

    def _held(self) -> tuple[Batch, ...]:
        return self._index

    def __len__(self) -> int:
        return self._length

    @overload
    def findclose(self, position: Integer) -> int: ...
    @overload
    def findclose(self, position: Batch) -> Batch: ...
    def findclose(self, position: Integer | Batch) -> Any:
        """Where the pair that opens at `position` closes."""
        return self._query(position, True, _RIGHT)

    @overload
    def findopen(self, position: Integer) -> int: ...
    @overload
    def findopen(self, position: Batch) -> Batch: ...
    def findopen(self, position: Integer | Batch) -> Any:
        """Where the pair that closes at `position` opens."""
        return self._query(position, False, _LEFT)

    @overload
    def enclose(self, position: Integer) -> int | None: ...
    @overload
    def enclose(self, position: Batch) -> Batch: ...
    def enclose(self, position: Integer | Batch) -> Any:
        """Where the parent of the pair that opens at `position` opens. If none: None, or -1 in a batch."""
        return self._query(position, True, _LEFT)

    @overload
    def parent(self, node: Integer) -> int | None: ...
    @overload
    def parent(self, node: Batch) -> Batch: ...
    def parent(self, node: Integer | Batch) -> Any:
        """The node directly round `node`. If none: None, or -1 in a batch."""
        return self._relative(node, _PARENT)

    @overload
    def first_child(self, node: Integer) -> int | None: ...
    @overload
    def first_child(self, node: Batch) -> Batch: ...
    def first_child(self, node: Integer | Batch) -> Any:
        """The first node inside `node`. If none: None, or -1 in a batch."""
        return self._relative(node, _FIRST_CHILD)

    @overload
    def next_sibling(self, node: Integer) -> int | None: ...
    @overload
    def next_sibling(self, node: Batch) -> Batch: ...
    def next_sibling(self, node: Integer | Batch) -> Any:
        """The node that opens just after `node` closes. If none: None, or -1 in a batch."""
        return self._relative(node, _NEXT_SIBLING)

    @overload
    def prev_sibling(self, node: Integer) -> int | None: ...
    @overload
    def prev_sibling(self, node: Batch) -> Batch: ...
    def prev_sibling(self, node: Integer | Batch) -> Any:
        """The node that closes just before `node` opens. If none: None, or -1 in a batch."""
        return self._relative(node, _PREV_SIBLING)

    def _relative(self, node: Integer | Batch, relation: int) -> Any:
        batch = checked(node, "node", 0, self._length // 2 - 1)
        starts, lows, bases, tree = self._index
        _navigate(self._words, starts, lows, bases, tree, batch, relation)
        return shaped_like(node, batch)

    def _query(self, position: Integer | Batch, opens: bool, step: int) -> Any:
        batch = checked(position, "position", 0, self._length - 1)
        starts, lows, bases, tree = self._index
        slot = _match(self._words, starts, lows, bases, tree, batch, opens, step)
        if slot < len(batch):
            name = item_name("position", position, slot)
            raise InputError(f"{name} is {batch[slot]}, but that position {'closes' if opens else 'opens'}")
        return shaped_like(position, batch)


def parens(space: Workspace, bits: Bits, ops: Ops) -> Iterator[Any]:
    index = Parens._within(space, bits)
    methods: Methods = {
        "findclose": index.findclose,
        "findopen": index.findopen,
        "enclose": index.enclose,
        "parent": index.parent,
        "first_child": index.first_child,
        "next_sibling": index.next_sibling,
        "prev_sibling": index.prev_sibling,
    }
    return replay(index, ops, methods)


@kernel
def _first_drop(word: int, depth: int) -> int:
    """The offset from the top of the first bit that takes the excess down by `depth` (1 to 64), or 64."""
    lanes = unsigned(_LANES)
    ones = word - ((word >> 1) & unsigned(0x55 * _LANES))
    ones = (ones & unsigned(0x33 * _LANES)) + ((ones >> 2) & unsigned(0x33 * _LANES))
    sums = ((ones + (ones >> 4)) & unsigned(0x0F * _LANES)) * lanes
    ones_above = (sums >> 56) * lanes - sums
    # A lane holds 127 plus its height over the target, so its top bit clears on arrival.
    heights = unsigned(127 + depth) * lanes + (ones_above << 1) - unsigned(_BITS_ABOVE_LANE)
    arrivals = ZERO
    for offset in range(8):
        heights += (((word >> (7 - offset)) & lanes) << 1) - lanes
        arrivals |= (~heights & (lanes << 7)) >> offset
    return leading_zeros(arrivals)


@kernel
def _mirrored(word: int) -> int:
    """The parentheses as read from the right: reversed, with opening and closing exchanged."""
    word = ((word >> 1) & unsigned(0x55 * _LANES)) | ((word & unsigned(0x55 * _LANES)) << 1)
    word = ((word >> 2) & unsigned(0x33 * _LANES)) | ((word & unsigned(0x33 * _LANES)) << 2)
    word = ((word >> 4) & unsigned(0x0F * _LANES)) | ((word & unsigned(0x0F * _LANES)) << 4)
    word = ((word >> 8) & unsigned(0x00FF00FF00FF00FF)) | ((word & unsigned(0x00FF00FF00FF00FF)) << 8)
    word = ((word >> 16) & unsigned(0x0000FFFF0000FFFF)) | ((word & unsigned(0x0000FFFF0000FFFF)) << 16)
    return ~((word >> 32) | (word << 32))


@kernel
def _summarise(words: WordArray, padding: int, starts: Batch, lows: Batch, bases: Batch, tree: Batch) -> int:
    """Fill the index, and return the excess at the end."""
    leaves, excess = len(tree) >> 1, 0
    for block in range(len(starts)):
        group, low = block >> 5, excess
        if not block & 31:
            bases[group] = excess
        starts[block] = excess - bases[group]
        for index in range(16 * block, min(16 * block + 16, len(words))):
            word = words[index]
            if index == len(words) - 1:
                # Padding that opens cannot lower the least excess.
                word |= (ONE << padding) - ONE
            # Bisect for the word's deepest drop, trying first whether it sets a record at all.
            reached, possible = excess - low, 64 - popcount(word)
            depth = reached + 1
            while reached < possible:
                if _first_drop(word, depth) < 64:
                    reached = depth
                else:
                    possible = depth - 1
                depth = (reached + possible + 1) >> 1
            low = excess - reached
            excess += 2 * popcount(word) - 64
        lows[block] = low - bases[group]
        tree[leaves + group] = min(tree[leaves + group], low)
    for node in range(leaves - 1, 0, -1):
        tree[node] = min(tree[2 * node], tree[2 * node + 1])
    return excess - padding


@kernel
def _search_block(words: WordArray, first: int, depth: int, step: int) -> int:
    """Search from bit `first` to its block's edge. A miss gives minus the depth that is left to drop."""
    index = first >> 6
    flip = 0 if step == _RIGHT else 63
    stop = min((index | 15) + 1, len(words)) if step == _RIGHT else (index & ~15) - 1
    skipped = (first & 63) ^ flip
    while index != stop:
        word = words[unsigned(index)]
        if flip:
            word = _mirrored(word)
        word = (word << skipped) | ((ONE << skipped) - ONE)
        if depth <= 64 - popcount(word):
            offset = _first_drop(word, depth)
            if offset < 64:
                return 64 * index + ((offset + skipped) ^ flip)
        depth += 2 * popcount(word) - 64 - skipped
        index, skipped = index + step, 0
    return -depth


@kernel
def _next_block(lows: Batch, bases: Batch, tree: Batch, block: int, target: int, step: int) -> int:
    """The nearest block beyond `block` whose excess comes down to `target`."""
    leaves, group = len(tree) >> 1, block >> 5
    near_child = 0 if step == _RIGHT else 1
    block += step
    while True:
        while block >> 5 == group and block < len(lows):
            if bases[unsigned(group)] + lows[unsigned(block)] <= target:
                return block
            block += step
        node = leaves + group
        while node > 1 and (node & 1 != near_child or tree[unsigned(node ^ 1)] > target):
            node >>= 1
        if node == 1:
            return ABSENT
        node ^= 1
        while node < leaves:
            node = 2 * node + near_child
            node ^= int(tree[unsigned(node)] > target)
        group = node - leaves
        block = 32 * group + 31 * near_child


@kernel
def _search(
    words: WordArray, starts: Batch, lows: Batch, bases: Batch, tree: Batch, first: int, depth: int, step: int
) -> int:
    """The first bit, reading from `first` in the direction `step`, that takes the excess down by `depth`."""
    if not 0 <= first < 64 * len(words):
        return ABSENT
    found = _search_block(words, first, depth, step)
    if found >= 0:
        return found
    leftward = int(step == _LEFT)
    edge = (first >> 10) + 1 - leftward
    if edge == len(starts):
        return ABSENT
    target = bases[edge >> 5] + starts[edge] + found
    block = _next_block(lows, bases, tree, first >> 10, target, step)
    if block == ABSENT:
        return ABSENT
    edge = block + leftward
    depth = bases[edge >> 5] + starts[edge] - target
    return max(_search_block(words, 1024 * edge - leftward, depth, step), ABSENT)


@kernel
def _match(
    words: WordArray,
    starts: Batch,
    lows: Batch,
    bases: Batch,
    tree: Batch,
    batch: Batch,
    opens: bool,
    step: int,
) -> int:
    """Answer the batch in place, up to the first parenthesis of the wrong kind; return how many that is."""
    for slot in range(len(batch)):
        if slot + _LOOKAHEAD < len(batch):
            prefetch(words, batch[slot + _LOOKAHEAD] >> 6)
        position = batch[slot]
        if (signed(words[position >> 6] << (position & 63)) < 0) != opens:
            return slot
        batch[slot] = _search(words, starts, lows, bases, tree, position + step, signed(1), step)
    return len(batch)


@kernel
def _nodes_before(starts: Batch, bases: Batch, block: int) -> int:
    return signed(1024 * block + bases[unsigned(block >> 5)] + starts[unsigned(block)]) >> 1


@kernel
def _opens(words: WordArray, position: int) -> bool:
    opens = 0 <= position < 64 * len(words) and signed(words[position >> 6] << (position & 63)) < 0
    _ = words
    return opens


@kernel
def _navigate(
    words: WordArray, starts: Batch, lows: Batch, bases: Batch, tree: Batch, batch: Batch, relation: int
) -> None:
    """Replace each node by its relative."""
    for slot in range(len(batch)):
        node, block, span = batch[slot], signed(0), len(starts)
        while span > 1:
            half = span >> 1
            block += half & -int(_nodes_before(starts, bases, block + half) <= node)
            span -= half
        skipped = node - _nodes_before(starts, bases, block)
        position = select_in_block(words, 16 * block, signed(16), ZERO, skipped)
        batch[slot] = ABSENT
        if relation == _FIRST_CHILD:
            if _opens(words, position + 1):
                batch[slot] = node + 1
            continue
        if relation == _PREV_SIBLING and _opens(words, position - 1):
            continue
        step = signed(_RIGHT if relation == _NEXT_SIBLING else _LEFT)
        first = position - 2 if relation == _PREV_SIBLING else position + step
        found = _search(words, starts, lows, bases, tree, first, signed(1), step)
        # Only whole pairs lie between the two, so their distance counts the nodes.
        if found != ABSENT and (step == _LEFT or _opens(words, found + 1)):
            batch[slot] = node + step * ((step * (found - position) + 1) >> 1)
