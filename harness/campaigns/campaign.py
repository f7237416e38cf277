"""Hands out shards fairly, records what comes back, and has each finding shrunk."""

import math
import sys
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from bitwitness.campaigns.fingerprints import Fingerprint, read_unstarted
from bitwitness.campaigns.inspection import Inspection, InspectionResult
from bitwitness.campaigns.resuming import bring_up_to_date, result_of
from bitwitness.campaigns.rows import Plan
from bitwitness.campaigns.store import Store
from bitwitness.campaigns.tasks import Pair, Shard, ShardResult, Shrinking
from bitwitness.campaigns.workers import Workers
from bitwitness.candidates.candidate import DEFAULT_SECONDS
from bitwitness.candidates.selection import flag
from bitwitness.catalog.problems import OPT_IN
from bitwitness.engine.notes import LocalCopyDiffers, Note, Unfinished
from bitwitness.engine.results import Finding, Result
from bitwitness.engine.settings import Settings
from bitwitness.model.errors import InputError

_Task = Inspection | Shard | Shrinking

_MOST_SHARD_SECONDS = 60.0
_LEAST_SHARD_SECONDS = 0.5
_MOST_LOSSES = 5
_TICK = 0.25
# A candidate that judged nothing in this many shards does not solve the problem.
_SHARDS_TO_TRY = 3
# How long a task may outlast the campaign's time. Telling a hang from slowness takes minutes, and many
# timeouts. A task that is abandoned rules out a pass, and runs again on resuming.
_GRACE_SECONDS = 300.0
_GRACE_TIMEOUTS = 20


