"""Identifies a candidate's code by its content, on the machine that runs it."""

import hashlib
import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from bitwitness import impls, model
from bitwitness.candidates.candidate import Builtin, Candidate, LibraryFunction, Program, PythonFunction
from bitwitness.candidates.command_files import command_files
from bitwitness.catalog.problem import Problem
from bitwitness.libraries import catalog
from bitwitness.model.errors import InputError
from bitwitness.worker import SOURCES

_Outcome = TypeVar("_Outcome")
_Files = dict[str, list[str]]
"""The files behind each part of a fingerprint."""

_OPTIONS, _VERSION, _OWN_SOURCE = "its options", "the library's version", "bitwitness's source"
_DEFINITION = "the problem's definition"
# Installed files are named without their environment's folder, which differs between machines.
_INSTALLED = "site-packages/"
_ADAPTERS = Path(catalog.__file__).parent / "adapters"
_SCRIPT = re.compile(
    r"\.(py[cz]?|(ba|z)?sh|[cm]?js|ts|rb|pl|php|lua|jl|r|jar|java|go|hs|ml|so|dll|wasm)$", re.I
)


@dataclass(frozen=True)
class Fingerprint:
    """A digest for each part of a candidate. It gains parts as cases make the candidate load more files."""

    digests: dict[str, str] = field(default_factory=dict)
    """Empty for a part that has no file."""
    outputs: tuple[str, ...] = ()
    """Files in its command that it writes to. They are no part of its code."""

    def conflicts(self, other: "Fingerprint") -> list[str]:
        """The parts that both know, with different content."""
        shared = (self.digests.keys() & other.digests.keys()) - {*self.outputs, *other.outputs}
        return sorted(name for name in shared if self.digests[name] != other.digests[name])

    def merged(self, other: "Fingerprint") -> "Fingerprint":
        outputs = tuple(sorted({*self.outputs, *other.outputs}))
        digests = sorted((other.digests | self.digests).items())
        return Fingerprint({name: digest for name, digest in digests if name not in outputs}, outputs)


@dataclass(frozen=True)
class Reading:
    """A candidate's files as they were at one moment."""

    fingerprint: Fingerprint
    modified: float
    """When the newest was last modified."""


def watched(
    problem: Problem, candidate: Candidate, known: Fingerprint, work: Callable[[Problem, Candidate], _Outcome]
) -> tuple[_Outcome, Reading]:
    """Do work with a candidate, and read the code that it ran on, with every part of `known`.

    If a file is written meanwhile, the work may have met two versions, so it is done again. A data file
    that is written both times is the candidate's output.
    """
    outcome, files, written = _run(problem, candidate, known, work)
    if written:
        outcome, files, written_again = _run(problem, candidate, known, work)
        if isinstance(candidate, Program):
            outputs = [name for name in written & written_again if not any(map(is_code, files[name]))]
            known = known.merged(Fingerprint(outputs=tuple(outputs)))
    return outcome, _read(candidate, files, known.outputs)


def read_unstarted(problem: Problem, candidate: Candidate, known: Fingerprint) -> Fingerprint:
    """The parts that can be read without starting the candidate, which are all but installed packages."""
    return _read(candidate, _files(problem, candidate, known, ()), known.outputs).fingerprint


def _run(
    problem: Problem, candidate: Candidate, known: Fingerprint, work: Callable[[Problem, Candidate], _Outcome]
) -> tuple[_Outcome, _Files, set[str]]:
    """The outcome, the candidate's files, and the parts that were written meanwhile."""
    began = time.time()
    before = {name: list(map(_stamp, paths)) for name, paths in _files(problem, candidate, known, ()).items()}
    with _listing_sources(candidate) as (listing_candidate, loaded):
        outcome = work(problem, listing_candidate)
    files = _files(problem, candidate, known, loaded)

    def was_written(name: str) -> bool:
        stamps = list(map(_stamp, files[name]))
        return stamps != before[name] if name in before else any(stamp[0] >= began for stamp in stamps)

    return outcome, files, set(filter(was_written, files.keys() - known.outputs))


