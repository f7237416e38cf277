"""Runs checks and campaigns on one mutant, inside its worker.

A worker may die at any step. So before each step it yields the record that will stand if it does, or None
if that would be no fault of the mutant.
"""

import math
import os
import signal
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from traceback import walk_tb
from typing import Any

from bitwitness.campaigns.fingerprints import Fingerprint
from bitwitness.campaigns.tasks import Pair, Shard
from bitwitness.candidates.candidate import Candidate
from bitwitness.catalog.problem import Problem
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.jobs import plan_jobs
from bitwitness.engine.replaying import replay
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.scheduling import run_jobs
from bitwitness.engine.settings import Settings, read_settings
from bitwitness.model.implementation import Implementation
from mutation.draw import Mutation
from mutation.loading import MutantSelection, load, load_control
from mutation.records import BROKEN, CAUGHT, Record

IMPORT_SECONDS = 60
# A mutant that slows every case, but none past its limit, could take days. It counts as a survivor.
CHECK_SECONDS = 600
# The nearest user may never take the mutated branch. So the checks of several users are begun, and left
# after this many cases, before any is run to its end.
FIRST_CASES = 500
# Each user of a packed mutant has kernels of its own to compile.
FIRST_USERS = {"naive": 8, "compact": 8, "packed": 1}
CAMPAIGN_USERS = 3


class ControlFailed(Exception):
    """The code without the edit does not pass the case either, so the finding says nothing of the mutant."""


def name_of(builtin: Implementation) -> str:
    return f"{builtin.problem} {builtin.name}"


def unchecked_users(mutation: Mutation, record: Record, nearest: int) -> list[Implementation]:
    return [builtin for builtin in mutation.users[:nearest] if name_of(builtin) not in record.passed]


class _Stop(Exception):
    pass


class _FirstFinding(Observer):
    def __init__(self, most_cases: float) -> None:
        self.finding: Finding | None = None
        self._cases_left = most_cases
        self._deadline = time.monotonic() + CHECK_SECONDS

    def advanced(self, cases: int) -> None:
        self._cases_left -= cases
        if self._cases_left <= 0 or time.monotonic() > self._deadline:
            raise _Stop

    def found(self, finding: Finding) -> None:
        self.finding = finding
        raise _Stop


def _settings() -> Settings:
    return read_settings(shrink_time="1ms")


def _default_check(selection: MutantSelection, most_cases: float) -> Finding | Result | None:
    """The first finding, or the result of a pass, or None if the check was cut short."""
    observer, settings = _FirstFinding(most_cases), _settings()
    jobs = plan_jobs([PROBLEMS[selection.mutant.problem]], selection, (), settings)
    try:
        return run_jobs(jobs, settings, observer)[0]
    except _Stop:
        return observer.finding


def _is_compiler_error(mutation: Mutation, finding: Finding) -> bool:
    if mutation.tier != "packed":
        return False
    from numba.core import errors

    return finding.rule.startswith("crash.") and hasattr(errors, finding.rule.removeprefix("crash."))


def require_control(mutation: Mutation, builtin: Implementation, folder: Path, finding: Finding) -> None:
    """The unedited copy must answer the finding's case rightly, within the same limits."""
    # A mix of real and copied kernels could raise an exception, but it computes what the real ones do.
    is_exception = finding.rule.startswith("crash.") and not finding.rule.startswith("crash.SIG")
    problem = PROBLEMS[builtin.problem]
    (control,) = load_control(mutation, builtin, folder, recompile=is_exception).candidates(problem)
    if not replay(problem, finding, control, _settings(), Observer()).right:
        raise ControlFailed(f"{name_of(builtin)}: {finding.rule}: {finding.message}; {finding.origin}")


def _described(finding: Finding, builtin: Implementation, began: float) -> dict[str, Any]:
    # An origin reads "5 vertices (random case: trees)".
    kind, _, label = finding.origin.partition(" (")[2].removesuffix(")").partition(" case: ")
    return {
        "builtin": name_of(builtin),
        "rule": finding.rule,
        "source_kind": kind,
        "source_label": label,
        "seconds": round(time.monotonic() - began, 2),
    }


