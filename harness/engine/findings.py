"""Turns the evidence of a failure into a finding that can be shown, saved and replayed."""

from typing import Any

from bitwitness.candidates.runner import Runner
from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.engine.judge import Judge
from bitwitness.engine.labels import labels_in
from bitwitness.engine.reproducing import Evidence
from bitwitness.engine.results import FLAKY, Finding
from bitwitness.model import jsontext
from bitwitness.model.errors import brief
from bitwitness.model.signature import Instance

_DEEPEST_KEPT_ANSWER = 20


def make_finding(judge: Judge, runner: Runner, strict: bool, evidence: Evidence, origin: str) -> Finding:
    """The runner is not asked anything. It tells how the candidate was run."""
    failure, signature = evidence.failure, judge.problem.signature
    return Finding(
        problem=signature.name,
        candidate=runner.candidate.name,
        kind=FLAKY if evidence.flakiness else failure.kind,
        rule=failure.rule,
        message=f"{failure.message} ({evidence.flakiness})" if evidence.flakiness else failure.message,
        instance=jsontext.exchange_form(evidence.instance),
        labels=labels_in(evidence.instance),
        answer=_storable(failure.answer),
        expected=_right_answer(judge, runner.candidate.name, evidence.instance),
        stderr="\n".join(part for part in (evidence.stderr, failure.trace) if part),
        size=signature.size(evidence.instance),
        origin=origin,
        shrunk_fully=evidence.shrunk_fully,
        after=[jsontext.loads(payload) for payload in evidence.after],
        ties=judge.ties,
        timeout=runner.limits.seconds,
        memory_bytes=runner.limits.memory_bytes,
        strict=strict,
        options=runner.options(),
    )


def _right_answer(judge: Judge, accused: str, instance: Instance) -> Any:
    """A naive built-in's answer. If the oracle rejects that too, the harness itself is at fault."""
    others = [builtin for builtin in builtins_for(judge.problem) if builtin.name != accused]
    if not others:
        return None
    answer = jsontext.exchange_form(run_builtin(others[0], instance))
    violation = judge.problem.oracle.judge(instance, answer, any_ties=judge.ties == "any")
    if violation is not None:
        raise AssertionError(f"the oracle rejects {others[0].name} on {brief(instance)}: {violation}")
    return answer


def _storable(answer: Any) -> Any:
    """The answer, or a quotation of it if it is nested too deeply to be written and read back."""
    level = [answer]
    for _ in range(_DEEPEST_KEPT_ANSWER):
        containers = [
            value.values() if type(value) is dict else value for value in level if type(value) in (list, dict)
        ]
        level = [item for container in containers for item in container]
    return brief(answer) if level else answer
