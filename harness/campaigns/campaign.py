"""Hands out shards fairly, records what comes back, and has each finding shrunk."""

import math
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from typing import Any

from bitwitness.campaigns.store import Store
from bitwitness.campaigns.tasks import Harvest, Pair, Shard, Shrinking
from bitwitness.campaigns.workers import Workers
from bitwitness.engine.notes import Branches
from bitwitness.engine.results import Finding, Result
from bitwitness.engine.settings import Settings
from bitwitness.model.errors import InputError

_MOST_SHARD_SECONDS = 60.0
_LEAST_SHARD_SECONDS = 0.5
_MOST_LOSSES = 5
_TICK = 0.25
# A candidate that judged nothing in this many shards does not solve the problem.
_SHARDS_TO_TRY = 3
# How long a shard may outlast the campaign's time before it is abandoned, to run again on resuming.
_GRACE_SECONDS = 30.0


def horizon(index: int) -> int:
    """Shard `index` breeds from the shards below this. The lag lets many run at once, with one outcome."""
    return max(0, 3 * index // 4 - 4)


@dataclass
class Progress:
    """One pair's state over all runs."""

    pair: Pair
    totals: Result
    frontier: int
    """Every shard below this is finished."""
    later: set[int]
    """The shards past the frontier that are finished."""
    branches: int
    findings: int
    running: int = 0
    next_shard: int = 0

    @property
    def shards(self) -> int:
        return self.frontier + len(self.later)


def require_same_plan(store: Store, settings: Settings) -> None:
    """A shard's number stands for the same cases only under the same options."""
    domain = settings.domain
    plan = {
        "seed": settings.seed,
        "ties": settings.ties,
        "without": sorted(domain.without),
        "max-size": domain.max_size,
    }
    stored = store.plan()
    if stored is None:
        store.set_plan(plan)
    elif differences := [f"--{name} {stored[name]}" for name in plan if stored[name] != plan[name]]:
        raise InputError(f"this campaign began with {', '.join(differences)}; use that, or another --dir")


class Campaign:
    def __init__(self, store: Store, pairs: Sequence[Pair], settings: Settings, shards: int | None) -> None:
        self._store, self._settings = store, settings
        self._most_shards = shards or math.inf
        self._running: dict[Future[Any], Shard | Shrinking] = {}
        self._losses: Counter[tuple[Pair, int]] = Counter()
        self.progress = {
            pair: Progress(
                pair,
                store.totals(pair),
                *store.finished_shards(pair),
                store.branch_count(pair),
                len(store.findings(pair)),
            )
            for pair in pairs
        }
        self._waiting: list[Shard | Shrinking] = []
        for pair in pairs:
            self._queue_shrinking(pair)

    def run(
        self, workers: Workers, on_tick: Callable[[], None], on_finding: Callable[[Finding], None]
    ) -> None:
        end = time.monotonic() + (self._settings.seconds or math.inf)
        overtime = _GRACE_SECONDS + self._settings.shrink_seconds
        last_result = time.monotonic()
        while time.monotonic() < max(end, last_result) + overtime:
            slots = workers.slots()
            while len(self._running) < slots and (task := self._next_task(end - time.monotonic(), slots)):
                self._running[workers.submit(task)] = task
            if not self._running:
                return
            for future in wait(self._running, _TICK, FIRST_COMPLETED).done:
                last_result, task = time.monotonic(), self._running.pop(future)
                try:
                    outcome = future.result()
                except workers.losses:
                    self._retry(task)
                    continue
                if isinstance(task, Shard):
                    self._record(task, outcome)
                elif self._store.record_shrunk(task.pair, task.index, outcome):
                    on_finding(outcome)
            on_tick()

    def _retry(self, task: Shard | Shrinking) -> None:
        self._losses[task.pair, task.index] += 1
        if self._losses[task.pair, task.index] == _MOST_LOSSES:
            shard = f"shard {task.index} of {task.pair.problem}, {task.pair.candidate}"
            raise InputError(f"{_MOST_LOSSES} workers died on {shard}")
        self._waiting.append(task)

    def _next_task(self, seconds_left: float, slots: int) -> Shard | Shrinking | None:
        """Findings are shrunk even when the time is up. Then comes the pair that has had the least time."""
        if self._waiting:
            return self._waiting.pop()
        ready = [progress for progress in self.progress.values() if self._is_ready(progress)]
        if seconds_left <= 0 or not ready:
            return None
        progress = min(ready, key=lambda progress: (progress.running, progress.totals.seconds))
        pair, index = progress.pair, progress.next_shard
        progress.next_shard += 1
        progress.running += 1
        share = min(seconds_left, seconds_left * slots / max(1, sum(not other.shards for other in ready)))
        seconds = (
            math.inf if share == math.inf else min(_MOST_SHARD_SECONDS, max(_LEAST_SHARD_SECONDS, share))
        )
        kept = self._store.kept(pair, horizon(index))
        return Shard(pair, index, self._settings, kept, self._store.known_rules(pair, index), seconds)

    def _is_ready(self, progress: Progress) -> bool:
        progress.next_shard = max(progress.next_shard, progress.frontier)
        while progress.next_shard in progress.later:
            progress.next_shard += 1
        is_idle = progress.totals.cases == 0 and progress.next_shard >= _SHARDS_TO_TRY
        has_parents = not progress.pair.is_guided or horizon(progress.next_shard) <= progress.frontier
        return progress.next_shard < self._most_shards and has_parents and not is_idle

    def _record(self, shard: Shard, harvest: Harvest) -> None:
        pair, progress = shard.pair, self.progress[shard.pair]
        self._store.record(pair, shard.index, harvest)
        progress.running -= 1
        progress.later.add(shard.index)
        while progress.frontier in progress.later:
            progress.later.remove(progress.frontier)
            progress.frontier += 1
        progress.totals, progress.branches = self._store.totals(pair), self._store.branch_count(pair)
        if harvest.result.findings:
            progress.findings = len(self._store.findings(pair))
            self._queue_shrinking(pair, shard.index)

    def _queue_shrinking(self, pair: Pair, only_from: int | None = None) -> None:
        self._waiting += [
            Shrinking(pair, index, self._settings, finding)
            for index, finding in self._store.unshrunk(pair)
            if only_from in (None, index)
        ]

    def results(self) -> list[Result]:
        """The totals of all runs so far."""
        return [self._result(progress) for progress in self.progress.values()]

    def _result(self, progress: Progress) -> Result:
        result = self._store.totals(progress.pair)
        result.findings = [Finding(**fields) for fields in self._store.findings(progress.pair)]
        result.shards = progress.shards
        if progress.branches:
            result.records.add(Branches(count=progress.branches))
        return result
