"""Oracles for users' problems, from a certifier or from a reference to differ against."""

from collections.abc import Callable
from typing import Any

from bitwitness.model import jsontext
from bitwitness.model.derived.signature import first_misfit
from bitwitness.model.errors import brief
from bitwitness.model.shapes import GraphShape, Results, ShapeError
from bitwitness.model.signature import Instance, Signature
from bitwitness.oracles.oracle import Broken, Oracle

# Takes an instance and a well-formed answer, and raises `Broken` if that is wrong.
Certifier = Callable[[Instance, Any], None]


def derived_oracle(signature: Signature, certify: Certifier, *, is_exact: bool) -> Oracle:
    """A user's certifier never sees a vertex or an index that does not exist, so it need not check."""

    def judge(answer: Any, /, **instance: Any) -> None:
        require_well_formed(signature, instance, answer)
        certify(instance, jsontext.exchange_form(answer))

    others = None if is_exact else "Any answer that the problem's certifier accepts is right."
    return Oracle(signature, rules=None, certify=judge, other_answers=others)


def require_well_formed(signature: Signature, instance: Instance, answer: Any) -> None:
    """Raises `ShapeError`. The answer has been loaded by its shape."""
    shape = signature.answer
    if not isinstance(shape, Results):
        misfit = first_misfit("", shape, answer, instance, ranges=False)
    elif len(answer) != len(ops := instance[shape.of]):
        misfit = f" has {len(answer):,} result(s) for {len(ops):,} op(s)"
    else:
        misfit = None
        for index, (op, result) in enumerate(zip(ops, answer, strict=True)):
            loaded = shape.by_op[op[0]].load_at(index, result)
            misfit = misfit or first_misfit(f"[{index}]", shape.by_op[op[0]], loaded, instance, ranges=False)
    if misfit:
        raise ShapeError(misfit)


def differing_from(signature: Signature, reference: Callable[[Instance], Any]) -> Certifier:
    """Only the reference's answer is right."""

    def certify(instance: Instance, answer: Any) -> None:
        wanted = reference(instance)
        if isinstance(signature.answer, GraphShape):
            # The plain wire cannot tell an empty list of colours from none.
            answer, wanted = ({"colors": [], **graph} for graph in (answer, wanted))
        if answer == wanted:
            return
        if not (isinstance(answer, list) and isinstance(wanted, list)):
            raise Broken("differs", f"the answer is {brief(answer)}, and the reference gives {brief(wanted)}")
        index = next(
            (at for at, pair in enumerate(zip(answer, wanted, strict=False)) if pair[0] != pair[1]), None
        )
        if index is None:
            raise Broken(
                "differs", f"the answer has {len(answer):,} item(s), and the reference {len(wanted):,}"
            )
        given, right = brief(answer[index]), brief(wanted[index])
        if isinstance(signature.answer, Results):
            op = instance[signature.answer.of][index]
            raise Broken(op[0], f"op {index}, {brief(op)}, gave {given}, not {right}", items=[index])
        raise Broken("differs", f"answer[{index}] is {given}, and the reference gives {right}")

    return certify
