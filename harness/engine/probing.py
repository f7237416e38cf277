"""Asks which reports a program makes on some cases, and which of the cases brings one about."""

import math
import time
from collections.abc import Sequence

from bitwitness.candidates.replies import Failure, Reply
from bitwitness.candidates.runner import Runner
from bitwitness.engine.rules import is_leak


class Prober:
    """A report comes once a process, or only at its end. So a process that has made one is not used again."""

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self._rules_by_stacks: dict[frozenset[Sequence[str]], set[str]] = {}
        self._without_cases: set[str] | None = None

    def reports(self, payloads: Sequence[str]) -> list[Failure]:
        """All that a fresh process reports up to its end, or how it fails on the last case."""
        with self._runner:
            replies, reports = self._run(payloads, at_end=True, deadline=math.inf)
        return _failures(replies[len(payloads) - 1 :]) + reports

    def needs_no_case(self, rule: str) -> bool:
        """Whether it is broken by a process whose input is empty."""
        if self._without_cases is None:
            self._without_cases = {failure.rule for failure in self.reports([])}
        return rule in self._without_cases

    def is_its_way_to_end(self, failure: Failure) -> bool:
        """Whether the program only reads until that fails, as a loop over Python's `input()` does."""
        return failure.may_be_its_way_to_end and self.needs_no_case(failure.rule)

    def first_showing(
        self, payloads: Sequence[str], rule: str, *, at_end: bool, deadline: float = math.inf
    ) -> int | None:
        """Tries ever longer runs of cases, and bisects the first run that breaks the rule."""

        def shows(start: int, stop: int) -> bool:
            return self.shows(payloads[start:stop], rule, at_end=at_end, deadline=deadline)

        start, stop = 0, 1
        while start < len(payloads) and not shows(start, stop):
            start, stop = stop, min(8 * stop, len(payloads))
        if start >= len(payloads):
            return None
        is_confirmed = True
        while stop - start > 1:
            middle = (start + stop) // 2
            is_confirmed = shows(start, middle)
            start, stop = (start, middle) if is_confirmed else (middle, stop)
        return start if is_confirmed or shows(start, stop) else None

    def shows(self, payloads: Sequence[str], rule: str, *, at_end: bool, deadline: float = math.inf) -> bool:
        """Whether the cases break the rule. Unless `at_end`, a process that reports nothing is kept."""
        # The last block to leak may still have a pointer to it, in a global or on the stack.
        runs = [[*payloads, *payloads[-1:]] if is_leak(rule) else payloads]
        while runs and time.monotonic() < deadline:
            run = runs.pop()
            with self._runner.unsymbolized():
                replies, reports = self._run(run, at_end, deadline)
            if rule in self._rules(run[: len(replies)], _failures(replies) + reports, at_end):
                return True
            if any(failure.fatal for failure in _failures(replies[-1:])):
                # Another fault cut the run short.
                before = run[: len(replies) - 1] if at_end else []
                runs += filter(None, [run[len(replies) :], before])
        return False

    def _run(
        self, payloads: Sequence[str], at_end: bool, deadline: float
    ) -> tuple[list[Reply], list[Failure]]:
        runner = self._runner
        replies = runner.ask(payloads, deadline=deadline)
        if at_end:
            runner.finish(patient=True)
        reports = runner.take_reports()
        if reports:
            runner.stop()
        return replies, reports

    def _rules(self, payloads: Sequence[str], unsymbolized: list[Failure], at_end: bool) -> set[str]:
        """Looking up source lines costs ten times a run, so it is done once for the same addresses."""
        stacks = frozenset(failure.stack for failure in unsymbolized if failure.is_reported)
        rules = {failure.rule for failure in unsymbolized if not failure.is_reported}
        if stacks and (stacks not in self._rules_by_stacks or () in stacks):
            self._runner.stop()
            with self._runner:
                replies, reports = self._run(payloads, at_end, math.inf)
            found = {failure.rule for failure in _failures(replies) + reports if failure.is_reported}
            if not found:
                return rules
            self._rules_by_stacks[stacks] = found
        return rules | self._rules_by_stacks.get(stacks, set())


def _failures(replies: Sequence[Reply]) -> list[Failure]:
    return [reply for reply in replies if isinstance(reply, Failure)]
