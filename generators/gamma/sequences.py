"""Between lists of numbers and instances, which hold either the numbers or their codes."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from bitwitness.generators.rng import Rng
from bitwitness.model.bits import Bits
from bitwitness.model.problems.gamma import code_spans
from bitwitness.model.shapes import Codes
from bitwitness.model.signature import Instance, Signature


class Parsed(NamedTuple):
    code: str
    values: tuple[int, ...]
    tail: str
    """The last code, if it is cut short."""


def least(code: str) -> int:
    return int(code == "elias")


def code_length(code: str, value: int) -> int:
    return 2 * value.bit_length() - least(code) if value else 1


def total_length(code: str, values: Iterable[int]) -> int:
    return sum(code_length(code, value) for value in values)


def encoded(code: str, values: Iterable[int]) -> str:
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
    """Cut inside the last code: at either end, around the leading 1, or anywhere."""
    last = encoded(code, [max(2, values[-1])])
    half = len(last) // 2
    kept = rng.choice((1, half, half + 1, len(last) - 1, rng.between(1, len(last) - 1)))
    return {"code": code, "bits": Bits(encoded(code, values[:-1]) + last[:kept])}


def parsed(instance: Instance) -> Parsed:
    if "values" in instance:
        return Parsed(instance["code"], tuple(instance["values"]), "")
    return _parsed_text(instance["code"], str(instance["bits"]))


# Every shrink move reads the same instance, many times over.
@lru_cache(maxsize=2)
def _parsed_text(code: str, text: str) -> Parsed:
    values: list[int] = []
    flag = code == "zero"
    for start, stop in code_spans(code, text):
        if stop > len(text):
            return Parsed(code, tuple(values), text[start:])
        values.append(int(text[start + flag : stop] or "0", 2))
    return Parsed(code, tuple(values), "")
