"""Gives each mutant a forked process and a temporary folder, so that it can harm no other."""

import multiprocessing
import resource
import shutil
import signal
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from pathlib import Path

import psutil

from mutation.records import Record

FORK = multiprocessing.get_context("fork")
# Address space, for an import that allocates without end. A check holds its candidate to less.
MOST_BYTES = 6 << 30

Task = Callable[[Path], Iterator[Record | None]]


def _work(task: Task, folder: Path, sender: Connection) -> None:
    limit = psutil.Process().memory_info().vms + MOST_BYTES
    given, hard = resource.getrlimit(resource.RLIMIT_AS)
    if given == resource.RLIM_INFINITY or limit < given:
        resource.setrlimit(resource.RLIMIT_AS, (limit, hard))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    for record in task(folder):
        sender.send(record)


@dataclass
class _Worker:
    name: str
    process: multiprocessing.Process
    folder: Path
    last: Record | None = None

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        shutil.rmtree(self.folder, ignore_errors=True)


def run_tasks(tasks: dict[str, Task], jobs: int) -> Iterator[tuple[str, Record | None]]:
    """As each task's process ends, its name and the last thing that it yielded."""
    waiting = list(reversed(tasks))
    running: dict[Connection, _Worker] = {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                name, folder = waiting.pop(), Path(tempfile.mkdtemp(prefix="bitwitness_mutant_"))
                receiver, sender = FORK.Pipe(duplex=False)
                process = FORK.Process(target=_work, args=(tasks[name], folder, sender))
                process.start()
                sender.close()
                running[receiver] = _Worker(name, process, folder)
            for receiver in wait(list(running)):
                try:
                    running[receiver].last = receiver.recv()
                except EOFError:
                    worker = running.pop(receiver)
                    receiver.close()
                    worker.stop()
                    yield worker.name, worker.last
    finally:
        for worker in running.values():
            worker.stop()
