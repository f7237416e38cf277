"""A finding, made ready to be written out: its problem, a certified answer, and its description."""

from dataclasses import dataclass, replace
from typing import Any

from bitwitness.catalog.builtins import has_right_answers, right_answer
from bitwitness.catalog.problem import Problem
from bitwitness.engine.results import Finding
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Instance
from bitwitness.oracles.oracle import Undecided
from bitwitness.reproducers.text import comment

_STDERR_LINES = 12


@dataclass(frozen=True)
class Subject:
    finding: Finding
    problem: Problem
    """Under the finding's terms."""
    instance: Instance
    has_expected: bool
    expected: Any

    @classmethod
    def of(cls, finding: Finding, problem: Problem) -> "Subject":
        problem = problem.under(finding.variant)
        cases = finding.instances_for(problem)
        # Loading puts the fields in the problem's order, on which a class's constructor may rely.
        *after, own = map(jsontext.exchange_form, cases)
        finding, instance = replace(finding, instance=own, after=after), cases[-1]
        try:
            if finding.expected is None:
                known = has_right_answers(problem)
                expected = right_answer(problem, instance) if known else None
                return cls(finding, problem, instance, known, expected)
            if violation := problem.oracle.judge(instance, finding.expected):
                raise InputError(f"its field expected is not a right answer: {violation}")
        except Undecided:
            return cls(finding, problem, instance, False, None)
        return cls(finding, problem, instance, True, finding.expected)

    def description(self) -> list[str]:
        """Comment lines on what went wrong."""
        finding, signature = self.finding, self.problem.signature
        sentences = [
            f"Code under test: {finding.candidate}",
            f"Problem: {finding.problem}" + (f", {signature.summary}" if signature.summary else ""),
            *(f"It {signature.conventions[name].summary}." for name in sorted(signature.variant.conventions)),
            f"Broken rule: {finding.full_rule}: {finding.message}",
        ]
        if finding.is_wrong_answer:
            sentences.append(f"Its answer: {jsontext.dumps(finding.answer, spaced=True)}")
        if stderr := finding.stderr.splitlines()[-_STDERR_LINES:]:
            sentences += ["Its error output:", *(f"| {line}" for line in stderr)]
        return list(map(comment, sentences))
