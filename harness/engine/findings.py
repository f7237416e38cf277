"""Turns the evidence of a failure into a finding that can be shown, saved and replayed."""

from typing import Any

from bitwitness.candidates.runner import Runner
from bitwitness.catalog.builtins import right_answer
from bitwitness.catalog.problem import Problem
from bitwitness.engine.reproducing import Evidence
from bitwitness.engine.results import FLAKY, Finding
from bitwitness.engine.rules import is_of_a_report
from bitwitness.engine.settings import Settings
from bitwitness.model import jsontext
from bitwitness.model.errors import brief
from bitwitness.model.labels import labels_in

_DEEPEST_KEPT_ANSWER = 20


def make_finding(
    problem: Problem, runner: Runner, settings: Settings, evidence: Evidence, origin: str
) -> Finding:
    """The runner is not asked anything. It tells how the candidate was run."""
    failure, signature = evidence.failure, problem.signature
    rule, _, fault = failure.rule.partition(":") if is_of_a_report(failure.rule) else (failure.rule, "", "")
    expected = None
    if not evidence.is_left_huge(signature):
        expected = right_answer(problem, evidence.instance, other_than=runner.candidate.name)
    stderr = "" if failure.is_reported else evidence.stderr
    return Finding(
        problem=signature.name,
        definition=problem.definition,
        candidate=runner.candidate.name,
        kind=FLAKY if evidence.flakiness else failure.kind,
        rule=rule,
        fault=fault,
        message=f"{failure.message} ({evidence.flakiness})" if evidence.flakiness else failure.message,
        instance=jsontext.exchange_form(evidence.instance),
        labels=labels_in(evidence.instance),
        answer=_storable(failure.answer),
        expected=expected,
        vertices=list(failure.vertices),
        items=list(failure.items),
        stderr="\n".join(part for part in (stderr, failure.trace) if part),
        size=signature.size(evidence.instance),
        unit=signature.unit,
        origin=origin,
        shrunk_fully=evidence.shrunk_fully,
        after=[jsontext.loads(payload) for payload in evidence.after],
        ties=problem.variant.ties,
        include=sorted(problem.variant.include),
        without_ops=sorted(problem.variant.without_ops),
        conventions=sorted(problem.variant.conventions),
        int_bits=problem.variant.int_bits,
        timeout=runner.limits.seconds,
        memory_bytes=runner.limits.memory_bytes,
        strict=settings.strict,
        thorough=settings.thorough,
        constants=list(settings.constants),
        options=runner.options(),
    )


def _storable(answer: Any) -> Any:
    """The answer, or a quotation of it if it is nested too deeply to be written and read back."""
    level = [answer]
    for _ in range(_DEEPEST_KEPT_ANSWER):
        containers = [
            value.values() if type(value) is dict else value for value in level if type(value) in (list, dict)
        ]
        level = [item for container in containers for item in container]
    return brief(answer) if level else answer
