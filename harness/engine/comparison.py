"""Tries each candidate's findings on the others, to show who is wrong where."""

from collections.abc import Sequence
from dataclasses import replace

from bitwitness.engine.assembly import domain_for
from bitwitness.engine.jobs import Job
from bitwitness.engine.replaying import replay
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.settings import Settings

RIGHT, NOT_JUDGED = "right", "not judged"


def compare(jobs: Sequence[Job], results: Sequence[Result], settings: Settings, observer: Observer) -> None:
    """Fills each finding's `others`. A shrunk case is in no plan, so it may give another a finding too."""
    runs = list(zip(jobs, results, strict=True))
    for owner, finding in [(result, finding) for result in results for finding in result.findings]:
        for job, result in runs:
            if result is owner or result.problem != owner.problem:
                continue
            again = _replayed(finding, job, settings)
            if again is None or not again.cases:
                finding.others[result.candidate] = NOT_JUDGED
                continue
            finding.others[result.candidate] = again.findings[0].full_rule if again.findings else RIGHT
            known = {each.full_rule for each in result.findings}
            for new in again.findings:
                if new.full_rule not in known and new.full_rule not in settings.accepted:
                    origin = f"a finding of {owner.candidate}"
                    result.findings.append(replace(new, origin=origin, path=None, shrunk_fully=False))
                    observer.found(result.findings[-1])


def _replayed(finding: Finding, job: Job, settings: Settings) -> Result | None:
    """On the job's own terms and limits. None if the case is outside its domain."""
    problem = job.problem
    domain = domain_for(problem, job.candidate, settings)
    if any(domain.exclusion(problem.signature, each) for each in finding.instances_for(problem)):
        return None
    limits = settings.limits(job.candidate)
    as_its_own = replace(finding, ties=problem.variant.ties, timeout=limits.seconds, others={})
    return replay(problem, as_its_own, job.candidate, settings, Observer())
