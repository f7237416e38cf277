"""The meter of a program: by its starter's log, by its own word, or else as a whole process."""

import math
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from bitwitness.candidates.candidate import Program
from bitwitness.candidates.replies import Answer, Failure, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.session import Limits
from bitwitness.model import jsontext
from bitwitness.model.errors import brief
from bitwitness.model.signature import Instance, Signature
from bitwitness.profiling import children
from bitwitness.profiling.meters.base import Meter, repeated_timings
from bitwitness.profiling.native import meter_log
from bitwitness.profiling.native.first_call import count_first_call
from bitwitness.profiling.native.meter_log import Event, MeterLog
from bitwitness.profiling.native.pages import ProgramPages
from bitwitness.profiling.readings import NoAnswer, Reading

# How many times the time limit the call whose allocations are logged may take.
_LOGGING_SLOWDOWN = 4
_START_SECONDS = 60.0
_POLL_SECONDS = 0.002
_LEAST_SECONDS = 1e-7
_MOST_DECLARED_BITS = 1 << 63


class ProgramMeter(Meter):
    """The program's first answer settles `measure` for good."""

    measure = "process"

    def __init__(self, program: Program, signature: Signature, limits: Limits) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="bitwitness-")
        self._log = MeterLog(Path(self._folder.name) / "meter.log")
        self._is_settled = False
        assert not callable(program.launch)
        # Binding a library's function on its first call would take kilobytes of solve's stack.
        launch = ["env", f"{meter_log.VARIABLE}={self._log.path}", "LD_BIND_NOW=1", *program.launch]
        super().__init__(Runner(replace(program, launch=launch), signature, limits))

    def stop(self) -> None:
        super().stop()
        self._log.clear()

    def close(self) -> None:
        with self._folder:
            self.stop()

    def read(self, instance: Instance, bound: float | None, reading: Reading) -> None:
        payload = jsontext.dumps(instance)
        try:
            if not self._is_settled:
                self._settle_measure(payload)
            if self.measure == "native":
                self._read_native(payload, reading)
            else:
                self._read_from_outside(payload, reading)
        finally:
            self.stop()

    def _settle_measure(self, payload: str) -> None:
        self._start_afresh()
        reply = self._reply(payload)
        if self._metered_pid() is not None and children.can_see_processes():
            self.measure = "native"
        elif reply.bits is not None:
            self.measure = "declared"
        self._is_settled = True

    def _metered_pid(self, seconds: float = 0.0) -> int | None:
        """Of the process whose meter is ready, if there is one within that time."""
        deadline, pid = time.monotonic() + seconds, None
        while True:
            self._log.rewind()
            for event, first, second, _ in self._log.new_records():
                if event == Event.OPENED:
                    pid = second if first == meter_log.VERSION else None
                elif event == Event.READY:
                    return pid
            if time.monotonic() >= deadline:
                return None
            time.sleep(_POLL_SECONDS)

    def _read_native(self, payload: str, reading: Reading) -> None:
        """In a new process with no call before, so that whatever solve keeps between calls is counted."""
        self.stop()
        self._runner.ask([])
        pid = self._metered_pid(_START_SECONDS)
        try:
            if pid is None:
                raise OSError("its meter did not start")
            pages, before = ProgramPages(pid), children.ended_children()
            reply = self._reply(payload, slowdown=_LOGGING_SLOWDOWN)
            reading.add_answer(reply.value)
            if reply.bits is not None:
                reading.declared_bits = _declared_bits(reply)
            self._log.rewind()
            count_first_call(self._log.new_records(), pages, reading)
        except OSError as error:
            reason = f"its memory cannot be read: {error.strerror or error}"
            raise NoAnswer(Unsupported(reason)) from None
        if children.any_ended_since(before) or pages.has_children():
            reading.unseen.append("the memory of the processes that it starts")

        def seconds() -> float:
            round_trip, _ = self._timed(payload, reading)
            logged = [first / 1e9 for event, first, _, _ in self._log.new_records() if event == Event.ENDED]
            return max(_LEAST_SECONDS, logged[-1] if logged else round_trip)

        reading.timings = repeated_timings(seconds)

    def _read_from_outside(self, payload: str, reading: Reading) -> None:
        replies: list[Answer] = []

        def seconds() -> float:
            round_trip, reply = self._timed(payload, reading)
            replies.append(reply)
            return round_trip

        # The children of a launcher, such as a compiler, have ended by the first reply.
        self._start_afresh()
        before = children.ended_children()
        seconds()
        peak_bytes = self._runner.peak_resident_bytes()
        reading.timings = repeated_timings(seconds)
        if self.measure == "declared":
            reading.bits = max(map(_declared_bits, replies))
            return
        reading.bits = 8 * peak_bytes
        if not children.can_see_processes():
            reading.unseen.append("the peak memory of a process, on a system without /proc")
        elif children.any_ended_since(before):
            reading.unseen.append("the memory of its child processes that have ended")

    def _timed(self, payload: str, reading: Reading) -> tuple[float, Answer]:
        start = time.perf_counter()
        reply = self._reply(payload)
        elapsed = time.perf_counter() - start
        reading.add_answer(reply.value)
        return elapsed, reply


def _declared_bits(reply: Answer) -> int:
    bits = reply.bits
    if bits is None:
        raise NoAnswer(Unsupported("it declared no bits, though it did for an earlier case"))
    if type(bits) not in (int, float) or not 0 <= bits < _MOST_DECLARED_BITS:
        message = f"it declared {brief(bits)} bits, which is no number from 0 to 2^63"
        raise NoAnswer(Failure("malformed", "protocol.bits", message))
    whole: int = math.ceil(bits)
    return whole
