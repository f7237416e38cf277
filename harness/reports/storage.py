"""Saving findings and slow cases, and reading findings back from files, reports and campaigns."""

import hashlib
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from pathlib import Path
from typing import Any

from bitwitness.campaigns import store
from bitwitness.candidates.candidate import Candidate
from bitwitness.candidates.selection import STORED_OPTIONS
from bitwitness.catalog.loading import find_problem
from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problem import Problem
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.results import Finding, Result, SlowCase
from bitwitness.engine.settings import read_variant
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.text import read_text
from bitwitness.model.shapes import (
    BOOLEAN,
    INTEGER,
    TEXT,
    Anything,
    Choice,
    ListOf,
    Nullable,
    Record,
    Shape,
    ShapeError,
    load_input,
)
from bitwitness.model.variant import INT_BITS, TIES
from bitwitness.reports.files import write_whole
from bitwitness.reports.report import FORMAT

_ANSWER_ALLOWANCE = 2_000
_PATH_START = r"""(?<![^\s"'(=])"""
# Of an installed file, its place in the package is kept; of any other, its name.
_OUTSIDE_FOLDERS = re.compile(rf"{_PATH_START}/(?:(?:[\w.+@~-]+/)*(?:site|dist)-packages/|(?:[\w.+@~-]+/)+)")
_ADDRESS = re.compile(r"(?:(?<=at )|(?<=address )|(?<=thread ))0x[0-9a-f]{6,16}\b")


@dataclass(frozen=True)
class _Positive(Shape):
    def load(self, value: Any) -> Any:
        if type(value) not in (int, float) or not 0 < value < 1 << 62:
            raise ShapeError.expected("a positive number", value)
        return value


@dataclass(frozen=True)
class _Width(Shape):
    def load(self, value: Any) -> Any:
        if type(value) is not int or value not in INT_BITS:
            raise ShapeError.expected("a number of bits", value)
        return value


@dataclass(frozen=True)
class _Labels(Shape):
    def load(self, value: Any) -> Any:
        if type(value) is not dict or not all(
            type(labels) is list and set(map(type, labels)) <= {int, str} for labels in value.values()
        ):
            raise ShapeError.expected("an object with a list of integers or strings for each graph", value)
        return value


_WORD_LISTS = ("include", "without_ops", "conventions")
# The first findings of format 1 have neither these nor the lists of words.
_LATER_FIELDS = (
    "labels",
    "strict",
    "thorough",
    "constants",
    "definition",
    "unit",
    "vertices",
    "items",
    "int_bits",
    "fault",
)
_FINDING = Record(
    {
        **dict.fromkeys(
            ("problem", "candidate", "kind", "rule", "fault", "message", "stderr", "origin"), TEXT
        ),
        **dict.fromkeys(("instance", "answer", "expected"), Anything()),
        "definition": Nullable(TEXT),
        "unit": TEXT,
        "labels": _Labels(),
        **dict.fromkeys(("vertices", "items", "constants"), ListOf(INTEGER)),
        "size": INTEGER,
        "shrunk_fully": BOOLEAN,
        "after": ListOf(Anything()),
        "ties": Choice(TIES),
        **dict.fromkeys(_WORD_LISTS, ListOf(TEXT)),
        "int_bits": Nullable(_Width()),
        "timeout": _Positive(),
        "memory_bytes": _Positive(),
        **dict.fromkeys(("strict", "thorough"), BOOLEAN),
        "options": Record(dict.fromkeys(STORED_OPTIONS, TEXT), optional=STORED_OPTIONS),
    },
    optional=(*_LATER_FIELDS, *_WORD_LISTS),
    allows_more=True,
)
_REPORT = Record(
    {"results": ListOf(Record({"findings": ListOf(_FINDING)}, allows_more=True))}, allows_more=True
)


def save_finding(finding: Finding, folder: Path) -> None:
    """Write the finding under a name that its content decides, and set its `path`."""
    portable = _portable(finding)
    identity = jsontext.dumps(
        [
            finding.problem,
            portable.candidate,
            finding.full_rule,
            finding.instance,
            finding.ties,
            *finding.conventions,
        ]
    )
    rule = re.sub(r"[^\w-]", "-", finding.full_rule.removeprefix(f"{finding.problem}."))
    path = folder / f"{finding.problem}-{rule}-{hashlib.sha256(identity.encode()).hexdigest()[:8]}.json"
    if not _already_holds(path, portable):
        stored = {"format": FORMAT} | {
            name: value for name, value in vars(portable).items() if name not in ("path", "others")
        }
        lines = [f' "{name}": {jsontext.dumps(value, spaced=True)}' for name, value in stored.items()]
        write_whole(path, "{\n" + ",\n".join(lines) + "\n}\n")
    finding.path = str(path)


