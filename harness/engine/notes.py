"""Whatever narrowed a run, or is worth knowing beside its verdict, as records that merge.

Only `reports` puts them into words. Campaigns store them, so a class's name and fields are a stored format.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, Self, TypeVar


@dataclass(frozen=True)
class Note:
    """Two notes with equal keys speak of the same thing, and merge into one."""

    def key(self) -> object:
        return self

    def merged(self, other: Self) -> Self:
        return self


@dataclass(frozen=True, kw_only=True)
class CountedNote(Note):
    """A note on something that happened `count` times. Merging adds the counts."""

    count: int = 1

    def key(self) -> object:
        return replace(self, count=0)

    def merged(self, other: Self) -> Self:
        return replace(self, count=self.count + other.count)


@dataclass(frozen=True)
class LibraryVersion(Note):
    distribution: str
    version: str


@dataclass(frozen=True)
class LightPlan(Note):
    after_finding: bool


@dataclass(frozen=True)
class ThoroughPlan(Note):
    pass


@dataclass(frozen=True)
class Constants(Note):
    """Those that the user named."""

    values: tuple[int, ...]


@dataclass(frozen=True)
class FewValidCases(Note):
    """A user's problem got fewer cases than planned, since its validity test rejected most draws."""

    drawn: int
    planned: int


@dataclass(frozen=True)
class Without(Note):
    words: tuple[str, ...]


@dataclass(frozen=True)
class HugeLeftOut(Note):
    """`--without huge` leaves out more than a candidate of fixed width needs."""


@dataclass(frozen=True)
class Included(Note):
    words: tuple[str, ...]


@dataclass(frozen=True)
class Methods(Note):
    """The ops that a class has, and the usual ones that it lacks."""

    present: tuple[str, ...]
    missing: tuple[str, ...]


@dataclass(frozen=True)
class OnRequest(Note):
    """A class has the methods for a word of `--include` that must be asked for, and was not."""

    word: str
    ops: tuple[str, ...]


@dataclass(frozen=True)
class Conventions(Note):
    names: tuple[str, ...]


@dataclass(frozen=True)
class IntBits(Note):
    bits: int


@dataclass(frozen=True)
class OpsDeclined(Note):
    """Ops that were in no answered case, and that between them account for the unsupported ones."""

    ops: tuple[str, ...]


@dataclass(frozen=True)
class SizeCap(Note):
    size: int
    set_by: str
    """`user`, `adapter` or `built-in`."""


@dataclass(frozen=True)
class AnyTies(Note):
    by_user: bool


@dataclass(frozen=True)
class StrictTiesOfSaved(CountedNote):
    """Saved findings that were judged under the adjacency order, in a run that accepts any order."""


@dataclass(frozen=True)
class Presentations(Note):
    names: tuple[str, ...]


@dataclass(frozen=True)
class LeftOut(CountedNote):
    """The user's own cases that an option rules out."""

    option: str
    file: str | None
    """None for saved findings."""


class Reason(StrEnum):
    """Why a case of the plan went unjudged."""

    UNSUPPORTED = "unsupported"
    TIMED_OUT = "timed-out"
    GIVEN_TIMED_OUT = "given-timed-out"
    """A case from `--input`, or a saved finding. It rules out a pass."""
    OUT_OF_MEMORY = "out-of-memory"
    BEYOND_REACH = "beyond-reach"
    """Skipped, since a smaller case of its source met a limit."""
    AFTER_CRASHES = "after-crashes"
    """Skipped, since its source keeps causing a known crash or hang."""


@dataclass(frozen=True)
class Unjudged(CountedNote):
    reason: Reason


@dataclass(frozen=True)
class Declined(CountedNote):
    """What a candidate said of cases that it does not support."""

    explanation: str


@dataclass(frozen=True)
class Reach(Note):
    """How far one source got, in the measure that grew, before a case met a limit."""

    source_kind: str
    source: str
    unit: str
    reach: int
    failed_at: int
    message: str

    def key(self) -> object:
        return Reach, self.source_kind, self.source, self.unit

    def merged(self, other: Self) -> Self:
        return min(self, other, key=lambda note: (note.failed_at, -note.reach, note.message))


