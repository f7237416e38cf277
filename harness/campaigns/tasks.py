"""Finding and shrinking, as tasks for a campaign's workers. They and their results are plain data."""

import time
from contextlib import ExitStack
from dataclasses import dataclass, replace

from bitwitness.campaigns.breeder import Breeder
from bitwitness.campaigns.fingerprints import Fingerprint, Reading, watched
from bitwitness.candidates.candidate import Candidate, Program
from bitwitness.candidates.replies import TIMEOUT, Failure
from bitwitness.candidates.selection import select
from bitwitness.candidates.tracing import tracing
from bitwitness.catalog.loading import find_problem
from bitwitness.catalog.problem import Problem
from bitwitness.engine.assembly import Rig, scope_for
from bitwitness.engine.reproducing import Evidence
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.settings import Settings
from bitwitness.engine.tally import Tally
from bitwitness.model import jsontext
from bitwitness.model.signature import SMALL
from bitwitness.worker import BRANCHES


@dataclass(frozen=True)
class Pair:
    """One candidate on one problem."""

    problem: str
    definition: str | None
    """For a user's own problem: what loads it."""
    unit: str
    candidate: str
    options: tuple[tuple[str, str], ...]
    volunteers: bool
    is_guided: bool
    """Whether it may tell which branches a case reached."""
    constants: tuple[int, ...] = ()

    def resolve(self, settings: Settings) -> tuple[Problem, Candidate]:
        """On the machine that runs it. The problem is under the candidate's terms."""
        problem = find_problem(self.definition or self.problem)
        candidate = select(**dict(self.options)).candidates(problem)[0]
        candidate = replace(
            candidate, name=self.candidate, volunteers=self.volunteers, constants=self.constants
        )
        return problem.under(settings.variant_for(candidate)), candidate

    def empty_result(self) -> Result:
        return Result(problem=self.problem, candidate=self.candidate, unit=self.unit)


@dataclass(frozen=True)
class ShardResult:
    result: Result
    discoveries: list[tuple[str, list[int]]]


@dataclass(frozen=True)
class Shard:
    """Finds failures and confirms them, but leaves them unshrunk so that they are stored first."""

    pair: Pair
    index: int
    settings: Settings
    code: Fingerprint
    kept: list[str]
    known_rules: list[str]
    seconds: float

    def __call__(self) -> tuple[ShardResult, Reading]:
        return watched(*self.pair.resolve(self.settings), self.code, self._run)

    def _run(self, problem: Problem, candidate: Candidate) -> ShardResult:
        began = time.monotonic()
        settings = self.settings
        breeder = Breeder(problem, scope_for(problem, candidate, settings), self.index, self.kept)
        tally = Tally(problem.signature, candidate.name, settings.accepted)
        rig = Rig(problem, candidate, settings, Observer(), shrinks=False)
        with ExitStack() as stack:
            if isinstance(candidate, Program):
                rig.runner = stack.enter_context(tracing(candidate, problem.signature, rig.runner.limits))
            elif self.pair.is_guided:
                rig.runner.control = {BRANCHES: True}
            trial = stack.enter_context(stack.enter_context(rig).trial(tally, self.known_rules))
            turn = self.index % max(1, len(candidate.presentations))
            trial.present(candidate.presentations[turn:] + candidate.presentations[:turn])
            trial.feed(breeder.cases(), self.seconds, listener=breeder.heard)
        result = tally.conclude()
        result.seconds = time.monotonic() - began
        return ShardResult(result, breeder.discoveries)


@dataclass(frozen=True)
class Shrinking:
    pair: Pair
    index: int
    """The shard that the finding came from."""
    settings: Settings
    code: Fingerprint
    finding: Finding

    def __call__(self) -> tuple[Finding, Reading]:
        return watched(*self.pair.resolve(self.settings), self.code, self._run)

    def _run(self, problem: Problem, candidate: Candidate) -> Finding:
        """The finding made smaller, or as it was if it does not come back."""
        found = self.finding
        instance = found.instances_for(problem)[-1]
        if found.kind == TIMEOUT and found.size > SMALL:
            # Telling it from slowness has shrunk it already.
            return found
        with Rig(problem, candidate, self.settings, Observer()) as rig:
            rig.reproducer.present_as(found.options.get("presentation"))
            if found.after:
                seen = Evidence(instance, Failure(found.kind, found.full_rule, found.message))
                evidence = rig.reproducer.after_history(seen, list(map(jsontext.dumps, found.after)))
            else:
                evidence = rig.reproducer.shrunk_again(instance, found.full_rule)
            if evidence is None:
                return found
            smaller = rig.make_finding(rig.with_hint(evidence), found.origin)
        # A chance failure that happened to repeat every time now is still one.
        became_repeatable = found.is_flaky and not smaller.is_flaky
        return replace(found, shrunk_fully=False) if became_repeatable else smaller
