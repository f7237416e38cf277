"""Numbers for the subtrees of a forest, equal just where they are alike, in O(n + E) time and bits.

Source: Lemmas 16 and 17 and Theorem 20 of Kammer, Meintrup and Sajenko.
Time: O(n + E) for n nodes whose allowances add up to E, besides that of the callbacks. A height costs O(1)
    for each of its nodes, for each of their children, and for each τ bits of their descriptions.
Space: `classification_bits(n, E)`, which is 43n + 13E + o(n + E). With no allowances, 27n + o(n).

Interface. A node is the position of its opening parenthesis in `forest`, a `Parens`.

    classes = Classification(space, forest, describe, allowance)
    classes.number(root) == classes.number(other_root)
    classes.release()

`canonical_form` takes the same arguments, and yields a text. `color_callbacks` gives those for isomorphism.

`describe(node, classes)` is called once for each node, height by height, and yields natural numbers. It may
ask for `classes.number(child)`, which is positive, and for `classes.sorted_numbers(node)`. Two nodes get
the same number just if they have the same height and description. A node's number overwrites those below
it, so only the roots' remain. What `describe` takes from the workspace is its own to count.

`allowance(node)` is the node's extra bits; it is called three times for each node. Without it, a leaf
has nothing to describe and is not asked. The caller sees to three things. If a breach of the first two leaves
something too little room, `ValueError` is raised.

1. A description holds each child's number at most once, and the `code_bits` of its other numbers add up to
   at most the allowance.
2. The allowance is enough to write down, in a prefix code, all that the description depends on besides the
   children's numbers in some order. The sum of `code_bits(x) + 2` over the other numbers x, plus one for
   each child and one more, always is.
3. Nodes that are to get the same number have the same allowance and equally large subtrees.

Layout. Each node owns 2 bits, or 3 and its allowance, in preorder, so a subtree owns one stretch, of W bits.
Its number, at the start of that, is its dense rank within its height h and then 2⌊log2(h + 1)⌋ + 1 bits that
give h. Each height measures its descriptions, of under 4W bits each, and takes room for just those. All sorts
and rankings share one `RadixSorter`, whose τ is the bit length of all that is owned.

Departures: the paper does not show that a rank fits its subtree's space. A vector of L bits has a rank below
2^L, but that rank's code has 2L bits, so this bound doubles with each height. Here small subtrees rank first:
a description has at most 2W - 4 digits, and is padded beyond those of narrower subtrees whose W may not hold
every rank. At most 2^(W - h - 2) classes of height h own W bits or fewer, and so the number fits. With no
allowances the classes are at most the ordered trees, and counting those shows that it is shorter than W.
A colour is part of its node's description, not of its number. Up to `FEW` children are sorted by comparing
their numbers. A number of a description, such as a colour, is one Python integer while it is written, outside
the workspace.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, repeat

from bitwitness.impls.compact.gamma.codes import Codes
from bitwitness.impls.compact.gamma.parameters import chosen_tau
from bitwitness.impls.compact.gamma.radix import RadixSorter, sorter_bits
from bitwitness.impls.compact.gamma.sort import sorted_fields
from bitwitness.impls.compact.isomorphism.descriptions import FEW, Descriptions, ranking_bits
from bitwitness.impls.compact.isomorphism.levels import Levels, levels_bits
from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict
from bitwitness.impls.compact.succinct.parens import Parens
from bitwitness.impls.compact.support.length_bounds import allocation_bits
from bitwitness.impls.compact.support.static_allocation import StaticAllocation
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.workspace import Workspace

_PLAIN_NODE_BITS = 2
_NODE_BITS = 3

Describe = Callable[[int, "Classification"], Iterable[int]]
Allowance = Callable[[int], int]


def code_bits(number: int) -> int:
    """The length of the number's `zero` code."""
    return 2 * number.bit_length() or 1


def classification_bits(nodes: int, allowances: int | None = None) -> int:
    """The most that a `Classification` takes for up to so many nodes and so many bits of allowances in all.

    None stands for no `allowance` callback. The forest and its index are not included.
    """
    owned = _PLAIN_NODE_BITS * nodes if allowances is None else _NODE_BITS * nodes + allowances
    slots = padded(owned) if allowances is None else allocation_bits(nodes, owned)
    tau = chosen_tau(owned, None)
    sorting = padded(2 * owned) + ranking_bits(2 * owned, tau)
    round_ = padded(4 * owned) + max(sorting, ranking_bits(4 * owned, tau))
    return slots + levels_bits(nodes) + sorter_bits(owned, None) + round_


