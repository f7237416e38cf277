"""Whether a process has ended."""

import psutil


def is_gone(process):
    """One that has ended is a zombie, then dead while it is being reaped, and only then absent."""
    try:
        return not process.is_running() or process.status() in (psutil.STATUS_ZOMBIE, psutil.STATUS_DEAD)
    except psutil.NoSuchProcess:
        return True