def _unjudged(result: Result | None) -> list[str]:
    if result is None:
        return [f"all after {CHECK_SECONDS} s"]
    return [f"{cases:,} {reason}" for reason, cases in result.unjudged.items()]


def _cpu_seconds() -> float:
    """Of this worker and the candidate processes that it has stopped."""
    return sum(os.times()[:4])


def check(mutation: Mutation, record: Record, folder: Path, nearest: int) -> Iterator[Record | None]:
    """Go on from `record` with the default check of the `nearest` users, until one catches the mutant."""
    earlier_seconds = record.cpu_seconds

    def updated(**changes: Any) -> Record:
        return replace(record, cpu_seconds=round(earlier_seconds + _cpu_seconds(), 2), **changes)

    runs = [(builtin, math.inf) for builtin in unchecked_users(mutation, record, nearest)]
    first_users = mutation.users[: FIRST_USERS[mutation.tier]]
    if len(first_users) > 1 and not record.passed:
        runs[:0] = [(builtin, FIRST_CASES) for builtin in first_users]
    for builtin, most_cases in runs:
        yield updated(outcome=BROKEN, error="its import hangs or kills the process")
        # The alarm ends the process, even inside machine code.
        signal.alarm(IMPORT_SECONDS)
        try:
            selection = load(mutation, builtin, folder)
        except Exception as error:
            if not isinstance(error, SyntaxError) and not _is_raised_in(folder, error):
                yield None
                raise
            yield updated(outcome=BROKEN, error=f"{type(error).__name__} at import")
            return
        signal.alarm(0)
        yield None
        began = time.monotonic()
        outcome = _default_check(selection, most_cases)
        if isinstance(outcome, Finding):
            if _is_compiler_error(mutation, outcome):
                yield updated(outcome=BROKEN, error=f"{outcome.rule} at compilation")
            else:
                finding = _described(outcome, builtin, began)
                require_control(mutation, builtin, folder, outcome)
                yield updated(outcome=CAUGHT, finding=finding)
            return
        if most_cases == math.inf:
            unjudged = [*record.unjudged, *_unjudged(outcome)]
            record = updated(passed=[*record.passed, name_of(builtin)], unjudged=unjudged)
    yield record


def _is_raised_in(folder: Path, error: Exception) -> bool:
    files = (Path(frame.f_code.co_filename) for frame, _ in walk_tb(error.__traceback__))
    return any(file.is_relative_to(folder) for file in files)


@dataclass(frozen=True, kw_only=True)
class _MutantPair(Pair):
    """A campaign would look its candidate up in the catalog."""

    selection: MutantSelection

    def resolve(self, settings: Settings) -> tuple[Problem, Candidate]:
        (job,) = plan_jobs([PROBLEMS[self.problem]], self.selection, (), settings)
        return job.problem, job.candidate


def _shards(selection: MutantSelection, seconds: float) -> Iterator[Result]:
    """A campaign's shards, in order. As for any built-in, no branches guide them."""
    mutant, seconds_left = selection.mutant, seconds
    unit = PROBLEMS[mutant.problem].signature.unit
    pair = _MutantPair(mutant.problem, None, unit, mutant.name, (), True, False, selection=selection)
    for index in count():
        outcome, _ = Shard(pair, index, _settings(), Fingerprint(), [], [], seconds_left)()
        yield outcome.result
        # The first shard's time includes compilation, which must not use up the others'.
        seconds_left -= outcome.result.seconds if index else min(outcome.result.seconds, seconds / 2)
        if seconds_left <= 0:
            return


def campaign(mutation: Mutation, record: Record, folder: Path, seconds: float) -> Iterator[Record | None]:
    """Share the seconds among the nearest users, until one catches the mutant."""
    users, cases = mutation.users[:CAMPAIGN_USERS], 0
    for builtin in users:
        began = time.monotonic()
        for result in _shards(load(mutation, builtin, folder), seconds / len(users)):
            cases += result.cases
            if result.findings:
                finding = _described(result.findings[0], builtin, began)
                require_control(mutation, builtin, folder, result.findings[0])
                yield replace(record, campaign={"seconds": seconds, "cases": cases, "finding": finding})
                return
    yield replace(record, campaign={"seconds": seconds, "cases": cases, "finding": None})
