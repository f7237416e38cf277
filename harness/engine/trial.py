"""One candidate on one problem: feeds it a plan, and keeps the result."""

import math
import time
from collections import Counter, deque
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import cycle, islice

from bitwitness.candidates.replies import TIMEOUT, Answer, Failure, Reply, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.engine.coverage import Coverage, counted, sized
from bitwitness.engine.investigation import Evidence, Investigator
from bitwitness.engine.judge import Judge
from bitwitness.engine.narrowing import Climb, Thinning, is_beyond_reach
from bitwitness.engine.plan import Case
from bitwitness.engine.results import Observer, Result
from bitwitness.engine.triage import Triage
from bitwitness.model import jsontext
from bitwitness.model.errors import brief

_BATCH_CASES = 256
_BATCH_BYTES = 1 << 18
_LEAST_PROBE_SECONDS = 0.25
# Once a finding explains them, these end the run: each lost process costs a start, each hang a wait.
_MOST_LOST_PROCESSES = 12
_MOST_FLAKY_FINDINGS = 3
# After a hang, a case gets one more probe's time for each this many of its size.
_SIZE_PER_PROBE = 1_000
# A timeout on a large case is no finding, so once the verdict is in, it is worth only this share of the wait.
_HURRIED_SHARE = 0.2

# Cases with their JSON.
_Batch = deque[tuple[Case, str]]


