"""What every meter does: it runs a candidate under its limits, and repeats its timings."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from bitwitness.candidates.replies import Answer, Failure
from bitwitness.candidates.runner import Runner
from bitwitness.model import jsontext
from bitwitness.model.signature import Instance
from bitwitness.profiling.growth import is_steady
from bitwitness.profiling.readings import NoAnswer, Reading

_MOST_TIMINGS = 6
# Repeats beyond this are what would make a profile slow.
_LONG_SECONDS = 2.0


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
        """End the candidate's process. The next reading starts another."""
        self._runner.stop()

    def close(self) -> None:
        self.stop()

    def _ask(self, payload: str, control: dict[str, object] | None = None, slowdown: int = 1) -> Any:
        return self._reply(payload, control, slowdown).value

    def _reply(self, payload: str, control: dict[str, object] | None = None, slowdown: int = 1) -> Answer:
        runner = self._runner
        runner.control = control or {}
        (reply,) = runner.ask([payload], seconds=slowdown * runner.limits.seconds)
        if not isinstance(reply, Answer):
            raise NoAnswer(reply)
        return reply

    def _start_afresh(self) -> None:
        self.stop()
        if self.small_instance is not None:
            try:
                self._ask(jsontext.dumps(self.small_instance))
            except NoAnswer as stop:
                if isinstance(stop.reply, Failure):
                    message = f"on a smaller instance that is run first, {stop.reply.message}"
                    raise NoAnswer(replace(stop.reply, message=message)) from None


def repeated_timings(run: Callable[[], float], *earlier: float) -> list[float]:
    timings = [*earlier, run()]
    while (
        not is_steady(timings)
        and len(timings) < _MOST_TIMINGS
        and (len(timings) < 3 or sum(timings) < _LONG_SECONDS)
    ):
        timings.append(run())
    return timings
