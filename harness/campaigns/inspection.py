"""The task that opens each run: does what is stored still speak of the candidate's code?"""

import math
from dataclasses import dataclass, replace
from functools import partial

from bitwitness.campaigns.fingerprints import Fingerprint, watched
from bitwitness.campaigns.tasks import Pair, Shard, ShardResult
from bitwitness.candidates.candidate import Builtin, Candidate
from bitwitness.candidates.replies import TIMEOUT
from bitwitness.candidates.runner import Runner
from bitwitness.catalog.problem import Problem
from bitwitness.engine.assembly import option_notes, scope_for
from bitwitness.engine.notes import Note, Reason, Unjudged
from bitwitness.engine.plan import interleave
from bitwitness.engine.replaying import replay
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.settings import Settings
from bitwitness.model.errors import InputError


@dataclass(frozen=True)
class StoredFinding:
    finding: Finding
    state: str
    """On the code that is stored: `fails`, `passes` or `unjudged`."""
    is_shrunk: bool


@dataclass(frozen=True)
class InspectionResult:
    fingerprint: Fingerprint
    changes: list[str] | None
    """None if the code is as it was. Otherwise the parts that differ, as far as they are known."""
    reruns: list[tuple[StoredFinding, Result]]
    first_shard: ShardResult | None
    """Run only if the stored cases come with no fingerprint."""
    notes: list[Note]
    """How the options narrow the run."""

    def unjudged(self, settings: Settings) -> list[Note]:
        """Why findings got no verdict when they were rerun."""
        return [
            note
            for _, result in self.reruns
            for note in result.records.of_type(Unjudged)
            if note.reason != Reason.GIVEN_TIMED_OUT or TIMEOUT not in settings.accepted
        ]


@dataclass(frozen=True)
class Inspection:
    """Starts the candidate, compares its code with the stored, and reruns the findings that are in doubt.

    It runs on a worker, since only the workers need hold the candidate.
    """

    pair: Pair
    settings: Settings
    known: Fingerprint
    unidentified_at: float | None
    """For cases stored with no fingerprint: when the campaign last wrote any."""
    totals: Result
    findings: list[StoredFinding]

    def __call__(self) -> InspectionResult:
        (problem, candidate), known = self.pair.resolve(self.settings), self.known
        _, reading = watched(problem, candidate, known, self._start)
        now, first_shard, changes = reading.fingerprint, None, None
        if self.unidentified_at is not None:
            shard = Shard(self.pair, 0, self.settings, now, [], [], math.inf)
            first_shard, reading = shard()
            now = self._unchanged(now, reading.fingerprint)
            if reading.modified > self.unidentified_at or self._contradicts_totals(first_shard.result):
                changes = []
        elif known.digests and (parts := known.conflicts(now) or sorted(now.digests.keys() - known.digests)):
            changes = parts
            # Forget the files that only the old code loaded.
            now = watched(problem, candidate, Fingerprint(outputs=now.outputs), self._start)[1].fingerprint
        is_same_code = changes is None and first_shard is None
        in_doubt = [each for each in self.findings if not is_same_code or each.state == "unjudged"]
        reruns: list[tuple[StoredFinding, Result]] = []
        if in_doubt:
            reruns, reading = watched(problem, candidate, now, partial(self._rerun, in_doubt))
            now = self._unchanged(now, reading.fingerprint)
        if first_shard is not None and not all(result.findings for _, result in reruns):
            changes = []
        notes = list(option_notes(problem, candidate, self.settings))
        return InspectionResult(now, changes, reruns, first_shard, notes)

    def _start(self, problem: Problem, candidate: Candidate) -> None:
        """Raises if the candidate cannot start. What it answers is for the shards to judge."""
        if isinstance(candidate, Builtin):
            return
        scope = replace(scope_for(problem, candidate, self.settings), light=True)
        cases = interleave(
            problem.signature, list(problem.supply.sources(scope)), scope.domain, endless=False
        )
        if case := next(cases, None):
            with Runner(candidate, problem.signature, self.settings.limits(candidate)) as runner:
                runner.ask([case.payload])

    def _rerun(
        self, stored: list[StoredFinding], problem: Problem, candidate: Candidate
    ) -> list[tuple[StoredFinding, Result]]:
        return [
            (each, replay(problem, each.finding, candidate, self.settings, Observer())) for each in stored
        ]

    def _contradicts_totals(self, shard: Result) -> bool:
        broken = {*shard.accepted, *(finding.full_rule for finding in shard.findings)}
        broken_before = {*self.totals.accepted, *(each.finding.full_rule for each in self.findings)}
        return not broken <= broken_before or (self.totals.right > 0 and not shard.right)

    def _unchanged(self, earlier: Fingerprint, later: Fingerprint) -> Fingerprint:
        if parts := earlier.conflicts(later):
            raise InputError(f"{parts[0]} changed as the campaign began; the same command resumes")
        return earlier.merged(later)
