"""The work behind a certificate, which `certify` does and `replay` repeats."""

import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from bitwitness.candidates.several import select_any
from bitwitness.catalog.loading import find_problems
from bitwitness.certificates.identity import Watch
from bitwitness.certificates.options import Options
from bitwitness.engine.checking import run_job
from bitwitness.engine.comparison import compare
from bitwitness.engine.inputs import InputFile
from bitwitness.engine.jobs import Job, plan_jobs
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.scheduling import run_jobs
from bitwitness.model.errors import InputError
from bitwitness.model.words import counted
from bitwitness.profiling.builder import fewest_points
from bitwitness.profiling.curves import SMALLEST
from bitwitness.profiling.records import Curve
from bitwitness.profiling.requests import ProfileRequest
from bitwitness.reports.profiles import profile_verdict
from bitwitness.reports.report import Report
from bitwitness.reports.storage import fitted, saved_findings, to_run_first

_Document = dict[str, Any]
# A climb to a given size starts at SMALLEST only if that leaves room for this many points.


@dataclass(frozen=True)
class Outcome:
    jobs: list[Job]
    report: Report
    curves: list[list[Curve]]
    """For each job. The profile runs only after a check that passed."""
    candidates: dict[str, Watch]
    inputs: Watch
    """The user's own cases and problems."""
    changed: list[str]
    """The files that changed during the run."""

    @property
    def why_failed(self) -> str | None:
        if rules := dict.fromkeys(finding.full_rule for finding in self.report.findings):
            return f"the check found {', '.join(rules)}"
        failures = (
            f"{curve.problem} broke {rule} on {curve.family}: {sentence}"
            for curves in self.curves
            for curve in curves
            for rule, sentence in curve.failures.items()
        )
        return next(failures, None)

    @property
    def why_inconclusive(self) -> str | None:
        if self.changed:
            return f"{', '.join(self.changed)} changed during the run"
        if reason := self.report.why_inconclusive:
            return f"the check is inconclusive: {reason.replace('--strict', 'a certificate')}"
        for curves in filter(None, self.curves):
            for curve in curves:
                if curve.unmeasured:
                    return f"the profile is inconclusive on {curve.family}: {curve.unmeasured[0]}"
            if profile_verdict(curves) != "pass":
                return f"the profile measured no instance of {curves[0].problem} for {curves[0].candidate}"
        return None


