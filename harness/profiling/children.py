"""Tells whether a program has had child processes that ended, and so took their peak memory with them."""

from contextlib import suppress
from pathlib import Path

import psutil

# In /proc/PID/stat, counting from the field after the name.
_STATE, _FAULTS_OF_CHILDREN = 0, 8


def can_see_processes() -> bool:
    return Path("/proc/self/stat").exists()


def ended_children() -> dict[int, int]:
    """For each of our descendants, a number that changes when it reaps a child, or ends itself."""
    marks = {}
    for process in psutil.Process().children(recursive=True):
        with suppress(OSError):
            fields = Path(f"/proc/{process.pid}/stat").read_bytes().rpartition(b")")[2].split()
            marks[process.pid] = -1 if fields[_STATE] == b"Z" else int(fields[_FAULTS_OF_CHILDREN])
    return marks


def any_ended_since(before: dict[int, int]) -> bool:
    now = ended_children()
    return bool(before.keys() - now.keys()) or any(mark != before.get(pid, 0) for pid, mark in now.items())
