"""Fills the templates."""

from collections.abc import Callable, Sequence
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from bitwitness.catalog.problem import Problem
from bitwitness.engine.results import Finding, Result
from bitwitness.profiling.records import Curve
from bitwitness.reports import profiles, verdicts
from bitwitness.reports.html import drawings, plots
from bitwitness.reports.html.pictures import picture
from bitwitness.reports.report import Report
from bitwitness.reports.text import covered_phrases, finding_rows, headline, printable

# Past this many candidates, the matrix has a column for each tier or library.
_MOST_COLUMNS = 6
# The letters of a claim, for a reader who has not seen the manual.
_LETTERS = {
    "m": "the number of entries in its adjacency lists",
    "N": "the length of its string of bits",
    "entries": "the most entries that it holds at once",
}


def _render(template: str, document: dict[str, Any], **values: Any) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # Escaping handles markup, and this handles control characters. Macros give Markup, which is neither.
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["number"] = "{:,.0f}".format
    environment.tests["installed"] = lambda path: path.startswith("site-packages/")
    environment.globals |= {"RADIUS": drawings.RADIUS, "frame": plots}
    facts = {**document["versions"], "seed": document["seed"]} | {
        name: ", ".join(value) if isinstance(value, list) else value
        for name, value in document.get("plan", {}).items()
        if value not in (None, []) and value is not False
    }
    return environment.get_template(template).render(verdict=document["verdict"], facts=facts, **values)


def report_page(report: Report, problem_of: Callable[[Finding], Problem]) -> str:
    names = {result.candidate for result in report.results}

    def column(result: Result) -> str:
        return (
            result.candidate
            if len(names) <= _MOST_COLUMNS or result.is_compared
            else result.candidate.partition(".")[0]
        )

    matrix: dict[str, dict[str, list[tuple[int, Result]]]] = {}
    for number, result in enumerate(report.results):
        matrix.setdefault(result.problem, {}).setdefault(column(result), []).append((number, result))
    return _render(
        "report.html",
        report.to_json(),
        results=report.results,
        findings=report.findings,
        columns=list(dict.fromkeys(map(column, report.results))),
        matrix=matrix,
        verdicts=verdicts,
        headline=headline,
        covered=covered_phrases,
        rows=finding_rows,
        picture=lambda finding: picture(problem_of(finding), finding),
    )


def profile_page(curves: Sequence[Curve], seed: int) -> str:
    by_candidate: dict[str, list[Curve]] = {}
    for curve in curves:
        by_candidate.setdefault(curve.candidate, []).append(curve)
    return _render(
        "profile.html",
        profiles.profile_json(curves, seed),
        problem=curves[0].problem,
        unit=curves[0].unit,
        by_candidate=by_candidate,
        plot=plots.plot,
        profiles=profiles,
    )


def certificate_page(certificate: dict[str, Any]) -> str:
    stored = certificate["options"]
    options = {
        name.replace("_", " "): ", ".join(map(str, value)) if isinstance(value, list) else value
        for name, value in (dict(stored["candidate"]) | stored | stored["check"]).items()
        if name not in ("problems", "candidate", "check") and value not in (None, []) and value is not False
    }
    heading = {
        "verdict": certificate["verdict"],
        "versions": {"issued": certificate["date"], **certificate["versions"]},
        "seed": stored["check"]["seed"],
    }
    return _render("certificate.html", heading, certificate=certificate, options=options, letters=_LETTERS)
