"""Tells an endless loop on a large case from work that is only slow.

Slow code gets faster by degrees as its case shrinks. A hang has a cliff: one case is never answered,
and those just below it are answered at once.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from statistics import median

from bitwitness.candidates.replies import MEMORY, TIMEOUT, Answer, Failure, Reply
from bitwitness.candidates.runner import Runner
from bitwitness.catalog.problem import Problem
from bitwitness.engine.plan import Case, interleave
from bitwitness.engine.reproducing import Evidence
from bitwitness.engine.shrinker import Shrinker
from bitwitness.engine.timeouts import Clock, short_limit
from bitwitness.engine.timings import Timing, Timings, growth_exponent
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.signature import SMALL, Instance

# A hang outlasts its slowest answered neighbour this many times, and the user's limit twice.
_CLIFF_RATIO = 20
_LEAST_WAIT_SECONDS = 3.0
# A loop that allocates must likewise take this many times its neighbours' memory.
_MEMORY_CLIFF_RATIO = 8
_BISECTION_SECONDS = 45.0
# Once a finding has settled the verdict, all further bisections share this much time.
_SECONDS_AFTER_A_FINDING = 8.0
# An answer that takes this share of the probe's limit shows that the time rises by degrees.
_GRADUAL_SHARE = 1 / 3
_PROBE_GROWTH = 4
# Times below this share of the user's limit are too far from it, and too noisy, to explain a timeout.
_LEAST_EXTRAPOLATED_SHARE = 1 / 20
_RETIMINGS = 2

# Backtracking shows in a few cases that take far longer, for their length, than most.
_ERRATIC_RATIO = 20
_LEAST_ERRATIC_SECONDS = 0.01
_SAMPLE_CASES = 1_500
_SAMPLE_SECONDS = 10.0
# The fixed cost of a request, as a number of bytes.
_OVERHEAD_BYTES = 1_000


class _NoCliff(Exception):
    """There is evidence of slowness, or too little of a hang."""


class _Gradual(Exception):
    """A case took nearly as long as the probe's limit, so that limit is no cliff."""

    def __init__(self, seconds: float, size: int) -> None:
        self.seconds_an_item = seconds / max(1, size)


