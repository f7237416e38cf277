"""What a meter reads of one candidate on one instance."""

from dataclasses import dataclass, field
from typing import Any

from bitwitness.candidates.replies import Failure, Unsupported

_THE_REST = "other memory, if it was in use at the same time"


class NoAnswer(Exception):
    def __init__(self, reply: Failure | Unsupported) -> None:
        self.reply = reply


@dataclass(frozen=True)
class Allowance:
    """A kind of memory whose first `free_bits` are taken for a constant overhead, and not counted."""

    seen_bits: int
    free_bits: int

    def hidden_since(self, earlier: "Allowance") -> int:
        """The bits of growth that were not counted. Less growth than the allowance may be the runtime's."""
        if self.seen_bits - earlier.seen_bits < self.free_bits:
            return 0
        return max(0, self.free_bits - earlier.seen_bits)


@dataclass(kw_only=True)
class Reading:
    """The memory taken is at least `bits`. Unless something is `unseen`, it is at most `most_bits`."""

    answers: list[Any] = field(default_factory=list)
    """Those of all the calls, in order, with no two alike."""
    bits: int = 0
    doubtful_bits: dict[str, int] = field(default_factory=dict)
    """Further bits that may have been in use at the peak, each under a phrase that says what they are."""
    unseen: list[str] = field(default_factory=list)
    """Phrases for memory of which not even the amount is known."""
    timings: list[float] = field(default_factory=list)
    tracing_seconds: float = 0.0
    """CPU time in the candidate's process that counts towards the cost of this size."""
    parts: dict[str, int] = field(default_factory=dict)
    allowances: dict[str, Allowance] = field(default_factory=dict)
    declared_bits: int | None = None
    """What a program says that it used, where that is measured as well."""
    final_bits: int | None = None
    """The ledger at the last piece of a streamed answer."""

    @property
    def most_bits(self) -> int:
        return self.bits + sum(self.doubtful_bits.values())

    def add_answer(self, answer: Any) -> None:
        if answer not in self.answers:
            self.answers.append(answer)

    def add_part(self, phrase: str, least_bytes: int, most_bytes: int) -> None:
        """Count memory whose peak may or may not have come at the same time as that of the rest."""
        most_bits = self.most_bits + 8 * most_bytes
        if 8 * least_bytes > self.bits:
            self.doubtful_bits[_THE_REST] = self.doubtful_bits.get(_THE_REST, 0) + self.bits
            self.bits = 8 * least_bytes
        if most_bits > self.most_bits:
            self.doubtful_bits[phrase] = most_bits - self.most_bits
