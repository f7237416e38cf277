"""The count of what became of each case."""

from collections.abc import Collection

from bitwitness.candidates.replies import Failure
from bitwitness.engine.coverage import Coverage
from bitwitness.engine.notes import Declined, OpsDeclined, Reason, StoppedEarly, Unjudged
from bitwitness.engine.other_shapes import FailureShapes
from bitwitness.engine.plan import Case
from bitwitness.engine.results import Finding, Result
from bitwitness.engine.rules import AcceptedRules
from bitwitness.model.signature import Signature

# Once there is a finding, these end the run: each lost process costs a start, each hang a wait.
_MOST_LOST_PROCESSES = 12
_MOST_FLAKY_FINDINGS = 3
# Where crashes are told apart by place, going on may find another.
_MOST_LOST_WITH_REPORTS = 48


class Tally:
    """Builds one `Result`. Each case is counted exactly once: as right, as failed, or as unjudged."""

    def __init__(self, signature: Signature, candidate: str, accepted: Collection[str]) -> None:
        self.result = Result(problem=signature.name, candidate=candidate, unit=signature.unit)
        self.accepted = AcceptedRules(accepted)
        self.reported: set[str] = set()
        """The rules that have a finding, here or in an earlier shard."""
        self.has_given_up = False
        self._coverage = Coverage()
        self._shapes = FailureShapes(signature)
        self._lost_processes = 0
        self._signature = signature
        self._answered_ops: set[str] = set()
        self._declined_op_sets: set[frozenset[str]] = set()

    def is_known(self, rule: str) -> bool:
        return rule in self.accepted or rule in self.reported

    def right(self, case: Case) -> None:
        self.result.cases += 1
        self.result.right += 1
        self._answered_ops.update(op[0] for op in self._signature.ops(case.instance))
        self._coverage.add(case, failed=False)

    def classify(self, right_answer: object) -> None:
        if self._signature.tally is not None:
            word = self._signature.tally(right_answer)
            self.result.split[word] = self.result.split.get(word, 0) + 1

    def failed(self, case: Case, failure: Failure) -> None:
        self.result.cases += 1
        self._coverage.add(case, failed=True)
        self._shapes.add(case, failure)
        if failure.rule in self.accepted:
            self.count_accepted(failure)
        elif failure.fatal and self.reported:
            self._lost_processes += 1
            most = _MOST_LOST_WITH_REPORTS if failure.is_reported else _MOST_LOST_PROCESSES
            if self._lost_processes >= most and not self.has_given_up:
                self._give_up(StoppedEarly(self._lost_processes))

    def count_accepted(self, failure: Failure) -> None:
        word = self.accepted.covering(failure.rule) or failure.rule
        self.result.accepted[word] = self.result.accepted.get(word, 0) + 1

    def failed_after_all(self, case: Case) -> None:
        """For a case that was counted as right, until a report was pinned on it."""
        self.result.right -= 1
        self._coverage.failed_after_all(case)

    def unsupported(self, case: Case, explanation: str) -> None:
        self._declined_op_sets.add(frozenset(op[0] for op in self._signature.ops(case.instance)))
        self.result.unsupported += 1
        self.result.records.add(Unjudged(Reason.UNSUPPORTED), Declined(explanation))

    def unjudged(self, reason: Reason) -> None:
        self.result.records.add(Unjudged(reason))

    def found(self, finding: Finding) -> None:
        self.reported.add(finding.full_rule)
        self.result.findings.append(finding)
        if sum(each.is_flaky for each in self.result.findings) == _MOST_FLAKY_FINDINGS:
            self._give_up(StoppedEarly(lost_processes=None))

    def _give_up(self, note: StoppedEarly) -> None:
        self.has_given_up = True
        self.result.records.add(note)

    def conclude(self) -> Result:
        self.result.coverage = self._coverage.rows()
        self.result.records.add(*self._shapes.notes())
        self.result.records.add(*self._declined_ops())
        return self.result

    def _declined_ops(self) -> list[OpsDeclined]:
        unanswered = [ops - self._answered_ops for ops in self._declined_op_sets]
        # An op that alone explains a refusal is to blame. Others may only have kept its company.
        blamed = {op for ops in unanswered if len(ops) == 1 for op in ops}
        return [OpsDeclined(tuple(sorted(blamed)))] if blamed and self._answered_ops else []
