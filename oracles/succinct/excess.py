"""The excess of a string of parentheses: at each position, how many pairs are open before it."""

from array import array
from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import add

from bitwitness.model.bits import Bits

# For each byte, the excess before each of its bits and after the last, counted from its start.
_WITHIN = [
    list(accumulate((1 if bit == "1" else -1 for bit in f"{byte:08b}"), initial=0)) for byte in range(256)
]
_CHANGE = array("b", (steps[8] for steps in _WITHIN)).tobytes()
_LEAST = array("b", (min(steps[:8]) for steps in _WITHIN)).tobytes()


class Excess:
    """It reads the string by bytes, so that 2^25 bits take about a second."""

    def __init__(self, bits: Bits) -> None:
        # One more byte gives the end of the string a position.
        self._bytes = bits.to_bytes() + b"\0"
        self._before = array("q", accumulate(array("b", self._bytes.translate(_CHANGE)), initial=0))
        least: Sequence[int] = array("q", map(add, self._before, array("b", self._bytes.translate(_LEAST))))
        # Level k gives the least excess in each group of 8^k positions.
        self._levels: list[Callable[[int], int]] = [self.at, least.__getitem__]
        while len(least) > 1:
            least = [min(least[start : start + 8]) for start in range(0, len(least), 8)]
            self._levels.append(least.__getitem__)

    def at(self, position: int) -> int:
        return self._before[position >> 3] + _WITHIN[self._bytes[position >> 3]][position & 7]

    def nearest(self, position: int, step: int, most: int) -> int:
        """The nearest position with an excess of at most `most`, in the direction `step`. One must exist."""
        entry = 0 if step > 0 else 7
        level, group = 0, position + step
        while self._levels[level](group) > most:
            group += step
            if group % 8 == entry:
                level, group = level + 1, group // 8
        for least in reversed(self._levels[:level]):
            group = 8 * group + entry
            while least(group) > most:
                group += step
        return group
