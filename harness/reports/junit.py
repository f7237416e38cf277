"""A check, a campaign or a profile as JUnit XML, with one test case for each line of the verdict."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from xml.etree import ElementTree

from bitwitness.profiling.curves import Curve
from bitwitness.reports.profiles import curve_lines, profile_json
from bitwitness.reports.report import Report
from bitwitness.reports.text import finding_lines, printable, result_lines


class _Case(NamedTuple):
    problem: str
    name: str
    seconds: float
    is_judged: bool
    failures: dict[str, str]
    lines: list[str]


def report_xml(report: Report) -> str:
    cases = [
        _Case(
            result.problem,
            result.candidate,
            result.seconds,
            result.cases > 0,
            {finding.rule: finding.message for finding in result.findings},
            [
                *(line for finding in result.findings for line in finding_lines(finding)),
                *result_lines(result),
            ],
        )
        for result in report.results
    ]
    return _xml(cases, report.to_json())


def profile_xml(curves: Sequence[Curve], seed: int) -> str:
    cases = [
        _Case(
            curve.problem,
            f"{curve.candidate} on {curve.family}",
            sum(point.seconds for point in curve.points),
            bool(curve.points),
            curve.failures,
            curve_lines(curve),
        )
        for curve in curves
    ]
    return _xml(cases, profile_json(curves, seed))


def _xml(cases: list[_Case], document: dict[str, Any]) -> str:
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name="bitwitness", tests=str(len(cases)))
    properties = ElementTree.SubElement(suite, "properties")
    for name, value in {**document["versions"], "seed": document["seed"], **document.get("plan", {})}.items():
        ElementTree.SubElement(properties, "property", name=name, value=printable(str(value)))
    # A run that is no pass must not look green to a reader that sees only this file.
    unjudged = "error" if document["verdict"] == "inconclusive" else "skipped"
    for case in cases:
        element = ElementTree.SubElement(
            suite, "testcase", classname=case.problem, name=printable(case.name), time=f"{case.seconds:.3f}"
        )
        if case.failures:
            message = printable("; ".join(f"{rule}: {sentence}" for rule, sentence in case.failures.items()))
            body = ElementTree.SubElement(element, "failure", type=next(iter(case.failures)), message=message)
        elif case.is_judged:
            body = ElementTree.SubElement(element, "system-out")
        else:
            body = ElementTree.SubElement(element, unjudged, message="no case was judged")
        body.text = "\n".join(case.lines)
    for attribute, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    suite.set("time", f"{sum(case.seconds for case in cases):.3f}")
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
