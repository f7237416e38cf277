"""Coding, and what `bitwitness.packed` accepts and refuses."""

import random
import re

import numpy as np
import pytest

import bitwitness
from bitwitness import Bits, InputError, packed
from bitwitness.impls.packed.gamma import IMPLEMENTATIONS
from bitwitness.profiling.audit import audit

READERS = [
    packed.gamma_decode,
    packed.gamma_sort,
    packed.gamma_argsort,
    packed.dense_rank,
    packed.competitive_rank,
]


@pytest.mark.parametrize("code", ["elias", "zero", "delta", "omega"])
def test_every_width_at_every_offset(code):
    rng, least = random.Random(1), int(code != "zero")
    for width in [*range(1, 70), 127, 128, 129, 1000]:
        values = []
        for gap in range(64):
            values += [least] * gap + [(1 << (width - 1)) | rng.getrandbits(width), (1 << width) - 1]
        bits = packed.gamma_encode(values, code=code)
        assert bitwitness.verify("gamma-encode", {"code": code, "values": values}, bits) is None
        numbers = packed.gamma_decode(bits, code=code)
        assert numbers.tolist() == values
        assert numbers.dtype == (np.uint64 if width <= 64 else object)


@pytest.mark.parametrize("dtype", ["int8", "uint8", "int32", ">u4", "int64", "uint64"])
def test_arrays_encode_as_their_lists_do(dtype):
    values = np.tile(np.array([1, 5, np.iinfo(dtype).max], dtype), 7000)[::-2]
    assert packed.gamma_encode(values) == packed.gamma_encode(values.tolist())


def test_any_integers_are_taken():
    for values in ((1, 2, 3), range(1, 4), iter([1, 2, 3]), [np.int8(1), 2, 3], np.array([1, 2, 3], object)):
        assert packed.gamma_encode(values) == Bits("1010011")


@pytest.mark.parametrize(
    ("values", "code", "message"),
    [
        ([1, 0], "elias", "values[1] is 0, but the elias code starts at 1"),
        ([0] * 600 + [2**70, 3, -4], "zero", "values[602] is -4, but the zero code starts at 0"),
        ([1, 0, -(2**70)], "elias", "values[1] is 0"),
        (np.array([1] * 9000 + [-1], np.int8), "zero", "values[9000] is -1"),
        (np.array([3, 0], np.uint64), "elias", "values[1] is 0"),
        ([1, 2.0], "elias", "values[1] is 2.0, not an integer"),
        ([True], "elias", "values[0] is true, not an integer"),
        (np.ones(2), "elias", "values[0] is np.float64(1.0), not an integer"),
        (np.ma.array([1, 2], mask=[0, 1]), "elias", "values[1] is masked"),
        (np.ones((2, 2), int), "elias", "values has 2 dimensions"),
        (7, "elias", "values is 7, not a sequence"),
        ([1, 0], "delta", "values[1] is 0, but the delta code starts at 1"),
        (np.array([1, -1]), "omega", "values[1] is -1, but the omega code starts at 1"),
        ([1], "rice", "code is 'rice', not one of elias, zero, delta, omega"),
    ],
)
def test_bad_values_are_refused_with_their_place(values, code, message):
    with pytest.raises(InputError, match=re.escape(message)):
        packed.gamma_encode(values, code=code)


@pytest.mark.parametrize("code", ["elias", "zero", "delta", "omega"])
@pytest.mark.parametrize("value", [2, 2**31, 2**63, 2**100])
def test_a_code_cut_anywhere_is_refused_with_its_position(code, value):
    last = str(packed.gamma_encode([value], code=code))
    for start in (0, 1, 62, 63, 64):
        for kept in range(1, len(last)):
            bits = Bits(("1" if code in ("elias", "delta") else "0") * start + last[:kept])
            with pytest.raises(InputError, match=f"starts at position {start} is cut short"):
                READERS[kept % len(READERS)](bits, code=code)


@pytest.mark.parametrize("function", READERS)
def test_a_length_far_past_the_end_is_cut_short(function):
    for size in (5, 59, 60, 61, 63, 64, 65, 200):
        with pytest.raises(InputError, match="position 0 is cut short"):
            function(Bits("0" * size + "1" * (size + 9)), code="delta")
        # The groups that announce one of `size` bits, which then announces 2^size more.
        groups = str(packed.gamma_encode([2**size - 1], code="omega"))[:-1]
        with pytest.raises(InputError, match="position 0 is cut short"):
            function(Bits(groups + "1000"), code="omega")


@pytest.mark.parametrize("function", READERS)
def test_bad_arguments_are_refused(function):
    with pytest.raises(InputError, match="not a Bits"):
        function([1, 0])
    with pytest.raises(InputError, match="code is null"):
        function(Bits("1"), code=None)


@pytest.mark.parametrize("code", ["elias", pytest.param("omega", marks=pytest.mark.long)])
def test_coding_a_giant_hides_no_copy_of_it(code):
    encode, decode = IMPLEMENTATIONS[:2]
    # Several times the audit's allowance, yet within the 400,000 digits that it can write as JSON.
    values = [1] * 600 + [(1 << 1_300_000) - 12345, 3]
    bits = packed.gamma_encode(values, code=code)
    assert packed.gamma_decode(bits, code=code).tolist() == values
    for builtin, instance in ((encode, {"values": values}), (decode, {"bits": bits})):
        found = audit(builtin, {"code": code, **instance})
        assert found.traced_bits <= found.space.peak_bits + found.allowance_bits
        assert found.space.peak_bits <= builtin.bound(code=code, **instance)
