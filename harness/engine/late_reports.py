"""Pins on their cases the reports that come beside a program's replies, or after the last of them."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace

from bitwitness.candidates.candidate import Program
from bitwitness.candidates.replies import Failure
from bitwitness.candidates.runner import Runner
from bitwitness.engine.notes import EndsWithError, NoExit
from bitwitness.engine.plan import Case
from bitwitness.engine.probing import Prober
from bitwitness.engine.reproducing import Evidence, Reproducer
from bitwitness.engine.results import Observer
from bitwitness.engine.tally import Tally
from bitwitness.generators.supply import Source
from bitwitness.model import jsontext
from bitwitness.model.signature import Signature

_MOST_BYTES = 32 << 20
_BYTES_PER_CASE = 200
# Each costs a search and a shrinking, and the first has settled the verdict.
_MOST_FINDINGS = 12


@dataclass(slots=True)
class _Sent:
    """A case without its instance, which takes far more memory than its JSON."""

    payload: str
    origin: Source | Case
    """The user's own cases are kept whole, for their labels."""
    is_right: bool


class LateReports:
    """Remembers what the trial's process was sent, so that other processes can be sent parts of it."""

    def __init__(
        self,
        signature: Signature,
        runner: Runner,
        reproducer: Reproducer,
        report: Callable[[Evidence, Case], None],
        tally: Tally,
        observer: Observer,
    ) -> None:
        self._signature = signature
        self._runner = runner
        self._reproducer = reproducer
        self._prober: Prober = reproducer.prober
        self._report = report
        self._tally = tally
        self._observer = observer
        self._is_program = isinstance(runner.candidate, Program)
        self._sent: list[_Sent] = []
        self._bytes = self._batch_start = self._findings = 0

    def sent(self, case: Case, *, is_right: bool) -> None:
        if self._is_program:
            self._sent.append(_Sent(case.payload, case if case.is_given else case.source, is_right))
            self._bytes += len(case.payload) + _BYTES_PER_CASE

    def after_batch(self, *, is_cut_off: bool = False) -> None:
        """A batch that was cut off ended in a case that is not among those `sent`, and will be sent again."""
        reports = self._runner.take_reports()
        # A case may go wrong after its reply, so the last one of the batch before is a suspect too.
        self._examine([] if is_cut_off else reports, max(0, self._batch_start - 1))
        if not self._runner.is_running:
            answered = self._sent if is_cut_off else self._sent[:-1]
            if answered and (self._runner.may_hide_reports or (is_cut_off and reports)):
                self._sent = answered
                found = self._prober.reports([each.payload for each in answered])
                self._examine([failure for failure in found if failure.is_late], 0)
            self._forget(len(self._sent))
        elif self._bytes > _MOST_BYTES and self._runner.is_sanitized:
            self.end_process()
        elif self._bytes > _MOST_BYTES:
            self._forget(len(self._sent) // 2)
        self._batch_start = len(self._sent)

    def end_process(self) -> None:
        if self._runner.is_running and not self._runner.finish() and self._runner.is_sanitized:
            self._tally.result.records.add(NoExit())
        self._examine(self._runner.take_reports(), 0)
        self._forget(len(self._sent))

    def _forget(self, count: int) -> None:
        del self._sent[:count]
        self._bytes = sum(len(each.payload) + _BYTES_PER_CASE for each in self._sent)
        self._batch_start = len(self._sent)

    def _examine(self, reports: list[Failure], first_suspect: int) -> None:
        for failure in {failure.rule: failure for failure in reports}.values():
            if failure.rule in self._tally.reported or not self._sent:
                continue
            if self._prober.is_its_way_to_end(failure):
                self._tally.result.records.add(EndsWithError(failure.rule))
            elif failure.rule in self._tally.accepted:
                self._tally.count_accepted(failure)
            elif self._findings < _MOST_FINDINGS:
                self._findings += 1
                self._observer.shrinking(failure.rule)
                culprit, evidence = self._blame(failure, first_suspect)
                self._report(evidence, self._case(culprit))
                if culprit.is_right:
                    culprit.is_right = False
                    self._tally.failed_after_all(self._case(culprit))

    def _blame(self, failure: Failure, first_suspect: int) -> tuple[_Sent, Evidence]:
        rule, prober, reproducer = failure.rule, self._prober, self._reproducer
        payloads = [each.payload for each in self._sent]
        culprit = self._sent[-1]
        for start, stop in ((first_suspect, len(payloads)), (0, first_suspect)):
            found = prober.first_showing(payloads[start:stop], rule, at_end=True)
            if found is not None:
                culprit = self._sent[start + found]
                if evidence := reproducer.shrunk_again(self._case(culprit).instance, rule):
                    return culprit, evidence
        if prober.shows(payloads, rule, at_end=True):
            last = bisect_left(
                range(len(payloads) - 1),
                True,
                key=lambda at: prober.shows(payloads[: at + 1], rule, at_end=True),
            )
            culprit = self._sent[last]
            seen = Evidence(self._case(culprit).instance, failure)
            if evidence := reproducer.after_history(seen, payloads[:last]):
                return culprit, evidence
        seen = Evidence(self._case(culprit).instance, failure, shrunk_fully=False)
        flakiness = "it did not come back when the cases were run again, so another case may be the cause"
        return culprit, replace(seen, flakiness=flakiness)

    def _case(self, sent: _Sent) -> Case:
        if isinstance(sent.origin, Case):
            return sent.origin
        instance = self._signature.load(jsontext.loads(sent.payload))
        return Case(sent.origin, instance, self._signature.size(instance))