def horizon(index: int) -> int:
    """Shard `index` breeds from the shards below this. The lag lets many run at once, with one outcome."""
    return max(0, 3 * index // 4 - 4)


@dataclass
class Progress:
    """One pair's state over all runs."""

    pair: Pair
    totals: Result
    frontier: int = 0
    """Every shard below this is finished."""
    later: set[int] = field(default_factory=set)
    """The shards past the frontier that are finished."""
    earlier_cases: int = 0
    """How many of the totals' cases this run began with."""
    branches: int = 0
    findings: int = 0
    doubt: str | None = "the run ended before the candidate's code was identified"
    """Why what is stored may not speak of the present code. While there is one, nothing runs or counts."""
    notes: list[Note] = field(default_factory=list)
    """Those of this run alone."""
    running: int = 0
    next_shard: int = 0

    @property
    def shards(self) -> int:
        return self.frontier + len(self.later)


def require_same_plan(store: Store, settings: Settings) -> None:
    """A shard's number stands for the same cases only under the same options."""
    domain, variant = settings.domain, settings.variant
    without = sorted(domain.without | variant.without_ops)
    words = sorted(variant.include), sorted(variant.conventions)
    effort = settings.thorough, list(settings.constants)
    plan = Plan(settings.seed, variant.ties, without, domain.max_size, *words, variant.int_bits, *effort)
    stored = store.plan()
    if stored is None:
        store.set_plan(replace(plan, opt_in=sorted(OPT_IN)))
        return
    asked = vars(replace(plan, opt_in=stored.opt_in))
    if differences := [
        _as_option(name, value) for name, value in vars(stored).items() if value != asked[name]
    ]:
        raise InputError(f"this campaign began with {', '.join(differences)}; use that, or another --dir")


def later_problems(store: Store) -> frozenset[str]:
    """Those that came after the campaign began. It gains them only if they are named."""
    stored = store.plan()
    return OPT_IN.difference(stored.opt_in) if stored else frozenset()


def _as_option(name: str, value: object) -> str:
    if value is None or value is False or value == []:
        return f"no {flag(name)}"
    if value is True:
        return flag(name)
    return f"{flag(name)} {','.join(map(str, value)) if isinstance(value, list) else value}"


class Listener(Protocol):
    def tick(self) -> None: ...

    def found(self, finding: Finding) -> None: ...

    def restarted(self, pair: Pair, why: Note) -> None: ...


def _named(task: _Task) -> str:
    return "the first start" if isinstance(task, Inspection) else f"shard {task.index}"


class Campaign:
    """One run. It stores and reports only what ran on the code that it found at its start."""

    def __init__(self, store: Store, pairs: Sequence[Pair], settings: Settings, shards: int | None) -> None:
        self._store, self._settings = store, settings
        self._most_shards = shards or math.inf
        self._running: dict[Future[Any], _Task] = {}
        self._waiting: list[_Task] = []
        self._losses: Counter[tuple[Pair, str]] = Counter()
        self._outputs: dict[str, set[str]] = {pair.candidate: set() for pair in pairs}
        """What each candidate writes to, on whichever problem it was seen to."""
        for pair in pairs:
            self._outputs[pair.candidate].update(store.code(pair)[0].outputs)
        self.progress = {pair: Progress(pair, pair.empty_result()) for pair in pairs}

    def run(self, workers: Workers, listener: Listener) -> None:
        store = self._store
        self._waiting = [
            Inspection(
                pair,
                self._settings,
                self._code(pair),
                store.code(pair)[1],
                store.totals(pair),
                store.stored_findings(pair),
            )
            for pair in reversed(self.progress)
        ]
        seconds = self._settings.seconds or math.inf
        # The time is for shards, so it starts once the code is identified.
        if self._work(workers, listener, seconds, with_shards=False):
            self._work(workers, listener, seconds, with_shards=True)

    def _work(self, workers: Workers, listener: Listener, seconds: float, *, with_shards: bool) -> bool:
        """False if tasks had to be abandoned."""
        settings, last_result = self._settings, time.monotonic()
        end = last_result + seconds
        grace = _GRACE_SECONDS + _GRACE_TIMEOUTS * (settings.timeout or DEFAULT_SECONDS)
        while time.monotonic() < max(end, last_result) + grace + settings.shrink_seconds:
            slots, seconds_left = workers.slots(), end - time.monotonic() if with_shards else 0
            while len(self._running) < slots and (task := self._next_task(seconds_left, slots)):
                self._running[workers.submit(task)] = task
            if not self._running:
                return True
            for future in wait(self._running, _TICK, FIRST_COMPLETED).done:
                last_result, task = time.monotonic(), self._running.pop(future)
                try:
                    outcome = future.result()
                except workers.losses:
                    self._retry(task)
                    continue
                self._receive(task, outcome, listener)
            listener.tick()
        for task in self._running.values():
            why = f"{_named(task)} was abandoned long after the time was up, and may hold a hang"
            self.progress[task.pair].notes.append(Unfinished(why))
        return False

    def _code(self, pair: Pair) -> Fingerprint:
        return self._store.code(pair)[0].merged(Fingerprint(outputs=tuple(self._outputs[pair.candidate])))

    def _receive(self, task: _Task, outcome: Any, listener: Listener) -> None:
        if isinstance(task, Inspection):
            self._resume(task.pair, outcome, listener)
            return
        pair, progress, (found, reading) = task.pair, self.progress[task.pair], outcome
        self._outputs[pair.candidate].update(reading.fingerprint.outputs)
        code = self._code(pair)
        progress.running -= isinstance(task, Shard)
        if parts := code.conflicts(reading.fingerprint):
            progress.doubt = f"{parts[0]} changed during the run, or differs between workers"
        if progress.doubt is not None:
            return
        # More parts in the fingerprint are harmless if the rest is never stored.
        self._store.set_code(pair, code.merged(reading.fingerprint))
        if isinstance(task, Shard):
            self._record(task, found)
        elif self._store.record_shrunk(pair, task.index, found):
            listener.found(found)

    def _resume(self, pair: Pair, inspected: InspectionResult, listener: Listener) -> None:
        progress = self.progress[pair]
        self._outputs[pair.candidate].update(inspected.fingerprint.outputs)
        for note in bring_up_to_date(self._store, pair, inspected, self._settings):
            listener.restarted(pair, note)
        progress.frontier, progress.later = self._store.finished_shards(pair)
        self._refresh(progress)
        progress.notes = [*inspected.notes, *inspected.unjudged(self._settings)]
        progress.earlier_cases, progress.doubt = progress.totals.cases, None
        self._queue_shrinking(pair)

    def _retry(self, task: _Task) -> None:
        self._losses[task.pair, _named(task)] += 1
        if self._losses[task.pair, _named(task)] == _MOST_LOSSES:
            where = f"{_named(task)} of {task.pair.problem}, {task.pair.candidate}"
            raise InputError(f"{_MOST_LOSSES} workers died on {where}")
        self._waiting.append(task)

    def _next_task(self, seconds_left: float, slots: int) -> _Task | None:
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
        kept, known_rules = self._store.kept(pair, horizon(index)), self._store.known_rules(pair, index)
        return Shard(pair, index, self._settings, self._code(pair), kept, known_rules, seconds)

    def _is_ready(self, progress: Progress) -> bool:
        if progress.doubt is not None:
            return False
        progress.next_shard = max(progress.next_shard, progress.frontier)
        while progress.next_shard in progress.later:
            progress.next_shard += 1
        is_idle = progress.totals.cases == 0 and progress.next_shard >= _SHARDS_TO_TRY
        has_parents = not progress.pair.is_guided or horizon(progress.next_shard) <= progress.frontier
        return progress.next_shard < self._most_shards and has_parents and not is_idle

    def _record(self, shard: Shard, outcome: ShardResult) -> None:
        pair, progress = shard.pair, self.progress[shard.pair]
        self._store.record(pair, shard.index, outcome)
        progress.later.add(shard.index)
        while progress.frontier in progress.later:
            progress.later.remove(progress.frontier)
            progress.frontier += 1
        self._refresh(progress)
        if outcome.result.findings:
            self._queue_shrinking(pair, shard.index)

    def _refresh(self, progress: Progress) -> None:
        store, pair = self._store, progress.pair
        progress.totals, progress.branches = store.totals(pair), store.branch_count(pair)
        progress.findings = sum(
            rule not in self._settings.accepted for rule in set(store.known_rules(pair, sys.maxsize))
        )

    def _queue_shrinking(self, pair: Pair, only_from: int | None = None) -> None:
        self._waiting += [
            Shrinking(pair, index, self._settings, self._code(pair), finding)
            for index, finding in self._store.unshrunk(pair)
            if only_from in (None, index) and finding.full_rule not in self._settings.accepted
        ]

    def compare_with_this_machine(self, *, ran_here: bool) -> None:
        """Catch an edit made since the last task ended, or a copy that a cluster's workers lack."""
        for pair, progress in self.progress.items():
            if progress.doubt is not None:
                continue
            code = self._code(pair)
            here = read_unstarted(*pair.resolve(self._settings), code)
            parts = [name for name in code.conflicts(here) if ran_here or here.digests[name]]
            if parts and ran_here:
                progress.doubt = f"{parts[0]} changed during the run"
            elif parts:
                progress.notes.append(LocalCopyDiffers(tuple(parts)))

    def results(self) -> list[Result]:
        """The totals of all runs on the present code."""
        results = []
        for pair, progress in self.progress.items():
            if progress.doubt is None:
                result = result_of(self._store, pair, self._settings, progress.notes)
            else:
                result = replace(pair.empty_result(), shards=0)
                result.records.add(Unfinished(progress.doubt))
            results.append(replace(result, strict=self._settings.strict))
        return results
