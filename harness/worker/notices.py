"""Stops a case's clock while Numba is at work."""

from __future__ import annotations

import sys
from typing import IO, Callable

from .values import encode


class _Notices:
    """Tells the harness while Numba loads or compiles a kernel, so that the case's clock stops."""

    def __init__(self) -> None:
        self.stream: IO[bytes] | None = None
        self._watching = False
        self._depths = {"loading": 0, "compiling": 0}

    def load(self, importer: Callable[[], object]) -> None:
        """Call `importer`, which may import Numba, with the clock stopped."""
        self._nest("loading", 1)
        try:
            importer()
        finally:
            self._nest("loading", -1)
        self.watch_numba()

    def watch_numba(self) -> None:
        event = None if self._watching else sys.modules.get("numba.core.event")
        if event is None:
            return
        self._watching = True
        nest = self._nest

        class Announcer(event.Listener):  # type: ignore[misc, name-defined]
            def __init__(self, activity: str) -> None:
                self.activity = activity

            def on_start(self, _: object) -> None:
                nest(self.activity, 1)

            def on_end(self, _: object) -> None:
                nest(self.activity, -1)

        event.register("numba:compiler_lock", Announcer("loading"))
        event.register("numba:compile", Announcer("compiling"))

    def _nest(self, activity: str, step: int) -> None:
        was_busy = self._depths[activity] > 0
        self._depths[activity] += step
        busy = self._depths[activity] > 0
        if self.stream is not None and busy != was_busy:
            self.stream.write(encode({"numba": activity, "busy": busy}).encode() + b"\n")
            self.stream.flush()


notices = _Notices()
