"""The files that `certify` writes, and what becomes of earlier ones in their place."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from bitwitness.model.errors import InputError
from bitwitness.reports.files import require_writable, write_whole

_MARK = re.compile(
    rb'(\xef\xbb\xbf)?\s*(\{.*"report":\s*"certificate"|<!doctype html>.*<main id="bitwitness-certificate">)',
    re.S,
)
_HEAD_BYTES = 1 << 14


def is_certificate_or_page(path: str | Path) -> bool:
    """Judged by its opening alone, so that one that is cut short counts too."""
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return _MARK.match(file.read(_HEAD_BYTES)) is not None
    return False


class CertificateFiles:
    """Making one refuses a path that cannot be written, or that holds something else of the user's."""

    def __init__(self, paths: Iterable[Path], findings: Path) -> None:
        self._paths = list(paths)
        self._set_aside: list[Path] = []
        for path in self._paths:
            if path.suffix == ".json" and os.path.realpath(path.parent) == os.path.realpath(findings):
                raise InputError(f"cannot write {path}: checks read every JSON file there as a finding")
            require_writable(path)
            if path.is_file() and path.stat().st_size and not is_certificate_or_page(path):
                raise InputError(f"{path} exists and is not from certify; delete it, or name another file")

    def set_aside(self) -> list[tuple[Path, Path]]:
        """Rename earlier certificates and pages, so that none outlives a run that fails or is killed."""
        moves = []
        for path in filter(is_certificate_or_page, self._paths):
            target = path.resolve()
            suffixes = (f".previous-{number}" if number > 1 else ".previous" for number in count(1))
            names = (target.with_name(target.name + suffix) for suffix in suffixes)
            aside = next(name for name in names if not os.path.lexists(name))
            try:
                target.rename(aside)
            except OSError as error:
                raise InputError(f"cannot rename the earlier {path}: {error.strerror}") from None
            self._set_aside.append(aside)
            moves.append((path, aside))
        return moves

    def write(self, texts: Iterable[str]) -> None:
        """All of them or none. They replace what was set aside."""
        written = []
        try:
            for path, text in zip(self._paths, texts, strict=True):
                write_whole(path, text)
                written.append(path)
        except BaseException:
            for path in filter(Path.is_file, written):
                path.resolve().unlink()
            raise
        for aside in self._set_aside:
            aside.unlink(missing_ok=True)
