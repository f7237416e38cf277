"""Between lists of numbers and instances, which hold either the numbers or their codes."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from bitwitness.generators.rng import Rng
from bitwitness.model.bits import Bits
from bitwitness.model.problems.codes import (
    WITH_LENGTH_FIELDS,
    code_length,
    coded_numbers,
    length_for_width,
    payloads_at,
)
from bitwitness.model.shapes import Codes
from bitwitness.model.signature import Instance, Signature


class Parsed(NamedTuple):
    code: str
    values: tuple[int, ...]
    tail: str
    """The last code, if it is cut short."""


def widest_within(code: str, length: int) -> int:
    """The most digits of a number whose code takes at most `length` bits, which is 1 or more."""
    return bisect_right(range(1, length + 1), length, key=partial(length_for_width, code))


def total_length(code: str, values: Iterable[int]) -> int:
    return sum(code_length(code, value) for value in values)


def _delta(value: int) -> str:
    width = value.bit_length()
    return f"{'0' * (width.bit_length() - 1)}{width:b}" + f"{value:b}"[1:]


def _omega(value: int) -> str:
    text = "0"
    while value > 1:
        text, value = f"{value:b}{text}", value.bit_length() - 1
    return text


def encoded(code: str, values: Iterable[int]) -> str:
    if code in WITH_LENGTH_FIELDS:
        return "".join(map(_delta if code == "delta" else _omega, values))
    flag = "1" if code == "zero" else ""
    return "".join([f"{flag}{'0' * (value.bit_length() - 1)}{value:b}" if value else "0" for value in values])


def takes_codes(signature: Signature) -> bool:
    """Whether an instance holds codes, and not the numbers themselves."""
    return any(isinstance(shape, Codes) for shape in signature.fields.fields.values())


def allows_cut_codes(signature: Signature) -> bool:
    """Whether an instance is valid even if its last code is cut short."""
    return takes_codes(signature) and signature.allows({"code": "elias", "bits": Bits("0")})


def instance_of(signature: Signature, code: str, values: Iterable[int], tail: str = "") -> Instance:
    if not takes_codes(signature):
        return {"code": code, "values": list(values)}
    return {"code": code, "bits": Bits(encoded(code, values) + tail)}


def cut_short(code: str, values: Sequence[int], rng: Rng) -> Instance:
    """Cut inside the last code: at either end, around a leading 1, or anywhere."""
    last = encoded(code, [max(2, values[-1])])
    if code in WITH_LENGTH_FIELDS:
        payloads, _ = payloads_at(code, last, 0)
        inner = [
            place for start, stop in payloads for place in (start - 1, start, stop) if 0 < place < len(last)
        ]
    else:
        inner = [len(last) // 2, len(last) // 2 + 1]
    kept = rng.choice((1, *inner, len(last) - 1, rng.between(1, len(last) - 1)))
    return {"code": code, "bits": Bits(encoded(code, values[:-1]) + last[:kept])}


def parsed(instance: Instance) -> Parsed:
    if "values" in instance:
        return Parsed(instance["code"], tuple(instance["values"]), "")
    return _parsed_text(instance["code"], str(instance["bits"]))


# Every shrink move reads the same instance, many times over.
@lru_cache(maxsize=2)
def _parsed_text(code: str, text: str) -> Parsed:
    values: list[int] = []
    for start, _, number in coded_numbers(code, text):
        if number is None:
            return Parsed(code, tuple(values), text[start:])
        values.append(number)
    return Parsed(code, tuple(values), "")
