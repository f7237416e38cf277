from array import array
from random import Random

import pytest

from bitwitness.impls.compact.dictionaries import blocks
from bitwitness.impls.compact.dictionaries.pages import PAGE_HEADER_BITS, UNCHARGED_PAGES, Pages
from bitwitness.impls.compact.dictionaries.pool import Pool
from bitwitness.impls.compact.dictionaries.vla import VariableArray
from bitwitness.model.workspace import Workspace


@pytest.mark.parametrize(
    ("word", "longest", "size"),
    [(2, 200, 9), (7, 90, 30), (8, 64, 20), (33, 100, 70), (64, 300, 129), (64, 20_000, 20)],
)
def test_invariants_after_each_op(word, longest, size, check_layout, random_string):
    rng, space = Random(word), Workspace()
    strings, model = VariableArray(space, "a", size, word=word), [1] * size
    for step in range(750):
        index = rng.randrange(size)
        string = 1 if step % 375 > 190 and rng.random() < 0.9 else random_string(rng, longest)
        strings[index] = model[index] = string
        check_layout(strings)
        assert [strings[index], strings[step % size]] == [string, model[step % size]]
        if step % 25 == 0:
            assert list(strings) == model
    events = strings.groups.events
    assert min(events["split"], events["merge"], events["resize"], events["compaction"]) >= 5
    for index in range(size):
        strings[index] = 1
    assert strings.groups.pool.live == 0
    strings.release()
    assert space.bits == 0


@pytest.mark.parametrize("length", [0, 63, 64, 127])
def test_a_full_block_of_equal_lengths_is_cut_and_merged_anywhere(length):
    def read(block):
        spans = (blocks.span(block, rank) for rank in range(blocks.count_of(block)))
        return [(1 << bits) | ((block >> start) & ((1 << bits) - 1)) for start, bits, _ in spans]

    rng, block = Random(length), blocks.empty_block(64)
    strings = [(1 << length) | rng.getrandbits(length) for _ in range(64)]
    for rank, string in enumerate(strings):
        block = blocks.replaced(block, rank, blocks.span(block, rank), string)
    for rank in range(1, 64):
        first, rest = blocks.cut(block, rank)
        assert (read(first), read(rest), blocks.merged(first, rest)) == (
            strings[:rank],
            strings[rank:],
            block,
        )


def test_the_pool_stays_dense_when_only_its_newest_regions_are_ever_freed():
    """The worst case, since the scan has to pass everything live to reach what is freed."""
    pool, words = Pool(Pages(Workspace(), "regions"), 16), array("Q", range(7))
    addresses = {owner: pool.add(owner, words) for owner in range(1, 301)}
    most = 0
    for owner in (299, 300) * 250:
        pool.free(addresses[owner])
        addresses[owner] = pool.add(owner, words)
        addresses.update(pool.compact())
        most = max(most, pool.freed / pool.live)
    assert 1 / 8 < most <= 1 / 5
    assert all(pool.read(address) == words for address in addresses.values())


def test_a_large_page_is_given_back_when_the_pool_empties_without_allocating():
    space = Workspace()
    pool = Pool(Pages(space, "regions"), 16)
    addresses = {owner: pool.add(owner, array("Q", range(99))) for owner in range(1, 301)}
    for owner in range(1, 301):
        pool.free(addresses.pop(owner))
        addresses.update(pool.compact())
    assert space.bits <= 64 * 100


def test_many_pages_are_charged_for_their_headers():
    space = Workspace()
    pages = Pages(space, "pages")
    for number in range(UNCHARGED_PAGES + 3):
        pages.add(number, 1)
    pages.drop(0)
    assert space.bits == 64 * (UNCHARGED_PAGES + 2) + 2 * PAGE_HEADER_BITS
    pages.release()
    assert space.bits == 0


def test_bad_arguments():
    for shape in ({"size": -1}, {"size": 1, "word": 1}, {"size": 1, "word": 65}):
        with pytest.raises(ValueError, match=r"cannot have|a word has"):
            VariableArray(Workspace(), "a", **shape)
    assert list(VariableArray(Workspace(), "a", 0)) == []
    strings = VariableArray(Workspace(), "a", 2, longest=3)
    for index in (-1, 2):
        with pytest.raises(IndexError):
            strings[index]
        with pytest.raises(IndexError):
            strings[index] = 1
    for string in (-1, 0, 16):
        with pytest.raises(ValueError, match="too long"):
            strings[0] = string
