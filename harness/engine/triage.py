"""Decides whether a failure is the case's own, comes of earlier cases or luck, or is the machine's doing."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from bitwitness.candidates.replies import MEMORY, TIMEOUT
from bitwitness.candidates.session import Limits
from bitwitness.engine.coverage import counted
from bitwitness.engine.investigation import Evidence, Investigator
from bitwitness.engine.narrowing import SMALL, is_beyond_reach
from bitwitness.engine.plan import Case
from bitwitness.model.signature import Signature

# A small case that times out once and never again is the machine's doing, but not this many.
_MOST_STALLS = 3


class Triage:
    def __init__(self, investigator: Investigator, signature: Signature, limits: Limits) -> None:
        self._investigator = investigator
        self._signature = signature
        self._limits = limits
        self._stalls = self._memory_restarts = 0

    def blame(
        self,
        case: Case,
        seen: Evidence,
        previous: Case | None,
        history: Sequence[str],
        known_rules: Collection[str],
        probe_seconds: float,
    ) -> tuple[Case, Evidence | None]:
        """The case at fault, with its shrunk evidence if there is anything new to report."""
        first = None
        if seen.failure.repeats_id and previous is not None:
            first = self._investigator.surplus_reply(previous.instance)
            case = case if first is None else previous
        if first is None:
            # A short limit would take a large case's honest work for a hang.
            probe = seen.failure.timed_out and case.size <= SMALL
            first = self._investigator.alone(case.instance, probe_seconds if probe else None)
        if first is None:
            return case, self._unrepeated(seen, history)
        if first.failure.rule in known_rules:
            return case, None
        if is_beyond_reach(first.failure, case.size, self._limits):
            flakiness = f"when the case was run alone: {first.failure.message}"
            return case, replace(seen, shrunk_fully=False, flakiness=flakiness)
        return case, self._repeated(first, seen, history, probe_seconds)

    def _repeated(
        self, first: Evidence, seen: Evidence, history: Sequence[str], probe_seconds: float
    ) -> Evidence | None:
        evidence = self._investigator.shrunk(first, probe_seconds)
        if evidence.failure is first.failure and first.failure.timed_out:
            # Only a short probe has failed so far, which proves nothing.
            confirmed = self._investigator.alone(first.instance)
            size = self._signature.size(first.instance)
            if confirmed is None or is_beyond_reach(confirmed.failure, size, self._limits):
                return self._unrepeated(seen, history)
            evidence = replace(confirmed, shrunk_fully=False)
        return self._investigator.with_diagnosis(evidence, probe_seconds)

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

    def notes(self) -> list[str]:
        notes = []
        if self._stalls:
            notes.append(f"{counted(self._stalls, 'small case')} timed out once, then passed")
        if self._memory_restarts:
            notes.append(
                f"restarted {counted(self._memory_restarts, 'time')} as memory built up over many cases"
            )
        return notes