class HangFinder:
    """Examines a large case that met a limit, in processes of its own. In doubt it finds no hang.

    A busy machine only makes times longer. So a long time counts as evidence only if it repeats, and a
    hang only after a wait that dwarfs its neighbours' times.
    """

    def __init__(
        self,
        problem: Problem,
        runner: Runner,
        scope: Scope,
        timings: Timings,
        shrink_seconds: float,
        clock: Clock,
    ) -> None:
        self._problem = problem
        self._runner = runner
        self._scope = scope
        self._timings = timings
        self._shrink_seconds = shrink_seconds
        self._clock = clock
        self._warm_up: Case | None = None
        self._is_warm = False
        self._usual_seconds_a_byte: float | None = None
        self._backtracks = False
        self._seconds_left = math.inf

    def hurry(self) -> None:
        """Spend little more time on cases that may only be slow."""
        self._seconds_left = min(self._seconds_left, _SECONDS_AFTER_A_FINDING)

    def examine(self, case: Case, failure: Failure) -> Evidence | Answer | None:
        """A shrunk hang; or the case's answer, if it now comes promptly; or None if it is just too large."""
        if failure.kind == MEMORY and not failure.fatal:
            # A refused allocation is no loop.
            return None
        if self._seconds_left <= 0:
            return None
        self._is_warm = False
        with self._runner, suppress(_NoCliff):
            return self._examine(case, failure)
        return None

    def _examine(self, case: Case, failure: Failure) -> Evidence | Answer | None:
        if self._backtracks or (failure.timed_out and self._source_explains(case)):
            return None
        if tiny_hang := self._hang_on_the_first_case():
            return tiny_hang
        longest_probe = max(self._runner.limits.seconds, _LEAST_WAIT_SECONDS)
        probe = min(short_limit(self._timings, len(case.payload)), longest_probe)
        again = self._ask(case.payload, min(probe, self._runner.limits.seconds))
        if isinstance(again, Answer):
            # Memory is sampled, so one run that slips through shows nothing.
            return again if failure.timed_out else None
        if self._problem.signature.may_backtrack:
            self._look_for_backtracking(case)
        while True:
            try:
                return self._cliff_below(case.instance, probe)
            except _Gradual as gradual:
                is_explained = gradual.seconds_an_item * case.size >= self._runner.limits.seconds / 2
                if is_explained or failure.kind == MEMORY or probe >= longest_probe:
                    return None
            # The probes were too short to tell: the candidate is slow, or the machine busy.
            probe = min(_PROBE_GROWTH * probe, longest_probe)

    def _source_explains(self, case: Case) -> bool:
        """Whether the times of the source's earlier cases were already heading for the limit."""
        earlier = self._timings.of_source(case.source)
        limit = self._runner.limits.seconds
        if not earlier:
            return False
        shorter = next((timing for timing in earlier if 2 * timing.length <= earlier[0].length), None)

        def heads_for_the_limit(slowest: Timing) -> bool:
            if slowest.seconds < _LEAST_EXTRAPOLATED_SHARE * limit:
                return False
            exponent = 1.0 if shorter is None else growth_exponent(shorter, slowest)
            return slowest.extrapolated(len(case.payload), exponent) >= limit / 2

        return heads_for_the_limit(earlier[0]) and heads_for_the_limit(self._timed_again(earlier[0], tries=1))

    def _hang_on_the_first_case(self) -> Evidence | None:
        """The plan's first case warms each process up. A program that never flushes fails even that."""
        self._warm_up = self._warm_up or next(self._small_cases(), None)
        if self._warm_up is None:
            return None
        evidence = None
        for _ in range(2):
            (reply,) = self._runner.ask([self._warm_up.payload])
            if not (isinstance(reply, Failure) and reply.kind == TIMEOUT):
                return None
            evidence = Evidence(self._warm_up.instance, reply, self._runner.stderr)
        return evidence

    def _small_cases(self, *kinds: str) -> Iterator[Case]:
        scope = replace(self._scope, domain=self._scope.domain & Domain(max_size=SMALL), light=True)
        sources = [
            source for source in self._problem.supply.sources(scope) if not kinds or source.kind in kinds
        ]
        cases = interleave(self._problem.signature, sources, scope.domain, endless=False)
        return (case for case in cases if case.is_small)

    def _ask(self, payload: str, seconds: float) -> Reply:
        if not self._is_warm and self._warm_up is not None:
            # A runtime's first call may be slow, which must not pass for the case's own time.
            self._runner.ask([self._warm_up.payload])
        (reply,) = self._runner.ask([payload], seconds=seconds)
        self._is_warm = not (isinstance(reply, Failure) and reply.fatal)
        return reply

    def _timed_again(self, timing: Timing, tries: int = _RETIMINGS) -> Timing:
        replies = [self._ask(timing.payload, 2 * timing.seconds + 0.1) for _ in range(tries)]
        times = [reply.seconds for reply in replies if isinstance(reply, Answer)]
        return Timing(timing.payload, min([timing.seconds, *times]))

    def _look_for_backtracking(self, case: Case) -> None:
        """Backtracking has cliffs of its own: without one edge, a hard pair may be told apart at a glance."""
        earlier = self._timings.of_source(case.source)
        if self._usual_seconds_a_byte is None:
            sample = self._time_small_cases()
            if not sample:
                raise _NoCliff
            self._usual_seconds_a_byte = median(map(_seconds_a_byte, sample))
            earlier += sample
        for timing in earlier:
            self._require_regular(timing)

    def _time_small_cases(self) -> list[Timing]:
        sample, deadline = [], self._clock() + _SAMPLE_SECONDS
        for case in islice(self._small_cases("random", "boundary"), _SAMPLE_CASES):
            seconds = short_limit(self._timings, len(case.payload))
            reply = self._ask(case.payload, seconds)
            if isinstance(reply, Answer) or _met_a_limit(reply):
                sample.append(Timing(case.payload, reply.seconds if isinstance(reply, Answer) else seconds))
            if self._clock() >= deadline:
                break
        return sample

    def _require_regular(self, timing: Timing) -> None:
        if self._is_erratic(timing) and self._is_erratic(self._timed_again(timing)):
            self._backtracks = True
            raise _NoCliff

    def _is_erratic(self, timing: Timing) -> bool:
        usual = self._usual_seconds_a_byte
        if usual is None or timing.seconds < _LEAST_ERRATIC_SECONDS:
            return False
        return _seconds_a_byte(timing) >= _ERRATIC_RATIO * usual

    def _cliff_below(self, start: Instance, probe: float) -> Evidence:
        """Close in on the smallest case that outlasts the probe, then give that one a long wait."""
        signature, limits = self._problem.signature, self._runner.limits
        answered: list[tuple[int, float]] = []
        most_memory = 0

        def first_unanswered(instances: Sequence[Instance]) -> int | None:
            nonlocal most_memory
            for index, instance in enumerate(instances):
                payload = jsontext.dumps(instance)
                reply = self._ask(payload, probe)
                if _met_a_limit(reply):
                    return index
                if isinstance(reply, Answer):
                    answered.append(
                        (len(payload), self._prompt_seconds(instance, Timing(payload, reply.seconds), probe))
                    )
                    if len(payload) > _OVERHEAD_BYTES:
                        most_memory = max(most_memory, self._runner.peak_resident_bytes())
            return None

        def shrinker(instance: Instance, seconds: float) -> Shrinker:
            deadline = self._clock() + seconds
            return Shrinker(signature, self._scope.domain, first_unanswered, deadline, instance, self._clock)

        bisection, began = shrinker(start, min(_BISECTION_SECONDS, self._seconds_left)), self._clock()
        try:
            if not bisection.bisect(self._problem.supply.moves):
                raise _NoCliff
        finally:
            self._seconds_left -= self._clock() - began
        shrinking = shrinker(bisection.best, self._shrink_seconds)
        settled = shrinking.shrink(self._problem.supply.moves, tuple)
        payload = jsontext.dumps(shrinking.best)
        neighbours = [seconds for length, seconds in answered if 2 * length >= len(payload)]
        if not neighbours:
            raise _NoCliff

        wait = max(2 * limits.seconds, _LEAST_WAIT_SECONDS, math.ceil(_CLIFF_RATIO * max(neighbours)))
        reply = self._ask(payload, wait)
        if isinstance(reply, Answer):
            timing = self._timed_again(Timing(payload, reply.seconds), tries=1)
            raise _Gradual(timing.seconds, signature.size(shrinking.best))
        if not isinstance(reply, Failure) or not _met_a_limit(reply):
            raise _NoCliff
        if reply.kind == MEMORY and _MEMORY_CLIFF_RATIO * most_memory > limits.memory_bytes:
            raise _NoCliff
        message = f"{reply.message}, though slightly smaller cases need a small fraction of that"
        return Evidence(shrinking.best, replace(reply, message=message), self._runner.stderr, settled)

    def _prompt_seconds(self, instance: Instance, timing: Timing, probe: float) -> float:
        """The time of an answered probe. Raises if it is evidence of slowness."""
        self._require_regular(timing)
        if timing.seconds >= _GRADUAL_SHARE * probe:
            timing = self._timed_again(timing)
        if timing.seconds >= _GRADUAL_SHARE * probe:
            raise _Gradual(timing.seconds, self._problem.signature.size(instance))
        return timing.seconds


def _met_a_limit(reply: Reply) -> bool:
    return isinstance(reply, Failure) and reply.fatal and reply.kind in (TIMEOUT, MEMORY)


def _seconds_a_byte(timing: Timing) -> float:
    return timing.seconds / (timing.length + _OVERHEAD_BYTES)
