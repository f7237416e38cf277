"""Runs a failed case again: alone, shrunk, repeatedly, or after the cases that came before it."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from bitwitness.candidates.candidate import Program
from bitwitness.candidates.replies import CRASH, MEMORY, TIMEOUT, WRONG_ID, Answer, Failure
from bitwitness.candidates.runner import Runner
from bitwitness.catalog.problem import Problem
from bitwitness.engine.judge import Outcome, breaks, judge
from bitwitness.engine.probing import Prober
from bitwitness.engine.rules import is_leak, is_of_a_report
from bitwitness.engine.shrinker import Shrinker
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.labels import labels_in
from bitwitness.model.signature import SMALL, Instance, Signature
from bitwitness.model.words import counted

_REPEATS = 12
# Each of these repeats costs a start, and those of a hang a wait too.
_REPEATS_IF_FATAL = 5
_REPEATS_IF_LARGE = _REPEATS_IF_HANG = 2
_LARGE = 300
_HUGE_ITEMS = 1_000_000
# Of the cases that shrinking passes, one is kept whenever the size has fallen to this share.
_WAYPOINT_SHARE = 0.9
_STORED_PROBE_SECONDS = 0.5


@dataclass(frozen=True)
class Evidence:
    """A failure as it was seen on an instance."""

    instance: Instance
    failure: Failure
    stderr: str = ""
    shrunk_fully: bool = True
    flakiness: str = ""
    after: Sequence[str] = field(default_factory=tuple)

    def is_left_huge(self, signature: Signature) -> bool:
        """Whether shrinking gave up on a case so large that any further work on it takes seconds."""
        return not self.shrunk_fully and signature.weight(self.instance)[1] > _HUGE_ITEMS


def _suffixes(history: Sequence[str], payload: str) -> Iterator[Sequence[str]]:
    """The likeliest causes first: the last case, those since the same one was last sent, and all."""
    starts = [len(history) - 1, *[at for at, earlier in enumerate(history) if earlier == payload][-1:], 0]
    return (history[start:] for start in dict.fromkeys(starts) if history)


class Reproducer:
    """Gathers evidence on a failure. Each method starts with a fresh process, and leaves none running."""

    def __init__(self, problem: Problem, runner: Runner, scope: Scope, shrink_seconds: float) -> None:
        self._problem = problem
        self._runner = runner
        self._scope = scope
        self._shrink_seconds = shrink_seconds
        self._signature = problem.signature
        self.prober = Prober(runner)

    def present_as(self, presentation: str | None) -> None:
        self._runner.presentation = presentation

    def alone(self, instance: Instance, seconds: float | None = None) -> Evidence | None:
        """How the instance fails as the first case of a fresh process, if it does."""
        return self._fresh([], instance, seconds)

    def reported(self, instance: Instance, rule: str, earlier: Sequence[str] = ()) -> Evidence | None:
        """How a fresh process breaks a report's rule on the instance, up to its exit, if it does."""
        payload = jsontext.dumps(instance)
        # A leak may show only once another case has overwritten the last pointer to it.
        for after in [earlier, [payload]] if is_leak(rule) and not earlier else [earlier]:
            for failure in self.prober.reports([*after, payload]):
                if failure.rule == rule:
                    return Evidence(instance, failure, self._runner.stderr, after=after)
        return None

    def _again(self, instance: Instance, rule: str) -> Evidence | None:
        if is_of_a_report(rule):
            return self.reported(instance, rule)
        found = self.surplus_reply(instance) if rule == WRONG_ID else self.alone(instance)
        return found if found is not None and found.failure.rule == rule else None

    def surplus_reply(self, instance: Instance) -> Evidence | None:
        """The instance's second reply in a fresh process, if it gets one."""
        with self._runner:
            outcome = self._run([instance], WRONG_ID, None)[0]
        if isinstance(outcome, Failure) and outcome.rule == WRONG_ID:
            return Evidence(instance, outcome, self._runner.stderr)
        return None

    def _run(
        self, instances: Sequence[Instance], rule: str, seconds: float | None, deadline: float = math.inf
    ) -> list[Outcome]:
        ask = self._runner.ask_twice if rule == WRONG_ID else self._runner.ask
        replies = ask(list(map(jsontext.dumps, instances)), seconds=seconds, deadline=deadline)
        return [judge(self._problem, *pair) for pair in zip(instances, replies, strict=False)]

    def shrunk(self, first: Evidence, probe_seconds: float) -> Evidence:
        """The lightest instance that still breaks the rule in a fresh process.

        Hangs are probed with a short limit, and only the result waits for the full one.
        """
        rule = first.failure.rule
        seconds = probe_seconds if first.failure.timed_out else None
        deadline = time.monotonic() + self._shrink_seconds
        size, waypoints = self._signature.size, [first.instance]

        def first_failing(instances: Sequence[Instance]) -> int | None:
            found = self._first_failing(instances, first.failure, seconds, deadline)
            if found is not None and SMALL < size(instances[found]) <= _WAYPOINT_SHARE * size(waypoints[-1]):
                waypoints.append(instances[found])
            return found

        shrinker = Shrinker(self._signature, self._scope.domain, first_failing, deadline, first.instance)
        # An exhaustive case may be lighter, but has none of the file's vertices.
        exhaustive = tuple if labels_in(first.instance) else self._exhaustive
        with self._runner:
            settled = shrinker.shrink(self._problem.supply.moves, exhaustive)
        if shrinker.best is first.instance and not first.failure.timed_out:
            return replace(first, shrunk_fully=settled)
        is_huge = Evidence(shrinker.best, first.failure, shrunk_fully=settled).is_left_huge(self._signature)
        is_crash = first.failure.kind == CRASH and not first.failure.is_late
        if is_crash and size(shrinker.best) > SMALL and not is_huge:
            steady = self._steady_crash(shrinker.best, waypoints, rule)
            if steady is not None:
                return replace(steady, shrunk_fully=settled and steady.instance is shrinker.best)
        if last := self._again(shrinker.best, rule):
            return replace(last, shrunk_fully=settled)
        if first.failure.is_late and not first.failure.at_end:
            # A report that follows its case's reply was taken for the next case's. Give each its own process.
            return self.shrunk(replace(first, failure=replace(first.failure, at_end=True)), probe_seconds)
        return replace(first, shrunk_fully=False)

    def _first_failing(
        self, instances: Sequence[Instance], like: Failure, seconds: float | None, deadline: float
    ) -> int | None:
        if is_of_a_report(like.rule):
            payloads = list(map(jsontext.dumps, instances))
            return self.prober.first_showing(payloads, like.rule, at_end=like.at_end, deadline=deadline)
        done = 0
        while done < len(instances) and time.monotonic() < deadline:
            with self._runner.unsymbolized():
                outcomes = self._run(instances[done:], like.rule, seconds, deadline)
            for outcome in outcomes:
                if breaks(outcome, like.rule):
                    return done
                done += 1
        return None

    def _steady_crash(self, shrunk: Instance, waypoints: Sequence[Instance], rule: str) -> Evidence | None:
        """The smallest of these cases that crashes on every try, unless the crash is chance at any size.

        Shrinking ends at the very edge of a stack limit, and that edge moves as a runtime warms up.
        """
        if steady := self._on_every_try(shrunk, rule):
            return steady
        if original := self._on_every_try(waypoints[0], rule):
            smaller = (self._on_every_try(instance, rule) for instance in reversed(waypoints[1:]))
            return next(filter(None, smaller), original)
        return None

    def _on_every_try(self, instance: Instance, rule: str) -> Evidence | None:
        found = None
        with self._runner:
            for _ in range(_REPEATS_IF_FATAL):
                (outcome,) = self._run([instance], rule, None)
                if not isinstance(outcome, Failure) or outcome.rule != rule:
                    return None
                found = found or Evidence(instance, outcome, self._runner.stderr)
        return found

    def shrunk_again(self, instance: Instance, rule: str) -> Evidence | None:
        """A stored failure, shrunk and diagnosed, if it comes back."""
        first = self._again(instance, rule)
        if first is None:
            return None
        probe_seconds = min(self._runner.limits.seconds, _STORED_PROBE_SECONDS)
        return self.with_diagnosis(self.shrunk(first, probe_seconds), probe_seconds)

    def _exhaustive(self) -> Iterator[Instance]:
        for source in self._problem.supply.sources(replace(self._scope, light=True)):
            if source.kind == "exhaustive":
                yield from source.instances

    def with_diagnosis(self, evidence: Evidence, probe_seconds: float) -> Evidence:
        """Add what further runs can tell: that a hang is an unflushed reply, or a failure is chance."""
        failure, instance = evidence.failure, evidence.instance
        evidence = self.with_flush_hint(evidence)
        if failure.kind == MEMORY:
            # Memory is sampled, so a run that slips through says nothing of the candidate.
            return evidence
        if evidence.is_left_huge(self._signature):
            return evidence
        if failure.is_late:
            return self._with_late_diagnosis(evidence)
        repeats = _REPEATS_IF_HANG if failure.timed_out else _REPEATS_IF_FATAL if failure.fatal else _REPEATS
        if self._signature.size(instance) > _LARGE:
            repeats = _REPEATS_IF_LARGE
        seconds = probe_seconds if failure.timed_out else None
        outcomes: list[Outcome] = []
        with self._runner, self._runner.unsymbolized():
            while len(outcomes) < repeats:
                outcomes += self._run([instance] * (repeats - len(outcomes)), failure.rule, seconds)
        if None not in outcomes:
            return evidence
        failed = sum(isinstance(outcome, Failure) for outcome in outcomes)
        return replace(
            evidence, flakiness=f"the same case failed in {failed} of {len(outcomes)} further tries"
        )

    def _with_late_diagnosis(self, evidence: Evidence) -> Evidence:
        failure, payloads = evidence.failure, [jsontext.dumps(evidence.instance)]
        if self.prober.needs_no_case(failure.rule):
            message = f"{failure.message}; it happens with no case too, so in start-up or shutdown"
            return replace(evidence, failure=replace(failure, message=message))
        failed = sum(self.prober.shows(payloads, failure.rule, at_end=True) for _ in range(_REPEATS_IF_FATAL))
        if failed == _REPEATS_IF_FATAL:
            return evidence
        return replace(
            evidence, flakiness=f"the same case failed in {failed} of {_REPEATS_IF_FATAL} further tries"
        )

    def with_flush_hint(self, evidence: Evidence) -> Evidence:
        failure = evidence.failure
        if failure.kind != TIMEOUT or not isinstance(self._runner.candidate, Program):
            return evidence
        seconds = min(1.0, self._runner.limits.seconds / 2)
        replies = self._runner.ask([jsontext.dumps(evidence.instance)], seconds=seconds, then_end_input=True)
        if not isinstance(replies[0], Answer):
            return evidence
        hint = "it replies once its input is closed, so end each reply with a newline and flush it"
        return replace(evidence, failure=replace(failure, message=f"{failure.message}; {hint}"))

    def after_history(self, seen: Evidence, history: Sequence[str]) -> Evidence | None:
        """The failure with the fewest earlier cases that bring it back, if any do."""
        rule, deadline = seen.failure.rule, time.monotonic() + self._shrink_seconds
        if is_leak(rule) and list(history) == [jsontext.dumps(seen.instance)]:
            return self.shrunk_again(seen.instance, rule)

        def attempt(earlier: Sequence[str]) -> Evidence | None:
            if is_of_a_report(rule):
                found = self.reported(seen.instance, rule, earlier)
                return found and replace(found, after=earlier)
            found = self._fresh(earlier, seen.instance, None)
            return replace(found, after=earlier) if found and found.failure.rule == rule else None

        best = next(filter(None, map(attempt, _suffixes(history, jsontext.dumps(seen.instance)))), None)
        if best is None:
            return None
        length = len(best.after) // 2
        while length and time.monotonic() < deadline:
            start = 0
            while start < len(best.after) and time.monotonic() < deadline:
                fewer = attempt([*best.after[:start], *best.after[start + length :]])
                best, start = (fewer, start) if fewer else (best, start + length)
            length //= 2
        earlier = counted(len(best.after), "earlier case")
        return replace(
            best, flakiness=f"the case passes alone, and failed after {earlier} in the same process"
        )

    def _fresh(self, earlier: Sequence[str], instance: Instance, seconds: float | None) -> Evidence | None:
        with self._runner:
            replies = self._runner.ask([*earlier, jsontext.dumps(instance)], seconds=seconds)
        outcome: Outcome = (
            judge(self._problem, instance, replies[-1]) if len(replies) > len(earlier) else None
        )
        return Evidence(instance, outcome, self._runner.stderr) if isinstance(outcome, Failure) else None
