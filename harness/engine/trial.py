"""One candidate on one problem: feeds it a plan and decides what each failure means."""

import math
import time
from collections import Counter, deque
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import cycle, islice

from bitwitness.candidates.replies import MEMORY, TIMEOUT, Answer, Failure, Reply, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.session import Limits
from bitwitness.engine.coverage import Coverage, counted, sized
from bitwitness.engine.investigation import Evidence, Investigator
from bitwitness.engine.judge import Judge
from bitwitness.engine.plan import Case
from bitwitness.engine.results import Observer, Result
from bitwitness.generators.supply import Source
from bitwitness.model import jsontext
from bitwitness.model.errors import brief

# Up to this size, a timeout is a hang. Past it, the candidate may just be slow.
SMALL = 32

_BATCH_CASES = 256
_BATCH_BYTES = 1 << 18
_LEAST_PROBE_SECONDS = 0.25
# Once a finding explains them, these end the run: each lost process costs a start, each hang a wait.
_MOST_LOST_PROCESSES = 12
_MOST_FLAKY_FINDINGS = 3
# An accepted rule never ends the run. Past this many lost processes, the sources that lose them thin out.
_FREE_ACCEPTED_LOSSES = 100
_LOSSES_PER_HANG = 10
# After a hang, a case gets one more probe's time for each this many of its size.
_SIZE_PER_PROBE = 1_000
# A small case that times out once and never again is the machine's doing, but not this many.
_MOST_STALLS = 3
# A matrix of this many bytes an entry is a fair use of memory, so a limit it meets is not a fault.
_MATRIX_ENTRY_BYTES = 64


