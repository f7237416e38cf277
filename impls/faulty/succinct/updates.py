"""Choice dictionaries and digit arrays, each with one fault."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from bitwitness.impls.faulty.support.traces import Ops, Structure
from bitwitness.model.implementation import unknown_op

_WORD_BITS = 64
_WORD_MASK = (1 << _WORD_BITS) - 1


def _lowest_one(number: int) -> int:
    return (number & -number).bit_length() - 1


class _Bitmap(Structure):
    """Words of members, under a summary with a bit for each word that is not zero. It has no fault."""

    OPS = ("insert", "remove", "contains", "choice", "iterate")

    def __init__(self) -> None:
        self.words: defaultdict[int, int] = defaultdict(int)
        self.summary = 0

    def insert(self, x: int) -> None:
        self.words[x >> 6] |= 1 << (x & 63)
        self.summary |= 1 << (x >> 6)

    def remove(self, x: int) -> None:
        self.words[x >> 6] &= ~(1 << (x & 63))
        if not self.words[x >> 6]:
            self.summary &= ~(1 << (x >> 6))

    def contains(self, x: int) -> bool:
        return bool((self.words[x >> 6] >> (x & 63)) & 1)

    def choice(self) -> int | None:
        word = _lowest_one(self.summary)
        return _WORD_BITS * word + _lowest_one(self.words[word]) if self.summary else None

    def iterate(self) -> list[int]:
        return [x for x in ((at << 6) | bit for at in self.words for bit in range(64)) if self.contains(x)]


class _StaleSummary(_Bitmap):
    def remove(self, x: int) -> None:
        before = self.summary
        super().remove(x)
        if x & 63 == 63:
            self.summary = before


class _OneSummaryWord(_Bitmap):
    def insert(self, x: int) -> None:
        super().insert(x)
        self.summary &= _WORD_MASK


class _CountedRemovals(_Bitmap):
    count = 0

    def insert(self, x: int) -> None:
        self.count += not self.contains(x)
        super().insert(x)

    def remove(self, x: int) -> None:
        self.count -= self.count > 0
        super().remove(x)

    def iterate(self) -> list[int]:
        return super().iterate()[: self.count]


def stale_summary(size: int, ops: Ops) -> Iterator[Any]:
    """Leaves a word's summary bit set when the last member to leave it is its sign bit."""
    return _StaleSummary().replay(ops)


def one_summary_word(size: int, ops: Ops) -> Iterator[Any]:
    """Has a single summary word, which covers 4,096 elements."""
    return _OneSummaryWord().replay(ops)


def counted_removals(size: int, ops: Ops) -> Iterator[Any]:
    """Lowers its count of members even for an absent one, and lists only that many."""
    return _CountedRemovals().replay(ops)


def straddling_digit(size: int, base: int, ops: Ops) -> Iterator[int | None]:
    """Packs digits end to end, but clears only the first word of a digit before writing it."""
    width = (base - 1).bit_length()
    digits: defaultdict[int, int] = defaultdict(int)
    for op in ops:
        match op:
            case ["set", index, digit]:
                in_first_word = _WORD_BITS - index * width % _WORD_BITS
                digits[index] = ((digits[index] >> in_first_word) << in_first_word) | digit
                yield None
            case ["get", index]:
                yield digits[index]
            case _:
                raise unknown_op(op)


def overfull_word(size: int, base: int, ops: Ops) -> Iterator[int | None]:
    """Takes ⌊log2 base⌋ bits as a digit's share of a word, so large digits overflow it."""
    per_word = max(1, _WORD_BITS // (base.bit_length() - 1))
    words: defaultdict[int, int] = defaultdict(int)
    for op in ops:
        match op:
            case ["set", index, digit]:
                word, place = divmod(index, per_word)
                old = words[word] // base**place % base
                words[word] = (words[word] + (digit - old) * base**place) & _WORD_MASK
                yield None
            case ["get", index]:
                word, place = divmod(index, per_word)
                yield words[word] // base**place % base
            case _:
                raise unknown_op(op)


def double_digits(size: int, base: int, ops: Ops) -> Iterator[int | None]:
    """Passes digits through floating point."""
    digits: defaultdict[int, float] = defaultdict(float)
    for op in ops:
        match op:
            case ["set", index, digit]:
                digits[index] = float(digit)
                yield None
            case ["get", index]:
                yield int(digits[index])
            case _:
                raise unknown_op(op)
