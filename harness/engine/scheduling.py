"""When each job of a check runs: built-ins side by side, and outside code in turn."""

import math
import os
import time
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from multiprocessing.connection import wait

from bitwitness.candidates.candidate import Builtin
from bitwitness.engine.checking import run_job
from bitwitness.engine.forked_job import ForkedJob
from bitwitness.engine.jobs import Job
from bitwitness.engine.results import Observer, Result
from bitwitness.engine.settings import Settings
from bitwitness.model.collector import rare_collections

_MOST_AT_ONCE = 8


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Budget:
    """Shares `--time` among the rounds of jobs."""

    def __init__(self, seconds: float | None, jobs: int, at_once: int) -> None:
        self._jobs, self._at_once = jobs, at_once
        self._end = time.monotonic() + (seconds or math.inf)
        # Shrinking may overrun, which must not leave later jobs with no time at all.
        self._least = (seconds or 0) / self._rounds_from(0) / 2

    def _rounds_from(self, job: int) -> int:
        return max(1, math.ceil((self._jobs - job) / self._at_once))

    def share(self, job: int) -> float:
        return max((self._end - time.monotonic()) / self._rounds_from(job), self._least)


@rare_collections()
def run_jobs(jobs: Sequence[Job], settings: Settings, observer: Observer) -> list[Result]:
    """Results are heard of, and returned, in the order of the jobs."""
    # Two copies of outside code may get in each other's way.
    are_builtin = all(isinstance(job.candidate, Builtin) for job in jobs)
    at_once = max(1, min(cores(), len(jobs), _MOST_AT_ONCE)) if are_builtin else 1
    budget = _Budget(settings.seconds, len(jobs), at_once)
    if at_once > 1:
        return _side_by_side(jobs, settings, observer, budget, at_once)
    results = []
    for index, job in enumerate(jobs):
        results.append(run_job(job, settings, budget.share(index), observer))
        observer.finished(results[-1])
    return results


def _side_by_side(
    jobs: Sequence[Job], settings: Settings, observer: Observer, budget: _Budget, at_once: int
) -> list[Result]:
    started: list[ForkedJob] = []
    results: list[Result] = []
    with ExitStack() as stack:
        while len(results) < len(jobs):
            running = {fork.messages: fork for fork in started if fork.result is None}
            if len(running) < at_once and len(started) < len(jobs):
                job = jobs[len(started)]
                job.candidate.prepare()
                run = partial(run_job, job, settings, budget.share(len(started)))
                started.append(stack.enter_context(ForkedJob(run, observer.beside(), running)))
                continue
            for ready in wait(list(running)):
                running[ready].hear()  # type: ignore[index]
            for fork in started[len(results) :]:
                if fork.result is None:
                    break
                results.append(fork.result)
                fork.observer.finished(fork.result)
    return results
