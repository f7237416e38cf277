from itertools import pairwise

import pytest

from bitwitness.impls.compact.dictionaries.blocks import count_of
from bitwitness.impls.compact.dictionaries.groups import words_for


@pytest.fixture
def check_layout():
    """Both block invariants in every group of an array, and its pool's accounts."""

    def check(array):
        groups, pool, live = array.groups, array.groups.pool, 0
        for group in range(-(-array.size // groups.word)):
            if address := groups.record_address(group):
                leaders, *addresses = pool.read(address)
                blocks = [groups.block(each) for each in addresses]
                offsets = [offset for offset in range(groups.word) if (leaders >> offset) & 1]
                counts = [after - before for before, after in pairwise([*offsets, groups.word])]
                sizes = [pool.size(each) for each in addresses]
                assert (offsets[0], counts) == (0, list(map(count_of, blocks)))
                assert sizes == list(map(words_for, blocks))
                most = array.block_words
                assert all(size <= most or count == 1 for size, count in zip(sizes, counts, strict=True))
                assert all(left + right > most for left, right in pairwise(sizes))
                live += 2 + sum(2 + size for size in sizes)
        assert live == pool.live
        pages = [len(page) for number, page in sorted(groups.pages.table.items()) if number > 0]
        assert sum(pages[1:-1]) <= pool.live + pool.freed <= sum(pages)

    return check


@pytest.fixture
def random_string():
    def draw(rng, longest):
        length = rng.choice((0, longest, rng.randint(0, longest), rng.randint(0, min(longest, 6))))
        return (1 << length) | rng.getrandbits(length)

    return draw
