"""The outcome of a whole check."""

from dataclasses import dataclass
from typing import Any

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.coverage import describe
from bitwitness.engine.results import Finding, Result
from bitwitness.engine.settings import Settings
from bitwitness.reports.text import finding_lines, result_lines
from bitwitness.reports.versions import versions

FORMAT = 1


@dataclass(frozen=True)
class Report:
    """One result for each problem and candidate. `str(report)` is what the command prints."""

    results: list[Result]
    _settings: Settings
    _needs_every_problem: bool = True
    """False for a program asked about all problems, which may leave some unsupported."""

    @property
    def seed(self) -> int:
        return self._settings.seed

    @property
    def findings(self) -> list[Finding]:
        return [finding for result in self.results for finding in result.findings]

    @property
    def verdict(self) -> str:
        """`pass`, `fail`, or `inconclusive` if a problem had no case judged."""
        if self.findings:
            return "fail"
        judged = {result.problem for result in self.results if result.cases}
        is_whole = judged == {result.problem for result in self.results}
        return "pass" if judged and (is_whole or not self._needs_every_problem) else "inconclusive"

    def raise_for_findings(self) -> None:
        """Raise `AssertionError` with the shrunk cases, unless the check passed."""
        __tracebackhide__ = True
        if self.verdict != "pass":
            raise AssertionError(str(self))

    def to_json(self) -> dict[str, Any]:
        settings = self._settings
        return {
            "format": FORMAT,
            "versions": versions(),
            "verdict": self.verdict,
            "seed": self.seed,
            "plan": {
                "cases": settings.cases,
                "seconds": settings.seconds,
                "ties": settings.ties,
                "without": sorted(settings.domain.without),
                "max_size": settings.domain.max_size,
                "accept": sorted(settings.accepted),
            },
            "results": [_result_json(result) for result in self.results],
        }

    def __str__(self) -> str:
        lines = [line for finding in self.findings for line in (*finding_lines(finding), "")]
        return "\n".join(lines + [line for result in self.results for line in result_lines(result)])

    def __repr__(self) -> str:
        return f"<Report: {self.verdict}, {len(self.results)} results, {len(self.findings)} findings>"


def _result_json(result: Result) -> dict[str, Any]:
    return {
        **vars(result),
        "findings": [dict(vars(finding)) for finding in result.findings],
        "coverage": [dict(vars(row)) for row in result.coverage],
        "covered": describe(result.coverage, PROBLEMS[result.problem].signature.unit),
    }
