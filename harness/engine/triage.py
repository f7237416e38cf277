"""Decides whether a failure is the case's own, comes of earlier cases or luck, or is the machine's doing."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from bitwitness.candidates.replies import MEMORY, TIMEOUT
from bitwitness.candidates.session import Limits
from bitwitness.engine.notes import MemoryRestarts, Note, Stalls
from bitwitness.engine.plan import Case
from bitwitness.engine.reach import may_be_too_large
from bitwitness.engine.reproducing import Evidence, Reproducer

# A small case that times out once and never again is the machine's doing, but not this many.
_MOST_STALLS = 3


class Triage:
    """Blames nothing on a case that does not fail by itself: such a failure is flaky, or only a note."""

    def __init__(self, reproducer: Reproducer, limits: Limits, is_known: Callable[[str], bool]) -> None:
        self._reproducer = reproducer
        self._limits = limits
        self._is_known = is_known
        self._stalls = 0

    def blame(
        self, case: Case, seen: Evidence, previous: Case | None, history: Sequence[str], probe_seconds: float
    ) -> tuple[Case, Evidence | Note]:
        """The case at fault with its evidence, or with a note if it is not to blame after all.

        The evidence is shrunk, unless its rule is known already.
        """
        first = None
        if seen.failure.repeats_id and previous is not None:
            first = self._reproducer.surplus_reply(previous.instance)
            case = case if first is None else previous
        if first is None:
            # A short limit would take a large case's honest work for a hang.
            is_probe = seen.failure.timed_out and case.is_small
            first = self._reproducer.alone(case.instance, probe_seconds if is_probe else None)
        if first is None and seen.failure.is_reported and previous is not None:
            # The case before may have gone wrong after its reply, as its memory was freed.
            first = self._reproducer.reported(previous.instance, seen.failure.rule)
            case = case if first is None else previous
        if first is None:
            return case, self._unrepeated(seen, history)
        if self._is_known(first.failure.rule):
            return case, first
        if may_be_too_large(first.failure, case, self._limits):
            flakiness = f"when the case was run alone: {first.failure.message}"
            return case, replace(seen, shrunk_fully=False, flakiness=flakiness)
        evidence = self._reproducer.shrunk(first, probe_seconds)
        if evidence.failure is first.failure and first.failure.timed_out:
            # Only a short probe has failed so far, which proves nothing.
            confirmed = self._reproducer.alone(first.instance)
            if confirmed is None or may_be_too_large(confirmed.failure, case, self._limits):
                return case, self._unrepeated(seen, history)
            evidence = replace(confirmed, shrunk_fully=False)
        return case, self._reproducer.with_diagnosis(evidence, probe_seconds)

    def _unrepeated(self, seen: Evidence, history: Sequence[str]) -> Evidence | Note:
        """A failure that the case alone does not bring back."""
        if seen.failure.kind == MEMORY:
            return MemoryRestarts()
        evidence = self._reproducer.after_history(seen, history)
        if evidence is not None:
            return evidence
        if seen.failure.kind == TIMEOUT:
            self._stalls += 1
            if self._stalls < _MOST_STALLS:
                return Stalls()
        return replace(
            seen, flakiness="the case passed when run again, alone and after the same earlier cases"
        )
