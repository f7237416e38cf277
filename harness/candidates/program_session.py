"""A session with a user's program, whose standard error and exit status may tell of faults."""

import signal
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from bitwitness.candidates.candidate import Program
from bitwitness.candidates.faults import failures
from bitwitness.candidates.faults.formats import ABORT, LIBRARY, PANIC, UBSAN, Fault, cause_of_death
from bitwitness.candidates.faults.log import FaultLog
from bitwitness.candidates.faults.options import sanitizer_environment, traces_aborts
from bitwitness.candidates.replies import CRASH, Failure, Reply, death
from bitwitness.candidates.session import Limits, NeverStarted, Session
from bitwitness.candidates.wires import JsonWire

_EXIT_SECONDS = 0.25
# A search for leaks comes first, and may go through gigabytes.
_PATIENT_EXIT_SECONDS = 5.0
_REPORT_SECONDS = 15.0
_ABORT_RULE = "crash.SIGABRT"


class ProgramSession(Session):
    """Gives a crash its cause. Any other report goes to `reports`, since it may be of any case in flight."""

    def __init__(self, program: Program, wire: JsonWire, limits: Limits, *, symbolize: bool) -> None:
        environment = sanitizer_environment(program.command, limits.memory_bytes, symbolize=symbolize)
        super().__init__(program.launch, wire, limits, lambda busy: None, environment)
        self._traces_aborts = traces_aborts(program.command)
        self._log = FaultLog()
        self._last_words: list[Fault] = []
        self._excused_until = 0.0
        self._has_sanitizer_status = False
        self._has_looked_for_sanitizer = False
        self.reports: list[Failure] = []
        self.is_sanitized = False
        """Whether it has a sanitizer that may speak only at its exit, as far as can be told."""
        self.has_exited = False
        self.may_hide_reports = False
        """Whether its loss may have hidden a report on a case that it had answered."""

    def ask(
        self, payloads: Sequence[str], seconds: float, deadline: float, meanwhile: Callable[[], None] | None
    ) -> list[Reply]:
        try:
            received = super().ask(payloads, seconds, deadline, meanwhile)
        except NeverStarted:
            if cause := cause_of_death(self._faults(has_ended=True)):
                raise NeverStarted(failures.survived(cause).trace) from None
            raise
        last = received[-1] if received else None
        if isinstance(last, Failure) and last.fatal:
            return [*received[:-1], self._lost(last)]
        if received and not self._has_looked_for_sanitizer:
            self._has_looked_for_sanitizer = True
            self.is_sanitized = self._process.has_shadow_memory()
        faults = self._faults(has_ended=False)
        self.may_hide_reports = self.is_sanitized or bool(faults or self._last_words)
        if len(received) < len(payloads):
            return received
        received, panics = failures.with_caught_panics(received, [f for f in faults if f.kind == PANIC])
        outlived = [fault for fault in self._last_words if fault.tool != LIBRARY]
        self._survived([*outlived, *(fault for fault in faults if fault.is_recoverable)])
        # It may be dying of these, after its last reply. Only further replies show that it is not.
        self._last_words = [*panics, *(f for f in faults if not f.is_recoverable and f.kind != PANIC)]
        return received

    def finish(self, *, patient: bool) -> None:
        """Close its input, and heed how it ends. One that does not end by itself is not at fault."""
        self._outgoing = memoryview(b"")
        self._end_input()
        deadline = time.monotonic() + (_PATIENT_EXIT_SECONDS if patient else _EXIT_SECONDS)
        while (status := self._process.status(wait=0.002)) is None:
            if time.monotonic() > deadline and not self._is_excused():
                break
            self._discard_output()
        self._discard_output()
        self.has_exited = status is not None
        faults = self._faults(has_ended=True)
        cause = cause_of_death(faults) if status else None
        if cause is not None and cause.is_recoverable:
            cause = None  # These let the program go on, so its status has another reason.
        first_new = len(self.reports)
        self._survived([f for f in faults if f.is_from_sanitizer and f is not cause and f.kind != ABORT])
        if cause is None:
            self._survived([fault for fault in faults if fault.kind == PANIC])
        if status and (cause is not None or status < 0 or not self._has_sanitizer_status):
            self.reports.append(failures.bad_ending(self._own_status(status, faults), cause))
        self.reports[first_new:] = [replace(each, at_end=True) for each in self.reports[first_new:]]

    def _discard_output(self) -> None:
        self._read_stderr()
        if not self._output_ended:
            self._read_stdout()
        while self._lines:
            self._stray(self._lines.popleft())
        self._partial.clear()

    def _faults(self, *, has_ended: bool) -> list[Fault]:
        for _ in range(4):
            if not self._read_stderr():
                break
        return [*(self._last_words if has_ended else ()), *self._log.take(has_ended=has_ended)]

    def _survived(self, faults: Sequence[Fault]) -> None:
        self.reports += map(failures.survived, faults)
        # All sanitizers but UBSan set the exit status once they have reported.
        self._has_sanitizer_status |= any(f.is_from_sanitizer and f.tool != UBSAN for f in faults)

    def _own_status(self, status: int, faults: Sequence[Fault]) -> int:
        """As it would be without our options."""
        is_abort = self._traces_aborts and any(fault.kind == ABORT for fault in faults)
        return -signal.SIGABRT if is_abort else status

    def _lost(self, failure: Failure) -> Failure:
        faults = self._faults(has_ended=True)
        cause, status = cause_of_death(faults), self._process.status()
        if failure.kind != CRASH:
            cause = None
        elif status and self._own_status(status, faults) != status:
            failure = death(-signal.SIGABRT)
        if cause is not None and cause.tool == LIBRARY and failure.rule != _ABORT_RULE:
            cause = None
        is_unsure = bool(self._last_words) or (cause is not None and cause.is_recoverable)
        self.may_hide_reports = self.is_sanitized or is_unsure
        # UBSan often foretells a crash on the same line, which is then one fault.
        place = cause and cause.frame and cause.frame.place
        self._survived(
            [
                fault
                for fault in faults
                if fault.is_recoverable
                and fault is not cause
                and (fault.frame is None or fault.frame.place != place)
            ]
        )
        return failure if cause is None else failures.explained(failure, cause)

    def _heard(self, data: bytes) -> None:
        super()._heard(data)
        self._log.add(data)

    def _stray(self, line: bytes) -> None:
        # The command may have joined its standard error to its output.
        if not self._stderr:
            self._log.add(line + b"\n")

    def _is_excused(self) -> bool:
        if not self._log.is_in_a_report:
            return False
        self._excused_until = self._excused_until or time.monotonic() + _REPORT_SECONDS
        return time.monotonic() < self._excused_until
