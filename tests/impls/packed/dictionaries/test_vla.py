import numpy as np
import pytest

from bitwitness.impls.packed.dictionaries.vla import BitStringArray
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace


def random_strings(rng, count, choices):
    lengths = rng.choice(choices, count)
    values = rng.integers(0, 2**64, count, np.uint64) >> (64 - lengths).astype(np.uint64)
    return values, lengths


@pytest.mark.parametrize("size", [1, 63, 64, 65, 1000, 30_000])
def test_matches_plain_arrays_within_its_bounds(size):
    rng, space = np.random.default_rng(size), Workspace()
    strings = BitStringArray._within(space, size)
    values, lengths = np.zeros(size, np.uint64), np.zeros(size, np.int64)
    for choices in [range(65), [64], [0, 64], [0] * 9 + [63], [1], [63, 64], [0], range(4)] * 2:
        for indices in np.array_split(rng.permutation(size), 4):
            new_values, new_lengths = random_strings(rng, len(indices), choices)
            # The total is at most this at every moment of the batch.
            most = lengths.sum() + np.maximum(new_lengths - lengths[indices], 0).sum()
            space.peak_bits = 0
            strings.set(indices, new_values, new_lengths)
            values[indices], lengths[indices] = new_values, new_lengths
            assert np.array_equal(strings.get(np.arange(size))[0], values)
            assert np.array_equal(strings.get(np.arange(size))[1], lengths)
            assert space.bits == strings.memory_bits <= 1.5 * lengths.sum() + 14 * size + 14_000
            assert space.peak_bits <= 2.75 * most + 25.25 * size + 24_200


def test_emptied_groups_keep_only_their_table_entry():
    strings, everything = BitStringArray(64_000), np.arange(64_000)
    strings.set(everything, 2**64 - 1, 64)
    assert strings.get(63_999) == (2**64 - 1, 64)
    strings.set(everything, 0, 0)
    assert strings.memory_bits <= 32_000 + 14_000


def test_the_last_of_a_repeated_index_stays():
    strings = BitStringArray(3)
    strings.set(np.array([1, 1, 1]), np.array([7, 0, 2]), np.array([3, 0, 9]))
    assert (len(strings), strings.get(1)) == (3, (2, 9))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((5, 0, 0), "index is 5"),
        ((np.array([0, -1]), 0, 0), r"index\[1\] is -1"),
        ((0, 2, 1), r"value is 2, which takes 2 bit\(s\), but length is 1"),
        ((0, 2**64, 64), "value is 18446744073709551616"),
        ((0, 0, 65), "length is 65"),
        ((0, "1", 1), "value must be an integer"),
        ((0, np.array([1]), 1), "value is an array, so index must be one too"),
        ((np.arange(2), np.array([1, 1]), np.array([1, 0])), r"value\[1\] is 1, .* length\[1\]"),
        ((np.arange(2), np.array([1, -1]), 64), r"value\[1\] is -1"),
        ((np.arange(2), 0, np.array([1, 256])), r"length\[1\] is 256"),
        ((np.arange(2), np.arange(3), 8), "index has 2, value has 3"),
    ],
)
def test_a_bad_set_changes_nothing(arguments, message):
    strings = BitStringArray(5)
    strings.set(0, 5, 4)
    with pytest.raises(InputError, match=message):
        strings.set(*arguments)
    assert (strings.get(0), strings.get(1)) == ((5, 4), (0, 0))


def test_bad_sizes_and_reads():
    for call in (lambda: BitStringArray(-1), lambda: BitStringArray(2**31), lambda: BitStringArray(0).get(0)):
        with pytest.raises(InputError):
            call()
