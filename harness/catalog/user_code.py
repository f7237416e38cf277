"""Calls the functions that define a user's problem, so that their faults are never a candidate's."""

import inspect
import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, ProblemError, brief
from bitwitness.model.signature import Instance

_MOST_CPU_SECONDS = 60
_SHOWN_CHARACTERS = 300


@dataclass(frozen=True)
class UserFunction:
    """It gets copies of JSON values, as a candidate does."""

    problem: str
    role: str
    function: Callable[..., Any]

    def require_takes(self, *positional: str, keywords: list[str]) -> None:
        if not callable(self.function):
            raise InputError(f"the {self.role} is {brief(self.function)}, which cannot be called")
        try:
            inspect.signature(self.function).bind(*positional, **dict.fromkeys(keywords))
        except TypeError as error:
            raise InputError(
                f"the {self.role} must take ({', '.join([*positional, *keywords])}): {error}"
            ) from None
        except ValueError:
            pass  # Compiled functions may have no signature to check.

    def call(
        self, instance: Instance, *leading: Any, then: Callable[[Any], Any] = lambda result: result
    ) -> Any:
        """`then` reads the result, which for a generator is where the function really runs."""
        fields = jsontext.exchange_form(instance)
        try:
            with _cpu_limit():
                return then(self.function(*leading, **fields))
        except (Exception, SystemExit) as error:
            advice = "; lower its max_size" if isinstance(error, RecursionError | TimeoutError) else ""
            raise self.fault(f"raised {where_raised(error)}{advice}", instance) from error

    def fault(self, what: str, instance: Instance) -> ProblemError:
        shown = jsontext.dumps(instance, spaced=True)
        shown = shown if len(shown) <= _SHOWN_CHARACTERS else f"{shown[:_SHOWN_CHARACTERS]} ..."
        message = f"the problem {self.problem} is at fault, not the candidate: its {self.role} {what}"
        return ProblemError(f"{message}\ninstance: {shown}" if instance else message)


def where_raised(error: BaseException) -> str:
    """The exception, and the last line outside this package that led to it."""
    frames = [
        (frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not frame.f_globals.get("__name__", "").startswith(("bitwitness.", "importlib", "_frozen"))
    ]
    text = (
        str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}".removesuffix(": ")
    )
    return text[:1_000] + "".join(f" at {file}:{line}" for file, line in frames[-1:])


def _out_of_time(*_: object) -> None:
    raise TimeoutError(f"no result after {_MOST_CPU_SECONDS} s")


@contextmanager
def _cpu_limit() -> Iterator[None]:
    """These functions run in our own process, where only the main thread can be interrupted."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGVTALRM, _out_of_time)
    signal.setitimer(signal.ITIMER_VIRTUAL, _MOST_CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
