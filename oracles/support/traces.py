"""Certifies a data structure by following its ops on a plain model, up to the first that went wrong."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from operator import eq
from typing import Any

from bitwitness.model.errors import brief
from bitwitness.model.problems.trace_conventions import MINUS_ONE, ONE_LOWER, nullable_numbers
from bitwitness.model.shapes import Results
from bitwitness.model.signature import Instance, Signature
from bitwitness.oracles.oracle import Broken, Oracle


@dataclass(frozen=True)
class AnyOf:
    """A model's result for an op that may give any of `members`, and none only if there are none."""

    members: Collection[int]


@dataclass(frozen=True)
class InAnyOrder:
    """A model's result for an op that lists each of the distinct `members` once."""

    members: Collection[int]


def _where_long_strings_differ(given: Any, wanted: Any) -> str:
    """Shortened for the sentence, they may look the same."""
    if not (isinstance(given, str) and isinstance(wanted, str)) or max(len(given), len(wanted)) <= 64:
        return ""
    same = sum(takewhile(bool, map(eq, given, wanted)))
    return f"; their lengths are {len(given)} and {len(wanted)}, and they differ from position {same}"


def _complaint(given: Any, wanted: Any, none: int | None) -> str | None:
    """The end of the sentence "op 3 gave ...", or None if the result is right."""
    if isinstance(wanted, AnyOf):
        if given == none:
            return f"but {min(wanted.members)} is a member" if wanted.members else None
        return None if given in wanted.members else "which is no member"
    if isinstance(wanted, InAnyOrder):
        listed = set()
        for item in given:
            if item in listed or item not in wanted.members:
                return f"in which {brief(item)} {'appears twice' if item in listed else 'does not belong'}"
            listed.add(item)
        return (
            f"which lacks {min(set(wanted.members) - listed)}" if len(listed) < len(wanted.members) else None
        )
    wanted = none if wanted is None else wanted
    return None if given == wanted else f"not {brief(wanted)}{_where_long_strings_differ(given, wanted)}"


def _require_usual_type(posed: Signature, instance: Instance, index: int, result: Any) -> None:
    """A result in a range that the instance does not use is malformed, and not just wrong."""
    unused = [word for word, values in posed.ranges.items() if not values.is_used(instance)]
    shape = posed.without_ranges(unused).answer
    assert isinstance(shape, Results)
    shape.by_op[instance["ops"][index][0]].load_at(index, result)


def _on_model(start: Callable[..., object], ops: list[list[Any]], **parameters: Any) -> Iterator[Any]:
    model = start(**parameters)
    return (getattr(model, op[0])(*op[1:]) for op in ops)


def _certifier(
    standard: Signature, expect: Callable[..., Iterable[Any]], posed: Signature
) -> Callable[..., None]:
    """It expects results in the terms of the posed signature. The candidate's are never converted."""
    shape, conventions = posed.answer, posed.variant.conventions
    if not isinstance(shape, Results):
        raise TypeError(f"{posed.name} has no ops")
    one_lower = {name for convention in conventions for name in ONE_LOWER.get(convention, ())}
    nones = dict.fromkeys(nullable_numbers(standard), -1) if MINUS_ONE in conventions else {}

    def certify(results: list[Any], ops: list[list[Any]], **parameters: Any) -> None:
        if len(results) != len(ops):
            raise Broken("count", f"there are {len(ops)} op(s), but {len(results)} result(s)")
        asked = [[op[0], op[1] + 1] if op[0] in one_lower else op for op in ops] if one_lower else ops
        expected = expect(asked, **parameters)
        for index, (op, result, wanted) in enumerate(zip(ops, results, expected, strict=True)):
            name = op[0]
            given = shape.by_op[name].load_at(index, result)
            complaint = _complaint(given, wanted, nones.get(name))
            if complaint is not None:
                _require_usual_type(posed, {**parameters, "ops": ops}, index, result)
                message = f"op {index}, {brief(op)}, gave {brief(given)}, {complaint}"
                raise Broken(name, message, items=[index])

    return certify


def trace_oracle(
    signature: Signature,
    start: Callable[..., object],
    queries: Mapping[str, str],
    other_answers: str | None = None,
) -> Oracle:
    """`start(**parameters)` is a model with one method for each op. Each query's name is a rule."""
    return results_oracle(signature, partial(_on_model, start), queries, other_answers)


def results_oracle(
    signature: Signature,
    expect: Callable[..., Iterable[Any]],
    queries: Mapping[str, str],
    other_answers: str | None = None,
) -> Oracle:
    """`expect(ops, **parameters)` gives what is wanted of each op. The next is drawn once that is judged."""
    rules = {"count": "there is one result for each op", **queries}
    certifier_for = partial(_certifier, signature, expect)
    return Oracle(
        signature, rules, certifier_for(signature), certifier_for=certifier_for, other_answers=other_answers
    )
