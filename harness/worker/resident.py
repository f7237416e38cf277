"""What the operating system sees of one call: how far the process grew, and whether it started others."""

from __future__ import annotations

import gc
import os
import resource
from contextlib import suppress
from typing import Any, Callable

from .answer_file import AnswerFile, is_stream

try:
    import ctypes

    _has_ctypes = True
except ImportError:
    _has_ctypes = False

_PR_SET_THP_DISABLE = 41


def _call_libc(name: str, *arguments: int) -> None:
    """Where this interpreter and its C library can."""
    if _has_ctypes:
        with suppress(OSError, AttributeError):
            getattr(ctypes.CDLL(None), name)(*map(ctypes.c_ulong, arguments))


def _status_bytes(field: bytes) -> int:
    with suppress(OSError), open("/proc/self/status", "rb") as status:
        for line in status:
            if line.startswith(field):
                return int(line.split()[1]) << 10
    return 0


def _reset_resident_peak() -> bool:
    try:
        with open("/proc/self/clear_refs", "wb") as file:
            file.write(b"5")
    except OSError:
        return False
    return True


def _has_child() -> bool:
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except (ChildProcessError, AttributeError):
        return False
    return True


def _faults(who: int) -> int:
    return resource.getrusage(who).ru_minflt


def watch_resident(call: Callable[[], Any]) -> dict[str, Any]:
    """Without Linux's /proc, the growth is given as 0."""
    file = AnswerFile()
    gc.collect()
    # Free memory that is still resident would hide as much, and a huge page would add 2 MiB at a stroke.
    _call_libc("malloc_trim", 0)
    _call_libc("prctl", _PR_SET_THP_DISABLE, 1, 0, 0, 0)
    is_reset = _reset_resident_peak()
    resident, code = _status_bytes(b"VmRSS:"), _status_bytes(b"RssFile:")
    own_faults, child_faults = _faults(resource.RUSAGE_SELF), _faults(resource.RUSAGE_CHILDREN)
    answer = call()
    was_stream = is_stream(answer)
    if was_stream:
        file.write(answer)
    touched = (_faults(resource.RUSAGE_SELF) - own_faults) * resource.getpagesize()
    growth = _status_bytes(b"VmHWM:") - resident - (_status_bytes(b"RssFile:") - code)
    _call_libc("prctl", _PR_SET_THP_DISABLE, 0, 0, 0, 0)
    return {
        "answer": file.read() if was_stream else answer,
        # The kernel's peak is approximate, while faults are exact but count a page each time it is reused.
        "grown_bytes": max(0, min(growth, touched)) if is_reset else 0,
        "has_children": _faults(resource.RUSAGE_CHILDREN) > child_faults or _has_child(),
    }
