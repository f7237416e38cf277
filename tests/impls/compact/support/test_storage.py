import doctest
import tracemalloc

import pytest

from bitwitness.generators.rng import Rng
from bitwitness.impls.compact.support import storage
from bitwitness.impls.compact.support.storage import BitArray, PackedArray
from bitwitness.model.workspace import Workspace


def text_of(bits):
    return "".join(f"{word:064b}" for word in bits.words)


def test_examples():
    failed, attempted = doctest.testmod(storage)
    assert attempted
    assert not failed


def test_empty_arrays_take_no_space():
    space = Workspace()
    bits = BitArray(space, "bits", 0)
    bits.write(0, 0, 0)
    assert (len(bits), list(bits), bits.read(0, 0)) == (0, [], 0)
    assert list(PackedArray(space, "none", 0, 9)) == []
    assert list(PackedArray(space, "zeros", 3, 0)) == [0, 0, 0]
    assert space.peak_bits == 0


def test_the_first_bit_is_the_most_significant():
    bits = BitArray(Workspace(), "bits", 130)
    for position in range(130):
        bits[position] = bits[position] = True
        assert text_of(bits) == "0" * position + "1" + "0" * (191 - position)
        assert list(bits) == [int(other == position) for other in range(130)]
        bits[position] = bits[position] = 0


@pytest.mark.parametrize(("position", "width"), [(-1, 1), (70, 1), (71, 0), (60, 11), (5, -1)])
def test_a_field_out_of_range_is_refused(position, width):
    bits = BitArray(Workspace(), "bits", 70)
    with pytest.raises(IndexError):
        bits.read(position, width)
    with pytest.raises(IndexError):
        bits.write(position, width, 0)


@pytest.mark.parametrize("index", [-1, 3])
def test_an_index_out_of_range_is_refused(index):
    space = Workspace()
    for items in BitArray(space, "a", 3), PackedArray(space, "b", 3, 5), PackedArray(space, "c", 3, 0):
        with pytest.raises(IndexError):
            items[index]
        with pytest.raises(IndexError):
            items[index] = 0


@pytest.mark.parametrize("width", [0, 1, 5, 40, 64, 200])
def test_a_value_that_does_not_fit_is_refused(width):
    numbers = PackedArray(Workspace(), "numbers", 3, width)
    for value in -1, 1 << width:
        with pytest.raises(ValueError, match="does not fit"):
            numbers[1] = value
    assert not any(numbers.bits.words)


def test_bad_bits_and_sizes_are_refused():
    with pytest.raises(ValueError, match="0 or 1"):
        BitArray(Workspace(), "bits", 1)[0] = 2
    with pytest.raises(ValueError, match="cannot have"):
        BitArray(Workspace(), "bits", -1)
    for count, width in (-1, 0), (0, -1):
        with pytest.raises(ValueError, match="cannot have"):
            PackedArray(Workspace(), "numbers", count, width)


def test_every_field_of_four_words():
    rng, bits, text = Rng("fields"), BitArray(Workspace(), "bits", 256), "0" * 256
    for position in range(257):
        for end in range(position, 257):
            width = end - position
            assert bits.read(position, width) == int("0" + text[position:end], 2)
            value = rng.bits(width)
            bits.write(position, width, value)
            text = text[:position] + bin((1 << width) | value)[3:] + text[end:]
            assert text_of(bits) == text


def test_packed_arrays_behave_as_lists():
    rng = Rng("packed")
    for width in *range(67), 127, 128, 129, 1000:
        numbers, expected = PackedArray(Workspace(), "numbers", 65, width), [0] * 65
        for index in rng.permutation(65) + rng.permutation(65):
            numbers[index] = expected[index] = rng.choice([0, (1 << width) - 1, rng.bits(width)])
        assert list(numbers) == expected
        assert len(numbers) == 65
        assert text_of(numbers.bits).startswith("".join(bin((1 << width) | x)[3:] for x in expected))


@pytest.mark.parametrize(("length", "charged"), [(1, 64), (64, 64), (65, 128)])
def test_the_ledger_is_charged_whole_words(length, charged):
    space = Workspace()
    bits, numbers = BitArray(space, "bits", length), PackedArray(space, "numbers", length, 1)
    assert space.bits_at_peak == {"bits": charged, "numbers": charged}
    bits.release()
    numbers.release()
    assert space.bits == 0


def test_release_frees_the_memory_while_the_array_is_still_referenced():
    tracemalloc.start()
    try:
        numbers = PackedArray(Workspace(), "numbers", 100_000, 8)
        held = tracemalloc.get_traced_memory()[0]
        numbers.release()
        assert held - tracemalloc.get_traced_memory()[0] >= 99_000
    finally:
        tracemalloc.stop()
