"""Turns the arguments of `Problem` into its signature, oracle and supply, or says what is wrong with them."""

import keyword
import random
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from bitwitness.catalog.user_code import UserFunction
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Supply
from bitwitness.generators.support.derived.moves import Edit, one_of
from bitwitness.generators.support.derived.supply import derived_supply
from bitwitness.model import shapes
from bitwitness.model.derived.signature import derived_signature
from bitwitness.model.derived.values import shapes_in
from bitwitness.model.errors import InputError, ProblemError, brief
from bitwitness.model.shapes import Shape, ShapeError
from bitwitness.model.signature import Instance, Signature
from bitwitness.oracles.derived import derived_oracle, differing_from, require_well_formed
from bitwitness.oracles.oracle import Broken, Oracle, Violation
from bitwitness.worker.values import json_value

Function = Callable[..., Any]

# Rules start with a problem's name, or with one of these.
_TAKEN_NAMES = ("crash", "protocol", "timeout", "memory", "profile")
_MOST_TRIES_OF_A_MOVE = 5_000
# Far more than any answer holds, so that an endless generator is an error and not a hang.
_MOST_ITEMS = 20_000_000


def signature_from(name: Any, summary: str, fields: Any, answer: Any, valid: Function | None) -> Signature:
    if (
        not isinstance(name, str)
        or not re.fullmatch(r"[A-Za-z][\w-]{0,59}", name, re.ASCII)
        or name in _TAKEN_NAMES
    ):
        raise InputError(
            f"its name must be a word of letters, digits, - and _, and none of {', '.join(_TAKEN_NAMES)}"
        )
    if not isinstance(fields, Mapping) or not fields:
        raise InputError(f"fields is a dict from names to shapes, not {brief(fields)}")
    earlier: dict[str, Shape] = {}
    for field, shape in fields.items():
        if (
            not isinstance(field, str)
            or not re.fullmatch(r"[A-Za-z]\w*", field, re.ASCII)
            or keyword.iskeyword(field)
        ):
            raise InputError(f"the field name {brief(field)} cannot be a function's parameter")
        _require_shape(f"the field {field}", shape, earlier)
        if isinstance(shape, shapes.Trace):
            if field != "ops" or answer is not None:
                raise InputError("shapes.ops() goes in a field called ops, and decides the answer; give none")
            answer = shapes.Results(shape.results, of=field)
        earlier[field] = shape
    _require_shape("the answer", answer, earlier)
    if isinstance(answer, shapes.Trace):
        raise InputError("shapes.ops() is a field's shape, not an answer's")
    test = None if valid is None else UserFunction(name, "validity test", valid)
    if test is not None:
        test.require_takes(keywords=list(fields))
    is_valid = None if test is None else partial(_passes, test)
    return derived_signature(name, str(summary or name), shapes.Record(earlier), answer, is_valid)


def _require_shape(what: str, shape: object, earlier: Mapping[str, Shape]) -> None:
    if not isinstance(shape, Shape):
        raise InputError(f"{what} needs a shape, such as shapes.integer(), not {brief(shape)}")
    for index in shapes_in(shape):
        if isinstance(index, shapes.Index):
            is_vertex = isinstance(index, shapes.Vertex)
            kinds = (shapes.GraphShape,) if is_vertex else (shapes.ListOf, shapes.BitsShape, shapes.Integer)
            if not isinstance(index.of, str) or not isinstance(earlier.get(index.of), kinds):
                wanted = "a graph" if is_vertex else "a list, bits or a number"
                raise InputError(
                    f"{what} refers to {brief(index.of)}, which must be an earlier field with {wanted}"
                )


def _truth(result: Any) -> Any:
    """NumPy's booleans count as Python's."""
    return bool(result) if type(result).__name__ in ("bool", "bool_") else result


def _passes(test: UserFunction, instance: Instance) -> bool:
    result = test.call(instance)
    if result is None:
        raise test.fault("returned None, not True or False", instance)
    return bool(result)


