"""A job that runs in a fork, while its observer stays in this process."""

import os
import signal
import traceback
from collections.abc import Callable, Iterable
from multiprocessing.connection import Connection, Pipe
from typing import NoReturn, Self

from bitwitness.candidates.process import fork
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.model.errors import InputError


class _Relay(Observer):
    def __init__(self, messages: Connection) -> None:
        self.send = messages.send

    def started(self, result: Result, planned: int | None) -> None:
        self.send(("started", result, planned))

    def advanced(self, cases: int) -> None:
        self.send(("advanced", cases))

    def compiling(self, busy: bool) -> None:
        self.send(("compiling", busy))

    def shrinking(self, rule: str) -> None:
        self.send(("shrinking", rule))

    def found(self, finding: Finding) -> None:
        self.send(("found", finding))


def _work(run: Callable[[Observer], Result], relay: _Relay, readers: Iterable[Connection]) -> NoReturn:
    try:
        # With no reader left, the next message ends this fork, however its parent died.
        for reader in readers:
            reader.close()
        relay.send(("done", run(relay)))
    except InputError as error:
        relay.send(("refused", str(error)))
    except Exception:
        relay.send(("failed", traceback.format_exc()))
    finally:
        os._exit(0)


class ForkedJob:
    def __init__(
        self, run: Callable[[Observer], Result], observer: Observer, other_messages: Iterable[Connection]
    ) -> None:
        self.observer = observer
        self.result: Result | None = None
        self._findings: list[Finding] = []
        self.messages, sender = Pipe(duplex=False)
        self._pid = fork()
        if not self._pid:
            _work(run, _Relay(sender), [self.messages, *other_messages])
        sender.close()

    def hear(self) -> None:
        """Pass on the next message."""
        try:
            event, *arguments = self.messages.recv()
        except EOFError:
            raise RuntimeError("the process of a job was killed") from None
        if event == "refused":
            raise InputError(*arguments)
        if event == "failed":
            raise RuntimeError(*arguments)
        if event == "found":
            self._findings += arguments
        if event != "done":
            getattr(self.observer, event)(*arguments)
            return
        (result,) = arguments
        # The observer may have written in its own copies where it saved them.
        result.findings = self._findings
        self.result = result
        self._stop()

    def _stop(self) -> None:
        if not self.messages.closed:
            self.messages.close()
            os.kill(self._pid, signal.SIGKILL)
            os.waitpid(self._pid, 0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
