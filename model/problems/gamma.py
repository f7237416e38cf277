"""The seven problems on sequences of Elias's codes."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from bitwitness.model.bits import Bits, joined_fields
from bitwitness.model.errors import InputError, brief
from bitwitness.model.problems.codes import (
    WITH_LENGTH_FIELDS,
    code_length,
    coded_numbers,
    least,
    widest_group,
    with_payloads_reversed,
)
from bitwitness.model.problems.codes import code_spans as code_spans
from bitwitness.model.problems.traces import invalid_op, unknown_op
from bitwitness.model.shapes import (
    INTEGER,
    Choice,
    Codes,
    ListOf,
    Nullable,
    Record,
    Results,
    Shape,
    Tagged,
    Trace,
)
from bitwitness.model.signature import Convention, Instance, Signature, Solve
from bitwitness.model.traits import HUGE

# Every candidate gets these two, and the others only on request.
CODES = ("elias", "zero")
ALL_CODES = (*CODES, *WITH_LENGTH_FIELDS)
_OPTIONAL = {code: (code,) for code in WITH_LENGTH_FIELDS}
_CODED = Codes(code="code")
_CODED_LSB_FIRST = Codes(code="code", lsb_first=True)

LSB_FIRST = "lsb-first"
RANKS_FROM_1 = "ranks-from-1"
_QUERIES = ("dense", "competitive")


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
    first = least(code)
    if min(values, default=first) < first:
        index = next(index for index, value in enumerate(values) if value < first)
        raise InputError(
            f"instance.values[{index}] is {brief(values[index])}, but the {code} code starts at {first}"
        )


def _bits_weight(instance: Instance) -> tuple[int, ...]:
    text = str(instance["bits"])
    return _count(instance), len(text), ALL_CODES.index(instance["code"]), int(text or "0", 2)


def _encoded_length(instance: Instance) -> int:
    return sum(map(partial(code_length, instance["code"]), instance["values"]))


def _values_weight(instance: Instance) -> tuple[int, ...]:
    values = instance["values"]
    return len(values), _encoded_length(instance), ALL_CODES.index(instance["code"]), *values


def _traits(count: Callable[[Instance], int], huge: Callable[[Instance], bool]) -> dict[str, Any]:
    return {
        "elias": lambda instance: instance["code"] == "elias",
        "zero": lambda instance: instance["code"] == "zero",
        "empty": lambda instance: count(instance) == 0,
        "huge": huge,
    }


def _holds_a_huge_code(instance: Instance) -> bool:
    return widest_group(instance["code"], str(instance["bits"])) >= HUGE.bit_length()


def _bits_fit(instance: Instance, int_bits: int) -> bool:
    """Positions reach the length, which no count or rank exceeds."""
    text = str(instance["bits"])
    return len(text).bit_length() <= int_bits and widest_group(instance["code"], text) <= int_bits


def _values_fit(instance: Instance, int_bits: int) -> bool:
    return max(_encoded_length(instance), max(instance["values"], default=0)).bit_length() <= int_bits


def _to_lsb_first(code: str, text: str) -> str:
    return with_payloads_reversed(code, text, from_lsb_first=False)


# One instance is validated, measured and weighed in turn.
@lru_cache(maxsize=2)
def _from_lsb_first(code: str, text: str) -> Bits:
    return Bits(with_payloads_reversed(code, text, from_lsb_first=True))


def _posed(instance: Instance) -> Instance:
    return {**instance, "bits": Bits(_to_lsb_first(instance["code"], str(instance["bits"])))}


def _standard(instance: Instance) -> Instance:
    return {**instance, "bits": _from_lsb_first(instance["code"], str(instance["bits"]))}


def _giving_lsb_first(signature: Signature) -> Signature:
    return replace(signature, answer=_CODED_LSB_FIRST) if signature.answer == _CODED else signature


def _taking_lsb_first(signature: Signature) -> Signature:
    """Both orders put each code at the same positions, so whatever is said of one holds for the other."""

    def via_standard(function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda instance, *more: function(_standard(instance), *more)

    return replace(
        _giving_lsb_first(signature),
        fields=Record({**signature.fields.fields, "bits": _CODED_LSB_FIRST}),
        validate=via_standard(signature.validate),
        size=via_standard(signature.size),
        weight=via_standard(signature.weight),
        traits={word: via_standard(holds) for word, holds in signature.traits.items()},
        fits=via_standard(signature.fits),
    )


def _answer_lsb_first(instance: Instance, solve: Solve) -> Any:
    answer = solve(_standard(instance) if "bits" in instance else instance)
    return _to_lsb_first(instance["code"], answer) if isinstance(answer, str) else answer


_GIVES_LSB_FIRST = Convention(
    summary="writes a code's payload with its lowest bit first, as sdsl does",
    signature=_giving_lsb_first,
    answer=_answer_lsb_first,
)
_TAKES_LSB_FIRST = replace(_GIVES_LSB_FIRST, signature=_taking_lsb_first, posed=_posed, standard=_standard)
_RANKS_FROM_1 = Convention(
    summary="gives the least number rank 1",
    signature=lambda signature: replace(signature, summary=f"{signature.summary}, plus 1"),
    answer=lambda instance, solve: [rank + 1 for rank in solve(instance)],
)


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
        fields=Record({"code": Choice(ALL_CODES), "bits": _CODED}),
        answer=answer,
        validate=validate,
        size=_count,
        unit="numbers",
        weight=_bits_weight,
        traits=_traits(lambda instance: len(instance["bits"]), _holds_a_huge_code),
        measures={"N": lambda instance: len(instance["bits"])},
        other_sizes={"bits": lambda instance: len(instance["bits"])},
        collect=collect,
        optional=_OPTIONAL,
        conventions={LSB_FIRST: _TAKES_LSB_FIRST},
        fits=_bits_fit,
    )


def _require_members(instance: Instance) -> None:
    _require_whole_codes(instance)
    # Not a set: all multiples of 2^61 - 1 share one hash.
    members = sorted(number or 0 for _, _, number in coded_numbers(instance["code"], str(instance["bits"])))
    for index, op in enumerate(instance["ops"]):
        if op[0] not in _QUERIES:
            raise unknown_op(op[0])
        place = bisect_left(members, op[1])
        if place == len(members) or members[place] != op[1]:
            raise invalid_op(index, op, "that is not one of the numbers in instance.bits")


def _weight_with_ops(instance: Instance) -> tuple[int, ...]:
    count, length, *tie_breaks = _bits_weight(instance)
    ops = instance["ops"]
    return count, length + len(ops), *tie_breaks, sum(op[1] for op in ops)


def _with_queries(signature: Signature) -> Signature:
    """As a structure that is built once. Each query takes one of its numbers, and gives an integer."""
    results = dict.fromkeys(_QUERIES, INTEGER)
    trace = Trace(Tagged(dict.fromkeys(_QUERIES, (INTEGER,))), results)
    return replace(
        signature,
        fields=Record({**signature.fields.fields, "ops": trace}),
        answer=Results(results, of="ops"),
        validate=_require_members,
        weight=_weight_with_ops,
        other_sizes={**signature.other_sizes, "ops": lambda instance: len(instance["ops"])},
        fits=lambda instance, bits: _bits_fit(instance, bits) and len(instance["ops"]).bit_length() <= bits,
    )


def _on_ranks(name: str, summary: str) -> Signature:
    signature = _on_bits(name, summary, _NUMBERS)
    return replace(signature, conventions={**signature.conventions, RANKS_FROM_1: _RANKS_FROM_1})


_NUMBERS = ListOf(INTEGER)

GAMMA_ENCODE = Signature(
    name="gamma-encode",
    summary="the codes of some numbers",
    fields=Record({"code": Choice(ALL_CODES), "values": _NUMBERS}),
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
    optional=_OPTIONAL,
    conventions={LSB_FIRST: _GIVES_LSB_FIRST},
    fits=_values_fit,
)
GAMMA_DECODE = _on_bits(
    "gamma-decode",
    "the numbers, or null if the last code is cut short",
    Nullable(_NUMBERS),
    validate=lambda instance: None,
)
GAMMA_SORT = _on_bits("gamma-sort", "the same codes in nondecreasing order", _CODED, joined_fields)
GAMMA_ARGSORT = _on_bits("gamma-argsort", "the numbers' indices in stable sorted order", _NUMBERS)
DENSE_RANK = _on_ranks("dense-rank", "for each number, how many distinct ones are smaller")
COMPETITIVE_RANK = _on_ranks("competitive-rank", "for each number, how many are smaller")
RANK_INDEX = _with_queries(
    _on_ranks(
        "rank-index", "for each op on a number x, how many distinct (dense) or all (competitive) are below x"
    )
)