@contextmanager
def _listing_sources(candidate: Candidate) -> Iterator[tuple[Candidate, list[str]]]:
    """The candidate with a worker that lists what it loads, and that list, filled when the block ends."""
    loaded: list[str] = []
    if not isinstance(candidate, PythonFunction) or callable(candidate.launch):
        yield candidate, loaded
        return
    try:
        with tempfile.NamedTemporaryFile("a+b", buffering=0, prefix="bitwitness-") as listing:
            launch = ["/bin/sh", "-c", f'export {SOURCES}="$0"; exec "$@"', listing.name, *candidate.launch]
            yield replace(candidate, launch=launch), loaded
            # This fails if the worker's own writes met a full disk.
            listing.write(b"\0")
            loaded += map(os.fsdecode, filter(None, set(Path(listing.name).read_bytes().split(b"\0"))))
    except OSError as error:
        raise InputError(f"cannot run {candidate.name}: {error}; the same command resumes") from None


def _files(problem: Problem, candidate: Candidate, known: Fingerprint, loaded: Sequence[str]) -> _Files:
    """A user's problem counts too, since it decides what passes."""
    definition = {} if problem.is_built_in else {_DEFINITION: [problem.source_file]}
    return _candidate_files(candidate, known, loaded) | definition


def _candidate_files(candidate: Candidate, known: Fingerprint, loaded: Sequence[str]) -> _Files:
    if isinstance(candidate, Program):
        return command_files(candidate.command)
    if isinstance(candidate, Builtin):
        return {_OWN_SOURCE: _sources_below(*impls.__path__, *model.__path__)}
    files = {_OWN_SOURCE: _sources_below(_ADAPTERS)} if isinstance(candidate, LibraryFunction) else {}
    sites = sorted(filter(os.path.isdir, loaded))
    for path in filter(os.path.isfile, loaded):
        if Path(path).parent != _ADAPTERS:
            files[_name(path, sites)] = [path]
    for name in known.digests.keys() - files.keys() - {_OPTIONS, _VERSION, _DEFINITION}:
        if not name.startswith(_INSTALLED):
            files[name] = [name] if os.path.isfile(name) else []
        elif sites:
            places = (os.path.join(site, name.removeprefix(_INSTALLED)) for site in sites)
            files[name] = list(filter(os.path.isfile, places))[:1]
    return files


def _sources_below(*folders: str | Path) -> list[str]:
    return [str(path) for folder in folders for path in sorted(Path(folder).rglob("*.py"))]


def _name(path: str, sites: Sequence[str]) -> str:
    """A name that still finds the file after the project has moved."""
    for site in sites:
        if path.startswith(site + os.sep):
            return _INSTALLED + os.path.relpath(path, site)
    return path if os.path.commonpath([path, os.getcwd()]) == os.sep else os.path.relpath(path)


def is_code(path: str) -> bool:
    return os.access(path, os.X_OK) or _SCRIPT.search(path) is not None


def _read(candidate: Candidate, files: _Files, outputs: tuple[str, ...]) -> Reading:
    files = {name: paths for name, paths in files.items() if name not in outputs}
    digests = {name: "".join(_digest(path, _stamp(path)) for path in paths) for name, paths in files.items()}
    digests[_OPTIONS] = repr(sorted(candidate.options.items()))
    if isinstance(candidate, LibraryFunction):
        digests[_VERSION] = candidate.version
    modified = max((_stamp(path)[1] for paths in files.values() for path in paths), default=0.0)
    return Reading(Fingerprint(digests, outputs), modified)


def _stamp(path: str) -> tuple[float, ...]:
    """What any write changes. It starts with the times of the last change and the last modification."""
    with suppress(OSError):
        status = os.stat(path)
        return status.st_ctime, status.st_mtime, status.st_size, status.st_ino
    return 0.0, 0.0


@lru_cache(maxsize=1 << 14)
def _digest(path: str, stamp: tuple[float, ...]) -> str:
    try:
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:16]
    except OSError:
        # A program may be executable and not readable.
        return repr(stamp)
