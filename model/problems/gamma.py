"""The six problems on sequences of Elias gamma codes."""

from collections.abc import Callable, Iterator
from typing import Any

from bitwitness.model.bits import joined_fields
from bitwitness.model.errors import InputError, brief
from bitwitness.model.shapes import INTEGER, Choice, Codes, ListOf, Nullable, Record, Shape
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.traits import HUGE

CODES = ("elias", "zero")
_CODED = Codes(code="code")


def code_spans(code: str, text: str) -> Iterator[tuple[int, int]]:
    """Where each code starts and stops. A code that is cut short stops past the end of the text."""
    start, length, flagged, find = 0, len(text), code == "zero", text.find
    while start < length:
        if flagged and text[start] == "0":
            stop = start + 1
        else:
            one = find("1", start + flagged)
            stop = 2 * (length if one < 0 else one) - start - flagged + 1
        yield start, stop
        start = stop


def _spans(instance: Instance) -> Iterator[tuple[int, int]]:
    return code_spans(instance["code"], str(instance["bits"]))


def _count(instance: Instance) -> int:
    return sum(1 for _ in _spans(instance))


def _require_whole_codes(instance: Instance) -> None:
    length = len(instance["bits"])
    for start, stop in _spans(instance):
        if stop > length:
            raise InputError(f"instance.bits: the code that starts at position {start} is cut short")


def _require_encodable(instance: Instance) -> None:
    code, values = instance["code"], instance["values"]
    least = int(code == "elias")
    if min(values, default=least) < least:
        index = next(index for index, value in enumerate(values) if value < least)
        raise InputError(
            f"instance.values[{index}] is {brief(values[index])}, but the {code} code starts at {least}"
        )


def _bits_weight(instance: Instance) -> tuple[int, ...]:
    text = str(instance["bits"])
    return _count(instance), len(text), instance["code"] == "zero", int(text or "0", 2)


def _encoded_length(instance: Instance) -> int:
    flag = instance["code"] == "zero"
    return sum(2 * value.bit_length() - 1 + flag if value else 1 for value in instance["values"])


def _values_weight(instance: Instance) -> tuple[int, ...]:
    values = instance["values"]
    return len(values), _encoded_length(instance), instance["code"] == "zero", *values


def _traits(count: Callable[[Instance], int], huge: Callable[[Instance], bool]) -> dict[str, Any]:
    return {
        "elias": lambda instance: instance["code"] == "elias",
        "zero": lambda instance: instance["code"] == "zero",
        "empty": lambda instance: count(instance) == 0,
        "huge": huge,
    }


def _holds_a_huge_code(instance: Instance) -> bool:
    return any(stop - start >= 2 * HUGE.bit_length() - 1 for start, stop in _spans(instance))


def _on_bits(
    name: str,
    summary: str,
    answer: Shape,
    collect: Callable[[Iterator[Any]], Any] = list,
    validate: Callable[[Instance], None] = _require_whole_codes,
) -> Signature:
    return Signature(
        name=name,
        summary=summary,
        fields=Record({"code": Choice(CODES), "bits": _CODED}),
        answer=answer,
        validate=validate,
        size=_count,
        unit="numbers",
        weight=_bits_weight,
        traits=_traits(lambda instance: len(instance["bits"]), _holds_a_huge_code),
        measures={"N": lambda instance: len(instance["bits"])},
        other_sizes={"bits": lambda instance: len(instance["bits"])},
        collect=collect,
    )


_NUMBERS = ListOf(INTEGER)

GAMMA_ENCODE = Signature(
    name="gamma-encode",
    summary="the codes of some numbers",
    fields=Record({"code": Choice(CODES), "values": _NUMBERS}),
    answer=_CODED,
    validate=_require_encodable,
    size=lambda instance: len(instance["values"]),
    unit="numbers",
    weight=_values_weight,
    traits=_traits(
        lambda instance: len(instance["values"]), lambda instance: max(instance["values"], default=0) >= HUGE
    ),
    measures={"N": _encoded_length},
    other_sizes={"bits": _encoded_length},
    collect=joined_fields,
)
GAMMA_DECODE = _on_bits(
    "gamma-decode",
    "the numbers, or null if the last code is cut short",
    Nullable(_NUMBERS),
    validate=lambda instance: None,
)
GAMMA_SORT = _on_bits("gamma-sort", "the same codes in nondecreasing order", _CODED, joined_fields)
GAMMA_ARGSORT = _on_bits("gamma-argsort", "the numbers' indices in stable sorted order", _NUMBERS)
DENSE_RANK = _on_bits("dense-rank", "for each number, how many distinct ones are smaller", _NUMBERS)
COMPETITIVE_RANK = _on_bits("competitive-rank", "for each number, how many are smaller", _NUMBERS)
