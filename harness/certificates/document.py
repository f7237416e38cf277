"""The stored form of a certificate: making it, and reading it back."""

import hashlib
import json
import os
import platform
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from bitwitness.candidates.selection import KINDS, STORED_OPTIONS
from bitwitness.certificates import wording
from bitwitness.certificates.options import Options
from bitwitness.certificates.outputs import is_certificate_or_page
from bitwitness.certificates.running import Outcome, saved_case
from bitwitness.engine.jobs import Job
from bitwitness.engine.results import Result
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.text import naming, read_text
from bitwitness.model.shapes import (
    BOOLEAN,
    INTEGER,
    TEXT,
    Anything,
    Choice,
    ListOf,
    Nullable,
    Record,
    Row,
    Shape,
    ShapeError,
    load_input,
)
from bitwitness.model.variant import INT_BITS, TIES
from bitwitness.profiling.records import Curve
from bitwitness.reports.notes import note_lines
from bitwitness.reports.profiles import curve_measure
from bitwitness.reports.text import covered_phrases
from bitwitness.reports.versions import versions

FORMAT = 1
Document = dict[str, Any]


def make(options: Options, outcome: Outcome, folder: str | None = None) -> Document:
    """`folder` is the way from the certificate's own folder to the one that the work ran in."""
    runs = zip(outcome.jobs, outcome.report.results, outcome.curves, strict=True)
    document = {
        "format": FORMAT,
        "report": "certificate",
        "verdict": "pass",
        "date": datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        "versions": versions(),
        "platform": platform.platform(),
        "folder": folder,
        "options": asdict(options),
        "candidates": [watch.record() for watch in outcome.candidates.values()],
        "inputs": outcome.inputs.files(),
        "checks": [_check(options, outcome, *run) for run in runs],
        "not_claimed": wording.not_claimed(options, outcome),
    }
    return sealed(jsontext.exchange_form(document))


def _check(options: Options, outcome: Outcome, job: Job, result: Result, curves: list[Curve]) -> Document:
    narrowed = wording.narrowed(options, result, curves)
    if outcome.candidates[job.candidate.name].knows_only_launchers():
        narrowed.append("only programs on the PATH were hashed; if its code is in other files, use --hash")
    limits = options.settings().limits(job.candidate)
    return {
        "problem": result.problem,
        "summary": job.problem.signature.summary,
        "candidate": result.candidate,
        "unit": result.unit,
        "claimed": wording.claimed(options, result, curves),
        "narrowed": narrowed,
        "cases": result.cases,
        "covered": covered_phrases(result),
        "coverage": [asdict(row) for row in result.coverage],
        "notes": note_lines(result, result.unit),
        "timeout": limits.seconds,
        "memory_bytes": limits.memory_bytes,
        "seconds": result.seconds,
        "saved_cases": list(map(saved_case, job.saved)),
        "profile": [asdict(curve) | {"measured_as": curve_measure(curve)} for curve in curves],
    }


def folder_from(output: Path) -> str | None:
    """None for a certificate outside the working folder, since a copy of that folder would not hold it."""
    place = Path(os.path.realpath(output)).parent
    return os.path.relpath(Path.cwd(), place) if place.is_relative_to(Path.cwd()) else None


def sealed(document: Document) -> Document:
    """With a checksum of its values. Layout, the order of fields, and 2.0 for 2 make no difference."""

    def number(text: str) -> float:
        return int(value) if (value := float(text)).is_integer() else value

    content = {name: value for name, value in document.items() if name != "checksum"}
    with jsontext.long_integers():
        text = json.dumps(json.loads(json.dumps(content), parse_float=number), sort_keys=True)
    return content | {"checksum": hashlib.sha256(text.encode()).hexdigest()}


def as_text(document: Document) -> str:
    with jsontext.long_integers():
        return json.dumps(document, indent=1) + "\n"


@dataclass(frozen=True)
class _Number(Shape):
    def load(self, value: Any) -> Any:
        if type(value) not in (int, float) or not 0 <= value < 1e300:
            raise ShapeError.expected("a number from 0", value)
        return value


@dataclass(frozen=True)
class _Count(Shape):
    allowed: range = range(1 << 62)

    def load(self, value: Any) -> Any:
        if type(value) is not int or value not in self.allowed:
            raise ShapeError.expected(f"an integer from {self.allowed[0]} to {self.allowed[-1]:,}", value)
        return value


