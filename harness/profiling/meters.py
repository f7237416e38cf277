"""Measures one candidate on one instance, in the way that its kind allows."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from bitwitness.candidates.candidate import Builtin, Candidate, Program
from bitwitness.candidates.replies import Answer, Failure
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.session import Limits
from bitwitness.catalog.builtins import FAULTY
from bitwitness.engine.settings import Settings
from bitwitness.model import jsontext
from bitwitness.model.signature import Instance, Signature
from bitwitness.profiling import children
from bitwitness.profiling.builtin_calls import LEAST_TIMED_SECONDS, packed_instance, serve_measurements
from bitwitness.profiling.growth import is_steady
from bitwitness.profiling.readings import NoAnswer, Reading
from bitwitness.worker import MEASURE

_MOST_TIMINGS = 6
# Repeats beyond this are what would make a profile slow.
_LONG_SECONDS = 2.0
# How many times the time limit a traced call may take.
_TRACING_SLOWDOWN = 20
_NO_LIMITS = Limits(seconds=1e6, memory_bytes=1 << 60)
# The allocators' rounding and copying can make a process grow by this multiple of what is traced, and more.
_RESIDENT_FACTOR, _RESIDENT_ALLOWANCE_BYTES = 2, 128 << 10
# Small lists and dicts that a call leaves as they were are taken for constants.
_CONSTANTS_BYTES = 4 << 10

_Figures = dict[str, Any]


@dataclass(frozen=True)
class AuditReading:
    """What `Audit` found in the built-in's process."""

    answers: list[Any]
    passed: bool
    passed_at_end: bool
    traced_bits: int
    final_traced_bits: int


class Meter(ABC):
    """Runs a candidate in a process of its own, under its limits. Any method may raise `NoAnswer`."""

    measure: str
    """What its bits are."""

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self.small_instance: Instance | None = None
        """Run first in each new process, so that the cost of starting is not taken for that of a call."""

    @abstractmethod
    def read(self, instance: Instance, bound: float | None, reading: Reading) -> None:
        """Fill in `reading`. Slow measurements are made only if they can decide whether `bound` holds."""

    def audit(self, instance: Instance) -> AuditReading | None:
        """A second opinion on a ledger."""
        return None

    def stop(self) -> None:
        self._runner.stop()

    def _ask(self, payload: str, control: dict[str, object] | None = None, slowdown: int = 1) -> Any:
        runner = self._runner
        runner.control = control or {}
        (reply,) = runner.ask([payload], seconds=slowdown * runner.limits.seconds)
        if not isinstance(reply, Answer):
            raise NoAnswer(reply)
        return reply.value

    def _start_afresh(self) -> None:
        self.stop()
        if self.small_instance is not None:
            try:
                self._ask(jsontext.dumps(self.small_instance))
            except NoAnswer as stop:
                if isinstance(stop.reply, Failure):
                    message = f"on a smaller instance that is run first, {stop.reply.message}"
                    raise NoAnswer(replace(stop.reply, message=message)) from None


def _timings(run: Callable[[], float], *earlier: float) -> list[float]:
    timings = [*earlier, run()]
    while (
        not is_steady(timings)
        and len(timings) < _MOST_TIMINGS
        and (len(timings) < 3 or sum(timings) < _LONG_SECONDS)
    ):
        timings.append(run())
    return timings


def _count_heap(reading: Reading, heap: _Figures, bound: float | None, ask: Callable[..., _Figures]) -> None:
    """Count the traced peak, less as much of the answer as there was at the time. Call this first."""
    peak, answer_bytes = heap["peak_bytes"], heap["answer_bytes"]
    least = max(0, peak - answer_bytes)
    most = least + heap["opaque_bytes"]
    if bound is None or not answer_bytes:
        most = peak
    elif 8 * least <= bound:
        early = ask("early scratch", peak_bytes=peak, answer_bytes=answer_bytes)
        least = max(least, min(early["least"], peak))
        most = max(most, min(early["most"], peak))
    reading.bits = 8 * least
    reading.add_part("memory that may be scratch or part of the answer", 0, most - least)


class _BuiltinMeter(Meter):
    def __init__(self, runner: Runner, has_ledger: bool) -> None:
        super().__init__(runner)
        self._has_ledger = has_ledger
        self._last_read: tuple[Instance, str] | None = None
        self.measure = "ledger" if has_ledger else "traced"

    def read(self, instance: Instance, bound: float | None, reading: Reading) -> None:
        payload = packed_instance(instance)
        self._last_read = instance, payload

        def ask(what: str, **details: object) -> _Figures:
            slowdown = 1 if what in ("ledger", "seconds") else _TRACING_SLOWDOWN
            figures: _Figures = self._ask(payload, {MEASURE: what, **details}, slowdown)
            for answer in figures["answers"]:
                reading.add_answer(answer)
            reading.tracing_seconds += figures["seconds"]
            return figures

        first = ask("ledger")
        first_seconds = max(first["seconds"], LEAST_TIMED_SECONDS)
        reading.timings = _timings(lambda: ask("seconds")["seconds_each"], first_seconds)
        reading.parts, reading.final_bits = first["parts"], first["final"]
        if self._has_ledger:
            reading.bits = first["bits"]
        else:
            _count_heap(reading, ask("heap"), bound, ask)

    def audit(self, instance: Instance) -> AuditReading | None:
        if not self._has_ledger:
            return None
        if self._last_read is None or self._last_read[0] is not instance:
            # A later size was tried, so the process no longer holds this input in its other forms.
            self._last_read = instance, packed_instance(instance)
            self._ask(self._last_read[1], {MEASURE: "ledger"})
        figures = self._ask(self._last_read[1], {MEASURE: "audit"}, _TRACING_SLOWDOWN)
        del figures["seconds"]
        return AuditReading(**figures)


