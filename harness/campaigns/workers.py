"""Where a campaign's tasks run: processes on this machine, or a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Future, ProcessPoolExecutor
from typing import Any, Protocol

from bitwitness.model.errors import InputError, brief

_CONNECT_SECONDS = 10


class Workers(Protocol):
    losses: tuple[type[BaseException], ...]
    """What a task raises if its worker died, and it should be run again."""

    def slots(self) -> int: ...

    def submit(self, task: Callable[[], Any]) -> Future[Any]: ...

    def close(self) -> None:
        """Abandon whatever still runs."""


def _prepare_worker() -> None:
    """Only the campaign answers Ctrl-C, and its workers end with it however it ends."""

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    os.setpgrp()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=exit_with_parent, daemon=True).start()


class LocalWorkers:
    losses: tuple[type[BaseException], ...] = (BrokenExecutor,)

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        # A fork would inherit the folder's lock and the open database.
        return ProcessPoolExecutor(self._jobs, multiprocessing.get_context("spawn"), _prepare_worker)

    def slots(self) -> int:
        return self._jobs

    def submit(self, task: Callable[[], Any]) -> Future[Any]:
        try:
            return self._pool.submit(task)
        except BrokenExecutor:
            self.close()
            self._pool = self._new_pool()
            return self._pool.submit(task)

    def close(self) -> None:
        for child in multiprocessing.active_children():
            child.kill()
        self._pool.shutdown(cancel_futures=True)


class ClusterWorkers:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "--scheduler needs Dask; install this package with its `cluster` extra"
            ) from None
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"no Dask scheduler answers at {brief(address)}: {error}") from None
        self._address = address
        self._executor = self._client.get_executor(pure=False)
        self.losses: tuple[type[BaseException], ...] = (distributed.KilledWorker, CancelledError)

    def slots(self) -> int:
        """At least one, so that a task waits for the first worker to join."""
        try:
            return max(1, sum(self._client.nthreads().values()))
        except (OSError, RuntimeError, AttributeError):
            raise InputError(f"the scheduler at {self._address} is gone; the same command resumes") from None

    def submit(self, task: Callable[[], Any]) -> Future[Any]:
        future: Future[Any] = self._executor.submit(task)
        return future

    def close(self) -> None:
        self._client.close()
