"""Counts and positions in a long string of bits, with no Python step for each bit."""

from bisect import bisect_right
from itertools import accumulate

_BLOCK = 1_024
_FLIP = str.maketrans("01", "10")


def flipped(text: str) -> str:
    return text.translate(_FLIP)


class Counts:
    """Of one kind of bit."""

    def __init__(self, text: str, bit: str) -> None:
        self._text, self._bit = text, bit
        in_blocks = (text.count(bit, start, start + _BLOCK) for start in range(0, len(text), _BLOCK))
        self._before = list(accumulate(in_blocks, initial=0))
        self.total = self._before[-1]

    def before(self, position: int) -> int:
        block = min(position, len(self._text)) // _BLOCK
        return self._before[block] + self._text.count(self._bit, block * _BLOCK, position)

    def position(self, index: int) -> int:
        """Where the one with this index stands, counting from 0."""
        block = bisect_right(self._before, index) - 1
        start = block * _BLOCK
        earlier_hidden = self._text[start : start + _BLOCK].replace(
            self._bit, " ", index - self._before[block]
        )
        return start + earlier_hidden.index(self._bit)


def longest_run(text: str, bit: str) -> range:
    """The first of the longest. Each search goes on from the last run, for one that is longer."""
    run = range(0)
    while (start := text.find(bit * (len(run) + 1), run.stop)) >= 0:
        stop = text.find(flipped(bit), start)
        run = range(start, len(text) if stop < 0 else stop)
    return run
