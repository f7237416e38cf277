"""Identifies candidates by the SHA-256 of their files, and notices a file that changes during a run."""

import hashlib
import os
import re
import time
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bitwitness import impls, model
from bitwitness.campaigns.fingerprints import is_code
from bitwitness.candidates.candidate import Builtin, Candidate, LibraryFunction, Program, PythonFunction
from bitwitness.certificates.outputs import is_certificate_or_page
from bitwitness.certificates.program_files import command_words, is_from_search_path, program_files
from bitwitness.engine.settings import FINDINGS
from bitwitness.model.errors import InputError
from bitwitness.worker import SOURCES

_HARNESS = str(Path(__file__).parents[1]) + os.sep
_INSTALLED = re.compile(r".*/(?:site|dist)-packages/")


@dataclass(frozen=True)
class _State:
    sha256: str
    changed_at: float


def _state(path: str) -> _State | None:
    """None if there is no such file."""
    if not os.path.isfile(path):
        return None
    try:
        status = os.stat(path)
        with open(path, "rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"cannot hash {path}: {error.strerror}") from None
    # A new hard link, as installers make, also moves the time of the last change.
    return _State(digest, status.st_ctime if status.st_nlink == 1 else status.st_mtime)


def file_name(path: str) -> str:
    """A name that does not depend on where the project or its environment lies."""
    whole = os.path.abspath(path)
    if whole.startswith(_HARNESS):
        return "site-packages/bitwitness/" + whole.removeprefix(_HARNESS)
    if installed := _INSTALLED.match(whole):
        return "site-packages/" + whole[installed.end() :]
    return _normal(path)


def files_below(names: Iterable[str]) -> list[str]:
    """Files, and the files of folders, less what is hidden and what runs leave behind."""
    paths = []
    for name in names:
        paths += [name] if os.path.isfile(name) else []
        for folder, folders, files in os.walk(name):
            folders[:] = sorted(each for each in folders if not _is_left_behind(each))
            inside = (os.path.join(folder, each) for each in sorted(files) if not _is_left_behind(each))
            paths += [path for path in inside if os.path.isfile(path) and not is_certificate_or_page(path)]
    return paths


def _is_left_behind(name: str) -> bool:
    return name.startswith(".") or name in ("__pycache__", FINDINGS.name)


class Watch:
    """The files of one candidate, or with None only those that are named, from now until `finish`."""

    def __init__(self, candidate: Candidate | None, named: Collection[str], listing: Path) -> None:
        self._candidate, self._named, self._listing = candidate, named, listing
        self._began = time.time()
        self._before = self._read(self._paths())
        self._after = self._before
        self._outputs: list[str] = []

    def listing_its_sources(self, candidate: Candidate) -> Candidate:
        """The candidate with a worker that lists each file of code as it loads it."""
        if not isinstance(candidate, PythonFunction) or callable(candidate.launch):
            return candidate
        export = ["/bin/sh", "-c", f'export {SOURCES}="$0"; exec "$@"', str(self._listing)]
        return replace(candidate, launch=[*export, *candidate.launch])

    def finish(self, start_once: Callable[[], object], known_outputs: Collection[str] = ()) -> list[str]:
        """Read the files again, and name those that changed.

        A command may write a log, or build its program, each time that it starts. `start_once` tells those
        files from ones that somebody edited.
        """
        self._after = self._read([*self._before, *self._paths(), *self._loaded()])
        self._outputs = [path for path in self._after if file_name(path) in known_outputs]
        changed = [path for path in self._after if path not in self._outputs and self._has_changed(path)]
        if changed and isinstance(self._candidate, Program):
            start_once()
            changed = [path for path in changed if not self._is_made_by_command(path)]
        return list(map(file_name, changed))

    def _has_changed(self, path: str) -> bool:
        state = self._after[path]
        if path in self._before or state is None or isinstance(self._candidate, Program):
            return state is None or state != self._before.get(path)
        return self._began <= state.changed_at <= time.time()

    def _is_made_by_command(self, path: str) -> bool:
        before, after, again = self._before.get(path), self._after[path], _state(path)
        if after is None or again is None:
            return False
        if not is_code(path) and (before is None or again != after):
            self._outputs.append(path)
            return True
        is_rebuilt = again != after or before is None
        return is_rebuilt and again.sha256 == after.sha256 == (before or after).sha256

    @staticmethod
    def _read(paths: Iterable[str]) -> dict[str, _State | None]:
        return {path: _state(path) for path in dict.fromkeys(map(_normal, paths))}

    def paths(self) -> list[str]:
        return list(self._after)

    def _paths(self) -> list[str]:
        """Those that are known without running it."""
        candidate, paths = self._candidate, files_below(self._named)
        if isinstance(candidate, Program):
            return [path for each in program_files(candidate.command).values() for path in each] + paths
        if isinstance(candidate, PythonFunction):
            return [*filter(os.path.isfile, [candidate.options.get("python", "").rpartition(":")[0]]), *paths]
        return paths

    def _loaded(self) -> list[str]:
        listed = self._listing.read_bytes().split(b"\0") if self._listing.exists() else []
        paths = sorted(set(map(os.fsdecode, listed)))
        # Compiled code may name a source that was never here. A user's module that is gone was deleted.
        return [
            path
            for path in paths
            if os.path.isfile(path) or (path.endswith(".py") and file_name(path) == os.path.relpath(path))
        ]

    def files(self) -> list[dict[str, str]]:
        rows = [
            {"path": file_name(path), "sha256": state.sha256}
            for path, state in self._after.items()
            if state is not None and path not in self._outputs
        ]
        return [*rows, _builtin_sources()] if isinstance(self._candidate, Builtin) else rows

    def record(self) -> dict[str, Any]:
        """The candidate as a certificate stores it."""
        candidate = self._candidate
        assert candidate is not None
        return {
            "name": candidate.name,
            "call": self._call(candidate),
            "files": self.files(),
            "writes": list(map(file_name, self._outputs)),
        }

    def _call(self, candidate: Candidate) -> list[str]:
        """How it is called, with a hash in the place of each file, so that moving one changes nothing."""
        if isinstance(candidate, Program):
            files = program_files(candidate.command)
            words = [self._by_content(word, files.get(word, [])) for word in command_words(candidate.command)]
            return ["exec", candidate.wire, *words]
        if isinstance(candidate, LibraryFunction):
            return ["lib", candidate.options["lib"], candidate.version, *candidate.presentations]
        if isinstance(candidate, Builtin):
            return ["impl", candidate.implementation.name]
        module, _, function = candidate.options["python"].rpartition(":")
        form = candidate.options.get("graph_as", "json")
        return ["python", form, self._by_content(module, [module]), function]

    def _by_content(self, word: str, paths: list[str]) -> str:
        states = [self._after.get(path) for path in map(_normal, paths) if path not in self._outputs]
        if not states or states[0] is None:
            return word
        flag, equals, _ = ("", "", "") if os.path.isfile(word) else word.rpartition("=")
        return f"{flag}{equals}sha256:{states[0].sha256}"

    def knows_only_launchers(self) -> bool:
        """Whether the command is like `cargo run`, whose own code is in files that it does not name."""
        if not isinstance(self._candidate, Program) or self._named:
            return False
        files = program_files(self._candidate.command)
        return all(is_from_search_path(word, paths) for word, paths in files.items())


def _normal(path: str) -> str:
    """Relative, unless it was given whole and lies outside the working folder."""
    whole = os.path.abspath(path)
    return os.path.relpath(whole) if not os.path.isabs(path) or Path.cwd() in Path(whole).parents else whole


def _builtin_sources() -> dict[str, str]:
    digest = hashlib.sha256()
    for folder in (*impls.__path__, *model.__path__):
        for path in sorted(Path(folder).rglob("*.py")):
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return {"path": "the sources of bitwitness's built-ins", "sha256": digest.hexdigest()}
