import tracemalloc
from random import Random

import pytest

from bitwitness.impls.compact.dictionaries.blocks import ARRAY_WORDS, array_words
from bitwitness.impls.compact.dictionaries.vla import VariableArray, array_bits
from bitwitness.model.workspace import Workspace


@pytest.mark.parametrize(
    ("word", "longest", "size"),
    [
        (2, 3, 9),
        (4, 4, 13),
        (7, 9, 30),
        (8, 64, 20),
        (33, 40, 70),
        (64, 12, 129),
        (64, 64, 70),
        (64, 300, 65),
    ],
)
def test_invariants_and_bound_after_each_op(word, longest, size, check_layout, random_string):
    rng, space = Random(word), Workspace()
    strings, model = VariableArray(space, "a", size, longest=longest, word=word), [1] * size
    total = 0
    for step in range(750):
        index = rng.randrange(size)
        string = 1 if step % 375 > 190 and rng.random() < 0.9 else random_string(rng, longest)
        before, total = total, total + string.bit_length() - model[index].bit_length()
        space.peak_bits = space.bits
        strings[index] = model[index] = string
        check_layout(strings.arrays)
        assert list(strings) == model
        assert [strings[index], strings[step % size]] == [string, model[step % size]]
        assert strings.arrays.pool.live <= ARRAY_WORDS + array_words(size, total, word)
        assert space.peak_bits <= array_bits(size, max(before, total), longest=longest, word=word)
    events = strings.arrays.events
    assert min(events["split"], events["merge"], events["resize"], events["compaction"]) >= 5
    assert (events["long string"] > 0) == (longest >= word)
    strings.release()
    assert space.bits == 0


def test_the_worst_layout_comes_near_the_bound_and_its_memory_comes_back(check_layout):
    size, space = 4096, Workspace()
    strings = VariableArray(space, "a", size)
    empty = space.bits
    assert empty == 5 * size + 256
    for index in range(0, size, 2):
        strings[index] = 1 << 64
    check_layout(strings.arrays)
    assert 0.6 < space.peak_bits / array_bits(size, 32 * size) <= 1
    for index in range(0, size, 2):
        strings[index] = 1
    check_layout(strings.arrays)
    assert space.bits < 3 * empty < space.peak_bits / 30


def test_no_replaced_buffer_outlives_its_place_in_the_ledger():
    space = Workspace()
    tracemalloc.start()
    try:
        strings = VariableArray(space, "a", 100, longest=4096)
        for index in range(100):
            strings[index] = 1 << 4096
        traced = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert traced < space.peak_bits / 8 + 12 * 1024


def test_bad_arguments():
    for shape in (
        {"size": -1},
        {"size": 1, "word": 1},
        {"size": 1, "word": 65},
        {"size": 1, "longest": 4097},
    ):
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
