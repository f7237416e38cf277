"""Makes the standard library's thread pools start new threads in another process."""

import queue
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from typing import Any


def running_executors() -> set[ThreadPoolExecutor]:
    """Those with a thread. Each such thread is started with a weak reference to its executor."""
    arguments = (argument for thread in threading.enumerate() for argument in _arguments(thread))
    owners = (argument() for argument in arguments if isinstance(argument, weakref.ref))
    return {owner for owner in owners if isinstance(owner, ThreadPoolExecutor)}


def _arguments(thread: threading.Thread) -> tuple[object, ...]:
    arguments = getattr(thread, "_args", ())
    return arguments if isinstance(arguments, tuple) else ()


def unstarted_state() -> dict[str, Any]:
    """The attributes in which an executor keeps its threads and their work, as they are before any task."""
    return {
        "_threads": set(),
        "_work_queue": queue.SimpleQueue(),
        "_idle_semaphore": threading.Semaphore(0),
        "_shutdown_lock": threading.Lock(),
    }
