"""Findings and results as lines of plain text, safe for a terminal whatever a candidate wrote."""

import re
import shlex
from typing import Any

from bitwitness.candidates.selection import command_line
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.coverage import counted, describe, sized
from bitwitness.engine.results import Finding, Result
from bitwitness.model import jsontext
from bitwitness.model.errors import brief

_LONGEST_VALUE = 600
_MOST_LABELS = 20
_STDERR_LINES = 8
_UNUSUAL = re.compile(r"[^ -~]")


def printable(text: str) -> str:
    """Spell out control characters, line breaks included, so that text stays text."""
    return _UNUSUAL.sub(lambda match: match[0] if match[0].isprintable() else ascii(match[0])[1:-1], text)


def _value(value: Any) -> str:
    text = jsontext.dumps(value, spaced=True)
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]} ... ({len(text):,} characters)"


def _label_rows(finding: Finding) -> list[tuple[str, str]]:
    rows: list[tuple[str, str]] = []
    for field, labels in finding.labels.items():
        pairs = [f"{vertex} is {brief(label)}" for vertex, label in enumerate(labels[:_MOST_LABELS])]
        if len(labels) > _MOST_LABELS:
            pairs.append(f"... ({len(labels):,} labels)")
        if pairs:
            owner = "" if field == "graph" else f"in {field}, "
            rows.append(("" if rows else "in the file", f"{owner}vertex {', '.join(pairs)}"))
    return rows


def finding_rows(finding: Finding) -> list[tuple[str, str]]:
    """Labelled facts, the rule first. They are not yet made printable."""
    size = sized(finding.size, PROBLEMS[finding.problem].signature.unit)
    if finding.origin:
        shrunk = not finding.origin.startswith(f"{size} ")
        size = f"{size}, shrunk from {finding.origin}" if shrunk else finding.origin
    if not finding.shrunk_fully:
        size += "; a smaller case may exist"
    rows = [("rule", f"{finding.rule}: {finding.message}"), ("instance", _value(finding.instance))]
    rows += _label_rows(finding)
    if "presentation" in finding.options:
        rows.append(("presented", finding.options["presentation"]))
    if finding.after:
        rows.append(("sent after", _value(finding.after)))
    if finding.rule.startswith(f"{finding.problem}."):
        rows.append(("its answer", _value(finding.answer)))
    rows += [("a right one", _value(finding.expected)), ("size", size)]
    stderr = finding.stderr.splitlines()[-_STDERR_LINES:]
    rows += [("" if index else "stderr", line[:300]) for index, line in enumerate(stderr)]
    if finding.path is not None:
        path = f"./{finding.path}" if finding.path.startswith("-") else finding.path
        rows.append(
            ("replay", f"bitwitness replay {shlex.quote(path)} {command_line(finding.options)}".strip())
        )
    return rows


def finding_lines(finding: Finding) -> list[str]:
    heading = f"{finding.kind.upper()}  {finding.problem}  {finding.candidate}"
    rows = [f"  {label:<12}{text}" for label, text in finding_rows(finding)]
    return [printable(line) for line in (heading, *rows)]


def status(result: Result) -> str:
    return "FAIL" if result.findings else "PASS" if result.cases else "NOTHING JUDGED"


def covered_phrases(result: Result) -> list[str]:
    phrases = describe(result.coverage, PROBLEMS[result.problem].signature.unit)
    split = ", ".join(f"{count:,} {word}" for word, count in sorted(result.split.items()))
    return [*phrases, split] if split else phrases


def result_lines(result: Result) -> list[str]:
    tally = f"{counted(result.cases, 'case')} in {result.seconds:.1f} s"
    if result.findings:
        tally = f"{counted(len(result.findings), 'finding')} in {tally}"
    lines = [f"{status(result)}  {result.problem}  {result.candidate}: {tally}"]
    if not result.findings:
        lines += [f"  {phrase}" for phrase in covered_phrases(result)]
    return [printable(line) for line in lines + [f"  note: {note}" for note in result.notes]]
