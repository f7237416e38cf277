"""A short worked case of a problem, for a starter's comment."""

from dataclasses import replace
from itertools import islice
from typing import Any

from bitwitness.catalog.builtins import has_right_answers, right_answer
from bitwitness.catalog.problem import Problem
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain

_DOMAIN = Domain(frozenset(("loops", "parallel", "colors", "huge", "disconnected")), max_size=6)
_TRIES = 20
_MOST_CHARACTERS = 180


def worked_example(problem: Problem) -> tuple[str, str] | None:
    """An instance and its answer as JSON: of those that are short, the one with most kinds of op."""
    signature, domain = problem.signature, replace(_DOMAIN, variant=problem.variant)

    def merit(instance: Any) -> tuple[int, ...]:
        excess = max(0, len(jsontext.dumps(instance, spaced=True)) - _MOST_CHARACTERS)
        return -excess, len({op[0] for op in signature.ops(instance)}), min(signature.size(instance), 4)

    instances = [
        instance
        for source in problem.supply.sources(Scope(0, domain, light=True))
        if source.kind == "random"
        for instance in islice(source.instances, _TRIES)
        if domain.exclusion(signature, instance) is None
    ]
    if not instances or not has_right_answers(problem):
        return None
    best = max(instances, key=merit)
    answer = right_answer(problem, signature.load(jsontext.exchange_form(best)))
    return jsontext.dumps(best, spaced=True), jsontext.dumps(answer, spaced=True)
