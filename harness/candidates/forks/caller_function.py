"""How the processes of a function that the caller holds are started."""

import sys
import tempfile
import weakref
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from bitwitness.candidates.forks.executors import running_executors, unstarted_state
from bitwitness.candidates.process import Launch
from bitwitness.worker.functions import function_solver
from bitwitness.worker.serving import run

_SERVE_COPY = """import sys
sys.path[:] = sys.argv[2:]
from bitwitness.candidates.forks.unpacking import serve
serve(sys.argv[1])"""


class CannotCopy(Exception):
    """The function or its state cannot be written down; the message says why."""


class CallerFunction:
    """Starts forks until `leave_forks`, and from then on new interpreters, for all runners that share it."""

    def __init__(self, function: Callable[..., Any], call: dict[str, Any]) -> None:
        self.original, self._call = function, call
        self._command: list[str] | None = None
        self.fork_problem: str | None = None
        """Why forks were given up, if they were."""

    def launch(self) -> Launch:
        """For a process that starts now."""
        return self._command or partial(self._serve_in_fork, running_executors())

    def _serve_in_fork(self, executors: set[Any]) -> None:
        for executor in executors:
            vars(executor).update(unstarted_state())
        run(partial(function_solver, self.original, **self._call))

    def leave_forks(self, problem: str) -> None:
        # Few checks get here, and the others need not load cloudpickle.
        from bitwitness.candidates.forks.packing import pack

        if self._command is not None:
            return
        self.fork_problem = problem
        with tempfile.NamedTemporaryFile(prefix="bitwitness-", suffix=".pickle", delete=False) as file:
            weakref.finalize(self, Path(file.name).unlink, missing_ok=True)
            try:
                pack(self.original, self._call, file.file)
            except Exception as error:
                raise CannotCopy(f"{type(error).__name__}: {error}") from None
        self._command = [sys.executable, "-c", _SERVE_COPY, file.name, *map(str, sys.path)]
