"""A child process with three pipes, which leaves nothing running when it is stopped."""

import fcntl
import os
import resource
import signal
import struct
import subprocess
import termios
import time
import uuid
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

import psutil

from bitwitness.worker import MARKER

# A command to execute, or a function to run in a fork of this process.
Launch = Sequence[str] | Callable[[], object]

# Kills the child's group when its input ends, which happens however the harness dies. Where there is a
# /proc, it also kills the marked processes that left the group.
_GUARD = """read -r _; kill -s KILL -- "-$0"
for file in $(grep -lsF "$1" /proc/[0-9]*/environ); do pid=${file#/proc/}; kill -s KILL "${pid%/*}"; done"""

# Sanitizers reserve terabytes of address space, and hardly anything else does.
_SHADOW_BYTES = 1 << 41

# Our ends of all live children's pipes. A fork must close them, or those pipes would never end.
_parent_ends: set[int] = set()


def fork() -> int:
    with warnings.catch_warnings():
        # Python warns if there are threads. Only a fork can run any callable as it stands,
        # and a function that needs the missing threads is moved to a new interpreter.
        warnings.simplefilter("ignore", DeprecationWarning)
        return os.fork()


def _unshared_bytes(process: psutil.Process) -> int:
    """What a fork starts with. It maps its parent's libraries again only as it touches them."""
    memory = process.memory_info()
    return int(memory.rss - getattr(memory, "shared", 0))


class Process:
    def __init__(self, launch: Launch, environment: Mapping[str, str]) -> None:
        """The environment's variables are set for a command, over ours."""
        self._environment = environment
        self._token = uuid.uuid4().hex
        self._older_pids = set(psutil.pids())
        self._popen: subprocess.Popen[bytes] | None = None
        self._status: int | None = None
        self._inherited_bytes = 0
        # Keeping the read end lets us count the unread bytes, and spares us SIGPIPE.
        self._unread, self.stdin = os.pipe()
        self.stdout, child_stdout = os.pipe()
        self.stderr, child_stderr = os.pipe()
        guard_input, self._lifeline = os.pipe()
        self._ends = {self._unread, self.stdin, self.stdout, self.stderr, self._lifeline}
        _parent_ends.update(self._ends)
        try:
            streams = (self._unread, child_stdout, child_stderr)
            self.pid = self._fork(launch, streams) if callable(launch) else self._spawn(launch, streams)
            self._guard = subprocess.Popen(
                ["/bin/sh", "-c", _GUARD, str(self.pid), f"{MARKER}={self._token}"],
                stdin=guard_input,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        except BaseException:
            if hasattr(self, "pid"):
                self._kill_all()
            self._close(*self._ends)
            raise
        finally:
            for end in (child_stdout, child_stderr, guard_input):
                os.close(end)
        for end in (self.stdin, self.stdout, self.stderr):
            os.set_blocking(end, False)
        if hasattr(resource, "prlimit"):
            with suppress(OSError):
                resource.prlimit(self.pid, resource.RLIMIT_CORE, (0, 0))

    def _spawn(self, command: Sequence[str], streams: tuple[int, int, int]) -> int:
        # A fixed hash seed keeps a Python candidate's set order, and so its findings, repeatable.
        environment = {"PYTHONHASHSEED": "0", **os.environ, **self._environment, MARKER: self._token}
        self._popen = subprocess.Popen(
            command,
            stdin=streams[0],
            stdout=streams[1],
            stderr=streams[2],
            env=environment,
            start_new_session=True,
        )
        return self._popen.pid

    def _fork(self, main: Callable[[], object], streams: tuple[int, int, int]) -> int:
        self._inherited_bytes = _unshared_bytes(psutil.Process())
        pid = fork()
        if pid:
            return pid
        try:
            os.setsid()
            os.environ[MARKER] = self._token
            for number, stream in enumerate(streams):
                os.dup2(stream, number)
            # A caller with a closed standard stream has lent its number to one of our pipes.
            for end in (_parent_ends | set(streams)) - {0, 1, 2}:
                os.close(end)
            _parent_ends.clear()
            main()
        finally:
            os._exit(1)

    def unread_bytes(self) -> int:
        """How much of its input the child has not taken yet."""
        count: int = struct.unpack("i", fcntl.ioctl(self._unread, termios.FIONREAD, bytes(4)))[0]
        return count

    def close_input(self) -> None:
        self._close(self.stdin)

    def status(self, wait: float = 0.0) -> int | None:
        """The exit status, negative for a signal; None if the child still runs after `wait` seconds."""
        deadline = time.monotonic() + wait
        while self._status is None:
            if self._popen is not None:
                self._status = self._popen.poll()
            else:
                pid, status = os.waitpid(self.pid, os.WNOHANG)
                self._status = os.waitstatus_to_exitcode(status) if pid else None
            if self._status is not None or time.monotonic() >= deadline:
                break
            time.sleep(0.001)
        return self._status

    def resident_bytes(self) -> int:
        """Memory in use by the child and its descendants. Reserved address space does not count."""
        total = 0
        for process in self._family():
            with suppress(psutil.Error):
                used = process.memory_info().rss if self._popen else _unshared_bytes(process)
                total += max(0, used - self._inherited_bytes)
        return total

    def peak_resident_bytes(self) -> int:
        """The sum of each live process's peak. Without a /proc, its present size stands in."""
        total = 0
        for process in self._family():
            with suppress(psutil.Error):
                peak = process.memory_info().rss
                with suppress(OSError), open(f"/proc/{process.pid}/status", "rb") as status:
                    peak = next(
                        (int(line.split()[1]) << 10 for line in status if line[:6] == b"VmHWM:"), peak
                    )
                total += peak
        return total

    def cpu_seconds(self) -> float:
        """Used so far by the child and its live descendants."""
        total = 0.0
        for process in self._family():
            with suppress(psutil.Error):
                times = process.cpu_times()
                total += times.user + times.system
        return total

    def has_shadow_memory(self) -> bool:
        """Whether the child or a descendant seems to run under ASan, LSan, MSan or TSan."""
        for process in self._family():
            with suppress(psutil.Error):
                if process.memory_info().vms > _SHADOW_BYTES:
                    return True
        return False

    def has_children(self) -> bool:
        return len(self._family()) > 1

    def _family(self) -> list[psutil.Process]:
        try:
            child = psutil.Process(self.pid)
            return [child, *child.children(recursive=True)] if self._status is None else []
        except psutil.Error:
            return []

    def _strays(self) -> list[psutil.Process]:
        strays = []
        for pid in set(psutil.pids()) - self._older_pids:
            with suppress(psutil.Error, OSError):
                process = psutil.Process(pid)
                if process.environ().get(MARKER) == self._token:
                    strays.append(process)
        return strays

    def _kill_all(self) -> None:
        family = self._family()
        with suppress(OSError):
            os.killpg(self.pid, signal.SIGKILL)
        for process in family + self._strays():
            with suppress(psutil.Error):
                process.kill()
        self.status(wait=5.0)

    def stop(self) -> None:
        try:
            self._kill_all()
        finally:
            self._close(*self._ends)
            self._guard.kill()
            self._guard.wait()

    def _close(self, *ends: int) -> None:
        for end in self._ends.intersection(ends):
            self._ends.remove(end)
            _parent_ends.discard(end)
            os.close(end)
