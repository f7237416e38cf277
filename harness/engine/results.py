"""What a check found, as plain records."""

from dataclasses import dataclass, field
from typing import Any

from bitwitness.catalog.problem import Problem
from bitwitness.engine.coverage import Covered
from bitwitness.engine.notes import Notes, Reach, Reason, Unjudged
from bitwitness.model.labels import with_labels
from bitwitness.model.signature import Instance
from bitwitness.model.variant import Variant

FLAKY = "flaky"


@dataclass(kw_only=True)
class Finding:
    """A broken rule with its shrunk case. `instance`, `answer` and `expected` are JSON values."""

    problem: str
    definition: str | None = None
    """For a user's own problem: the `FILE.py:NAME` that loads it, or "" if nothing can."""
    candidate: str
    kind: str
    rule: str
    fault: str = ""
    """For a program's own report, what narrows the rule, such as `assertion:bfs.c:12`."""
    message: str
    instance: dict[str, Any]
    labels: dict[str, list[int | str]] = field(default_factory=dict)
    """For each graph of the instance that came from a file: the file's label of each vertex."""
    answer: Any = None
    expected: Any = None
    """A right answer."""
    vertices: list[int] = field(default_factory=list)
    items: list[int] = field(default_factory=list)
    """The culprits, as a `Violation` gives them."""
    stderr: str = ""
    size: int
    unit: str = ""
    origin: str = ""
    """Where the case came from, and its size before shrinking."""
    shrunk_fully: bool = True
    """False if shrinking stopped at its cap."""
    after: list[dict[str, Any]] = field(default_factory=list)
    """For a flaky finding: instances to send to the same process first."""
    ties: str
    include: list[str] = field(default_factory=list)
    without_ops: list[str] = field(default_factory=list)
    conventions: list[str] = field(default_factory=list)
    """The instances and answers are in their terms."""
    int_bits: int | None = None
    timeout: float
    memory_bytes: int
    strict: bool = False
    thorough: bool = False
    constants: list[int] = field(default_factory=list)
    """The options that led the plan to the case. A replay needs neither."""
    options: dict[str, str]
    """The command-line options that select the candidate."""
    others: dict[str, str] = field(default_factory=dict)
    """How each candidate beside it did on this case: `right`, `not judged`, or the rule that it broke."""
    path: str | None = None
    """The file it was saved to."""

    def is_of(self, problem: Problem) -> bool:
        return self.problem == problem.name and (self.definition is None) == problem.is_built_in

    @property
    def full_rule(self) -> str:
        """What tells it from every other finding of its candidate."""
        return f"{self.rule}:{self.fault}" if self.fault else self.rule

    @property
    def variant(self) -> Variant:
        return Variant(
            self.ties,
            frozenset(self.include),
            frozenset(self.without_ops),
            frozenset(self.conventions),
            self.int_bits,
        )

    def instances_for(self, problem: Problem) -> list[Instance]:
        """The cases to send first and then its own, in the problem's terms. Raises `InputError`."""
        as_found = problem.under(self.variant).signature
        instances = [as_found.load(each) for each in (*self.after, self.instance)]
        instances[-1] = with_labels(instances[-1], self.labels)
        if as_found.variant.conventions == problem.variant.conventions:
            return instances
        return [problem.signature.posed(as_found.standard(each)) for each in instances]

    @property
    def is_flaky(self) -> bool:
        return self.kind == FLAKY

    @property
    def is_wrong_answer(self) -> bool:
        """Whether the candidate answered, and the problem's oracle rejected that."""
        return self.rule.startswith(f"{self.problem}.")

    @property
    def has_expected(self) -> bool:
        """A user's problem may have no reference to ask, and a case that stayed huge is not solved."""
        return self.expected is not None or (self.definition is None and self.shrunk_fully)


@dataclass(frozen=True)
class SlowCase:
    """The generated case that ended a source's reach."""

    reach: Reach
    payload: str


@dataclass(kw_only=True)
class Result:
    """One candidate on one problem."""

    problem: str
    candidate: str
    unit: str = ""
    """What the problem's sizes count."""
    cases: int = 0
    """Cases judged, right or not."""
    right: int = 0
    unsupported: int = 0
    accepted: dict[str, int] = field(default_factory=dict)
    """How many cases broke each accepted rule."""
    findings: list[Finding] = field(default_factory=list)
    split: dict[str, int] = field(default_factory=dict)
    """How many right answers were of each class, such as isomorphic or not."""
    coverage: list[Covered] = field(default_factory=list)
    reach: int | None = None
    """If a larger case met a limit: the largest size that was judged below it."""
    records: Notes = field(default_factory=Notes)
    """Everything that narrowed the check."""
    slow_cases: list[SlowCase] = field(default_factory=list)
    strict: bool = False
    """Whether an unjudged case rules out a pass."""
    is_compared: bool = False
    """Whether the user named other candidates beside it."""
    seconds: float = 0.0
    shards: int | None = None
    """For a campaign: how many are finished."""

    @property
    def unjudged(self) -> dict[Reason, int]:
        """How many cases of the plan went unjudged, for each reason."""
        return {note.reason: note.count for note in self.records.of_type(Unjudged)}


class Observer:
    """Hears of a check's progress. This one ignores it."""

    def beside(self) -> "Observer":
        """The observer of a job that runs at the same time as others."""
        return self

    def started(self, result: Result, planned: int | None) -> None:
        """A candidate begins, or goes on with another plan, expecting `planned` more cases."""

    def advanced(self, cases: int) -> None: ...

    def compiling(self, busy: bool) -> None: ...

    def shrinking(self, rule: str) -> None: ...

    def found(self, finding: Finding) -> None: ...

    def finished(self, result: Result) -> None: ...
