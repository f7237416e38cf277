"""Says that kernels are being compiled in this process, which would otherwise look like a hang."""

import sys
from typing import Any

from bitwitness.candidates.candidate import Candidate

COMPILING = "compiling, this once"


def announce_compilation(*candidates: Candidate) -> None:
    for candidate in candidates:
        candidate.prepare()
    event = sys.modules.get("numba.core.event")
    if event is None:
        return

    class Announcer(event.Listener):  # type: ignore[misc, name-defined]
        depth = 0

        def on_start(self, start: Any) -> None:
            if not self.depth:
                print(f"{start.data['dispatcher'].__name__.strip('_')}: {COMPILING}", file=sys.stderr)
            self.depth += 1

        def on_end(self, _: object) -> None:
            self.depth -= 1

    event.register("numba:compile", Announcer())
