"""Tells a campaign which branches a case reached."""

from __future__ import annotations

import os
import sys
from typing import Any

from . import FOLDER


class Branches:
    """Records steps from line to line outside the standard library, with roughly how often each ran."""

    # Tracing is slow, and must not make a case time out.
    _MOST_STEPS = 50_000

    def __init__(self) -> None:
        self._reported: set[int] = set()
        self._files: dict[str, int | None] = {}
        self._counts: dict[tuple[int, int, int], int] = {}
        self._steps = 0

    def _file_number(self, path: str) -> int | None:
        import zlib

        is_standard = path.startswith(os.path.dirname(os.__file__)) and "-packages" not in path
        if is_standard or path.startswith((FOLDER, "<frozen")):
            return None
        return zlib.crc32(os.fsencode(os.path.basename(path)))

    def _on_call(self, frame: Any, event: str, _: Any) -> Any:
        path = frame.f_code.co_filename
        if path not in self._files:
            self._files[path] = self._file_number(path)
        file, counts, last = self._files[path], self._counts, frame.f_lineno
        if file is None:
            return None

        def on_line(frame: Any, event: str, _: Any) -> Any:
            nonlocal last
            step = (file, last, frame.f_lineno or 0)
            counts[step] = counts.get(step, 0) + 1
            last = step[2]
            self._steps += 1
            if self._steps > self._MOST_STEPS:
                sys.settrace(None)
            return on_line

        return on_line

    def start(self) -> None:
        self._counts, self._steps = {}, 0
        sys.settrace(self._on_call)

    def stop(self) -> list[int]:
        """Those not reported before. A tuple of integers hashes alike in every process."""
        sys.settrace(None)
        reached = {
            hash((*step, min(count, 2 + count.bit_length(), 9))) for step, count in self._counts.items()
        }
        new = sorted(reached - self._reported)
        self._reported |= reached
        return new