def reference_from(signature: Signature, reference: Function) -> Callable[[Instance], Any]:
    """A function, or for a data structure also a class with a method for each op."""
    user = UserFunction(signature.name, "reference", reference)
    fields, results = list(signature.fields.fields), signature.answer
    if isinstance(reference, type) and isinstance(results, shapes.Results):
        user.require_takes(keywords=[field for field in fields if field != results.of])
        if missing := [op for op in results.by_op if not callable(getattr(reference, op, None))]:
            raise InputError(f"the reference {reference.__name__} has no method for {', '.join(missing)}")
        user = replace(user, function=partial(_results_of_class, reference, results))
    else:
        user.require_takes(keywords=fields)

    def answer(instance: Instance) -> Any:
        given = user.call(instance, then=partial(json_value, most_items=_MOST_ITEMS))
        try:
            require_well_formed(signature, instance, signature.answer.load(given))
        except ShapeError as error:
            raise user.fault(f"gave a malformed answer: {error.sentence('answer')}", instance) from None
        return given

    return answer


def _results_of_class(structure: type, results: shapes.Results, /, **fields: Any) -> Iterator[Any]:
    ops = fields.pop(results.of)
    built = structure(**fields)
    for name, *arguments in ops:
        result = getattr(built, name)(*arguments)
        yield None if results.by_op[name] is shapes.NULL else result


def oracle_from(
    signature: Signature, certify: Function | None, reference: Callable[[Instance], Any] | None
) -> Oracle:
    if certify is None:
        if reference is None:
            raise InputError("give certify, reference or both, so that an answer can be judged")
        return derived_oracle(signature, differing_from(signature, reference), is_exact=True)
    certifier = UserFunction(signature.name, "certifier", certify)
    certifier.require_takes("answer", keywords=list(signature.fields.fields))
    return derived_oracle(signature, partial(_certify, certifier), is_exact=False)


def _certify(certifier: UserFunction, instance: Instance, answer: Any) -> None:
    verdict = certifier.call(instance, answer, then=_truth)
    if verdict is None or verdict is True:
        return
    if verdict is False or isinstance(verdict, str):
        raise Broken("wrong", verdict or "the certifier rejects it")
    if not isinstance(verdict, Violation):
        raise certifier.fault(
            f"returned {brief(verdict)}, not None, a bool, a string or a Violation", instance
        )
    rule = str(verdict.rule).removeprefix(f"{certifier.problem}.")
    are_lists = all(isinstance(each, list | tuple) for each in (verdict.vertices, verdict.items))
    culprits = [*verdict.vertices, *verdict.items] if are_lists else [None]
    if not re.fullmatch(r"[\w-]{1,80}", rule, re.ASCII) or any(type(each) is not int for each in culprits):
        raise certifier.fault(
            f"returned {brief(verdict)}; a rule is one word, and culprits are lists of int", instance
        )
    raise Broken(rule, str(verdict.message), vertices=verdict.vertices, items=verdict.items)


def supply_from(signature: Signature, sources: Any, moves: Any, max_size: Any) -> Supply:
    if type(max_size) is not int or max_size < 1:
        raise InputError(f"max_size must be a positive integer, not {brief(max_size)}")
    if not isinstance(sources, Mapping) or not all(isinstance(name, str) and name for name in sources):
        raise InputError(f"sources is a dict from names to functions, not {brief(sources)}")
    if not isinstance(moves, Sequence):
        raise InputError(f"moves is a list of functions, not {brief(moves)}")
    builders = {
        name: UserFunction(signature.name, f"source {name}", build) for name, build in sources.items()
    }
    for builder in builders.values():
        builder.require_takes("size", "random", keywords=[])
    movers = [UserFunction(signature.name, "shrink move", move) for move in moves]
    for mover in movers:
        mover.require_takes(keywords=list(signature.fields.fields))
    return derived_supply(
        signature,
        {name: partial(_build, signature, builder) for name, builder in builders.items()},
        [one_of(partial(_edits, signature, mover)) for mover in movers],
        max_size,
    )


def _build(signature: Signature, source: UserFunction, size: int, rng: Rng) -> Instance:
    fields = source.call({}, size, random.Random(rng.bits(48)), then=json_value)
    try:
        return signature.load(fields)
    except ProblemError:
        raise
    except InputError as error:
        raise source.fault(f"gave an invalid instance at size {size:,}: {error}", {}) from None


def _edits(signature: Signature, move: UserFunction, instance: Instance) -> Iterator[Edit]:
    def load(fields: Any) -> Instance:
        try:
            return dict(signature.fields.load(fields))
        except ShapeError as error:
            raise move.fault(f"gave a malformed instance: {error.sentence('instance')}", instance) from None

    smaller = move.call(instance, then=lambda tries: json_value(islice(tries, _MOST_TRIES_OF_A_MOVE)))
    return (partial(load, fields) for fields in smaller)
