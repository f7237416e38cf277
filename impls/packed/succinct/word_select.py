"""The last step of every select: finding a bit in a few words, first bit most significant."""

from bitwitness.impls.packed.support.batches import ABSENT
from bitwitness.impls.packed.support.words import WordArray, kernel, popcount, unsigned


@kernel
def select_in_word(word: int, skipped: int) -> int:
    """The offset from the top of the one that has `skipped` ones above it."""
    offset = 0
    for half in (32, 16, 8, 4, 2, 1):
        ones = popcount((word << offset) >> (64 - half))
        beyond = -int(ones <= skipped)
        offset += half & beyond
        skipped -= ones & beyond
    return offset


@kernel
def select_in_block(words: WordArray, first: int, count: int, flip: int, skipped: int) -> int:
    """The position of the one after `skipped` others, in `count` words from `first`, each xored with `flip`.

    It is absent only if the caller has changed the words.
    """
    position = ABSENT
    for index in range(first, min(first + count, len(words))):
        word = words[unsigned(index)] ^ flip
        if skipped < popcount(word):
            position = 64 * index + select_in_word(word, skipped)
            break
        skipped -= popcount(word)
    _ = words
    return position
