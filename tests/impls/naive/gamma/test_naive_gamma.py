import random
from itertools import product

import pytest

from bitwitness.impls.naive.gamma.codes import gamma_decode, gamma_encode
from bitwitness.impls.naive.gamma.competitive_rank import competitive_rank
from bitwitness.impls.naive.gamma.dense_rank import dense_rank
from bitwitness.impls.naive.gamma.sort import gamma_argsort, gamma_sort
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError

LEAST = {"elias": 1, "zero": 0, "delta": 1, "omega": 1}


def test_worked_codes():
    assert [gamma_encode("zero", [x]) for x in range(5)] == ["0", "11", "1010", "1011", "100100"]
    assert [gamma_encode("elias", [x]) for x in range(1, 5)] == ["1", "010", "011", "00100"]
    assert gamma_encode("elias", [2**20000]) == "0" * 20000 + "1" + "0" * 20000


def test_worked_delta_and_omega_codes():
    values = [1, 2, 3, 4, 8, 17]
    assert [gamma_encode("delta", [x]) for x in values] == [
        "1",
        "0100",
        "0101",
        "01100",
        "00100000",
        "001010001",
    ]
    assert [gamma_encode("omega", [x]) for x in values] == [
        "0",
        "100",
        "110",
        "101000",
        "1110000",
        "10100100010",
    ]


@pytest.mark.parametrize(
    ("code", "text"), [("delta", "0" * 200 + "1" * 300), ("omega", "1" * 70000)], ids=["delta", "omega"]
)
def test_a_length_far_past_the_end_is_a_cut_code(code, text):
    assert gamma_decode(code, Bits(text)) is None


def test_worked_sequence():
    bits = Bits("10010001010100100110")
    assert gamma_decode("zero", bits) == [4, 0, 2, 4, 1, 0]
    assert gamma_sort("zero", bits) == "00111010100100100100"
    assert gamma_argsort("zero", bits) == [1, 5, 4, 2, 0, 3]
    assert dense_rank("zero", bits) == [3, 0, 2, 3, 1, 0]
    assert competitive_rank("zero", bits) == [4, 0, 3, 4, 2, 0]


@pytest.mark.parametrize("code", LEAST)
def test_every_short_string_decodes_as_by_a_code_book(code):
    book = {gamma_encode(code, [x]): x for x in range(LEAST[code], 64)}
    for length in range(11):
        for text in map("".join, product("01", repeat=length)):
            values, pending = [], ""
            for bit in text:
                pending += bit
                if pending in book:
                    values.append(book[pending])
                    pending = ""
            assert gamma_decode(code, Bits(text)) == (None if pending else values)


@pytest.mark.parametrize("code", LEAST)
def test_order_and_ranks_match_their_definitions(code):
    rng = random.Random(1)
    pool = [*range(LEAST[code], 9), 2**64 - 1, 2**64, 2**64 + 1, 2**15000, 2**15000 + 1]
    for _ in range(100):
        values = rng.choices(pool, k=rng.randrange(12))
        bits = Bits(gamma_encode(code, values))
        order = [i for x in pool for i, y in enumerate(values) if x == y]
        assert gamma_argsort(code, bits) == order
        assert gamma_decode(code, Bits(gamma_sort(code, bits))) == [values[i] for i in order]
        assert dense_rank(code, bits) == [len({y for y in values if y < x}) for x in values]
        assert competitive_rank(code, bits) == [sum(y < x for y in values) for x in values]


@pytest.mark.parametrize("solve", [gamma_sort, gamma_argsort, dense_rank, competitive_rank])
def test_a_cut_code_is_refused_with_its_position(solve):
    with pytest.raises(InputError, match="position 3 is cut short"):
        solve("zero", Bits("011101"))
