"""Between lists of numbers and instances, which hold either the numbers or their codes."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

from bitwitness.generators.rng import Rng
from bitwitness.model.bits import Bits
from bitwitness.model.problems.codes import (
    WITH_LENGTH_FIELDS,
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


@lru_cache(maxsize=1_024)
def widest_within(code: str, length: int) -> int:
    """The most digits of a number whose code takes at most `length` bits, which is 1 or more."""
    return bisect_right(range(1, length + 1), length, key=partial(length_for_width, code))


def total_length(code: str, values: Iterable[int]) -> int:
    widths = Counter(map(int.bit_length, values))
    return sum(count * length_for_width(code, width) for width, count in widths.items())


def _delta(value: int) -> str:
    width = value.bit_length()
    return f"{'0' * (width.bit_length() - 1)}{width:b}" + f"{value:b}"[1:]


def _omega(value: int) -> str:
    text = "0"
    while value > 1:
        text, value = f"{value:b}{text}", value.bit_length() - 1
    return text


def _elias(value: int) -> str:
    return f"{value:b}".zfill(2 * value.bit_length() - 1)


def _zero(value: int) -> str:
    return f"1{_elias(value)}" if value else "0"


_WRITERS = {"elias": _elias, "zero": _zero, "delta": _delta, "omega": _omega}
_TABLED = 512


@cache
def _first_codes(code: str) -> list[str]:
    return [_WRITERS[code](value) for value in range(_TABLED)]


def encoded(code: str, values: Iterable[int]) -> str:
    write, table = _WRITERS[code], _first_codes(code)
    return "".join([table[value] if value < _TABLED else write(value) for value in values])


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
