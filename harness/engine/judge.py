"""Joins a candidate's replies with the oracle's verdicts."""

from dataclasses import dataclass

from bitwitness.candidates.replies import Answer, Failure, Reply, Unsupported
from bitwitness.catalog.problems import Problem
from bitwitness.model.signature import Instance
from bitwitness.oracles.oracle import Undecided

# None is a pass.
Outcome = Failure | Unsupported | None


@dataclass(frozen=True)
class Judge:
    problem: Problem
    ties: str

    def outcome(self, instance: Instance, reply: Reply) -> Outcome:
        if not isinstance(reply, Answer):
            return reply
        try:
            violation = self.problem.oracle.judge(instance, reply.value, any_ties=self.ties == "any")
        except Undecided as limit:
            return Unsupported(str(limit))
        if violation is None:
            return None
        return Failure(violation.kind, violation.rule, violation.message, answer=reply.value)


def breaks(outcome: Outcome, rule: str) -> bool:
    return isinstance(outcome, Failure) and outcome.rule == rule