@dataclass(frozen=True)
class _Name(Shape):
    def load(self, value: Any) -> Any:
        if type(value) is not str or "\0" in value:
            raise ShapeError.expected("a name", value)
        return value


def _record(**fields: Shape) -> Record:
    """Later releases may add fields."""
    return Record(fields, allows_more=True)


_COUNT, _TEXTS, _NAMES = _Count(), ListOf(TEXT), ListOf(_Name())
_FILES = ListOf(_record(path=_Name(), sha256=TEXT))
_OPTIONS = Record(
    {
        **dict.fromkeys(("problems", "inputs", "families", "hash"), _NAMES),
        **dict.fromkeys(("from_format", "max_bits", "max_time"), Nullable(TEXT)),
        "candidate": ListOf(Row((Choice(STORED_OPTIONS), TEXT))),
        "directed": Nullable(BOOLEAN),
        "profile_size": Nullable(INTEGER),
        "check": Record(
            {
                "seed": INTEGER,
                **dict.fromkeys(("cases", "memory", "max_size", "int_bits"), Nullable(INTEGER)),
                **dict.fromkeys(("time", "timeout", "shrink_time"), Nullable(_Number())),
                **dict.fromkeys(("without", "include", "convention"), _TEXTS),
                "ties": TEXT,
                "thorough": BOOLEAN,
                "constants": ListOf(INTEGER),
            }
        ),
    }
)
_SAVED_CASE = _record(
    instance=Anything(),
    after=ListOf(Anything()),
    size=_COUNT,
    ties=Choice(TIES),
    **dict.fromkeys(("include", "without_ops", "conventions"), _TEXTS),
    int_bits=Nullable(_Count(INT_BITS)),
    presentation=Nullable(TEXT),
)
_CURVE = _record(
    family=TEXT,
    measure=TEXT,
    claim=Nullable(TEXT),
    time_claim=Nullable(TEXT),
    points=ListOf(_record(n=_COUNT, bits=_COUNT, bound=Nullable(_Number()))),
)
_CHECK = _record(
    **dict.fromkeys(("problem", "candidate"), TEXT),
    **dict.fromkeys(("claimed", "narrowed", "covered"), _TEXTS),
    cases=_COUNT,
    coverage=ListOf(_record(kind=TEXT, label=TEXT, cases=_COUNT, planned=_COUNT, largest=_COUNT)),
    saved_cases=ListOf(_SAVED_CASE),
    profile=ListOf(_CURVE),
)
_CERTIFICATE = _record(
    date=TEXT,
    versions=_record(bitwitness=TEXT),
    platform=TEXT,
    folder=Nullable(_Name()),
    options=_OPTIONS,
    candidates=ListOf(_record(name=TEXT, call=_TEXTS, files=_FILES, writes=_TEXTS)),
    inputs=_FILES,
    checks=ListOf(_CHECK),
    checksum=TEXT,
)


def load(path: Path) -> Document | None:
    """The certificate in a file, as far as a replay needs it. None if the file is something else."""
    if not os.path.isfile(path):
        return None
    text = read_text(path)
    with naming(path):
        try:
            stored = jsontext.loads(text)
        except InputError as error:
            if not is_certificate_or_page(path):
                return None
            if text.startswith("<"):
                raise InputError("this is a certificate's page; replay its JSON file") from None
            raise InputError(f"the certificate is damaged or cut short: {error}") from None
        if not isinstance(stored, dict) or (stored.get("report") != "certificate" and "checks" not in stored):
            return None
        return _validated(stored)


def _validated(stored: Document) -> Document:
    if "format" in stored and (type(stored["format"]) is not int or stored["format"] != FORMAT):
        raise InputError(
            f"the certificate has format {brief(stored['format'])}, and this release reads format {FORMAT}"
        )
    try:
        document: Document = load_input(_CERTIFICATE, stored, "certificate")
        options = Options(**document["options"])
        options.settings()
        if not options.problems or not options.candidate_options().keys() & KINDS:
            raise InputError("it names no problem, or no candidate")
        checksum = sealed(stored)["checksum"]
    except InputError as error:
        raise InputError(f"the certificate is damaged: {error}") from None
    except RecursionError:
        raise InputError("the certificate is damaged: it is nested too deeply") from None
    if checksum != stored["checksum"]:
        raise InputError(
            "the certificate was edited or damaged after it was issued: its checksum does not match"
        )
    return document
