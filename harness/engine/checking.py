"""The jobs of a check, and how one takes its candidate through its plan."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from bitwitness.candidates.candidate import Builtin, Candidate, LibraryFunction
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.selection import Selection
from bitwitness.catalog.problems import Problem, find_problem
from bitwitness.engine.coverage import counted, sized
from bitwitness.engine.inputs import InputFile
from bitwitness.engine.investigation import Investigator
from bitwitness.engine.judge import Judge
from bitwitness.engine.labels import with_labels
from bitwitness.engine.plan import Case, interleave
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.settings import Settings
from bitwitness.engine.trial import Trial
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Instance


@dataclass(frozen=True)
class Job:
    problem: Problem
    candidate: Candidate
    inputs: dict[str, list[Instance]]
    """The user's own cases, by file."""
    light: bool
    saved: Sequence[Finding]
    """Earlier findings on this problem, which run first."""


def plan_jobs(
    names: Sequence[str],
    selection: Selection,
    files: Sequence[InputFile],
    seed: int,
    saved: Sequence[Finding] = (),
) -> list[Job]:
    """Resolve every name and input before anything runs. With no names, take the problems that fit."""
    problems = [find_problem(name) for name in dict.fromkeys(names)] or selection.default_problems()
    jobs: list[Job] = []
    refusals = []
    for problem in problems:
        inputs = {}
        for file in files:
            try:
                inputs[file.name] = file.cases(problem, seed)
            except InputError as error:
                if names:
                    raise
                refusals.append((file.name, error))
        if inputs or not files:
            earlier = [finding for finding in saved if finding.problem == problem.name]
            jobs += [
                Job(problem, candidate, inputs, not names, earlier)
                for candidate in selection.candidates(problem)
            ]
    for name, refusal in refusals:
        if not any(name in job.inputs for job in jobs):
            raise refusal
    return jobs


def run_job(job: Job, settings: Settings, seconds: float, observer: Observer) -> Result:
    began = time.monotonic()
    problem, candidate = job.problem, job.candidate
    scope = Scope(settings.seed, settings.domain & candidate.domain, job.light)
    judge = Judge(problem, settings.ties_for(candidate))
    runner = Runner(candidate, problem.signature, settings.limits(candidate), observer.compiling)
    with runner, runner.twin() as twin:
        investigator = Investigator(judge, twin, scope, settings.shrink_seconds)
        trial = Trial(judge, runner, investigator, observer, settings.accepted)
        notes = trial.result.notes
        if isinstance(candidate, LibraryFunction):
            notes.append(f"{candidate.distribution} {candidate.version}")
        sources = _input_sources(job, scope.domain, notes)
        generated = settings.has_budget or not job.inputs
        if generated:
            wide, scope = scope, replace(scope_for(candidate, settings), light=job.light)
            if scope.largest < wide.largest:
                notes.append(
                    f"this slow built-in is checked up to {sized(scope.largest, problem.signature.unit)}"
                )
            sources += problem.supply.sources(scope)
        # Saved cases alone must not turn a check of nothing into a pass.
        if any(source.planned for source in sources):
            _feed_saved(trial, job, scope_for(candidate, settings).domain)
        presentations = list(candidate.presentations)
        Rng(settings.seed, "presentations").shuffle(presentations)
        trial.present(presentations)
        # A failing candidate gets its verdict sooner, and still meets every kind of case.
        may_lighten = generated and not settings.has_budget and not scope.light
        _feed(trial, problem, sources, scope, settings, seconds, observer, until_finding=may_lighten)
        if may_lighten and trial.result.findings and not trial.gave_up:
            notes.append("after the first finding, the run went on with the light plan")
            scope = replace(scope, light=True)
            _feed(trial, problem, list(problem.supply.sources(scope)), scope, settings, seconds, observer)
        result = trial.conclude()
    if generated and job.light:
        notes.append("light plan; name the problem for the full one")
    if words := sorted(scope.domain.without & problem.signature.traits.keys()):
        notes.append(f"without: {', '.join(words)}")
    if scope.domain.max_size == settings.domain.max_size is not None:
        notes.append(f"--max-size {settings.domain.max_size}")
    elif candidate.domain.max_size is not None:
        notes.append(f"checked up to {sized(candidate.domain.max_size, problem.signature.unit)}")
    if candidate.any_ties and problem.oracle.certify_any_ties is not None:
        notes.append("--ties any, since it promises no order among neighbours")
    if candidate.presentations:
        notes.append(f"presentations, taking turns: {', '.join(candidate.presentations)}")
    result.seconds = round(time.monotonic() - began, 3)
    return result


def _feed_saved(trial: Trial, job: Job, domain: Domain) -> None:
    """Each saved case as it was found: after the same earlier cases, and in the same presentation."""
    signature = job.problem.signature
    source = Source("input", "saved findings", len(job.saved), ())
    # Several candidates may have failed on one case.
    distinct = {
        jsontext.dumps([finding.after, finding.instance, finding.options.get("presentation")]): finding
        for finding in job.saved
    }
    left_out: Counter[str] = Counter()
    for finding in sorted(distinct.values(), key=lambda finding: finding.size):
        instances = [signature.load(instance) for instance in (*finding.after, finding.instance)]
        instances[-1] = with_labels(instances[-1], finding.labels)
        if reason := next(filter(None, (domain.exclusion(signature, each) for each in instances)), None):
            left_out[reason] += 1
            continue
        trial.present(
            [way for way in job.candidate.presentations if way == finding.options.get("presentation")]
        )
        trial.feed(Case(source, instance, signature.size(instance)) for instance in instances)
    trial.result.notes += [
        f"{counted(count, 'saved finding')} left out by {reason}" for reason, count in left_out.items()
    ]


def _feed(
    trial: Trial,
    problem: Problem,
    sources: list[Source],
    scope: Scope,
    settings: Settings,
    seconds: float,
    observer: Observer,
    *,
    until_finding: bool = False,
) -> None:
    cases = interleave(problem.signature, sources, scope.domain, endless=settings.has_budget)
    planned = None
    if settings.cases is not None:
        planned = settings.cases + sum(source.planned for source in sources if source.kind == "input")
        cases = islice(cases, planned)
    elif settings.seconds is None:
        planned = sum(source.planned for source in sources)
    observer.started(trial.result, planned)
    trial.feed(cases, seconds, until_finding=until_finding)


def _input_sources(job: Job, domain: Domain, notes: list[str]) -> list[Source]:
    sources = []
    for name, instances in job.inputs.items():
        exclusions = [domain.exclusion(job.problem.signature, instance) for instance in instances]
        kept = [instance for instance, excluded in zip(instances, exclusions, strict=True) if not excluded]
        if len(kept) < len(instances):
            reasons = ", ".join(dict.fromkeys(filter(None, exclusions)))
            notes.append(f"{counted(len(instances) - len(kept), 'case')} of {name} left out by {reasons}")
        kept.sort(key=job.problem.signature.size)
        sources.append(Source("input", name, len(kept), kept))
    return sources


def scope_for(candidate: Candidate, settings: Settings) -> Scope:
    """What may be generated for a candidate. A slow built-in's cap does not apply to the user's files."""
    declared = Domain(max_size=candidate.implementation.max_size if isinstance(candidate, Builtin) else None)
    return Scope(settings.seed, settings.domain & candidate.domain & declared)