class _FunctionMeter(Meter):
    measure = "traced"

    def read(self, instance: Instance, bound: float | None, reading: Reading) -> None:
        payload = jsontext.dumps(instance)

        def ask(what: str, **details: object) -> _Figures:
            slowdown = 1 if what in ("resident", "seconds") else _TRACING_SLOWDOWN
            figures: _Figures = self._ask(payload, {MEASURE: what, **details}, slowdown)
            if "answer" in figures:
                reading.add_answer(figures["answer"])
            return figures

        def ask_first(what: str) -> _Figures:
            """In a new process, where no buffer or cache is left from a call of this size."""
            self._start_afresh()
            figures = ask(what)
            return ask(what) if figures["loaded"] else figures

        try:
            # Without a bound to decide, the calls that only raise `most_bits` are not worth their time.
            if bound is None:
                self._start_afresh()
            else:
                resident = ask_first("resident")
            reading.timings = _timings(lambda: ask("seconds")["seconds"])
            stack = ask("stack", watch_lines=bound is not None)
            heap = ask("heap") if bound is None else ask_first("heap")
            _count_heap(reading, heap, bound, ask)
        finally:
            self.stop()
        reading.tracing_seconds = heap["seconds"]
        _count_untraced(reading, heap, stack)
        if bound is not None:
            _count_resident(reading, resident, heap["peak_bytes"] + stack["frame_bytes"])


def _count_untraced(reading: Reading, heap: _Figures, stack: _Figures) -> None:
    frames, changed, unchanged = stack["frame_bytes"], heap["changed_bytes"], heap["unchanged_bytes"]
    reading.add_part("stack frames, if the heap was at its peak too", frames, frames)
    reading.add_part("buffers that it keeps between calls and writes to", changed, changed)
    if unchanged > _CONSTANTS_BYTES:
        phrase = "writable memory that it keeps between calls; a table in a tuple or bytes is not counted"
        reading.add_part(phrase, 0, unchanged)
    reading.add_part("its input, which it writes to", 0, stack["input_bytes"])
    reading.add_part("memory from mmap", 0, stack["mapped_bytes"])
    if stack["older_threads"]:
        reading.unseen.append("the stacks of the threads that it keeps between calls")


def _count_resident(reading: Reading, resident: _Figures, traced: int) -> None:
    if resident["grown_bytes"] > _RESIDENT_FACTOR * traced + _RESIDENT_ALLOWANCE_BYTES:
        phrase = "resident memory that tracemalloc does not see, as from malloc in an extension"
        reading.add_part(phrase, 0, resident["grown_bytes"] - traced)
    if resident["has_children"]:
        reading.unseen.append("the memory of the processes that it starts")


class _ProgramMeter(Meter):
    measure = "process"

    def read(self, instance: Instance, bound: float | None, reading: Reading) -> None:
        payload = jsontext.dumps(instance)

        def seconds() -> float:
            start = time.perf_counter()
            answer = self._ask(payload)
            elapsed = time.perf_counter() - start
            reading.add_answer(answer)
            return elapsed

        try:
            # The children of a launcher, such as a compiler, have ended by the first reply.
            self._start_afresh()
            before = children.ended_children()
            seconds()
            reading.bits = 8 * self._runner.peak_resident_bytes()
            reading.timings = _timings(seconds)
            if not children.can_see_processes():
                reading.unseen.append("the peak memory of a process, on a system without /proc")
            elif children.any_ended_since(before):
                reading.unseen.append("the memory of its child processes that have ended")
        finally:
            self.stop()


def meter_for(
    candidate: Candidate, signature: Signature, settings: Settings, on_compile: Callable[[bool], None]
) -> Meter:
    limits = settings.limits(candidate)
    if not isinstance(candidate, Builtin):
        runner = Runner(candidate, signature, limits, on_compile)
        return _ProgramMeter(runner) if isinstance(candidate, Program) else _FunctionMeter(runner)
    builtin = candidate.implementation
    if builtin.tier != FAULTY:
        # These always end, and --max-size promises to wait for them.
        limits = Limits(
            settings.timeout or _NO_LIMITS.seconds, settings.memory_bytes or _NO_LIMITS.memory_bytes
        )
    measured = replace(candidate, launch=partial(serve_measurements, builtin, signature))
    return _BuiltinMeter(Runner(measured, signature, limits, on_compile), builtin.bound is not None)
