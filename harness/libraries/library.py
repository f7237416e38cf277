"""How a library and its adapters are declared."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class Adapter:
    """One function of a library on one problem, within what the library's documentation promises."""

    name: str
    """The library's own name for the function."""
    problem: str
    function: str
    """In the library's adapter file. It takes the instance's fields, and `presentation` if there are any."""
    without: frozenset[str] = frozenset()
    max_size: int | None = None
    any_ties: bool = False
    includes: tuple[str, ...] = ()
    """The words of `--include` whose ops or codes it has."""
    without_ops: tuple[str, ...] = ()
    conventions: tuple[str, ...] = ()
    int_bits: int | None = None
    presentations: tuple[str, ...] = ()
    """Ways to hand the same instance to the library. The first is the usual one."""


@dataclass(frozen=True)
class Library:
    name: str
    distribution: str
    """Its name for pip."""
    adapters: Sequence[Adapter]

    @property
    def adapter_file(self) -> Path:
        return Path(__file__).parent / "adapters" / f"for_{self.name}.py"
