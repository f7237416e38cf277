"""Joins a candidate's replies with the oracle's verdicts."""

from bitwitness.candidates.replies import Answer, Failure, Reply, Unsupported
from bitwitness.catalog.problem import Problem
from bitwitness.model.signature import Instance
from bitwitness.oracles.oracle import Undecided

# None is a pass.
Outcome = Failure | Unsupported | None


def judge(problem: Problem, instance: Instance, reply: Reply) -> Outcome:
    if not isinstance(reply, Answer):
        return reply
    try:
        violation = problem.oracle.judge(instance, reply.value)
    except Undecided as limit:
        return Unsupported(str(limit))
    if violation is None:
        return None
    return Failure(
        violation.kind,
        violation.rule,
        violation.message,
        answer=reply.value,
        vertices=violation.vertices,
        items=violation.items,
    )


def breaks(outcome: Outcome, rule: str) -> bool:
    return isinstance(outcome, Failure) and outcome.rule == rule
