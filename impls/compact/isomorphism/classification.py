"""Numbers for the subtrees of a forest, equal just where they are alike, in 42n + 12E + o(n + E) bits.

Source: Lemmas 16 and 17 and Theorem 20 of Kammer, Meintrup and Sajenko.
Time: O(n) tree operations, and the sorting and ranking of O(n log n + E) bits of codes.
Space: `classification_bits(n, E)` for n nodes whose allowances add up to E. With no allowances, 38n + o(n).

Interface. A node is the position of its opening parenthesis in `forest`, a `Parens`.

    classes = Classification(space, forest, describe, allowance)    # or by_color(space, forest, color_of)
    classes.number(root) == classes.number(other_root)
    classes.release()

`describe(node, classes)` is called once for each node, height by height, and yields natural numbers. It may
ask for `classes.number(child)`, which is positive, and for `classes.sorted_numbers(node)`. Two nodes get
the same number just if they have the same height and description. A node's number overwrites those below
it, so only the roots' remain. What `describe` takes from the workspace is its own to count.

`allowance(node)` is the node's extra bits; it is called twice for each node, in preorder. The caller sees to
three things. If a breach of the first two leaves something too little room, `ValueError` is raised.

1. A description holds each child's number at most once, and the `code_bits` of its other numbers add up to
   at most the allowance.
2. The allowance is enough to write down, in a prefix code, all that the description depends on besides the
   children's numbers in some order. The sum of `code_bits(x) + 2` over the other numbers x, plus one for
   each child and one more, always is.
3. Nodes that are to get the same number have the same allowance and equally large subtrees.

Layout. Each node owns 3 bits and its allowance, in preorder, so a subtree owns one stretch, of W bits. Its
number, at the start of that, is its dense rank within its height h and then 2⌊log2(h + 1)⌋ + 1 bits that
give h. The descriptions of one height stand end to end, each as one gamma code of under 4W bits.

Departures: the paper does not show that a rank fits its subtree's space. A vector of L bits has a rank below
2^L, but that rank's code has 2L bits, so this bound doubles with each height. Here a description is padded
to 2W - 4 bits, unless W holds any rank, so that small subtrees rank first. At most 2^(W - h - 2) classes of
height h own W bits or fewer, and so the number fits. A colour is part of its node's description, not of its
number. Up to `FEW` short numbers are sorted or ranked directly, so that a round of a path sets up no tables.
Each sort or ranking takes τ from its own length, not from n, so a short one takes O(log n / log log n) passes
for a number where the paper has O(1). A number of a description, such as a colour, is one Python integer
while it is written, outside the workspace.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from bitwitness.impls.compact.gamma.codes import Codes, code_field
from bitwitness.impls.compact.gamma.dense_rank import DenseRank, dense_rank_bits
from bitwitness.impls.compact.gamma.sort import sort_bits, sorted_fields
from bitwitness.impls.compact.isomorphism.heights import levels, levels_bits
from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict
from bitwitness.impls.compact.succinct.parens import Parens
from bitwitness.impls.compact.support.length_bounds import allocation_bits, up_to
from bitwitness.impls.compact.support.static_allocation import StaticAllocation
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.workspace import Workspace

FEW = 8
_NODE_BITS = 3

Describe = Callable[[int, "Classification"], Iterable[int]]


def code_bits(number: int) -> int:
    """The length of the number's `zero` code."""
    return 2 * number.bit_length() or 1


def classification_bits(nodes: int, allowances: int | None = None) -> int:
    """The most that a `Classification` takes for up to so many nodes and so many bits of allowances in all.

    None stands for no `allowance` callback. The forest and its index are not included.
    """
    owned = _NODE_BITS * nodes + (allowances or 0)
    slots = padded(owned) if allowances is None else allocation_bits(nodes, owned)
    sorting = padded(2 * owned) + up_to(sort_bits, 2 * owned)
    # The two copies of the sort's big pairs do not grow steadily with the length, so they are added whole.
    pairs = 2 * padded(2 * (4 * owned).bit_length() ** 2)
    ranking = max(sorting, up_to(dense_rank_bits, 4 * owned)) + pairs
    return slots + levels_bits(nodes) + padded(4 * owned) + ranking


