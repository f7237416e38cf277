"""Certifies encoding and decoding, by reading the bits as the code's definition says."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.errors import brief
from bitwitness.model.problems import gamma
from bitwitness.model.signature import Signature
from bitwitness.oracles.gamma.reading import read_codes, spelled
from bitwitness.oracles.oracle import Broken, Oracle


def in_its_bit_order(certify: Callable[..., None]) -> Callable[[Signature], Callable[..., None]]:
    return lambda signature: partial(certify, lsb_first=gamma.LSB_FIRST in signature.variant.conventions)


def keys_of(values: list[int]) -> list[Any]:
    """Dict keys that sort as the numbers do. As plain keys, all multiples of 2^61 - 1 would collide."""
    return values if max(values, default=0) < 1 << 64 else [(value, hex(value)) for value in values]


def _first_difference(left: Sequence[object], right: Sequence[object]) -> int:
    pairs = enumerate(zip(left, right, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(left), len(right)))


def _certify_encoding(answer: Bits, code: str, values: list[int], *, lsb_first: bool = False) -> None:
    """The code is prefix-free, so bits that read back as the values are their only encoding."""
    read, cut = read_codes(code, answer, lsb_first)
    if read == values and cut is None:
        return
    index = _first_difference(read, values)
    position = sum(len(spelled(code, value, lsb_first)) for value in values[:index])
    if index == len(values):
        raise Broken("extra-bits", f"the codes end at position {position}, but {len(answer)} bits were given")
    value = values[index]
    wanted = spelled(code, value, lsb_first)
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


def _certify_decoding(answer: list[int] | None, code: str, bits: Bits, *, lsb_first: bool = False) -> None:
    values, cut = read_codes(code, bits, lsb_first)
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
    certifier_for=in_its_bit_order(_certify_encoding),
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
    certifier_for=in_its_bit_order(_certify_decoding),
)
