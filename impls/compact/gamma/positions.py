"""Where a number over N stands among the codes, in two probes and 1.5N + O(log N) bits for gamma codes.

Source: cuckoo hashing, from Pagh and Rodler. The paper's queries are given this position, and ours are not.
Time: expected O(k + N/64) to build; two probes a query, each of which reads one number.
Space: `position_table_bits`, which is 3N + O(log N) for delta and omega.

Each distinct number has one slot in each half of the table, and one of the two holds its position plus 1.
"""

from itertools import count

from bitwitness.impls.compact.gamma.codes import Codes
from bitwitness.impls.compact.gamma.headers import HEADED
from bitwitness.impls.compact.gamma.parameters import position_width
from bitwitness.impls.compact.support.storage import PackedArray
from bitwitness.model.errors import InputError, brief
from bitwitness.model.workspace import Workspace

_WORD = (1 << 64) - 1
_ODD_MULTIPLIER = 0x9E3779B97F4A7C15
_SPARE_SLOTS = 2
# A number of over a word is read as a Python integer, through this many copies of it.
_COPIES = 3


def position_table_bits(length: int, code: str) -> int:
    """A number's slots, or its copies, take at most 1.5 times the bits of its gamma code."""
    shared = _COPIES * length if code in HEADED else (_COPIES * (length + 1)) // 2
    return shared + 2 * (_SPARE_SLOTS + 2) * position_width(length) + 63


def _mixed(word: int) -> int:
    for _ in range(2):
        word = ((word ^ (word >> 29)) * _ODD_MULTIPLIER) & _WORD
    return word ^ (word >> 32)


class PositionTable:
    """
    >>> from bitwitness.model.bits import Bits
    >>> table = PositionTable(Workspace(), Codes("elias", Bits("1000011111000011110")))
    >>> table.position(30), table.position(31)
    (10, 1)
    """

    def __init__(self, space: Workspace, codes: Codes) -> None:
        self._space, self._codes = space, codes
        numbers = longest = 0
        for _, size, value in codes:
            numbers += value > codes.length
            longest = max(longest, size)
        space.charge("a long number", _COPIES * longest if longest > 64 else 0, self)
        self._half = numbers + numbers // 4 + _SPARE_SLOTS
        self._most_moves = 8 * self._half.bit_length()
        for attempt in count(1):
            # Each attempt has a modulus of its own, so no two numbers collide in all of them.
            self._modulus = _mixed(attempt) | (1 << 63) | 1
            self._slots = PackedArray(
                space, "positions by value", 2 * self._half, position_width(codes.length)
            )
            if all(self._add(position) for position, _, value in codes if value > codes.length):
                break
            self._slots.release()

    def position(self, number: int) -> int:
        found = self._find(number)
        if found is None:
            raise InputError(f"{brief(number)} is not one of the numbers")
        return found

    def release(self) -> None:
        self._slots.release()
        self._space.release(self)

    def _slot(self, number: int, side: int) -> int:
        return side * self._half + _mixed((number % self._modulus) ^ (side * self._modulus)) % self._half

    def _find(self, number: int) -> int | None:
        for side in (0, 1):
            if held := self._slots[self._slot(number, side)]:
                position = self._codes.start + held - 1
                if self._codes.holds(position, number):
                    return position
        return None

    def _add(self, position: int) -> bool:
        """False if the numbers that it pushes out go round in circles."""
        if self._find(self._codes.number_at(position)) is not None:
            return True
        homeless = position - self._codes.start + 1
        for move in range(self._most_moves):
            slot = self._slot(self._codes.number_at(self._codes.start + homeless - 1), move % 2)
            homeless, self._slots[slot] = self._slots[slot], homeless
            if not homeless:
                return True
        return False
