"""Certifies a data structure by following its ops on a plain model, up to the first that went wrong."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from bitwitness.model.errors import brief
from bitwitness.model.shapes import Results
from bitwitness.model.signature import Signature
from bitwitness.oracles.oracle import Broken, Oracle


@dataclass(frozen=True)
class AnyOf:
    """A model's result for an op that may give any of `members`, and null only if there are none."""

    members: Collection[int]


@dataclass(frozen=True)
class InAnyOrder:
    """A model's result for an op that lists each of the distinct `members` once."""

    members: Collection[int]


def _complaint(given: Any, wanted: Any) -> str | None:
    """The end of the sentence "op 3 gave ...", or None if the result is right."""
    if isinstance(wanted, AnyOf):
        if given is None:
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
    return None if given == wanted else f"not {brief(wanted)}"


def _certify(
    shape: Results, start: Callable[..., object], results: list[Any], ops: list[list[Any]], **parameters: Any
) -> None:
    if len(results) != len(ops):
        raise Broken("count", f"there are {len(ops)} op(s), but {len(results)} result(s)")
    model = start(**parameters)
    for index, (op, result) in enumerate(zip(ops, results, strict=True)):
        given = shape.by_op[op[0]].load_at(index, result)
        complaint = _complaint(given, getattr(model, op[0])(*op[1:]))
        if complaint is not None:
            raise Broken(op[0], f"op {index}, {brief(op)}, gave {brief(given)}, {complaint}", items=[index])


def trace_oracle(
    signature: Signature,
    start: Callable[..., object],
    queries: Mapping[str, str],
    other_answers: str | None = None,
) -> Oracle:
    """`start(**parameters)` is a model with one method for each op. Each query's name is a rule."""
    if not isinstance(signature.answer, Results):
        raise TypeError(f"{signature.name} has no ops")
    rules = {"count": "there is one result for each op", **queries}
    return Oracle(signature, rules, partial(_certify, signature.answer, start), other_answers=other_answers)
