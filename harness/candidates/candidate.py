"""The kinds of code under test, each ready to be started on one problem."""

from dataclasses import dataclass, field, replace

from bitwitness.candidates.forks.caller_function import CallerFunction
from bitwitness.candidates.process import Launch
from bitwitness.model.domain import Domain
from bitwitness.model.implementation import Implementation
from bitwitness.model.variant import EVERYTHING, Variant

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
    declared: Variant | None = None
    """The terms that it is known to keep. Without them, the user's options say."""
    volunteers: bool = True
    """Whether it gets the optional ops and codes that it has, unless `--include` names some."""
    on_request: frozenset[str] = frozenset()
    """The words that it gets only if `--include` asks for them, although it seems to have them."""
    methods: tuple[str, ...] | None = None
    """For a class: the ops that it has."""
    presentations: tuple[str, ...] = ()
    """The ways in which it can be handed an instance, if there are several."""
    constants: tuple[int, ...] = ()
    """The integers in its code, or in that of the candidates beside it."""
    turning_points: tuple[tuple[str, int], ...] = ()
    """As in `Scope`, and shared like the constants."""

    def prepare(self) -> None:
        """Do here, once, what each of its processes would otherwise have to do."""

    @property
    def takes_conventions(self) -> bool:
        """Whether the user's options say how it counts. Built-ins and adapters say so themselves."""
        return self.declared is None or self.methods is not None

    def terms(self, asked: Variant) -> Variant:
        """What it declares, as the user's options narrow that."""
        own = self.declared
        if own is None:
            return asked
        takes_all = (
            EVERYTHING in asked.include or self.methods is not None or (self.volunteers and not asked.include)
        )
        unasked = {word for word in self.on_request if not asked.includes(word)}
        widths = [bits for bits in (asked.int_bits, own.int_bits) if bits is not None]
        return replace(
            own,
            ties="any" if "any" in (own.ties, asked.ties) else own.ties,
            include=own.include - unasked if takes_all else own.include & asked.include,
            without_ops=own.without_ops | asked.without_ops,
            conventions=asked.conventions if self.takes_conventions else own.conventions,
            int_bits=min(widths, default=None),
        )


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