class Classification:
    """The classification numbers of a forest. The module's docstring says what the callbacks must do.

    >>> from bitwitness.model.bits import Bits
    >>> space = Workspace()
    >>> forest = Parens(space, "forest", Bits("11011000" "11100100" "11110000"))
    >>> classes = Classification(space, forest, lambda node, classes: classes.sorted_numbers(node))
    >>> classes.number(0) == classes.number(8), classes.number(0) == classes.number(16)
    (True, False)
    """

    def __init__(
        self,
        space: Workspace,
        forest: Parens,
        describe: Describe,
        allowance: Callable[[int], int] | None = None,
    ) -> None:
        self._space, self._forest = space, forest
        self._widest = 3 * forest.nodes.bit_length()
        self._slots = None
        self._owned = _NODE_BITS * forest.nodes
        if allowance is None:
            self._numbers = BitArray(space, "class numbers", self._owned)
        else:
            self._slots = StaticAllocation(space, "class numbers", lambda: self._slot_sizes(allowance))
            self._numbers = self._slots.data
        descriptions = BitArray(space, "descriptions", 4 * self._owned)
        for height, level in enumerate(levels(space, forest)):
            self._classify(height, level, describe, descriptions)
        descriptions.release()

    def number(self, node: int) -> int:
        """The number of a node that has been classified, and whose parent has not."""
        return self._numbers.read(*self._field(node, self._forest.findclose(node)))

    def child_numbers(self, node: int) -> Iterator[int]:
        """The numbers of the children, from left to right."""
        forest, child = self._forest, node + 1
        while forest.opens(child):
            close = forest.findclose(child)
            yield self._numbers.read(*self._field(child, close))
            child = close + 1

    def sorted_numbers(self, node: int) -> Iterable[int]:
        """The numbers of the children, smallest first."""
        # Calling `list` would fill CPython's free list, which the memory audit counts.
        first = [*islice(self.child_numbers(node), FEW + 1)]
        return sorted(first) if len(first) <= FEW else self._sorted_codes(node)

    def release(self) -> None:
        """Give the storage back. No number can be read afterwards."""
        (self._numbers if self._slots is None else self._slots).release()

    def _slot_sizes(self, allowance: Callable[[int], int]) -> Iterator[int]:
        """No number is longer than `_widest`, so no more of an allowance is set aside for it."""
        forest, self._owned = self._forest, 0
        for node in range(forest.length):
            if forest.opens(node):
                extra = allowance(node)
                self._owned += _NODE_BITS + extra
                yield _NODE_BITS + min(extra, self._widest)

    def _field(self, node: int, close: int) -> tuple[int, int]:
        """Where the node's number starts, and W or the most that a number needs, whichever is less."""
        rank, size, slots = self._forest.preorder_rank(node), (close - node + 1) >> 1, self._slots
        if slots is None:
            return _NODE_BITS * rank, min(_NODE_BITS * size, self._widest)
        start, width = slots.span(rank)
        if _NODE_BITS * size >= self._widest:
            return start, self._widest
        if size > 1:
            width = sum(slots.span(rank + size - 1)) - start
        return start, min(width, self._widest)

    def _sorted_codes(self, node: int) -> Iterator[int]:
        length = sum(2 * number.bit_length() - 1 for number in self.child_numbers(node))
        vector, end = BitArray(self._space, "children's numbers", length), 0
        try:
            for number in self.child_numbers(node):
                width = 2 * number.bit_length() - 1
                vector.write(end, width, number)
                end += width
            number = seen = 0
            # A code over a word long comes in pieces.
            for piece, width in sorted_fields(self._space, Codes("elias", vector)):
                number, seen = (number << width) | piece, seen + width
                if seen == 2 * number.bit_length() - 1:
                    yield number
                    number = seen = 0
        finally:
            vector.release()

    def _classify(self, height: int, level: ChoiceDict, describe: Describe, descriptions: BitArray) -> None:
        findclose, zeros = self._forest.findclose, (height + 1).bit_length() - 1
        # The gamma code of height + 1, turned so that it can be read from the right.
        tag, tag_bits = (2 * (height + 1 - (1 << zeros)) + 1) << zeros, 2 * zeros + 1
        enough, end = (len(level) - 1).bit_length() + tag_bits, 0
        for node in level:
            width = self._field(node, findclose(node))[1]
            length = _write_codes(descriptions, end, describe(node, self))
            if width < enough and length > 2 * width - 6:
                raise ValueError(f"the description of node {node} is longer than its allowance permits")
            end = _make_one_code(descriptions, end, length, max(length + 2, 2 * min(width, enough) - 4))
        for node, rank in zip(level, _ranks(self._space, descriptions, end, len(level)), strict=True):
            start, width = self._field(node, findclose(node))
            if (rank << tag_bits) >> width:
                raise ValueError(f"the allowances below node {node} are too small for its rank, {rank}")
            self._numbers.write(start, width, (rank << tag_bits) | tag)


def by_color(space: Workspace, forest: Parens, color_of: Callable[[int], int] | None) -> Classification:
    """Classify by isomorphism. A node's allowance is the `code_bits` of its colour, if there are colours."""
    if color_of is None:
        return Classification(space, forest, lambda node, classes: classes.sorted_numbers(node))

    def describe(node: int, classes: Classification) -> Iterator[int]:
        yield color_of(node)
        yield from classes.sorted_numbers(node)

    return Classification(space, forest, describe, lambda node: code_bits(color_of(node)))


def _write_codes(bits: BitArray, start: int, numbers: Iterable[int]) -> int:
    """Write the `zero` codes from `start` on, and give their length."""
    end = start
    for number in numbers:
        code, width = code_field(number, 1)
        _require_room(bits, end + width)
        bits.write(end, width, code)
        end += width
    return end - start


def _make_one_code(bits: BitArray, start: int, length: int, size: int) -> int:
    """Turn `length` bits into the `elias` code of `size` digits: a 1, zeros, a 1 and them. Give its end."""
    end = start + 2 * size - 1
    _require_room(bits, end)
    if size <= 128:
        bits.write(start, end - start, (1 << (size - 1)) | (1 << length) | bits.read(start, length))
        return end
    # The bits move right by more than their length, so they never land on themselves.
    for offset in range(0, length, 64):
        width = min(64, length - offset)
        bits.write(end - length + offset, width, bits.read(start + offset, width))
    for position in range(start, end - length, 64):
        bits.write(position, min(64, end - length - position), 0)
    bits[end - size] = bits[end - length - 1] = 1
    return end


def _require_room(bits: BitArray, end: int) -> None:
    if end > bits.length:
        raise ValueError("the descriptions are longer than their allowances permit")


def _ranks(space: Workspace, bits: BitArray, end: int, count: int) -> Iterator[int]:
    """The dense ranks of the `count` codes that stand before `end`."""
    codes = Codes("elias", bits, 0, end)
    if count <= FEW and end <= 256 * FEW:
        numbers = [bits.read(position + size - 1, size) for position, size, _ in codes]
        yield from map(sorted(set(numbers)).index, numbers)
        return
    ranks = DenseRank(space, codes)
    try:
        for position, _, _ in codes:
            yield ranks.rank_at(position)
    finally:
        ranks.release()