class Work:
    """Making one refuses bad options, and starts no candidate.

    With `recorded`, it repeats that certificate's work. Whatever the clock or the findings folder decided
    then is taken from the certificate.
    """

    def __init__(self, options: Options, findings: Path | None, recorded: _Document | None = None) -> None:
        self._options, self._recorded = options, recorded
        self._settings = options.settings()
        self.problems = find_problems(options.problems)
        self._selection = select_any(options.candidate_options())
        self._saved = saved_findings(findings)
        for name in options.inputs:
            if name == "-" or (os.path.exists(name) and not os.path.isfile(name)):
                raise InputError(f"--input {name} is no plain file, so a replay could not read it again")
        self._files = [
            InputFile.read(name, format=options.from_format, directed=options.directed)
            for name in options.inputs
        ]
        self._request = partial(
            ProfileRequest,
            max_bits=options.max_bits,
            max_time=options.max_time,
            variant=self._settings.variant,
        )
        self._requests = {
            problem.name: self._request(problem, families=options.families, max_size=options.profile_size)
            for problem in self.problems
            if options.has_claim
        }
        for name, request in self._requests.items():
            if not request.families:
                raise InputError(f"{name} has no family of instances to profile")

    def run(self, observer: Observer, on_curve: Callable[[Curve], None]) -> Outcome:
        with tempfile.TemporaryDirectory(prefix="bitwitness-") as folder:
            definitions = [problem.source_file for problem in self.problems if not problem.is_built_in]
            inputs = Watch(None, [*self._options.inputs, *definitions], Path(folder, "inputs"))
            jobs = self._jobs()
            first_jobs = {job.candidate.name: job for job in reversed(jobs)}
            watches = {
                name: Watch(first_jobs[name].candidate, self._options.hash, Path(folder, str(number)))
                for number, name in enumerate(dict.fromkeys(job.candidate.name for job in jobs))
            }
            listing = [
                replace(job, candidate=watches[job.candidate.name].listing_its_sources(job.candidate))
                for job in jobs
            ]
            report = Report(self._check(listing, observer), self._settings)
            curves: list[list[Curve]] = [[] for _ in jobs]
            for index, job in enumerate(jobs if self._requests and report.verdict == "pass" else ()):
                for curve in self._profile(index, job):
                    on_curve(curve)
                    curves[index].append(curve)
            changed = inputs.finish(lambda: None)
            outputs = [
                name for each in (self._recorded or {}).get("candidates", ()) for name in each["writes"]
            ]
            for name, watch in watches.items():
                changed += watch.finish(partial(self._start_once, first_jobs[name]), outputs)
        return Outcome(jobs, report, curves, watches, inputs, list(dict.fromkeys(changed)))

    def _jobs(self) -> list[Job]:
        saved_for = partial(to_run_first, self._saved)
        jobs = plan_jobs(self.problems, self._selection, self._files, self._settings, saved_for)
        if self._recorded is None:
            return jobs
        checks = self._recorded["checks"]
        if len(jobs) != len(checks):
            raise InputError(
                f"the certificate is of {counted(len(checks), 'check')}, and this candidate makes {len(jobs)}"
            )
        return [
            replace(job, saved=[_as_finding(case, job) for case in check["saved_cases"]])
            for job, check in zip(jobs, checks, strict=True)
        ]

    def _check(self, jobs: Sequence[Job], observer: Observer) -> list[Result]:
        settings = self._settings
        if self._recorded is None or settings.seconds is None:
            results = run_jobs(jobs, settings, observer)
        else:
            # A run under --time is a prefix of the plan, and so is one under --cases.
            results = []
            for job, check in zip(jobs, self._recorded["checks"], strict=True):
                generated = sum(row["cases"] for row in check["coverage"] if row["kind"] != "input")
                results += run_jobs([job], replace(settings, seconds=None, cases=generated), observer)
        if any(job.is_compared for job in jobs):
            compare(jobs, results, settings, observer)
        return results

    def _profile(self, index: int, job: Job) -> Iterator[Curve]:
        request = self._requests[job.problem.name]
        if self._recorded is None or request.max_size is not None:
            yield from request.run([job.candidate], self._settings)
            return
        # How far each curve climbed depended on the machine's speed.
        reached = {curve["family"]: curve["points"] for curve in self._recorded["checks"][index]["profile"]}
        fewest = fewest_points(request.claims)
        for family in request.families:
            points = reached.get(family, [])
            size = SMALLEST << (max(len(points), fewest) - 1)
            # An instance of a user's problem may be larger than was asked for.
            while points and size < points[-1]["n"]:
                size *= 2
            climb = self._request(request.problem, families=[family], max_size=size)
            for curve in climb.run([job.candidate], self._settings):
                yield replace(curve, points=curve.points[: max(len(points), fewest)])

    def _start_once(self, job: Job) -> None:
        settings = replace(self._settings, cases=1, seconds=None, shrink_seconds=0.0)
        run_job(replace(job, inputs={}, saved=()), settings, float("inf"), Observer())


def saved_case(finding: Finding) -> _Document:
    """As much of a saved finding as a check needs to run it, and nothing that a candidate wrote."""
    kept = ("instance", "after", "size", "ties", "include", "without_ops", "conventions", "int_bits")
    return {name: getattr(finding, name) for name in kept} | {
        "presentation": finding.options.get("presentation")
    }


def _as_finding(case: _Document, job: Job) -> Finding:
    fields = {name: value for name, value in case.items() if name != "presentation"}
    finding = Finding(
        **fields,
        problem=job.problem.name,
        candidate=job.candidate.name,
        kind="",
        rule="",
        message="",
        timeout=0,
        memory_bytes=0,
        options={} if case["presentation"] is None else {"presentation": case["presentation"]},
        path="a saved case of the certificate",
    )
    return fitted(finding, job.problem)
