"""Takes one job's candidate through its plan."""

import time
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from bitwitness.engine.assembly import Rig, domain_for, option_notes, scope_for
from bitwitness.engine.jobs import Job
from bitwitness.engine.notes import FewValidCases, LeftOut, LightPlan, Notes, StrictTiesOfSaved
from bitwitness.engine.plan import Case, interleave
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.rules import is_of_a_report
from bitwitness.engine.settings import Settings
from bitwitness.engine.tally import Tally
from bitwitness.engine.trial import Trial
from bitwitness.generators.plan import planned_sources, saved_budget_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain

_FEW_VALID_SHARE = 0.75
_DRAWN_KINDS = ("input", "exhaustive", "random", "boundary")


def run_job(job: Job, settings: Settings, seconds: float, observer: Observer) -> Result:
    """Saved findings first, then the user's files, then for up to `seconds` the generated plan."""
    began = time.monotonic()
    problem, candidate = job.problem, job.candidate
    tally = Tally(problem.signature, candidate.name, settings.accepted)
    records = tally.result.records
    is_generated = settings.has_budget or not job.inputs
    records.add(*option_notes(problem, candidate, settings, generated=is_generated))
    if is_generated and job.light:
        records.add(LightPlan(after_finding=False))
    scope = replace(scope_for(problem, candidate, settings), light=job.light)
    given = _input_sources(job, domain_for(problem, candidate, settings), records)
    generated = _generated_sources(job, scope, settings) if is_generated else []
    # Saved cases alone must not turn a check of nothing into a pass.
    has_plan = any(source.planned for source in (*given, *generated))
    saved = _distinct_within(job, scope.domain, records) if has_plan else []

    if under_strict_ties := [finding for finding in saved if _needs_stricter_ties(finding, job)]:
        records.add(StrictTiesOfSaved(count=len(under_strict_ties)))
        strict_ties = problem.under(replace(problem.variant, ties="adjacency"))
        with Rig(strict_ties, candidate, settings, observer) as rig, rig.trial(tally) as trial:
            _feed_saved(trial, job, under_strict_ties)
    with Rig(problem, candidate, settings, observer) as rig, rig.trial(tally) as trial:
        _feed_saved(trial, job, [finding for finding in saved if finding not in under_strict_ties])
        presentations = list(candidate.presentations)
        Rng(settings.seed, "presentations").shuffle(presentations)
        trial.present(presentations)
        observer.started(tally.result, _planned_cases(given, generated, settings))
        trial.feed(interleave(problem.signature, given, scope.domain, endless=False))
        # A failing candidate gets its verdict sooner, and still meets every kind of case.
        may_lighten = is_generated and not settings.has_budget and not scope.light and not job.is_compared
        cases = interleave(problem.signature, generated, scope.domain, endless=settings.has_budget)
        trial.feed(islice(cases, settings.cases), seconds, until_finding=may_lighten)
        if may_lighten and tally.result.findings and not tally.has_given_up:
            records.add(LightPlan(after_finding=True))
            light = planned_sources(problem.signature, problem.supply, scope.lightened())
            observer.started(tally.result, _planned_cases([], light, settings))
            trial.feed(interleave(problem.signature, light, scope.domain, endless=False))
    result = tally.conclude()
    if not problem.is_built_in and not result.findings:
        records.add(*_few_valid_cases(result, given, generated, settings))
    result.is_compared = job.is_compared
    result.strict = settings.strict
    result.seconds = round(time.monotonic() - began, 3)
    return result


def _generated_sources(job: Job, scope: Scope, settings: Settings) -> list[Source]:
    signature, supply = job.problem.signature, job.problem.supply
    sources = planned_sources(signature, supply, scope)
    unnarrowed = scope_for(job.problem, job.candidate, replace(settings, domain=Domain())).domain
    if settings.has_budget or unnarrowed == scope.domain:
        return sources
    return sources + saved_budget_sources(signature, supply, scope, unnarrowed, sources)


def _few_valid_cases(
    result: Result, given: list[Source], generated: list[Source], settings: Settings
) -> list[FewValidCases]:
    """Only the kinds that must meet their plan count: the others give what there is."""
    drawn = [source for source in generated if source.kind in _DRAWN_KINDS]
    planned = _planned_cases(given, drawn, settings) or 0
    met = result.cases + sum(result.unjudged.values())
    if not settings.has_budget:
        met -= sum(row.cases for row in result.coverage if row.kind not in _DRAWN_KINDS)
    return [FewValidCases(met, planned)] if met < _FEW_VALID_SHARE * planned else []


def _planned_cases(given: list[Source], generated: list[Source], settings: Settings) -> int | None:
    if settings.seconds is not None:
        return None
    planned = sum(source.planned for source in generated) if settings.cases is None else settings.cases
    return planned + sum(source.planned for source in given)


def _needs_stricter_ties(finding: Finding, job: Job) -> bool:
    has_ties = job.problem.oracle.certify_any_ties is not None
    return has_ties and finding.ties == "adjacency" and job.problem.variant.ties == "any"


def _distinct_within(job: Job, domain: Domain, records: Notes) -> list[Finding]:
    """The saved findings that the domain allows, smallest first."""
    # Several candidates may have failed on one case. The one saved under strict ties wins.
    distinct = {
        jsontext.dumps([finding.after, finding.instance, finding.options.get("presentation")]): finding
        for finding in sorted(job.saved, key=lambda finding: finding.ties == "adjacency")
    }
    kept = []
    for finding in sorted(distinct.values(), key=lambda finding: finding.size):
        exclusions = (
            domain.exclusion(job.problem.signature, each) for each in finding.instances_for(job.problem)
        )
        if option := next(filter(None, exclusions), None):
            records.add(LeftOut(option, file=None))
        else:
            kept.append(finding)
    return kept


def _feed_saved(trial: Trial, job: Job, findings: Sequence[Finding]) -> None:
    """Each saved case as it was found: after the same earlier cases, and in the same presentation."""
    source = Source("input", "saved findings", len(findings), ())
    for finding in findings:
        trial.present(
            [way for way in job.candidate.presentations if way == finding.options.get("presentation")]
        )
        trial.feed(
            Case(source, each, job.problem.signature.size(each))
            for each in finding.instances_for(job.problem)
        )
        if is_of_a_report(finding.full_rule):
            trial.end_process()


def _input_sources(job: Job, domain: Domain, records: Notes) -> list[Source]:
    sources = []
    for name, instances in job.inputs.items():
        kept = []
        for instance in instances:
            if option := domain.exclusion(job.problem.signature, instance):
                records.add(LeftOut(option, name))
            else:
                kept.append(instance)
        kept.sort(key=job.problem.signature.size)
        sources.append(Source("input", name, len(kept), kept))
    return sources
