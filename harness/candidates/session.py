"""The conversation with one candidate process: requests out, replies back, under limits."""

import os
import re
import select
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from bitwitness import worker
from bitwitness.candidates import replies
from bitwitness.candidates.process import Launch, Process
from bitwitness.candidates.replies import MEMORY, TIMEOUT, WRONG_ID, Answer, Failure, NumbaNotice, Reply
from bitwitness.candidates.wires import JsonWire

_TICK = 0.05
_CHUNK = 1 << 20
_PIPE_BYTES = 1 << 16
_STDERR_KEPT = 1 << 15
_STDERR_TAIL = 2000
# Python's crash dump ends with its outer frames and a list of modules, which would fill the tail.
_DUMP = re.compile(r"(\(most recent call first\):\n(?:  .*\n){1,4})(?:  .*\n)*(?:\nExtension modules: .*)?")
# A crash dump lists the innermost frame first, so everything from the worker's own frame on is ours.
_HARNESS_FRAMES = re.compile(rf'\n  File "{re.escape(worker.FOLDER)}\w+\.py", line \d+ in .*(?:\n  .*)*')
_LEAST_START_SECONDS = 15.0
_MOST_COMPILE_SECONDS = 600.0
_LAST_WORDS_SECONDS = 0.5


class NeverStarted(Exception):
    """The process ended, or ran out of time, without reading its first request."""


@dataclass(frozen=True)
class Limits:
    seconds: float
    memory_bytes: int


