"""Measures one candidate on one instance, in the way that its kind allows."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from bitwitness.candidates.candidate import Builtin, Candidate, Program
from bitwitness.candidates.replies import Answer, Failure, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.session import Limits
from bitwitness.candidates.worker import MEASURE
from bitwitness.candidates.worker.measuring import drain, traced_bytes
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import jsontext
from bitwitness.model.implementation import Implementation
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import Audit, audit
from bitwitness.profiling.growth import is_steady

_MOST_TIMINGS = 6
_LEAST_TIMED_SECONDS = 0.003
# Repeats beyond this are what would make a profile slow.
_LONG_SECONDS = 2.0


class NoAnswer(Exception):
    def __init__(self, reply: Failure | Unsupported) -> None:
        self.reply = reply


@dataclass(frozen=True)
class Reading:
    answer: Any
    bits: int
    timings: list[float] = field(default_factory=list)
    parts: dict[str, int] = field(default_factory=dict)
    final_bits: int | None = None
    """The ledger at the last piece of a streamed answer."""


class Meter(ABC):
    measure: str
    """What its bits are."""

    @abstractmethod
    def read(self, instance: Instance) -> Reading:
        """Raises `NoAnswer`."""

    def audit(self, instance: Instance) -> Audit | None:
        """A second opinion on a ledger."""
        return None


def _timings(run: Callable[[], float], *earlier: float) -> list[float]:
    timings = [*earlier, run()]
    while (
        not is_steady(timings)
        and len(timings) < _MOST_TIMINGS
        and (len(timings) < 3 or sum(timings) < _LONG_SECONDS)
    ):
        timings.append(run())
    return timings


def _cpu_seconds(call: Callable[[], object]) -> float:
    start, runs = time.process_time(), 0
    while (elapsed := time.process_time() - start) < _LEAST_TIMED_SECONDS or not runs:
        call()
        runs += 1
    return elapsed / runs


class _BuiltinMeter(Meter):
    def __init__(self, builtin: Implementation) -> None:
        self._builtin = builtin
        self.measure = "traced" if builtin.bound is None else "ledger"

    def read(self, instance: Instance) -> Reading:
        builtin, space = self._builtin, Workspace()
        final_bits = 0

        def watched(pieces: Iterator[Any]) -> Iterator[Any]:
            nonlocal final_bits
            for piece in pieces:
                final_bits = space.bits
                yield piece

        start = time.process_time()
        try:
            answer = builtin.run(instance, space)
            if isinstance(answer, Iterator):
                answer = PROBLEMS[builtin.problem].signature.collect(watched(answer))
        except NotImplementedError as error:
            raise NoAnswer(Unsupported(str(error))) from None
        first = time.process_time() - start
        run = partial(builtin.run, instance)
        timings = _timings(partial(_cpu_seconds, lambda: drain(run())), max(first, _LEAST_TIMED_SECONDS))
        bits = 8 * traced_bytes(run) if builtin.bound is None else space.peak_bits
        return Reading(jsontext.exchange_form(answer), bits, timings, space.bits_at_peak, final_bits)

    def audit(self, instance: Instance) -> Audit | None:
        return None if self._builtin.bound is None else audit(self._builtin, instance)


def _answer(runner: Runner, payload: str) -> Any:
    (reply,) = runner.ask([payload])
    if not isinstance(reply, Answer):
        raise NoAnswer(reply)
    return reply.value


class _FunctionMeter(Meter):
    measure = "traced"

    def __init__(self, runner: Runner) -> None:
        self._runner = runner

    def read(self, instance: Instance) -> Reading:
        def ask(what: str) -> Any:
            runner.control = {MEASURE: what}
            try:
                return _answer(runner, jsontext.dumps(instance))
            finally:
                runner.control = {}

        with self._runner as runner:
            answer = _answer(runner, jsontext.dumps(instance))
            timings = _timings(partial(ask, "seconds"))
            # Tracing slows a function several times over.
            runner.limits, limits = replace(runner.limits, seconds=20 * runner.limits.seconds), runner.limits
            try:
                return Reading(answer, 8 * ask("bytes"), timings)
            finally:
                runner.limits = limits


class _ProgramMeter(Meter):
    measure = "process"

    def __init__(self, runner: Runner) -> None:
        self._runner = runner

    def read(self, instance: Instance) -> Reading:
        payload = jsontext.dumps(instance)

        def seconds() -> float:
            start = time.perf_counter()
            _answer(runner, payload)
            return time.perf_counter() - start

        with self._runner as runner:
            answer = _answer(runner, payload)
            bits = 8 * runner.peak_resident_bytes()
            return Reading(answer, bits, _timings(seconds))


def meter_for(candidate: Candidate, signature: Signature, limits: Limits) -> Meter:
    if isinstance(candidate, Builtin):
        return _BuiltinMeter(candidate.implementation)
    runner = Runner(candidate, signature, limits)
    return _ProgramMeter(runner) if isinstance(candidate, Program) else _FunctionMeter(runner)
