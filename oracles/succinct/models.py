"""Plain models of the four small structures."""

from bisect import bisect_left
from functools import cached_property

from bitwitness.model.bits import Bits
from bitwitness.model.problems import succinct
from bitwitness.oracles.support.traces import AnyOf, InAnyOrder, trace_oracle


def _positions(text: str, wanted: str) -> list[int]:
    return [position for position, bit in enumerate(text) if bit == wanted]


class _RankSelect:
    def __init__(self, bits: Bits) -> None:
        self._text = str(bits)
        self._ones = _positions(self._text, "1")

    @cached_property
    def _zeros(self) -> list[int]:
        return _positions(self._text, "0")

    def get(self, position: int) -> int:
        return int(self._text[position])

    def rank(self, count: int) -> int:
        return bisect_left(self._ones, count)

    def rank0(self, count: int) -> int:
        return count - bisect_left(self._ones, count)

    def select(self, k: int) -> int | None:
        return self._ones[k - 1] if k <= len(self._ones) else None

    def select0(self, k: int) -> int | None:
        return self._zeros[k - 1] if k <= len(self._zeros) else None


class _Parens:
    """At each depth, openings and closings alternate, so a pair is two neighbours in that depth's list."""

    def __init__(self, bits: Bits) -> None:
        self._text = str(bits)
        self._depth: list[int] = []
        self._at_depth: dict[int, list[int]] = {}
        excess = 0
        for position, bit in enumerate(self._text):
            excess -= bit == "0"
            self._depth.append(excess)
            self._at_depth.setdefault(excess, []).append(position)
            excess += bit == "1"

    def _neighbour(self, position: int, depth: int, step: int) -> int:
        row = self._at_depth[depth]
        return row[bisect_left(row, position) + step]

    def findclose(self, position: int) -> int:
        return self._neighbour(position, self._depth[position], 1)

    def findopen(self, position: int) -> int:
        return self._neighbour(position, self._depth[position], -1)

    def enclose(self, position: int) -> int | None:
        depth = self._depth[position]
        return self._neighbour(position, depth - 1, -1) if depth else None

    @cached_property
    def _openings(self) -> list[int]:
        return _positions(self._text, "1")

    def _node_opened_at(self, position: int | None) -> int | None:
        if position is None or self._text[position : position + 1] != "1":
            return None
        return bisect_left(self._openings, position)

    def parent(self, node: int) -> int | None:
        return self._node_opened_at(self.enclose(self._openings[node]))

    def first_child(self, node: int) -> int | None:
        return self._node_opened_at(self._openings[node] + 1)

    def next_sibling(self, node: int) -> int | None:
        return self._node_opened_at(self.findclose(self._openings[node]) + 1)

    def prev_sibling(self, node: int) -> int | None:
        before = self._openings[node] - 1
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


class _DigitArray:
    def __init__(self, size: int, base: int) -> None:
        self._written: dict[int, int] = {}

    def set(self, index: int, digit: int) -> None:
        self._written[index] = digit

    def get(self, index: int) -> int:
        return self._written.get(index, 0)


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
BASE_ARRAY = trace_oracle(succinct.BASE_ARRAY, _DigitArray, {"get": "the digit last set there, or 0"})
