"""Tells when a fork may have been lost because the caller's other threads are missing from it."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import psutil

from bitwitness.candidates.process import Launch
from bitwitness.candidates.replies import CRASH, TIMEOUT, Failure
from bitwitness.candidates.session import Limits, Session
from bitwitness.candidates.wires import JsonWire

_NUMBA_GUARD = "fork() called from a process already using GNU OpenMP"
_IDLE_SECONDS = 0.05


@dataclass(frozen=True)
class _Wait:
    """One thread's wait for a lock, which is also how a thread waits for a pool or a queue."""

    is_endless: bool
    wake_ups: int


def _waits(pid: int) -> list[_Wait] | None:
    """Each thread's wait, or none if any thread does something else. None where Linux's /proc cannot tell."""
    waits = []
    try:
        for thread in Path(f"/proc/{pid}/task").iterdir():
            if "futex" not in (thread / "wchan").read_text():
                return []
            # The call's number comes first, and its fourth argument is the time limit.
            is_endless = (thread / "syscall").read_text().split()[4:5] == ["0x0"]
            waits.append(_Wait(is_endless, sum(psutil.Process(int(thread.name)).num_ctx_switches())))
    except (OSError, psutil.Error):
        return None
    return waits


class ForkSession(Session):
    """A session with a fork of the caller, which notes whether the fork itself may explain its loss.

    It never suspects a fork that is busy, or that crashed in any way but Numba's refusal to run in one.
    """

    def __init__(
        self, launch: Launch, wire: JsonWire, limits: Limits, on_compile: Callable[[bool], None]
    ) -> None:
        had_python_threads = threading.active_count() > 1
        super().__init__(launch, wire, limits, on_compile)
        # Counted after the fork, since a pool that is safe in one, such as NumPy's, stops for it.
        self._lacks_threads = had_python_threads or psutil.Process().num_threads() > 1
        self._last_waits: list[_Wait] | None = None
        self.suspicion: str | None = None
        """What the fork did, if the last failure may be no fault of the function."""

    def _look_at_process(self) -> Failure | None:
        failure = super()._look_at_process()
        if failure is None and self._lacks_threads and self._is_deadlocked():
            self.suspicion = "waits for a thread or a lock for ever"
            return Failure(TIMEOUT, TIMEOUT, f"it {self.suspicion}", fatal=True, timed_out=True)
        return failure

    def _is_deadlocked(self) -> bool:
        """Whether all threads wait with no time limit, and none has woken since the last look."""
        before, self._last_waits = self._last_waits, _waits(self._process.pid)
        if not before or before != self._last_waits or not all(wait.is_endless for wait in before):
            return False
        # A lock may be shared with a child process, which is still at work.
        return not self._process.has_children()

    def _timed_out(self, seconds: float) -> Failure:
        failure = super()._timed_out(seconds)
        if self._lacks_threads and _waits(self._process.pid) != [] and self._is_idle():
            self.suspicion = "waits for a thread or a lock until its time is up"
        return failure

    def _is_idle(self) -> bool:
        before = self._process.cpu_seconds()
        time.sleep(_IDLE_SECONDS)
        # A fork that was only held up has replied by now, and no longer waits for a lock.
        return self._process.cpu_seconds() == before and _waits(self._process.pid) != []

    def _ended(self) -> Failure:
        failure = super()._ended()
        if failure.kind == CRASH and _NUMBA_GUARD in self.stderr_tail():
            self.suspicion = "is ended by Numba, since GNU OpenMP does not work in a fork"
        return failure