def save_slow_case(result: Result, slow_case: SlowCase, folder: Path) -> None:
    """One file for each problem, candidate and source, which `--input` reads. A later run replaces it."""
    reach, candidate = slow_case.reach, _without_folders(result.candidate)
    source = re.sub(r"\W+", "-", reach.source, flags=re.ASCII).strip("-")[:60]
    identity = jsontext.dumps([candidate, reach.source_kind, reach.source, reach.unit])
    stored = {
        "format": FORMAT,
        "problem": result.problem,
        "candidate": candidate,
        "message": reach.message,
        "instance": jsontext.loads(slow_case.payload),
    }
    name = f"{result.problem}-{source}-{hashlib.sha256(identity.encode()).hexdigest()[:8]}.json"
    write_whole(folder / name, jsontext.dumps(stored) + "\n")


def _already_holds(path: Path, finding: Finding) -> bool:
    """Whether the file replays this finding. A committed file should not change with a seed or an edit."""
    try:
        earlier = _load_file(path) if os.path.isfile(path) else []
    except InputError:
        return False
    needed = attrgetter("definition", "variant", "instance", "after", "options", "timeout", "memory_bytes")
    return list(map(needed, earlier)) == [needed(finding)]


def _portable(finding: Finding) -> Finding:
    """The finding without this machine's folders and addresses, and without an endless answer."""
    right_length = len(jsontext.dumps([finding.instance, finding.expected]))
    is_endless = len(jsontext.dumps(finding.answer)) > _ANSWER_ALLOWANCE + 2 * right_length
    return replace(
        finding,
        definition=finding.definition and _from_here(finding.definition),
        candidate=_without_folders(finding.candidate),
        message=_without_machine(finding.message),
        stderr=_without_machine(finding.stderr),
        origin=_without_folders(finding.origin),
        answer=brief(finding.answer) if is_endless else finding.answer,
        # These must still run, so a path outside the project stays.
        options={name: _from_here(value) for name, value in finding.options.items()},
    )


def _from_here(text: str) -> str:
    """Make the paths below the working folder relative. A command keeps `./`, or it would be looked up."""
    here = os.getcwd()
    return text if here == "/" else re.sub(rf"{_PATH_START}{re.escape(here)}/", "./", text)


def _without_folders(text: str) -> str:
    text = re.sub(rf"{_PATH_START}\./", "", _from_here(text))
    return _OUTSIDE_FOLDERS.sub("", text)


def _without_machine(text: str) -> str:
    return _ADDRESS.sub("0x...", _without_folders(text))


def saved_findings(folder: Path | None) -> list[Finding]:
    """What earlier checks left in a folder, which need not exist."""
    return load_findings(folder) if folder is not None and os.path.isdir(folder) else []


def to_run_first(saved: Sequence[Finding], problem: Problem, candidate: Candidate) -> list[Finding]:
    """The problem's saved findings. Only the candidate's own keep the ties that they were found under."""
    own_name = _without_folders(candidate.name)
    own = [finding for finding in saved if finding.is_of(problem)]
    return [
        finding if _without_folders(finding.candidate) == own_name else replace(finding, ties="any")
        for finding in (fitted(each, problem) for each in own)
    ]


def load_findings(path: Path) -> list[Finding]:
    """The findings in a saved finding, a report, a folder of them, or a campaign's folder."""
    if os.path.isfile(path / store.FILE_NAME):
        with store.opened(path, writing=False) as campaign:
            return [
                Finding(**load_input(_FINDING, row, "finding"), path=str(path)) for row in campaign.findings()
            ]
    files = sorted(path.glob("*.json")) if os.path.isdir(path) else [path]
    return [finding for file in files for finding in _load_file(file)]


def _load_file(path: Path) -> list[Finding]:
    text = read_text(path)
    try:
        stored = jsontext.loads(text)
        if not isinstance(stored, dict) or "format" not in stored:
            raise InputError("this is neither a saved finding nor a report")
        if stored["format"] != FORMAT:
            raise InputError(
                f"it has format {brief(stored['format'])}, and this release reads format {FORMAT}"
            )
        if "results" in stored:
            rows = [
                row
                for result in load_input(_REPORT, stored, "report")["results"]
                for row in result["findings"]
            ]
        else:
            rows = [load_input(_FINDING, stored, "finding")]
        findings = [Finding(**row, path=str(path)) for row in rows]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    # A user's problem is not loaded just to read a folder, since that runs code.
    return [fitted(each, problem_of(each)) if each.definition is None else each for each in findings]


def problem_of(finding: Finding, held: Sequence[Problem] = ()) -> Problem:
    """One of those that are held, or else the one that the finding records."""
    if found := next(filter(finding.is_of, held), None):
        return found
    try:
        if finding.definition == "":
            raise InputError(f"it does not say where its problem, {finding.problem}, is defined")
        if finding.definition is None and finding.problem not in PROBLEMS:
            raise unknown_name("problem", finding.problem, PROBLEMS)
        return find_problem(finding.definition or finding.problem)
    except InputError as error:
        raise InputError(f"{finding.path}: {error}") from None


def fitted(finding: Finding, problem: Problem) -> Finding:
    """A stored finding whose cases are valid instances of the problem, with the problem's unit."""
    try:
        read_variant(finding.ties, finding.conventions)
        finding.instances_for(problem)
    except InputError as error:
        raise InputError(f"{finding.path}: {error}") from None
    return replace(finding, unit=problem.signature.unit)
