"""The commands that judge a candidate: `check` and `replay`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer
from typer import Argument, Option

from bitwitness.cli import options
from bitwitness.model.errors import InputError

if TYPE_CHECKING:
    from bitwitness.catalog.problem import Problem
    from bitwitness.reports.outputs import Outputs
    from bitwitness.reports.report import Report


@options.with_groups
def check(
    problems: Annotated[
        list[str] | None,
        Argument(metavar="[PROBLEM]...", help="Names, or FILE.py:NAME. With none: all, on a lighter plan."),
    ] = None,
    *,
    candidate: options.Group,
    inputs: Annotated[
        list[str] | None,
        Option("--input", metavar="FILE", help="Check on this file of graphs, numbers or instances."),
    ] = None,
    from_format: options.FromFormat = None,
    directed: options.Directed = False,
    undirected: options.Undirected = False,
    plan: options.Group,
    effort: options.Group,
    terms: options.Group,
    cases: Annotated[
        int | None, Option(metavar="N", help="Generate this many cases for each candidate.")
    ] = None,
    time: Annotated[str | None, Option(metavar="30s", help="Generate cases for this long in all.")] = None,
    limits: options.Group,
    on_finding: options.Group,
    findings: Annotated[
        Path | None,
        Option(metavar="DIR", help="Where findings are saved, to run first next time."),
    ] = None,
    strict: options.Strict = None,
    reports: options.Group,
) -> None:
    """Check a candidate, or every built-in, against the oracles."""
    from bitwitness.candidates.several import select_any
    from bitwitness.catalog.loading import find_problems
    from bitwitness.cli.display import Display
    from bitwitness.engine.inputs import InputFile
    from bitwitness.engine.settings import FINDINGS, read_settings
    from bitwitness.pipeline import run_check
    from bitwitness.reports.outputs import Outputs

    named = find_problems(problems or ())
    settings = read_settings(
        named,
        cases=cases,
        time=time,
        findings=findings,
        strict=strict,
        **plan,
        **effort,
        **terms,
        **limits,
        **on_finding,
    )
    settings = replace(settings, findings=settings.findings or FINDINGS)
    selection = select_any(candidate)
    outputs = Outputs(**reports)
    if not inputs and (from_format or directed or undirected):
        raise InputError(
            "--from, --directed and --undirected go with --input; --without narrows generated cases"
        )
    as_directed = options.direction(directed, undirected)
    files = [InputFile.read(path, format=from_format, directed=as_directed) for path in inputs or ()]
    with Display(save_to=settings.findings) as display:
        report = run_check(named, selection, files, settings, display)
    conclude(report, outputs, named)


@options.with_groups
def replay(
    path: Annotated[
        Path,
        Argument(metavar="PATH", help="A saved finding, a JSON report, a folder of them, or a certificate."),
    ],
    *,
    candidate: options.Group,
    convention: options.Conventions = None,
    limits: options.Group,
    strict: options.Strict = None,
    reports: options.Group,
) -> None:
    """Run saved findings again, or repeat the work behind a certificate.

    With no candidate named, this runs the function or command that the file records.
    """
    from bitwitness.candidates.selection import KINDS
    from bitwitness.candidates.several import select_any
    from bitwitness.certificates import document
    from bitwitness.cli.certifying import replay_certificate
    from bitwitness.cli.display import Display
    from bitwitness.engine import replaying
    from bitwitness.engine.settings import read_settings, read_variant
    from bitwitness.reports.outputs import Outputs
    from bitwitness.reports.report import Report
    from bitwitness.reports.storage import fitted, load_findings, problem_of

    if certificate := document.load(path):
        if convention or strict is False:
            raise InputError("a certificate is replayed strictly, and under its own conventions")
        replay_certificate(path, certificate, candidate, limits, reports)
    settings = read_settings(strict=strict, **limits)
    # A project's conventions may not be those that a finding was saved under.
    settings = replace(settings, variant=read_variant("adjacency", convention or ()))
    outputs = Outputs(**reports)
    saved = load_findings(path)
    if not saved:
        raise InputError(f"{path} holds no finding to replay")
    results = []
    problems: list[Problem] = []
    with Display(save_to=None) as display:
        for finding in saved:
            problem = problem_of(finding, held=problems)
            problems.append(problem)
            given = candidate if candidate.keys() & KINDS else finding.options | candidate
            if not given.keys() & KINDS:
                raise InputError(
                    f"{finding.path} does not say how to run {finding.candidate}; name a candidate"
                )
            for chosen in select_any(given).candidates(problem):
                results.append(replaying.replay(problem, fitted(finding, problem), chosen, settings, display))
    conclude(Report(results, settings), outputs, problems)


def conclude(report: "Report", outputs: "Outputs", problems: "Sequence[Problem]") -> NoReturn:
    from bitwitness import pipeline
    from bitwitness.reports.text import comparison_lines, summary_line

    if len(report.results) > 1:
        print(*comparison_lines(report.results), summary_line(report.results), sep="\n")
    pipeline.conclude(report, outputs, problems)
    raise typer.Exit(1 if report.findings else 0)
