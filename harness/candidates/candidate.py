"""The kinds of code under test, each ready to be started on one problem."""

from dataclasses import dataclass, field

from bitwitness.candidates.forks.caller_function import CallerFunction
from bitwitness.candidates.process import Launch
from bitwitness.model.domain import Domain
from bitwitness.model.implementation import Implementation

DEFAULT_SECONDS = 5.0


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """Code that solves one problem."""

    name: str
    launch: Launch
    options: dict[str, str]
    """The command-line options that select it again, as far as there are any."""
    domain: Domain = field(default_factory=Domain)
    default_seconds: float = DEFAULT_SECONDS
    wire: str = "json"
    any_ties: bool = False
    """Whether it promises no order among neighbours."""
    presentations: tuple[str, ...] = ()
    """The ways in which it can be handed an instance, if there are several."""

    def prepare(self) -> None:
        """Do here, once, what each of its processes would otherwise have to do."""


@dataclass(frozen=True, kw_only=True)
class Builtin(Candidate):
    """One of our own implementations, run in a fork."""

    implementation: Implementation

    def prepare(self) -> None:
        self.implementation.function()


@dataclass(frozen=True, kw_only=True)
class PythonFunction(Candidate):
    """A function behind our worker, which can also trace and measure it."""


@dataclass(frozen=True, kw_only=True)
class HeldFunction(PythonFunction):
    """A function that the calling program holds. `function` says how its next process starts."""

    function: CallerFunction


@dataclass(frozen=True, kw_only=True)
class LibraryFunction(PythonFunction):
    """A function of an installed library, called through one of our adapters."""

    distribution: str
    version: str


@dataclass(frozen=True, kw_only=True)
class Program(Candidate):
    """A shell command that speaks the protocol by itself. It is never sent a control field."""

    command: str
