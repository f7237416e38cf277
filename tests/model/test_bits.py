"""Bit strings agree in all their forms, and refuse what is no bit string."""

import pickle
from array import array

import numpy as np
import pytest

from bitwitness.generators.rng import Rng
from bitwitness.model.bits import Bits, joined_fields
from bitwitness.model.errors import InputError


@pytest.mark.parametrize("length", [0, 1, 7, 8, 9, 63, 64, 65, 127, 128, 129, 20_001])
def test_all_constructors_agree(length):
    rng = Rng(length)
    for text in ("0" * length, "1" * length, "".join(rng.choice("01") for _ in range(length))):
        words = [int(text[at : at + 64].ljust(64, "0"), 2) for at in range(0, length, 64)]
        data = bytes(int(text[at : at + 8].ljust(8, "0"), 2) for at in range(0, length, 8))
        forms = [
            Bits(text),
            Bits.from_words(array("Q", [*words, 5]), length),
            Bits.from_words(np.array(words, np.uint64), np.int64(length)),
            Bits.from_bytes(data, length),
            pickle.loads(pickle.dumps(Bits(text))),
        ]
        for bits in forms:
            assert (len(bits), str(bits), bits.to_json(), bits.to_bytes()) == (length, text, text, data)
            assert list(bits.words) == bits.array.tolist() == words
        assert len(set(forms)) == 1


def test_trailing_zeros_count():
    assert Bits("1") != Bits("10")
    assert Bits("1") != "1"


def test_from_words_shares_its_buffer_and_cannot_write_to_it():
    words = np.array([1 << 63, 0, 0], np.uint64)
    shared = Bits.from_words(words, 70).array
    assert np.shares_memory(shared, words)
    assert not shared.flags.writeable
    assert words.flags.writeable


def test_from_bytes_copies_and_clears_the_padding():
    data = bytearray(b"\xff\xff")
    bits = Bits.from_bytes(data, 9)
    data[0] = 0
    assert bits.to_bytes() == b"\xff\x80"
    assert str(Bits.from_bytes(data)) == "0" * 8 + "1" * 8


def test_fields_keep_their_leading_zeros():
    assert joined_fields([(1, 3), (0, 0), (0, 2), (1 << 64, 65)]) == Bits("001" + "00" + "1" + "0" * 64)


@pytest.mark.parametrize(
    ("make", "complaint"),
    [
        (lambda: Bits("012"), "position 2 holds '2'"),
        (lambda: Bits("0_1"), "position 1 holds '_'"),
        (lambda: Bits("01\n"), "position 2"),
        (lambda: Bits("\uff11"), "position 0"),
        (lambda: Bits(b"01"), "a string of 0 and 1"),
        (lambda: Bits.from_words([0], 1), "a buffer of uint64"),
        (lambda: Bits.from_words(np.zeros(1, np.int64), 1), "buffer of uint64"),
        (lambda: Bits.from_words(np.zeros(1, "<u8").astype(">u8"), 1), "buffer of uint64"),
        (lambda: Bits.from_words(np.zeros(4, np.uint64)[::2], 1), "contiguous"),
        (lambda: Bits.from_words(np.zeros((1, 1), np.uint64), 1), "flat"),
        (lambda: Bits.from_words(np.zeros(1, "datetime64[s]"), 1), "buffer of uint64"),
        (lambda: Bits.from_words(array("Q", [1]), 63), "a 1 past the length, 63"),
        (lambda: Bits.from_words(array("Q", [0]), 65), "from 0 to 64, not 65"),
        (lambda: Bits.from_words(array("Q", [0]), -1), "not -1"),
        (lambda: Bits.from_words(array("Q", [0]), np.array([1, 2])), "must be an integer"),
        (lambda: Bits.from_bytes(b"a", True), "not true"),
        (lambda: Bits.from_bytes(b"a", 1.0), "not 1.0"),
        (lambda: Bits.from_bytes("a"), "must be bytes"),
    ],
)
def test_bad_input_is_refused(make, complaint):
    with pytest.raises(InputError, match=complaint):
        make()
