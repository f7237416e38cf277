"""The report files that a user asked for."""

import os
from collections.abc import Sequence
from pathlib import Path

from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.profiling.curves import Curve
from bitwitness.reports import junit
from bitwitness.reports.profiles import profile_json
from bitwitness.reports.report import Report
from bitwitness.reports.storage import require_writable, save_report, write_whole

_FilePath = str | os.PathLike[str] | None


class Outputs:
    """Refuses a path that cannot be written before the run begins."""

    def __init__(self, json: _FilePath = None, junit: _FilePath = None, html: _FilePath = None) -> None:
        self._json, self._junit, self._html = paths = [_writable(path) for path in (json, junit, html)]
        files = [path.resolve() for path in paths if path is not None]
        if len(set(files)) < len(files):
            raise InputError("--json, --junit and --html must name different files")

    def write_report(self, report: Report) -> None:
        if self._json is not None:
            save_report(report, self._json)
        if self._junit is not None:
            write_whole(self._junit, junit.report_xml(report))
        if self._html is not None:
            from bitwitness.reports.html.page import report_page

            write_whole(self._html, report_page(report))

    def write_profile(self, curves: Sequence[Curve], seed: int) -> None:
        if self._json is not None:
            write_whole(self._json, jsontext.dumps(profile_json(curves, seed), spaced=True) + "\n")
        if self._junit is not None:
            write_whole(self._junit, junit.profile_xml(curves, seed))
        if self._html is not None:
            from bitwitness.reports.html.page import profile_page

            write_whole(self._html, profile_page(curves, seed))


def _writable(path: _FilePath) -> Path | None:
    if path is None:
        return None
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a report goes to the path of a file, not {brief(path)}")
    require_writable(Path(path))
    return Path(path)
