from itertools import pairwise

import pytest

from bitwitness.impls.compact.dictionaries.blocks import MAIN
from bitwitness.impls.compact.dictionaries.groups import HEADER_WORDS
from bitwitness.impls.compact.dictionaries.pool import resting_words


def _walk(arrays, base, regions):
    """Check one array and those it links to, reading the layout directly."""
    words, word = arrays.pool.words, arrays.word
    size, sizes, position = words[base], [], 0
    groups = -(-size // word)
    regions.append((base, HEADER_WORDS + 2 * groups))
    for group in range(groups):
        entry = base + HEADER_WORDS + 2 * group
        leaders, descriptor = words[entry], words[entry + 1]
        data, capacity, width = descriptor >> 10, (descriptor >> 2) & 255, 1 << (descriptor & 3)
        index_words, count = -(-word * width // 64), leaders.bit_count()
        assert count <= capacity <= 1.25 * count + 1
        regions.append((data - index_words, index_words + 2 * capacity))
        index = sum(words[data - 1 - k] << (64 * k) for k in range(index_words))
        offsets = [offset for offset in range(word) if (leaders >> offset) & 1]
        places = [(index >> (offset * width)) & ((1 << width) - 1) for offset in offsets]
        assert sorted(places) == list(range(count))
        for offset, place in zip(offsets, places, strict=True):
            assert group * word + offset == position
            bits, marks = words[data + 2 * place], words[data + 2 * place + 1]
            position += marks.bit_count() or 1
            sizes.append(marks.bit_length() or word)
            if marks:
                assert bits & marks == marks
                assert bits.bit_length() == marks.bit_length()
            elif bits & 0xFFFF:
                regions.append((bits >> 16, bits & 0xFFFF))
            else:
                assert base == MAIN
                _walk(arrays, bits >> 16, regions)
    assert position == size
    assert all(bits <= word for bits in sizes), "invariant 1"
    assert all(left + right > word for left, right in pairwise(sizes)), "invariant 2"


@pytest.fixture
def check_layout():
    """Both block invariants in every array of a pool, and the pool's accounts."""

    def check(arrays):
        regions = []
        _walk(arrays, MAIN, regions)
        regions.sort()
        assert all(start + count <= after for (start, count), (after, _) in pairwise(regions))
        assert sum(count for _, count in regions) == arrays.pool.live
        assert len(arrays.pool.words) <= resting_words(arrays.pool.live)
        assert not arrays.spare

    return check


@pytest.fixture
def random_string():
    def draw(rng, longest):
        length = rng.choice((0, longest, rng.randint(0, longest), rng.randint(0, min(longest, 6))))
        return (1 << length) | rng.getrandbits(length)

    return draw
