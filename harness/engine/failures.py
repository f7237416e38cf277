"""What happens when a case goes wrong: it is counted, examined, and perhaps reported."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from bitwitness.candidates.replies import MEMORY, TIMEOUT, Answer, Failure, Reply
from bitwitness.candidates.runner import Runner
from bitwitness.engine.hangs import HangFinder
from bitwitness.engine.notes import Note, Reason, Stalls
from bitwitness.engine.plan import Case
from bitwitness.engine.reach import CrashBackoff, SourceReaches, may_be_too_large
from bitwitness.engine.reproducing import Evidence, Reproducer
from bitwitness.engine.results import Finding, Observer, SlowCase
from bitwitness.engine.tally import Tally
from bitwitness.engine.timeouts import TimeoutPolicy, short_limit
from bitwitness.engine.timings import Timings
from bitwitness.engine.triage import Triage
from bitwitness.engine.wrong_wire import require_right_wire
from bitwitness.model.signature import Signature
from bitwitness.model.words import sized


@dataclass(kw_only=True)
class FailureHandler:
    """Connects a trial to the parts that examine failures. Each rule is reported once."""

    signature: Signature
    runner: Runner
    """The trial's own, which is never asked anything here."""
    reproducer: Reproducer
    triage: Triage
    hang_finder: HangFinder
    with_hint: Callable[[Evidence], Evidence]
    make_finding: Callable[[Evidence, str], Finding]
    policy: TimeoutPolicy
    timings: Timings
    reaches: SourceReaches
    tally: Tally
    observer: Observer
    _backoff: CrashBackoff = field(default_factory=CrashBackoff)
    _has_tried_the_other_wire: bool = False

    def reason_to_skip(self, case: Case) -> Reason | None:
        if self.reaches.skips(case):
            return Reason.BEYOND_REACH
        return Reason.AFTER_CRASHES if self._backoff.skips(case) else None

    def answered(self, case: Case, answer: Answer) -> None:
        self.timings.add(case, answer.seconds)
        self.reaches.answered(case)

    def settle_limit(self, case: Case, failure: Failure) -> Reply | None:
        """Deal with a large case that met a limit. Gives the reply that remains to be judged, if any."""
        self.reproducer.present_as(self.runner.presentation)
        if failure.fatal and not self.tally.result.cases and not self._has_tried_the_other_wire:
            self._has_tried_the_other_wire = True
            require_right_wire(self.runner, self.signature, case)
        if not may_be_too_large(failure, case, self.runner.limits):
            return failure
        is_new = not self.reaches.is_beyond(case) and not self.policy.has_hang
        examined = None
        if is_new and not self.tally.is_known(failure.rule):
            self.observer.shrinking(failure.rule)
            examined = self.hang_finder.examine(case, failure)
        if isinstance(examined, Answer):
            self.tally.result.records.add(Stalls())
            return examined
        reach = self.reaches.met_limit(case, failure)
        if examined is not None:
            hinted = self.reproducer.with_flush_hint(examined)
            self.report(hinted, case)
            self.tally.failed(case, hinted.failure)
        elif failure.rule == TIMEOUT and TIMEOUT in self.tally.accepted and (is_new or case.is_given):
            self.tally.failed(case, failure)
        else:
            self.tally.unjudged(_reason(case, failure))
            if reach is not None and is_new:
                self.tally.result.records.add(reach)
                if not case.is_given:
                    self.tally.result.slow_cases.append(SlowCase(reach, case.payload))
        return None

    def failed(self, case: Case, failure: Failure, previous: Case | None, earlier: Iterable[str]) -> None:
        """`earlier` is what the same process was sent before the case."""
        if failure.rule in self.tally.accepted:
            self.policy.has_hang |= failure.timed_out
            if failure.fatal:
                self._backoff.lost(case, failure)
        elif failure.rule in self.tally.reported:
            if failure.fatal and failure.is_reported:
                # The processes that may still be lost are better spent on faults in other places.
                self._backoff.lost(case, failure, at_once=True)
        elif not self.tally.has_given_up:
            self.observer.shrinking(failure.rule)
            self.reproducer.present_as(self.runner.presentation)
            seen = Evidence(case.instance, failure, self.runner.stderr if failure.fatal else "")
            probe_seconds = min(self.policy.limit, short_limit(self.timings, len(case.payload)))
            culprit, evidence = self.triage.blame(case, seen, previous, list(earlier), probe_seconds)
            if isinstance(evidence, Note):
                # It passed when it was run again.
                self.tally.result.records.add(evidence)
                self.tally.right(case)
                return
            self.report(evidence, culprit)
            if evidence.failure.rule in self.tally.accepted:
                failure = evidence.failure
        self.tally.failed(case, failure)

    def report(self, evidence: Evidence, case: Case) -> None:
        if self.tally.is_known(evidence.failure.rule):
            return
        if not self.tally.reported:
            evidence = self.with_hint(evidence)
        source = case.source
        origin = source.label if case.is_given else f"{source.kind} case: {source.label}"
        finding = self.make_finding(evidence, f"{sized(case.size, self.signature.unit)} ({origin})")
        self.tally.found(finding)
        self.policy.has_finding = True
        self.hang_finder.hurry()
        self.policy.has_hang |= evidence.failure.timed_out
        self.observer.found(finding)


def _reason(case: Case, failure: Failure) -> Reason:
    if failure.kind == MEMORY:
        return Reason.OUT_OF_MEMORY
    return Reason.GIVEN_TIMED_OUT if case.is_given else Reason.TIMED_OUT