class Session:
    """A case's clock starts at the reply before it, and not until the process has begun to read."""

    def __init__(
        self,
        launch: Launch,
        wire: JsonWire,
        limits: Limits,
        on_compile: Callable[[bool], None],
        environment: Mapping[str, str] | None = None,
    ) -> None:
        self._process = Process(launch, environment or {})
        self._wire = wire
        self._limits = limits
        self._on_compile = on_compile
        self._next_id = 1
        self._written = 0
        self._started = False
        self._loading_kernel = False
        self._output_ended = False
        self._outgoing = memoryview(b"")
        self._lines: deque[bytes] = deque()
        self._partial = bytearray()
        self._stderr = b""
        self._case_bytes = 0
        self._case_stray: bytes | None = None
        self._next_look = time.monotonic() + 2 * _TICK
        self.stray_lines = 0
        self.ends_input = False
        self._poll = select.poll()
        self._poll.register(self._process.stdout, select.POLLIN)
        self._poll.register(self._process.stderr, select.POLLIN)

    def ask(
        self, payloads: Sequence[str], seconds: float, deadline: float, meanwhile: Callable[[], None] | None
    ) -> list[Reply]:
        """A reply for each JSON instance, in order.

        The list ends early after a fatal failure or at `deadline`; the session is then of no more use.
        """
        first_id = self._next_id
        self._next_id += len(payloads)
        requests = [self._wire.request(number, payload) for number, payload in enumerate(payloads, first_id)]
        if self._outgoing:
            requests.insert(0, self._outgoing.tobytes().decode())
        self._outgoing = memoryview("".join(requests).encode())
        self._poll.register(self._process.stdin, select.POLLOUT)
        # A lone or long request may be one to time, and its clock must not start late.
        if (
            meanwhile is not None
            and self._started
            and len(payloads) > 1
            and len(self._outgoing) < _PIPE_BYTES
        ):
            self._exchange()
            meanwhile()
        received: list[Reply] = []
        for number, payload in enumerate(payloads, first_id):
            reply = self._await_reply(number, payload, seconds, deadline)
            if reply is None:
                break
            received.append(reply)
            if isinstance(reply, Failure) and reply.fatal:
                break
        return received

    def stderr_tail(self) -> str:
        for _ in range(4):
            self._read_stderr()
        text = _DUMP.sub(r"\1", self._stderr.decode(errors="replace"))
        return _HARNESS_FRAMES.sub("", text)[-_STDERR_TAIL:].strip()

    def peak_resident_bytes(self) -> int:
        return self._process.peak_resident_bytes()

    def stop(self) -> None:
        self._process.stop()

    def _await_reply(self, number: int, payload: str, seconds: float, deadline: float) -> Reply | None:
        self._case_bytes, self._case_stray = 0, None
        most_bytes = (8 << 20) + min(len(payload) ** 2, 256 << 20) + 64 * len(payload)
        # Limits are judged as of the last poll's start, so a reply that came while we were held up counts.
        since = polled = time.monotonic()
        paused = 0.0
        while True:
            was_loading = self._loading_kernel
            reply = self._next_reply(number, payload)
            if reply is not None:
                self._started = True
                if isinstance(reply, Answer):
                    reply.seconds = (polled if was_loading else time.monotonic()) - since
                return reply
            if not self._started and self._has_read():
                self._started = True
                since = time.monotonic()
            elif was_loading:
                # The clock pauses. Starting it afresh would let a loop that compiles run for ever.
                pause = time.monotonic() - polled
                since, paused = since + pause, paused + pause
            if self._case_bytes + len(self._partial) > most_bytes:
                message = f"it wrote more than {most_bytes >> 20} MiB without finishing a reply"
                return replies.protocol_failure("endless-output", message)
            if self._output_ended:
                return self._ended()
            is_overdue = polled - since > self._patience(seconds)
            if paused > _MOST_COMPILE_SECONDS or (is_overdue and not self._is_excused()):
                return self._timed_out(seconds)
            if polled >= deadline:
                return None
            if polled >= self._next_look and (failure := self._look_at_process()):
                return failure
            polled = time.monotonic()
            self._exchange()

    def _is_excused(self) -> bool:
        """Whether it may go over its limits for now."""
        return False

    def _stray(self, line: bytes) -> None:
        """Hears of each line of output that is no reply."""

    def _heard(self, data: bytes) -> None:
        self._stderr = (self._stderr + data)[-_STDERR_KEPT:]

    def _end_input(self) -> None:
        with suppress(KeyError):
            self._poll.unregister(self._process.stdin)
        self._process.close_input()

    def _has_read(self) -> bool:
        return self._process.unread_bytes() < self._written

    def _patience(self, seconds: float) -> float:
        return seconds if self._started else max(_LEAST_START_SECONDS, 4 * self._limits.seconds)

    def _next_reply(self, number: int, payload: str) -> Reply | None:
        while self._lines:
            line = self._lines.popleft().strip()
            if not self._wire.is_reply(line):
                self._case_bytes += len(line) + 64
                self._stray(line)
                if line:
                    self.stray_lines += 1
                    self._case_stray = self._case_stray or line
                continue
            reply = self._wire.reply(line, number, payload)
            if isinstance(reply, NumbaNotice):
                self._case_bytes += len(line)
                if reply.activity == "compiling":
                    self._on_compile(reply.busy)
                else:
                    self._loading_kernel = reply.busy
            elif isinstance(reply, Failure) and reply.rule == WRONG_ID and not reply.repeats_id:
                return self._garbage() or reply
            else:
                return reply
        return None

    def _exchange(self) -> None:
        process = self._process
        for end, _ in self._poll.poll(1000 * _TICK):
            if end == process.stdout:
                self._read_stdout()
            elif end == process.stderr:
                self._read_stderr()
            else:
                with suppress(BlockingIOError):
                    count = os.write(end, self._outgoing[:_CHUNK])
                    self._written += count
                    self._outgoing = self._outgoing[count:]
                if not self._outgoing:
                    self._poll.unregister(end)
                    if self.ends_input:
                        process.close_input()

    def _read_stdout(self) -> bool:
        try:
            data = os.read(self._process.stdout, _CHUNK)
        except BlockingIOError:
            return False
        if not data:
            self._output_ended = True
            data = b"\n"
        self._partial += data
        if b"\n" in data:
            *lines, rest = bytes(self._partial).split(b"\n")
            self._lines.extend(lines)
            self._partial = bytearray(rest)
        return True

    def _read_stderr(self) -> bool:
        data = b""
        with suppress(BlockingIOError, KeyError):
            data = os.read(self._process.stderr, _CHUNK)
            self._heard(data)
            if not data:
                self._poll.unregister(self._process.stderr)
        return bool(data)

    def _look_at_process(self) -> Failure | None:
        self._next_look = time.monotonic() + 2 * _TICK
        # A child of the candidate may hold the pipe open after the candidate itself is gone.
        if self._process.status() is not None and not self._read_stdout():
            self._output_ended = True
        limit = self._limits.memory_bytes
        is_over = not self._lines and not self._loading_kernel and self._process.resident_bytes() > limit
        if is_over and not self._is_excused():
            if not self._started:
                raise NeverStarted(f"it used more than {limit >> 20:,} MiB before reading a request")
            return Failure(MEMORY, MEMORY, f"it used more than {limit >> 20:,} MiB", fatal=True)
        return None

    def _garbage(self) -> Failure | None:
        """Stray output in place of a reply."""
        stray = self._case_stray or bytes(self._partial[:200]).strip()
        if not stray or self._wire.is_reply(stray):
            return None
        message = f"it wrote {replies.quote(stray)} in place of a reply"
        return replies.protocol_failure(self._wire.garbage_rule, message)

    def _ended(self) -> Failure:
        status = self._process.status(wait=_LAST_WORDS_SECONDS)
        failure = replies.death(status)
        if not self._started and not self._has_read():
            raise NeverStarted(self.stderr_tail() or failure.message.replace("replying", "reading a request"))
        return (self._garbage() if status == 0 else None) or failure

    def _timed_out(self, seconds: float) -> Failure:
        if not self._started:
            raise NeverStarted(f"it read no request within {self._patience(seconds):g} s")
        garbage = self._garbage()
        if garbage is not None and self._ends_without_reply():
            return replace(garbage, timed_out=True)
        return Failure(TIMEOUT, TIMEOUT, f"no reply within {seconds:g} s", fatal=True, timed_out=True)

    def _ends_without_reply(self) -> bool:
        """Tell a program that has said all it will from one that printed a line and is still at work."""
        if self._outgoing:
            return False
        self._process.close_input()
        deadline = time.monotonic() + _LAST_WORDS_SECONDS
        while not self._output_ended and time.monotonic() < deadline:
            self._exchange()
            if any(self._wire.is_reply(line.strip()) for line in self._lines):
                return False
            self._lines.clear()
        return self._output_ended
