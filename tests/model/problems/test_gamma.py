"""What the gamma problems allow, and how they measure an instance."""

import re

import pytest

from bitwitness.model.errors import InputError
from bitwitness.model.problems import gamma

ON_WHOLE_CODES = [gamma.GAMMA_SORT, gamma.GAMMA_ARGSORT, gamma.DENSE_RANK, gamma.COMPETITIVE_RANK]


def assert_refused(signature, complaint, **instance):
    with pytest.raises(InputError, match=re.escape(complaint)):
        signature.load(instance)


@pytest.mark.parametrize("signature", [gamma.GAMMA_DECODE, *ON_WHOLE_CODES], ids=lambda each: each.name)
def test_a_stray_character_is_refused_with_its_position(signature):
    assert_refused(signature, "position 3 holds 'x'", code="elias", bits="111x1")
    assert_refused(signature, "instance.code", code="rice", bits="1")


@pytest.mark.parametrize(
    ("code", "bits", "start"),
    [
        ("elias", "0", 0),
        ("elias", "101", 1),
        ("elias", "0100010", 3),
        ("zero", "01", 1),
        ("zero", "11101", 2),
    ],
)
def test_only_the_decoder_takes_a_cut_off_code(code, bits, start):
    assert str(gamma.GAMMA_DECODE.load({"code": code, "bits": bits})["bits"]) == bits
    for signature in ON_WHOLE_CODES:
        assert_refused(signature, f"starts at position {start} is cut short", code=code, bits=bits)


@pytest.mark.parametrize(
    ("code", "values", "complaint"),
    [
        ("elias", [1, 0], "values[1] is 0, but the elias code starts at 1"),
        ("elias", [-3, 0], "values[0] is -3"),
        ("zero", [0, 5, -1], "values[2] is -1, but the zero code starts at 0"),
        ("zero", [-(1 << 20_000)], "values[0]"),
        ("zero", [0, True], "values[1] is true, not an integer"),
    ],
)
def test_a_number_without_a_code_is_refused_with_its_index(code, values, complaint):
    assert_refused(gamma.GAMMA_ENCODE, complaint, code=code, values=values)


@pytest.mark.parametrize(("code", "flag"), [("elias", ""), ("zero", "1")])
@pytest.mark.parametrize(("value", "huge"), [(2**53 - 1, False), (2**53, True)])
def test_numbers_and_their_codes_measure_alike(code, flag, value, huge):
    bits = f"{flag}1{flag}{'0' * (value.bit_length() - 1)}{value:b}"
    for signature, field in (
        (gamma.GAMMA_ENCODE, {"values": [1, value]}),
        (gamma.GAMMA_SORT, {"bits": bits}),
    ):
        instance = signature.load({"code": code, **field})
        assert (signature.size(instance), signature.measures["N"](instance)) == (2, len(bits))
        traits = {word for word, holds in signature.traits.items() if holds(instance)}
        assert traits == ({code, "huge"} if huge else {code})