class Classification:
    """The classification numbers of a forest. The module's docstring says what the callbacks must do.

    With `stepwise`, they are there only once `rounds` has been run through.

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
        allowance: Allowance | None = None,
        *,
        stepwise: bool = False,
    ) -> None:
        self._space, self._forest, self._describe, self._allowance = space, forest, describe, allowance
        self._widest = 3 * forest.nodes.bit_length()
        self._slots = None
        self._owned = _PLAIN_NODE_BITS * forest.nodes
        if allowance is None:
            self._numbers = BitArray(space, "class numbers", self._owned)
        else:
            self._slots = StaticAllocation(space, "class numbers", lambda: self._slot_sizes(allowance))
            self._numbers = self._slots.data
        self._close = forest.findclose
        for _ in () if stepwise else self.rounds():
            pass

    def rounds(self) -> Iterator[tuple[int, Descriptions]]:
        """Classify, and yield for each height its count of nodes and their descriptions."""
        levels, self._sorter = Levels(self._space, self._forest), RadixSorter(self._space, self._owned, None)
        self._close = levels.close_of_done
        for height, level in enumerate(levels):
            yield from self._classify(height, level, levels.close_of_current)
        self._close = self._forest.findclose
        self._sorter.release()
        del self._sorter

    def number(self, node: int) -> int:
        """The number of a node that has been classified, and whose parent has not."""
        return self._numbers.read(*self._field(node, self._close(node)))

    def child_numbers(self, node: int) -> Iterator[int]:
        """The numbers of the children, from left to right."""
        child = node + 1
        while self._forest.opens(child):
            close = self._close(child)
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

    def _slot_sizes(self, allowance: Allowance) -> Iterator[int]:
        """No number is longer than `_widest`, so no more of an allowance is set aside for it."""
        forest, self._owned = self._forest, 0
        for node in range(forest.length):
            if forest.opens(node):
                extra = allowance(node)
                self._owned += _NODE_BITS + extra
                yield _NODE_BITS + min(extra, self._widest)

    def _field(self, node: int, close: int) -> tuple[int, int]:
        """Where the node's number starts, and W or the most that a number needs, whichever is less."""
        if (slots := self._slots) is None:
            # A node's two bits lie under its two parentheses.
            return node, min(close + 1 - node, self._widest)
        rank, size = self._forest.preorder_rank(node), (close - node + 1) >> 1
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
            for piece, width in sorted_fields(self._space, Codes("elias", vector), shared=self._sorter):
                number, seen = (number << width) | piece, seen + width
                if seen == 2 * number.bit_length() - 1:
                    yield number
                    number = seen = 0
        finally:
            vector.release()

    def _descriptions(self, level: ChoiceDict, close_of: Callable[[int], int], enough: int) -> Descriptions:
        """Describe one height. All stretches of `enough` bits or more count as equally wide."""
        allowance, widths = self._allowance, 0
        for node in level:
            widths |= 1 << min(self._field(node, close_of(node))[1], enough)

        def digit_limits(node: int) -> tuple[int, int | None]:
            """More than any narrower node has, and the most that this one may have."""
            width = min(self._field(node, close_of(node))[1], enough)
            narrower = (widths & ((1 << width) - 1)).bit_length() - 1
            return 2 * narrower - 3, 2 * width - 4 if width < enough else None

        room = 0
        for node in level:
            least, most = digit_limits(node)
            digits = sum(map(code_bits, self.child_numbers(node))) + (allowance(node) if allowance else 0) + 2
            room += 2 * max(least, min(digits, most or digits)) - 1
        descriptions = Descriptions(self._space, self._sorter, room)
        for node in level:
            least, most = digit_limits(node)
            digits = descriptions.append(self._describe(node, self), least)
            if most is not None and digits > most:
                raise ValueError(f"the description of node {node} is longer than its allowance permits")
        return descriptions

    def _classify(
        self, height: int, level: ChoiceDict, close_of: Callable[[int], int]
    ) -> Iterator[tuple[int, Descriptions]]:
        zeros = (height + 1).bit_length() - 1
        # The gamma code of height + 1, turned so that it can be read from the right.
        tag, tag_bits = (2 * (height + 1 - (1 << zeros)) + 1) << zeros, 2 * zeros + 1
        if height or self._allowance:
            # A stretch this wide holds any rank, with a bit to spare.
            enough = (len(level) - 1).bit_length() + tag_bits + 1
            descriptions = self._descriptions(level, close_of, enough)
            ranks = descriptions.ranks()
        else:
            descriptions, ranks = Descriptions(self._space, self._sorter, 0), repeat(0, len(level))
        yield len(level), descriptions
        for node, rank in zip(level, ranks, strict=True):
            start, width = self._field(node, close_of(node))
            if (rank << tag_bits) >> width:
                raise ValueError(f"the allowances below node {node} are too small for its rank, {rank}")
            self._numbers.write(start, width, (rank << tag_bits) | tag)
        descriptions.release()


def canonical_form(
    space: Workspace, forest: Parens, describe: Describe, allowance: Allowance | None = None
) -> Iterator[str]:
    """A text, piece by piece, from which the roots' descriptions can be unfolded, and which no order affects.

    For each height it has the count of nodes, and their descriptions in the order of their ranks.

    >>> from bitwitness.model.bits import Bits
    >>> space = Workspace()
    >>> "".join(canonical_form(space, Parens(space, "tree", Bits("11011000")), *color_callbacks(None)))
    '2;1 7:f;1 15:fa;'
    """
    classes = Classification(space, forest, describe, allowance, stepwise=True)
    for count, descriptions in classes.rounds():
        yield str(count)
        for value, width in descriptions.sorted_fields():
            yield f" {width}:{value:x}"
        yield ";"
    classes.release()


def color_callbacks(color_of: Callable[[int], int] | None) -> tuple[Describe, Allowance | None]:
    """Classify by isomorphism. A node's allowance is the `code_bits` of its colour, if there are colours."""
    if color_of is None:
        return lambda node, classes: classes.sorted_numbers(node), None

    def describe(node: int, classes: Classification) -> Iterator[int]:
        yield color_of(node)
        yield from classes.sorted_numbers(node)

    return describe, lambda node: code_bits(color_of(node))
