"""A check from its options to its report, for the command and the Python API alike."""

from collections.abc import Sequence
from functools import partial

from bitwitness.candidates.selection import BuiltinSelection, Selection
from bitwitness.candidates.several import Several
from bitwitness.catalog.problem import Problem
from bitwitness.engine.comparison import compare
from bitwitness.engine.inputs import InputFile
from bitwitness.engine.jobs import plan_jobs
from bitwitness.engine.results import Observer
from bitwitness.engine.scheduling import run_jobs
from bitwitness.engine.settings import Settings
from bitwitness.model.errors import InputError
from bitwitness.reports.outputs import Outputs
from bitwitness.reports.report import Report
from bitwitness.reports.storage import saved_findings, to_run_first


class Inconclusive(InputError):
    """A run that is neither a pass nor a failure."""

    def __init__(self, message: str, report: Report | None = None) -> None:
        super().__init__(message)
        self.report = report


def run_check(
    problems: Sequence[Problem],
    selection: Selection,
    files: Sequence[InputFile],
    settings: Settings,
    observer: Observer,
) -> Report:
    saved_for = partial(to_run_first, saved_findings(settings.findings))
    jobs = plan_jobs(problems, selection, files, settings, saved_for)
    results = run_jobs(jobs, settings, observer)
    if isinstance(selection, Several):
        compare(jobs, results, settings, observer)
    return Report(results, settings, needs_every_problem(problems, selection))


def needs_every_problem(problems: Sequence[Problem], selection: Selection) -> bool:
    """Outside code that is asked about all problems may leave some unsupported."""
    return bool(problems) or isinstance(selection, BuiltinSelection)


def conclude(
    report: Report, outputs: Outputs, problems: Sequence[Problem] = (), *, quoting: bool = False
) -> None:
    """Write the report's files, and raise if it is inconclusive. `quoting` puts it into the message."""
    outputs.write_report(report, problems)
    if reason := report.why_inconclusive:
        raise Inconclusive(f"{reason}, so this is not a pass" + (f"\n{report}" if quoting else ""), report)
