"""Joins a candidate's replies with the oracle's verdicts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from bitwitness.candidates.replies import Answer, Failure, Reply, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.catalog.problems import Problem
from bitwitness.model import jsontext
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

    def run(
        self,
        runner: Runner,
        instances: Sequence[Instance],
        *,
        seconds: float | None = None,
        deadline: float = math.inf,
    ) -> list[Outcome]:
        """Outcomes in order, up to the first that costs the process, or to the deadline."""
        replies = runner.ask(list(map(jsontext.dumps, instances)), seconds=seconds, deadline=deadline)
        return list(map(self.outcome, instances, replies))


def breaks(outcome: Outcome, rule: str) -> bool:
    return isinstance(outcome, Failure) and outcome.rule == rule
