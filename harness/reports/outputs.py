"""The report files that a user asked for."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from types import ModuleType

from bitwitness.catalog.problem import Problem
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.profiling.records import Curve
from bitwitness.reports import junit
from bitwitness.reports.files import require_writable, write_whole
from bitwitness.reports.profiles import profile_json
from bitwitness.reports.report import Report
from bitwitness.reports.storage import problem_of

_FilePath = str | os.PathLike[str] | None


class Outputs:
    """Refuses a path that cannot be written before the run begins."""

    def __init__(self, json: _FilePath = None, junit: _FilePath = None, html: _FilePath = None) -> None:
        self._paths = [_writable(path) for path in (json, junit, html)]
        files = [path.resolve() for path in self._paths if path is not None]
        if len(set(files)) < len(files):
            raise InputError("--json, --junit and --html must name different files")

    def write_report(self, report: Report, problems: Sequence[Problem] = ()) -> None:
        """`problems` are those that the caller holds already, since some can be loaded from nowhere."""
        self._write(
            report.to_json,
            lambda: junit.report_xml(report),
            lambda: _pages().report_page(report, partial(problem_of, held=problems)),
        )

    def write_profile(self, curves: Sequence[Curve], seed: int) -> None:
        self._write(
            lambda: profile_json(curves, seed),
            lambda: junit.profile_xml(curves, seed),
            lambda: _pages().profile_page(curves, seed),
        )

    def _write(self, document: Callable[[], object], xml: Callable[[], str], page: Callable[[], str]) -> None:
        """Write each file that can be written, and only then complain of the others."""
        texts: list[Callable[[], str]] = [lambda: jsontext.dumps(document(), spaced=True) + "\n", xml, page]
        complaints = []
        for path, text in zip(self._paths, texts, strict=True):
            try:
                if path is not None:
                    write_whole(path, text())
            except InputError as error:
                complaints.append(str(error))
        if complaints:
            raise InputError("; ".join(complaints))


def _pages() -> ModuleType:
    """Imported late, since the template engine is slow to load."""
    from bitwitness.reports.html import page

    return page


def _writable(path: _FilePath) -> Path | None:
    if path is None:
        return None
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a report goes to the path of a file, not {brief(path)}")
    require_writable(Path(path))
    return Path(path)