def is_beyond_reach(failure: Failure, size: int, limits: Limits) -> bool:
    """Whether a right but slow or hungry candidate could fail in this way at this size."""
    if failure.kind == MEMORY:
        return _MATRIX_ENTRY_BYTES * size**2 > limits.memory_bytes
    return failure.kind == TIMEOUT and size > SMALL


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
        self._sizes_judged: set[int] = set()
        self._unsupported: Counter[str] = Counter()
        self._limit_met: tuple[int, Failure] | None = None
        self._previous: Case | None = None
        self._size_cap = math.inf
        self._skipped = self._lost_processes = self._stalls = self._memory_restarts = 0
        self._accepted_losses = self._thinned = self._large_hangs = 0
        self._gaps: dict[Source, int] = {}
        self._to_pass_over: Counter[Source] = Counter()
        self._hangs = False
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
        waiting: deque[tuple[Case, str]] = deque()
        batch_cases = 1
        while not self.gave_up and time.monotonic() < deadline:
            self._refill(waiting, cases, batch_cases)
            if not waiting:
                return
            self._run_batch(waiting, deadline)
            deadline = min(deadline, time.monotonic() + seconds)
            if until_finding and self.result.findings:
                return
            batch_cases = min(2 * batch_cases, _BATCH_CASES)

    def _refill(self, waiting: deque[tuple[Case, str]], cases: Iterator[Case], batch_cases: int) -> None:
        kept = [entry for entry in waiting if not self._skips(entry[0])]
        waiting.clear()
        waiting.extend(kept)
        length = sum(len(payload) for _, payload in waiting)
        while len(waiting) < batch_cases and length < _BATCH_BYTES and (case := next(cases, None)):
            if not self._skips(case):
                waiting.append((case, jsontext.dumps(case.instance)))
                length += len(waiting[-1][1])

    def _skips(self, case: Case) -> bool:
        if case.size > self._size_cap:
            self._skipped += 1
        elif self._to_pass_over.get(case.source):
            self._to_pass_over[case.source] -= 1
            self._thinned += 1
        else:
            return False
        self._observer.advanced(1)
        return True

    def _run_batch(self, waiting: deque[tuple[Case, str]], deadline: float) -> None:
        # With a hang already reported, further ones teach nothing and need not be waited for.
        seconds = None
        if self._hangs:
            probes = 1 + max(case.size for case, _ in waiting) // _SIZE_PER_PROBE
            seconds = min(self._runner.limits.seconds, probes * self._probe_seconds())
        self._runner.presentation = next(self._presentations, self._runner.presentation)
        self._investigator.present_as(self._runner.presentation)
        began = time.monotonic()
        replies = self._runner.ask([payload for _, payload in waiting], seconds=seconds, deadline=deadline)
        elapsed = time.monotonic() - began
        if len(replies) >= 4 and self.result.cases < _BATCH_CASES and not isinstance(replies[-1], Failure):
            self._small_case_seconds = max(self._small_case_seconds, elapsed / len(replies))
        for index, reply in enumerate(replies):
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
                self._sizes_judged.add(case.size)
                if outcome is None and isinstance(reply, Answer):
                    self._tally(reply.value)
            self._previous = case
        self._observer.advanced(len(replies))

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
                self._thin(case.source, failure)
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
            self._thin(case.source, failure)

    def _thin(self, source: Source, failure: Failure) -> None:
        """Pass over ever more of the source's cases, so that it reaches its end at a logarithmic cost."""
        self._accepted_losses += _LOSSES_PER_HANG if failure.timed_out else 1
        if self._accepted_losses > _FREE_ACCEPTED_LOSSES and source.kind != "input":
            gap = self._gaps[source] = min(2 * self._gaps.get(source, 1), source.planned // 4)
            self._to_pass_over[source] = gap

    def _end_climb(self, case: Case, failure: Failure) -> None:
        if self._limit_met is not None and self._limit_met[0] <= case.size:
            return
        if not self.result.cases:
            failure = self._investigator.with_flush_hint(case.instance, failure)
        self._size_cap = max(SMALL, max((size for size in self._sizes_judged if size < case.size), default=0))
        if case.source.kind == "input":
            # The user's other files deserve their turn, if they are smaller.
            self._size_cap = case.size - 1
        self._limit_met = (case.size, failure)

    def _investigate(self, case: Case, failure: Failure, history: Sequence[str]) -> None:
        self._observer.shrinking(failure.rule)
        investigator = self._investigator
        seen = Evidence(case.instance, failure, self._runner.stderr if failure.fatal else "")
        first = (
            investigator.surplus_reply(self._previous.instance)
            if failure.repeats_id and self._previous
            else None
        )
        if first is not None and self._previous is not None:
            case = self._previous
        else:
            # A short limit would take a large case's honest work for a hang.
            probe = failure.timed_out and case.size <= SMALL
            first = investigator.alone(case.instance, self._probe_seconds() if probe else None)
        if first is not None and first.failure.rule in self._rules_seen:
            return
        evidence: Evidence | None
        if first is None:
            evidence = self._unrepeated(seen, history)
        elif not is_beyond_reach(first.failure, case.size, self._runner.limits):
            evidence = self._repeated(first, seen, history)
        else:
            flakiness = f"when the case was run alone: {first.failure.message}"
            evidence = replace(seen, shrunk_fully=False, flakiness=flakiness)
        if evidence is not None:
            self._report(evidence, case)

    def _repeated(self, first: Evidence, seen: Evidence, history: Sequence[str]) -> Evidence | None:
        evidence = self._investigator.shrunk(first, self._probe_seconds())
        if evidence.failure is first.failure and first.failure.timed_out:
            # Only a short probe has failed so far, which proves nothing.
            confirmed = self._investigator.alone(first.instance)
            size = self._judge.problem.signature.size(first.instance)
            if confirmed is None or is_beyond_reach(confirmed.failure, size, self._runner.limits):
                return self._unrepeated(seen, history)
            evidence = replace(confirmed, shrunk_fully=False)
        return self._investigator.with_diagnosis(evidence, self._probe_seconds())

    def _unrepeated(self, seen: Evidence, history: Sequence[str]) -> Evidence | None:
        """A failure that the case alone does not bring back."""
        if seen.failure.kind == MEMORY:
            self._memory_restarts += 1
            return None
        evidence = self._investigator.after_history(seen, history)
        if evidence is not None:
            return evidence
        if seen.failure.kind == TIMEOUT:
            self._stalls += 1
            if self._stalls < _MOST_STALLS:
                return None
        return replace(
            seen, flakiness="the case passed when run again, alone and after the same earlier cases"
        )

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
        if self._limit_met is not None:
            size, failure = self._limit_met
            result.reach = max((judged for judged in self._sizes_judged if judged < size), default=0)
            notes.append(
                f"its reach is {sized(result.reach, self._unit)}: on {size:,}, {failure.message}; "
                f"{counted(self._skipped, 'further large case')} skipped"
            )
        notes += [
            f"{counted(count, 'case')} broke the accepted rule {rule}"
            for rule, count in result.accepted.items()
        ]
        if self._large_hangs:
            notes.append(f"{counted(self._large_hangs, 'large case')} timed out too, and went unjudged")
        if self._thinned:
            notes.append(
                f"{counted(self._thinned, 'case')} skipped, since their like kept losing the process"
            )
        if self._unsupported:
            reasons = "; ".join(brief(reason) for reason, _ in self._unsupported.most_common(3))
            notes.append(f"{counted(result.unsupported, 'case')} unsupported: {reasons}")
        if self._stalls:
            notes.append(f"{counted(self._stalls, 'small case')} timed out once, then passed")
        if self._memory_restarts:
            notes.append(
                f"restarted {counted(self._memory_restarts, 'time')} as memory built up over many cases"
            )
        if self._runner.stray_lines:
            notes.append(f"{counted(self._runner.stray_lines, 'stray line')} on its standard output ignored")
        return result