class Trial:
    def __init__(
        self,
        judge: Judge,
        runner: Runner,
        investigator: Investigator,
        observer: Observer,
        accepted: Collection[str] = (),
    ) -> None:
        self.result = Result(problem=judge.problem.name, candidate=runner.candidate.name)
        self._judge = judge
        self._runner = runner
        self._investigator = investigator
        self._observer = observer
        self._unit = judge.problem.signature.unit
        self._coverage = Coverage()
        self._accepted = accepted
        self._rules_seen = set(accepted)
        self._presentations: Iterator[str] = iter(())
        self._climb, self._thinning = Climb(), Thinning()
        self._triage = Triage(investigator, judge.problem.signature, runner.limits)
        self._unsupported: Counter[str] = Counter()
        self._previous: Case | None = None
        self._lost_processes = self._large_hangs = 0
        self._hangs = self._hurry_failed = False
        self._small_case_seconds = 0.0
        self.gave_up = False
        self.listener: Callable[[Case, Reply], None] | None = None

    def know(self, rules: Collection[str]) -> None:
        """These were reported elsewhere, and need no second finding."""
        self._rules_seen.update(rules)
        self._hangs |= TIMEOUT in rules

    def present(self, presentations: Sequence[str]) -> None:
        """From now on, let these take turns, batch by batch."""
        self._presentations = cycle(presentations)

    def feed(self, cases: Iterator[Case], seconds: float = math.inf, *, until_finding: bool = False) -> None:
        """Run cases until they or the `seconds` run out. The clock starts at the first reply."""
        deadline = math.inf
        waiting: _Batch = deque()
        ahead: _Batch = deque()
        batch_cases = 1
        while not self.gave_up and time.monotonic() < deadline:
            self._refill(waiting, ahead, cases, batch_cases)
            if not waiting:
                return
            batch_cases = min(2 * batch_cases, _BATCH_CASES)
            # A listener's next cases depend on the replies, so they cannot be made ahead.
            meanwhile = None if self.listener else partial(self._make_ahead, ahead, cases, batch_cases)
            self._run_batch(waiting, deadline, meanwhile)
            deadline = min(deadline, time.monotonic() + seconds)
            if until_finding and self.result.findings:
                return

    def _make_ahead(self, ahead: _Batch, cases: Iterator[Case], batch_cases: int) -> None:
        length = sum(len(payload) for _, payload in ahead)
        while len(ahead) < batch_cases and length < _BATCH_BYTES and (case := next(cases, None)):
            # The cap never rises, so a case over it needs no payload.
            ahead.append((case, jsontext.dumps(case.instance) if case.size <= self._climb.size_cap else ""))
            length += len(ahead[-1][1])

    def _refill(self, waiting: _Batch, ahead: _Batch, cases: Iterator[Case], batch_cases: int) -> None:
        kept = [entry for entry in waiting if not self._skips(entry[0])]
        waiting.clear()
        waiting.extend(kept)
        length = sum(len(payload) for _, payload in waiting)
        while len(waiting) < batch_cases and length < _BATCH_BYTES:
            if not ahead:
                self._make_ahead(ahead, cases, 1)
            if not ahead:
                return
            case, payload = ahead.popleft()
            if not self._skips(case):
                waiting.append((case, payload))
                length += len(payload)

    def _skips(self, case: Case) -> bool:
        skipped = self._climb.skips(case) or self._thinning.skips(case)
        if skipped:
            self._observer.advanced(1)
        return skipped

    def _run_batch(self, waiting: _Batch, deadline: float, meanwhile: Callable[[], None] | None) -> None:
        seconds = self._seconds_for(waiting)
        self._runner.presentation = next(self._presentations, self._runner.presentation)
        self._investigator.present_as(self._runner.presentation)
        began = time.monotonic()
        payloads = [payload for _, payload in waiting]
        replies = self._runner.ask(payloads, seconds=seconds, deadline=deadline, meanwhile=meanwhile)
        elapsed = time.monotonic() - began
        if len(replies) >= 4 and self.result.cases < _BATCH_CASES and not isinstance(replies[-1], Failure):
            self._small_case_seconds = max(self._small_case_seconds, elapsed / len(replies))
        for index, reply in enumerate(replies):
            if self._was_hurried(waiting[0][0], reply, seconds):
                self._hurry_failed = True
                self._observer.advanced(index)
                return
            case, _ = waiting.popleft()
            if self.listener is not None:
                self.listener(case, reply)
            outcome = self._judge.outcome(case.instance, reply)
            if isinstance(outcome, Unsupported):
                self.result.unsupported += 1
                self._unsupported[outcome.reason] += 1
            elif outcome is None or self._failed(case, outcome, len(replies) - index):
                self.result.cases += 1
                self._coverage.add(case)
                self._climb.sizes_judged.add(case.size)
                if outcome is None and isinstance(reply, Answer):
                    self._tally(reply.value)
            self._previous = case
        self._observer.advanced(len(replies))

    def _seconds_for(self, batch: _Batch) -> float:
        """The time limit for each case of the batch."""
        limit = self._runner.limits.seconds
        probes = 1 + max(case.size for case, _ in batch) // _SIZE_PER_PROBE
        short = min(limit, probes * self._probe_seconds())
        if self._hangs:
            # Further hangs teach nothing and need not be waited for.
            return short
        if self.result.findings and not self._hurry_failed:
            return max(short, _HURRIED_SHARE * limit)
        return limit

    def _was_hurried(self, case: Case, reply: Reply, seconds: float) -> bool:
        """Whether a shortened limit cut off a case that is the user's own, or could become a finding."""
        limits = self._runner.limits
        if self._hangs or seconds == limits.seconds or not (isinstance(reply, Failure) and reply.timed_out):
            return False
        return case.source.kind == "input" or not is_beyond_reach(reply, case.size, limits)

    def _tally(self, answer: object) -> None:
        if tally := self._judge.problem.signature.tally:
            word = tally(answer)
            self.result.split[word] = self.result.split.get(word, 0) + 1

    def _probe_seconds(self) -> float:
        return min(self._runner.limits.seconds, _LEAST_PROBE_SECONDS + 20 * self._small_case_seconds)

    def _failed(self, case: Case, failure: Failure, place_from_end: int) -> bool:
        """Deal with a failure, and tell whether the case counts as judged."""
        if is_beyond_reach(failure, case.size, self._runner.limits):
            if failure.kind == TIMEOUT and TIMEOUT in self.result.accepted:
                # This may be the accepted hang, which must not keep the other large cases from running.
                self._large_hangs += 1
                self._thinning.lost(case.source, failure)
            else:
                self._end_climb(case, failure)
            return False
        if failure.rule in self._accepted:
            self._accept(case, failure)
            return True
        if failure.rule not in self._rules_seen and not self.gave_up:
            history = self._runner.history
            self._investigate(case, failure, list(islice(history, len(history) - place_from_end)))
        if failure.fatal and self._rules_seen.difference(self._accepted):
            self._lost_processes += 1
            if self._lost_processes == _MOST_LOST_PROCESSES:
                self._give_up(f"its process was lost {_MOST_LOST_PROCESSES} times")
        return True

    def _accept(self, case: Case, failure: Failure) -> None:
        self.result.accepted[failure.rule] = self.result.accepted.get(failure.rule, 0) + 1
        self._hangs |= failure.timed_out
        if failure.fatal:
            self._thinning.lost(case.source, failure)

    def _end_climb(self, case: Case, failure: Failure) -> None:
        if not self._climb.ended_below(case):
            if not self.result.cases:
                failure = self._investigator.with_flush_hint(case.instance, failure)
            self._climb.end(case, failure)

    def _investigate(self, case: Case, failure: Failure, history: Sequence[str]) -> None:
        self._observer.shrinking(failure.rule)
        seen = Evidence(case.instance, failure, self._runner.stderr if failure.fatal else "")
        case, evidence = self._triage.blame(
            case, seen, self._previous, history, self._rules_seen, self._probe_seconds()
        )
        if evidence is not None:
            self._report(evidence, case)

    def _report(self, evidence: Evidence, case: Case) -> None:
        if evidence.failure.rule in self._rules_seen:
            return
        self._rules_seen.add(evidence.failure.rule)
        self._hangs |= evidence.failure.timed_out
        source = case.source
        origin = source.label if source.kind == "input" else f"{source.kind} case: {source.label}"
        finding = self._investigator.finding(evidence, f"{sized(case.size, self._unit)} ({origin})")
        self.result.findings.append(finding)
        self._observer.found(finding)
        if sum(finding.kind == "flaky" for finding in self.result.findings) == _MOST_FLAKY_FINDINGS:
            self._give_up("its failures do not repeat")

    def _give_up(self, reason: str) -> None:
        self.gave_up = True
        self.result.notes.append(f"stopped early: {reason}")

    def conclude(self) -> Result:
        """Stop the candidate and write down everything that narrowed the check."""
        self._runner.stop()
        result, notes = self.result, self.result.notes
        result.coverage = self._coverage.rows()
        result.reach = self._climb.reach
        notes += self._climb.notes(self._unit)
        notes += [
            f"{counted(count, 'case')} broke the accepted rule {rule}"
            for rule, count in result.accepted.items()
        ]
        if self._large_hangs:
            notes.append(f"{counted(self._large_hangs, 'large case')} timed out too, and went unjudged")
        notes += self._thinning.notes()
        if self._unsupported:
            reasons = "; ".join(brief(reason) for reason, _ in self._unsupported.most_common(3))
            notes.append(f"{counted(result.unsupported, 'case')} unsupported: {reasons}")
        notes += self._triage.notes()
        if self._runner.stray_lines:
            notes.append(f"{counted(self._runner.stray_lines, 'stray line')} on its standard output ignored")
        return result
