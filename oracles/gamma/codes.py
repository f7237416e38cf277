"""Certifies encoding and decoding, by reading the bits as the code's definition says."""

from collections.abc import Sequence
from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.errors import brief
from bitwitness.model.problems import gamma
from bitwitness.oracles.oracle import Broken, Oracle


def read_codes(code: str, bits: Bits) -> tuple[list[int], int | None]:
    """The numbers of the whole codes, and where a code that is cut short starts."""
    text, values, position = str(bits), [], 0
    length, flagged = len(text), code == "zero"
    while position < length:
        if flagged and text[position] == "0":
            values.append(0)
            position += 1
            continue
        one = text.find("1", position + flagged)
        digits = one - position - flagged + 1
        if one < 0 or one + digits > length:
            return values, position
        values.append(int(text[one : one + digits], 2))
        position = one + digits
    return values, None


def keys_of(values: list[int]) -> list[Any]:
    """Dict keys that sort as the numbers do. As plain keys, all multiples of 2^61 - 1 would collide."""
    return values if max(values, default=0) < 1 << 64 else [(value, hex(value)) for value in values]


def _first_difference(left: Sequence[object], right: Sequence[object]) -> int:
    pairs = enumerate(zip(left, right, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(left), len(right)))


def _certify_encoding(answer: Bits, code: str, values: list[int]) -> None:
    """The code is prefix-free, so bits that read back as the values are their only encoding."""
    read, cut = read_codes(code, answer)
    if read == values and cut is None:
        return
    index = _first_difference(read, values)
    flag = "1" if code == "zero" else ""
    position = sum(2 * value.bit_length() - 1 + len(flag) if value else 1 for value in values[:index])
    if index == len(values):
        raise Broken("extra-bits", f"the codes end at position {position}, but {len(answer)} bits were given")
    value = values[index]
    wanted = f"{flag}{value:0{2 * value.bit_length() - 1}b}" if value else "0"
    given = str(answer)[position : position + len(wanted)]
    subject = f"number {index}, which is {brief(value)}, has the code {brief(wanted)}"
    agreed = _first_difference(wanted, given)
    if agreed == len(given):
        raise Broken("missing-bits", f"{subject}, but the bits end at position {len(answer)}", items=[index])
    raise Broken(
        "wrong-code",
        f"{subject}, not {brief(given)}; they differ at position {position + agreed}",
        items=[index],
    )


def _certify_decoding(answer: list[int] | None, code: str, bits: Bits) -> None:
    values, cut = read_codes(code, bits)
    if cut is not None:
        if answer is not None:
            raise Broken("cut-short", f"the code at position {cut} is cut short, so the answer is null")
    elif answer is None:
        raise Broken("not-cut-short", "the answer is null, but the last code is whole")
    elif answer != values:
        index = _first_difference(answer, values)
        if index == min(len(answer), len(values)):
            raise Broken("count", f"the bits hold {len(values)} number(s), not {len(answer)}")
        raise Broken(
            "wrong-value",
            f"number {index} is {brief(values[index])}, not {brief(answer[index])}",
            items=[index],
        )


GAMMA_ENCODE = Oracle(
    gamma.GAMMA_ENCODE,
    {
        "wrong-code": "each number has its own code",
        "missing-bits": "the bits go on to the end of the last code",
        "extra-bits": "nothing follows the last code",
    },
    _certify_encoding,
)
GAMMA_DECODE = Oracle(
    gamma.GAMMA_DECODE,
    {
        "wrong-value": "each code gives its own number",
        "count": "there is one number for each code",
        "cut-short": "the answer is null if the last code is cut short",
        "not-cut-short": "the answer is null only then",
    },
    _certify_decoding,
)
