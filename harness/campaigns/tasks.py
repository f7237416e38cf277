"""The two kinds of work that a campaign sends to its workers. They and their results are plain data."""

import time
from dataclasses import dataclass, replace

from bitwitness.campaigns.breeder import Breeder
from bitwitness.candidates.candidate import Candidate
from bitwitness.candidates.replies import Failure
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.selection import select
from bitwitness.candidates.worker import BRANCHES
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.checking import scope_for
from bitwitness.engine.investigation import Evidence, Investigator
from bitwitness.engine.judge import Judge
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.settings import Settings
from bitwitness.engine.trial import Trial
from bitwitness.model import jsontext


@dataclass(frozen=True)
class Pair:
    """One candidate on one problem."""

    problem: str
    candidate: str
    options: tuple[tuple[str, str], ...]
    is_guided: bool
    """Whether its worker can tell which branches a case reached."""

    def resolve(self) -> Candidate:
        """On the machine that runs it."""
        return select(**dict(self.options)).candidates(PROBLEMS[self.problem])[0]


@dataclass(frozen=True)
class Harvest:
    result: Result
    discoveries: list[tuple[str, list[int]]]


@dataclass(frozen=True)
class Shard:
    """Finds failures and confirms them, but leaves them unshrunk so that they are stored first."""

    pair: Pair
    index: int
    settings: Settings
    kept: list[str]
    known_rules: list[str]
    seconds: float

    def __call__(self) -> Harvest:
        began = time.monotonic()
        problem, candidate, settings = PROBLEMS[self.pair.problem], self.pair.resolve(), self.settings
        scope = scope_for(candidate, settings)
        judge = Judge(problem, settings.ties_for(candidate))
        breeder = Breeder(problem, scope, self.index, self.kept)
        with (
            Runner(candidate, problem.signature, settings.limits(candidate)) as runner,
            runner.twin() as twin,
        ):
            runner.control = {BRANCHES: True} if self.pair.is_guided else {}
            trial = Trial(judge, runner, Investigator(judge, twin, scope, 0), Observer(), settings.accepted)
            trial.know(self.known_rules)
            trial.listener = breeder.heard
            turn = self.index % max(1, len(candidate.presentations))
            trial.present(candidate.presentations[turn:] + candidate.presentations[:turn])
            trial.feed(breeder.cases(), self.seconds)
            result = trial.conclude()
        result.seconds = time.monotonic() - began
        return Harvest(result, breeder.discoveries)


@dataclass(frozen=True)
class Shrinking:
    pair: Pair
    index: int
    """The shard that the finding came from."""
    settings: Settings
    finding: Finding

    def __call__(self) -> Finding:
        """The finding made smaller, or as it was if it does not come back."""
        problem, candidate, found = PROBLEMS[self.pair.problem], self.pair.resolve(), self.finding
        instance = problem.signature.load(found.instance)
        with Runner(candidate, problem.signature, self.settings.limits(candidate)) as runner:
            runner.presentation = found.options.get("presentation")
            scope = scope_for(candidate, self.settings)
            investigator = Investigator(
                Judge(problem, found.ties), runner, scope, self.settings.shrink_seconds
            )
            if found.after:
                seen = Evidence(instance, Failure(found.kind, found.rule, found.message))
                evidence = investigator.after_history(seen, list(map(jsontext.dumps, found.after)))
            else:
                evidence = investigator.shrunk_again(instance, found.rule)
            if evidence is None:
                return found
            smaller = investigator.finding(evidence, found.origin)
        # A chance failure that happened to repeat every time now is still one.
        return replace(found, shrunk_fully=False) if smaller.kind != found.kind == "flaky" else smaller