@dataclass(frozen=True)
class OtherShape(CountedNote):
    """Failures under one rule that differ from its smallest failure, and so may be a second fault."""

    rule: str
    smallest: int
    lacks: str | None = None
    """A word of `--without` that fits the rule's smallest failures, and not these."""
    place: str | None = None
    """The line at which these raised, if the smallest failure raised elsewhere."""

    def key(self) -> object:
        return replace(self, count=0, smallest=0)

    def merged(self, other: Self) -> Self:
        return replace(super().merged(other), smallest=min(self.smallest, other.smallest))


@dataclass(frozen=True)
class Stalls(CountedNote):
    """Cases that timed out once, and were answered when they were sent again."""


@dataclass(frozen=True)
class MemoryRestarts(CountedNote):
    """Times that memory built up over many cases, none of which needs it alone."""


@dataclass(frozen=True)
class StrayLines(CountedNote):
    """Lines on a program's standard output that were no reply."""


@dataclass(frozen=True)
class EndsWithError(Note):
    """A program meets the end of its input with an error, even if it was sent no case."""

    rule: str


@dataclass(frozen=True)
class NoExit(Note):
    """A sanitized program did not exit when its input was closed, so it never looked for leaks."""


@dataclass(frozen=True)
class StoppedEarly(Note):
    lost_processes: int | None
    """None if it was flaky findings that ended the run."""


@dataclass(frozen=True)
class Replayed(Note):
    path: str
    rule: str


@dataclass(frozen=True)
class SlowCasesSaved(CountedNote):
    folder: str


@dataclass(frozen=True)
class NotSaved(Note):
    error: str


@dataclass(frozen=True)
class Branches(CountedNote):
    """The branches and branch counts that a campaign has reached."""


@dataclass(frozen=True)
class CodeChanged(Note):
    """A campaign's totals began again, since they spoke of other code."""

    parts: tuple[str, ...]
    """What differed, as far as that is known."""


@dataclass(frozen=True)
class UnidentifiedCode(CountedNote):
    """Cases that a campaign stored without a fingerprint of the code."""


@dataclass(frozen=True)
class AcceptDropped(Note):
    """A campaign's totals began again, since they held cases that broke a rule no longer accepted."""

    rule: str
    shards: int
    cases: int
    """How far the campaign had got."""


@dataclass(frozen=True)
class FindingsNowPass(CountedNote):
    rule: str


@dataclass(frozen=True)
class FindingAccepted(Note):
    rule: str


@dataclass(frozen=True)
class OutputFiles(Note):
    """Files in a candidate's command that it writes to, and that its fingerprint leaves out."""

    names: tuple[str, ...]


@dataclass(frozen=True)
class LocalCopyDiffers(Note):
    """The candidate on this machine is not the one that a cluster's workers ran."""

    parts: tuple[str, ...]


@dataclass(frozen=True)
class Unfinished(Note):
    """Work that a campaign needs before it can pass."""

    why: str


NOTE_TYPES = {each.__name__: each for each in (*Note.__subclasses__(), *CountedNote.__subclasses__())}
# In place of a coverage row's count of failures, in totals that were stored without one.
FAILURES_UNKNOWN = -1

# A candidate may word each refusal differently.
_MOST_EXPLANATIONS = 20
_SomeNote = TypeVar("_SomeNote", bound=Note)


class Notes:
    """Notes in the order of their first mention, with no two of the same key."""

    def __init__(self, notes: Iterable[Note] = ()) -> None:
        self._by_key: dict[object, Note] = {}
        self.add(*notes)

    def add(self, *notes: Note) -> None:
        for note in notes:
            key = note.key()
            if key in self._by_key:
                self._by_key[key] = self._by_key[key].merged(note)
            elif not isinstance(note, Declined) or len(self.of_type(Declined)) < _MOST_EXPLANATIONS:
                self._by_key[key] = note

    def of_type(self, note_type: type[_SomeNote]) -> list[_SomeNote]:
        return [note for note in self if isinstance(note, note_type)]

    def __iter__(self) -> Iterator[Note]:
        return iter(self._by_key.values())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notes) and self._by_key == other._by_key

    def __repr__(self) -> str:
        return f"Notes({list(self)})"

    def to_json(self) -> list[dict[str, Any]]:
        return [
            {"type": type(note).__name__} | {name: _plain(value) for name, value in vars(note).items()}
            for note in self
        ]


def _plain(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value.value if isinstance(value, Reason) else value
