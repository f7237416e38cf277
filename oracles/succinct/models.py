"""Plain models of the four small structures."""

from bisect import bisect_left

from bitwitness.model.bits import Bits
from bitwitness.model.problems import succinct
from bitwitness.oracles.support.traces import AnyOf, InAnyOrder, trace_oracle


class _RankSelect:
    def __init__(self, bits: Bits) -> None:
        self._positions = [position for position, bit in enumerate(str(bits)) if bit == "1"]

    def rank(self, count: int) -> int:
        return bisect_left(self._positions, count)

    def select(self, k: int) -> int | None:
        return self._positions[k - 1] if k <= len(self._positions) else None


class _Parens:
    """At each depth, openings and closings alternate, so a pair is two neighbours in that depth's list."""

    def __init__(self, bits: Bits) -> None:
        self._depth: list[int] = []
        self._at_depth: dict[int, list[int]] = {}
        excess = 0
        for position, bit in enumerate(str(bits)):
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
    {"rank": "the number of ones among the first j bits", "select": "the position of the k-th one, or null"},
)
PARENS = trace_oracle(
    succinct.PARENS,
    _Parens,
    {
        "findclose": "the position that closes this one",
        "findopen": "the position that this one closes",
        "enclose": "the opening of the nearest pair around this one, or null",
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
