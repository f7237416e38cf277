"""A check, a campaign or a profile as JUnit XML, with one test case for each line of the verdict."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from xml.etree import ElementTree

from bitwitness.engine.notes import Replayed
from bitwitness.engine.results import Result
from bitwitness.profiling.records import Curve
from bitwitness.reports.profiles import curve_lines, profile_json
from bitwitness.reports.report import Report
from bitwitness.reports.text import finding_lines, printable, result_lines
from bitwitness.reports.verdicts import status, thinness, why_no_pass


class _Case(NamedTuple):
    problem: str
    name: str
    seconds: float
    failures: dict[str, str]
    unjudged: str | None
    """If it neither passed nor failed: why."""
    lines: list[str]


def report_xml(report: Report) -> str:
    return _xml([case for result in report.results for case in _result_cases(result)], report.to_json())


def _result_cases(result: Result) -> Iterator[_Case]:
    name = result.candidate
    for replayed in result.records.of_type(Replayed):
        name += f" on {replayed.rule} from {os.path.basename(replayed.path)}"
    failures = {finding.full_rule: finding.message for finding in result.findings}
    unjudged = why_no_pass(result) if result.cases else "no case was judged"
    lines = [*(line for finding in result.findings for line in finding_lines(finding)), *result_lines(result)]
    yield _Case(result.problem, name, result.seconds, failures, unjudged, lines)
    if status(result) == "PASS" and (gap := thinness(result)):
        # Viewers show the output of a passed test only on request, but they list the skipped ones.
        yield _Case(result.problem, f"{name}: the rest of the plan", 0.0, {}, gap, [])


def profile_xml(curves: Sequence[Curve], seed: int) -> str:
    cases = [
        _Case(
            curve.problem,
            f"{curve.candidate} on {curve.family}",
            sum(point.seconds for point in curve.points),
            curve.failures,
            "; ".join(curve.unmeasured) or (None if curve.points else "no case was judged"),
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
    uses: Counter[tuple[str, str]] = Counter()
    for case in cases:
        # Some viewers keep only the first test of a name.
        uses[case.problem, case.name] += 1
        use = uses[case.problem, case.name]
        name = case.name if use == 1 else f"{case.name} ({use})"
        element = ElementTree.SubElement(
            suite, "testcase", classname=case.problem, name=printable(name), time=f"{case.seconds:.3f}"
        )
        if case.failures:
            message = printable("; ".join(f"{rule}: {sentence}" for rule, sentence in case.failures.items()))
            body = ElementTree.SubElement(element, "failure", type=next(iter(case.failures)), message=message)
        elif case.unjudged is None:
            body = ElementTree.SubElement(element, "system-out")
        else:
            body = ElementTree.SubElement(element, unjudged, message=printable(case.unjudged))
        body.text = "\n".join(case.lines)
    for attribute, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    suite.set("time", f"{sum(case.seconds for case in cases):.3f}")
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
