"""Findings and results as lines of plain text, safe for a terminal whatever a candidate wrote."""

import re
import shlex
from collections import Counter
from collections.abc import Sequence
from typing import Any

from bitwitness.candidates.selection import KINDS, command_line
from bitwitness.engine.results import Finding, Result
from bitwitness.engine.rules import is_of_a_report
from bitwitness.model import jsontext
from bitwitness.model.errors import brief
from bitwitness.model.words import counted, sized
from bitwitness.reports.notes import describe, note_lines
from bitwitness.reports.verdicts import status, thinness, why_no_pass

_LONGEST_VALUE = 600
_LONGEST_IN_A_HEADING = 100
_MOST_LABELS = 20
_STDERR_LINES = 8
_REPORT_LINES = 20
_UNUSUAL = re.compile(r"[^ -~]")


def printable(text: str) -> str:
    """Spell out control characters, line breaks included, so that text stays text."""
    return _UNUSUAL.sub(lambda match: match[0] if match[0].isprintable() else ascii(match[0])[1:-1], text)


def _value(value: Any, longest: int = _LONGEST_VALUE) -> str:
    text = jsontext.dumps(value, spaced=True)
    return text if len(text) <= longest else f"{text[:longest]} ... ({len(text):,} characters)"


def _label_rows(finding: Finding) -> list[tuple[str, str]]:
    rows: list[tuple[str, str]] = []
    # Among a JSON instance's fields, only graphs are objects.
    graph_count = sum(isinstance(value, dict) for value in finding.instance.values())
    for field, labels in finding.labels.items():
        pairs = [f"{vertex} is {brief(label)}" for vertex, label in enumerate(labels[:_MOST_LABELS])]
        if len(labels) > _MOST_LABELS:
            pairs.append(f"... ({len(labels):,} labels)")
        if pairs:
            owner = "" if graph_count == 1 else f"in {field}, "
            rows.append(("" if rows else "in the file", f"{owner}vertex {', '.join(pairs)}"))
    return rows


def finding_rows(finding: Finding) -> list[tuple[str, str]]:
    """Labelled facts, the rule first. They are not yet made printable."""
    size = sized(finding.size, finding.unit)
    if finding.origin:
        shrunk = not finding.origin.startswith(f"{size} ")
        size = f"{size}, shrunk from {finding.origin}" if shrunk else finding.origin
    if not finding.shrunk_fully:
        size += "; a smaller case may exist"
    rows = [("rule", f"{finding.full_rule}: {finding.message}"), ("instance", _value(finding.instance))]
    rows += _label_rows(finding)
    if "presentation" in finding.options:
        rows.append(("presented", finding.options["presentation"]))
    if finding.after:
        rows.append(("sent after", _value(finding.after)))
    if finding.is_wrong_answer:
        rows.append(("its answer", _value(finding.answer)))
    if finding.has_expected:
        rows.append(("a right one", _value(finding.expected)))
    rows.append(("size", size))
    rows += [
        ("" if index else "the others", f"{name}: {how}")
        for index, (name, how) in enumerate(finding.others.items())
    ]
    stderr = finding.stderr.splitlines()[
        -(_REPORT_LINES if is_of_a_report(finding.full_rule) else _STDERR_LINES) :
    ]
    rows += [("" if index else "stderr", line[:300]) for index, line in enumerate(stderr)]
    return rows + _replay_rows(finding)


def _replay_rows(finding: Finding) -> list[tuple[str, str]]:
    if finding.path is None:
        return []
    if not finding.options.keys() & KINDS or finding.definition == "":
        how = "it runs first in each check with this findings folder, since no command can reach the code"
        return [("saved", f"{finding.path}; {how}")]
    path = f"./{finding.path}" if finding.path.startswith("-") else finding.path
    options = command_line(finding.options)
    # A line break would be shown spelt out, which is another command. The file records the right one.
    shown = options if printable(options) == options else ""
    return [("replay", f"bitwitness replay {shlex.quote(path)} {shown}".strip())]


def finding_lines(finding: Finding) -> list[str]:
    heading = f"{finding.kind.upper()}  {finding.problem}  {finding.candidate}"
    rows = [f"  {label:<12}{text}" for label, text in finding_rows(finding)]
    return [printable(line) for line in (heading, *rows)]


def covered_phrases(result: Result) -> list[str]:
    phrases = describe(result.coverage, result.unit)
    split = ", ".join(f"{count:,} {word}" for word, count in sorted(result.split.items()))
    return [*phrases, split] if split else phrases


def headline(result: Result) -> str:
    """The counts that follow the status and the names."""
    parts = [f"{counted(result.cases, 'case')} in {result.seconds:.1f} s"]
    if result.findings:
        parts[0] = f"{counted(len(result.findings), 'finding')} in {parts[0]}"
    if accepted := sum(result.accepted.values()):
        parts.append(f"{accepted:,} broke an accepted rule")
    if unjudged := thinness(result):
        parts.append(unjudged)
    return "; ".join(parts)


def result_lines(result: Result) -> list[str]:
    lines = [f"{status(result)}  {result.problem}  {result.candidate}: {headline(result)}"]
    if not result.findings:
        if reason := why_no_pass(result):
            lines.append(f"  no pass: {reason}")
        lines += [f"  {phrase}" for phrase in covered_phrases(result)]
    lines += [f"  note: {note}" for note in note_lines(result, result.unit)]
    return [printable(line) for line in lines]


def comparison_lines(results: Sequence[Result]) -> list[str]:
    """Who is wrong where, if candidates ran side by side."""
    lines = []
    for finding in (finding for result in results for finding in result.findings if finding.others):
        lines.append(f"SIDE BY SIDE  {finding.problem}  on {_value(finding.instance, _LONGEST_IN_A_HEADING)}")
        outcomes = {finding.candidate: finding.full_rule} | finding.others
        width = max(map(len, outcomes.values()))
        lines += [f"  {outcome:<{width}}  {candidate}" for candidate, outcome in outcomes.items()]
    return list(map(printable, lines))


def summary_line(results: Sequence[Result]) -> str:
    statuses = Counter(map(status, results))
    line = f"In all: {statuses['PASS']} of {len(results)} checks passed and {statuses['FAIL']} failed"
    line += f", on {counted(sum(result.cases for result in results), 'case')}"
    unjudged = sum(sum(result.unjudged.values()) for result in results)
    return f"{line}; {unjudged:,} more went unjudged." if unjudged else f"{line}."
