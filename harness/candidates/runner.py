"""Keeps a candidate running for one problem, starting it again whenever it is lost."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import TracebackType
from typing import Self

from bitwitness.candidates.candidate import Candidate, HeldFunction, Program
from bitwitness.candidates.forks.caller_function import CannotCopy
from bitwitness.candidates.forks.unpacking import LEFT_BEHIND
from bitwitness.candidates.forks.watching import ForkSession
from bitwitness.candidates.program_session import ProgramSession
from bitwitness.candidates.replies import WRONG_ID, Failure, Reply
from bitwitness.candidates.session import Limits, NeverStarted, Session
from bitwitness.candidates.wires import WIRES
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Signature
from bitwitness.worker import PRESENTATION

_HISTORY_BYTES = 64 << 20


class Runner:
    def __init__(
        self,
        candidate: Candidate,
        signature: Signature,
        limits: Limits,
        on_compile: Callable[[bool], None] = lambda busy: None,
    ) -> None:
        self.candidate = candidate
        self.limits = limits
        self.presentation = next(iter(candidate.presentations), None)
        """How a library adapter is to hand the next instances to its library."""
        self.control: dict[str, object] = {}
        """For our own worker: the control fields to send beside the next instances."""
        self.stray_lines = 0
        self.stderr = ""
        """The end of what the last stopped process wrote to its standard error."""
        self.history: deque[str] = deque()
        """The latest instances that the last process answered or failed on, oldest first."""
        self._history_bytes = 0
        self._signature = signature
        self._wire = WIRES[candidate.wire](signature)
        self._on_compile = on_compile
        self._session: Session | None = None
        self._program: ProgramSession | None = None
        """For a program: the session that runs, or the last one."""
        self._symbolize = True
        self._ignores_end = False
        """Whether a long wait for the program's exit has been in vain, and is not worth repeating."""

    def twin(self) -> "Runner":
        """A runner of the same candidate whose processes are separate from this one's."""
        return Runner(self.candidate, self._signature, self.limits, self._on_compile)

    def ask(
        self,
        payloads: Sequence[str],
        *,
        seconds: float | None = None,
        deadline: float = math.inf,
        then_end_input: bool = False,
        meanwhile: Callable[[], None] | None = None,
    ) -> list[Reply]:
        """Replies to JSON instances, up to the first that costs the process, or to the deadline.

        `meanwhile` is work of our own, which is done once the candidate has its requests.
        """
        seconds = seconds or self.limits.seconds
        try:
            session = self._session or self._start()
            session.ends_input = then_end_input
            presented = {PRESENTATION: self.presentation} if self.presentation else {}
            self._wire.set_control(self.control | presented)
            received = session.ask(payloads, seconds, deadline, meanwhile)
            if isinstance(session, ForkSession) and session.suspicion:
                received = self._ask_outside_fork(session.suspicion, payloads, seconds, deadline)
        except NeverStarted as error:
            self.stop()
            self._refuse_if_copied(str(error))
            raise InputError(f"{self.candidate.name} cannot start: {error}") from None
        self._remember(payloads[: len(received)])
        last = received[-1] if received else None
        if then_end_input or len(received) < len(payloads) or (isinstance(last, Failure) and last.fatal):
            self.stop()
            if isinstance(last, Failure) and last.is_reported:
                self.stderr = ""  # The failure's trace has what matters of it.
            if LEFT_BEHIND in self.stderr:
                self._refuse_if_copied(self.stderr.splitlines()[-1])
        return received

    def _ask_outside_fork(
        self, problem: str, payloads: Sequence[str], seconds: float, deadline: float
    ) -> list[Reply]:
        """Put the same cases to a new interpreter, whose replies stand whatever they are."""
        assert isinstance(self.candidate, HeldFunction)
        earlier = list(self.history)
        self.stop()
        try:
            self.candidate.function.leave_forks(problem)
        except CannotCopy as error:
            raise NeverStarted(str(error)) from None
        # A hang that earlier cases bring about must get the chance to come back.
        if earlier:
            self.ask(earlier, deadline=deadline)
        return (self._session or self._start()).ask(payloads, seconds, deadline, None)

    def _refuse_if_copied(self, obstacle: str) -> None:
        if isinstance(self.candidate, HeldFunction) and (problem := self.candidate.function.fork_problem):
            raise InputError(
                f"{self.candidate.name} cannot be checked from this process, which has used other threads. "
                f"In a fork it {problem}, and it cannot be copied to a new interpreter ({obstacle}). "
                'Pass python="FILE.py:FUNC" in place of the function.'
            ) from None

    def options(self) -> dict[str, str]:
        """The command-line options that run the candidate as it runs now."""
        return self.candidate.options | ({"presentation": self.presentation} if self.presentation else {})

    def ask_twice(
        self, payloads: Sequence[str], *, seconds: float | None = None, deadline: float = math.inf
    ) -> list[Reply]:
        """As `ask`, but each case is followed by a copy, in whose place a surplus reply to it shows."""
        doubled = [payload for payload in payloads for _ in range(2)]
        received = self.ask(doubled, seconds=seconds, deadline=deadline)
        replies = received[::2]
        if received and isinstance(received[-1], Failure) and received[-1].rule == WRONG_ID:
            replies[-1] = received[-1]
        return replies

    @property
    def is_running(self) -> bool:
        return self._session is not None

    @property
    def is_sanitized(self) -> bool:
        """Whether the last process had a sanitizer that may speak only at its exit."""
        return self._program is not None and self._program.is_sanitized

    @property
    def may_hide_reports(self) -> bool:
        """Whether the loss of the last process may have hidden a report on a case that it had answered."""
        return self._program is not None and self._program.may_hide_reports

    def take_reports(self) -> list[Failure]:
        """What the last process has reported beside its replies, since this was last asked."""
        if self._program is None:
            return []
        reports, self._program.reports = self._program.reports, []
        return reports

    def finish(self, *, patient: bool = False) -> bool:
        """Stop the process, but let a program end by itself first. Tells whether it did."""
        with self:
            if self._program is None or not self.is_running:
                return False
            patient = (patient or self.is_sanitized) and not self._ignores_end
            self._program.finish(patient=patient)
            self._ignores_end |= patient and not self._program.has_exited
            return self._program.has_exited

    @contextmanager
    def unsymbolized(self) -> Iterator[None]:
        """Programs that start meanwhile report addresses in place of source lines, which is far faster."""
        self._symbolize = False
        try:
            yield
        finally:
            self._symbolize = True

    def peak_resident_bytes(self) -> int:
        """Of the process that is running now."""
        return self._session.peak_resident_bytes() if self._session else 0

    def _start(self) -> Session:
        self.history.clear()
        self._history_bytes = 0
        self.candidate.prepare()
        launch = self.candidate.launch
        kind: type[Session] = Session
        if isinstance(self.candidate, HeldFunction):
            launch = self.candidate.function.launch()
            kind = ForkSession if callable(launch) else Session
        try:
            if isinstance(self.candidate, Program):
                self._program = ProgramSession(
                    self.candidate, self._wire, self.limits, symbolize=self._symbolize
                )
            self._session = self._program or kind(launch, self._wire, self.limits, self._on_compile)
        except OSError as error:
            raise NeverStarted(error.strerror) from None
        return self._session

    def _remember(self, payloads: Sequence[str]) -> None:
        self.history.extend(payloads)
        self._history_bytes += sum(map(len, payloads)) + 64 * len(payloads)
        while self._history_bytes > _HISTORY_BYTES and len(self.history) > len(payloads):
            self._history_bytes -= len(self.history.popleft()) + 64

    def stop(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            try:
                self.stderr = session.stderr_tail()
                self.stray_lines += session.stray_lines
            finally:
                session.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.stop()
