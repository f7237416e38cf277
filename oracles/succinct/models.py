"""Plain models of the four small structures."""

from bisect import bisect_left
from functools import cached_property
from itertools import accumulate

from bitwitness.model.bits import Bits
from bitwitness.model.problems import succinct
from bitwitness.oracles.succinct.excess import Excess
from bitwitness.oracles.support.last_writes import last_write_oracle
from bitwitness.oracles.support.traces import AnyOf, InAnyOrder, trace_oracle


class _Occurrences:
    """Of one bit in a text. String methods do the counting, so a long text costs little time or memory."""

    def __init__(self, text: str, bit: str) -> None:
        self._text, self._bit = text, bit
        self._width = width = 256 if len(text) < 1 << 20 else 2_048
        in_blocks = (text.count(bit, start, start + width) for start in range(0, len(text), width))
        self._before = list(accumulate(in_blocks, initial=0))

    def rank(self, count: int) -> int:
        block = count // self._width
        return self._before[block] + self._text.count(self._bit, block * self._width, count)

    def select(self, k: int) -> int | None:
        if k > self._before[-1]:
            return None
        block = bisect_left(self._before, k) - 1
        start, earlier = block * self._width, k - 1 - self._before[block]
        earlier_hidden = self._text[start : start + self._width].replace(self._bit, " ", earlier)
        return start + earlier_hidden.index(self._bit)


class _RankSelect:
    def __init__(self, bits: Bits) -> None:
        self._text = str(bits)
        self._ones = _Occurrences(self._text, "1")

    @cached_property
    def _zeros(self) -> _Occurrences:
        return _Occurrences(self._text, "0")

    def get(self, position: int) -> int:
        return int(self._text[position])

    def rank(self, count: int) -> int:
        return self._ones.rank(count)

    def rank0(self, count: int) -> int:
        return count - self._ones.rank(count)

    def select(self, k: int) -> int | None:
        return self._ones.select(k)

    def select0(self, k: int) -> int | None:
        return self._zeros.select(k)


class _Parens:
    """The excess is the same before a pair and after it, and greater everywhere inside it."""

    def __init__(self, bits: Bits) -> None:
        self._text = str(bits)
        self._excess = Excess(bits)

    def findclose(self, position: int) -> int:
        return self._excess.nearest(position, 1, self._excess.at(position)) - 1

    def findopen(self, position: int) -> int:
        return self._excess.nearest(position, -1, self._excess.at(position + 1))

    def enclose(self, position: int) -> int | None:
        depth = self._excess.at(position)
        return self._excess.nearest(position, -1, depth - 1) if depth else None

    @cached_property
    def _openings(self) -> _Occurrences:
        return _Occurrences(self._text, "1")

    def _opening(self, node: int) -> int:
        position = self._openings.select(node + 1)
        if position is None:
            raise IndexError(f"there is no node {node}")
        return position

    def _node_opened_at(self, position: int | None) -> int | None:
        if position is None or self._text[position : position + 1] != "1":
            return None
        return self._openings.rank(position)

    def parent(self, node: int) -> int | None:
        return self._node_opened_at(self.enclose(self._opening(node)))

    def first_child(self, node: int) -> int | None:
        return self._node_opened_at(self._opening(node) + 1)

    def next_sibling(self, node: int) -> int | None:
        return self._node_opened_at(self.findclose(self._opening(node)) + 1)

    def prev_sibling(self, node: int) -> int | None:
        before = self._opening(node) - 1
        if before < 0 or self._text[before] == "1":
            return None
        return self._node_opened_at(self.findopen(before))


class _ChoiceDict:
    def __init__(self, size: int) -> None:
        self._members: set[int] = set()

    def insert(self, x: int) -> None:
        self._members.add(x)

    def remove(self, x: int) -> None:
        self._members.discard(x)

    def contains(self, x: int) -> bool:
        return x in self._members

    def choice(self) -> AnyOf:
        return AnyOf(self._members)

    def iterate(self) -> InAnyOrder:
        return InAnyOrder(self._members)


RANK_SELECT = trace_oracle(
    succinct.RANK_SELECT,
    _RankSelect,
    {
        "rank": "the number of ones among the first j bits",
        "select": "the position of the k-th one, or null",
        "get": "the bit at that position, as 0 or 1",
        "rank0": "the number of zeros among the first j bits",
        "select0": "the position of the k-th zero, or null",
    },
)
PARENS = trace_oracle(
    succinct.PARENS,
    _Parens,
    {
        "findclose": "the position that closes this one",
        "findopen": "the position that this one closes",
        "enclose": "the opening of the nearest pair around this one, or null",
        "parent": "the node's parent, or null at the top level",
        "first_child": "the node's first child, or null",
        "next_sibling": "the sibling just after the node, or null",
        "prev_sibling": "the sibling just before the node, or null",
    },
)
CHOICE_DICT = trace_oracle(
    succinct.CHOICE_DICT,
    _ChoiceDict,
    {
        "contains": "true exactly for a member",
        "choice": "any member, or null if there is none",
        "iterate": "each member once, in any order",
    },
    other_answers="For choice, any member is right, and for iterate, any order. Other results are exact.",
)
BASE_ARRAY = last_write_oracle(succinct.BASE_ARRAY, 0, "the digit last set there, or 0")
