"""The meters of Python code: a built-in's ledger, and tracemalloc."""

from collections.abc import Callable
from typing import Any

from bitwitness.candidates.runner import Runner
from bitwitness.model import jsontext
from bitwitness.model.signature import Instance
from bitwitness.profiling.builtin_calls import LEAST_TIMED_SECONDS, packed_instance
from bitwitness.profiling.meters.base import AuditReading, Meter, repeated_timings
from bitwitness.profiling.readings import Reading
from bitwitness.worker import MEASURE

# How many times the time limit a traced call may take.
_TRACING_SLOWDOWN = 20
# The allocators' rounding and copying can make a process grow by this multiple of what is traced, and more.
_RESIDENT_FACTOR, _RESIDENT_ALLOWANCE_BYTES = 2, 128 << 10
# Small lists and dicts that a call leaves as they were are taken for constants.
_CONSTANTS_BYTES = 4 << 10

_Figures = dict[str, Any]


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


class BuiltinMeter(Meter):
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
        reading.timings = repeated_timings(lambda: ask("seconds")["seconds_each"], first_seconds)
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


class FunctionMeter(Meter):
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
            reading.timings = repeated_timings(lambda: ask("seconds")["seconds"])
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
