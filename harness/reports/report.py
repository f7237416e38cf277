"""The outcome of a whole check."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from bitwitness.engine.notes import Unfinished
from bitwitness.engine.results import Finding, Result
from bitwitness.engine.settings import Settings
from bitwitness.reports.notes import describe, note_lines
from bitwitness.reports.text import comparison_lines, finding_lines, result_lines
from bitwitness.reports.verdicts import why_no_pass
from bitwitness.reports.versions import versions

FORMAT = 1


@dataclass(kw_only=True)
class WordedResult(Result):
    notes: list[str] = field(default_factory=list)
    """Everything that narrowed the check, in words."""


def _worded(result: Result) -> WordedResult:
    worded = WordedResult(**vars(result))
    worded.notes = note_lines(result, result.unit)
    return worded


class Report:
    """One result for each problem and candidate. `str(report)` is what the command prints."""

    def __init__(
        self, results: Iterable[Result], settings: Settings, needs_every_problem: bool = True
    ) -> None:
        self.results = list(map(_worded, results))
        self._settings = settings
        self._needs_every_problem = needs_every_problem

    @property
    def seed(self) -> int:
        return self._settings.seed

    @property
    def findings(self) -> list[Finding]:
        return [finding for result in self.results for finding in result.findings]

    @property
    def verdict(self) -> str:
        """`pass`, `fail` or `inconclusive`."""
        return "fail" if self.findings else "inconclusive" if self.why_inconclusive else "pass"

    @property
    def why_inconclusive(self) -> str | None:
        if self.findings:
            return None
        judged = {result.problem for result in self.results if result.cases}
        is_whole = judged == {result.problem for result in self.results}
        compared = [result for result in self.results if result.is_compared]
        if not self._needs_every_problem:
            answering = {result.candidate for result in compared if result.cases}
            compared = [result for result in compared if result.candidate not in answering]
        if not all(result.cases for result in compared):
            judged = set()
        is_unfinished = any(result.records.of_type(Unfinished) for result in self.results)
        if not is_unfinished and (not judged or (self._needs_every_problem and not is_whole)):
            names = dict.fromkeys(result.candidate for result in self.results if not result.cases)
            return f"no case was judged for {', '.join(names)}"
        return next(filter(None, map(why_no_pass, self.results)), None)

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
                "ties": settings.variant.ties,
                "without": sorted(settings.domain.without | settings.variant.without_ops),
                "include": sorted(settings.variant.include),
                "convention": sorted(settings.variant.conventions),
                "int_bits": settings.variant.int_bits,
                "max_size": settings.domain.max_size,
                "thorough": settings.thorough,
                "constants": list(settings.constants),
                "accept": sorted(settings.accepted),
                "strict": any(result.strict for result in self.results),
            },
            "results": [_result_json(result) for result in self.results],
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and vars(self) == vars(other)

    def __str__(self) -> str:
        lines = [line for finding in self.findings for line in (*finding_lines(finding), "")]
        lines += [line for result in self.results for line in result_lines(result)]
        return "\n".join(lines + comparison_lines(self.results))

    def __repr__(self) -> str:
        return f"<Report: {self.verdict}, {len(self.results)} results, {len(self.findings)} findings>"


def _result_json(result: Result) -> dict[str, Any]:
    return {
        **{name: value for name, value in vars(result).items() if name != "slow_cases"},
        "unjudged": {reason.value: count for reason, count in result.unjudged.items()},
        "records": result.records.to_json(),
        "findings": [dict(vars(finding)) for finding in result.findings],
        "coverage": [dict(vars(row)) for row in result.coverage],
        "covered": describe(result.coverage, result.unit),
    }
