"""The exact account of what a check judged."""

from collections import Counter
from dataclasses import dataclass

from bitwitness.engine.plan import Case
from bitwitness.generators.supply import Source


@dataclass(frozen=True)
class Covered:
    """The cases judged from one source. Cases that were skipped or unsupported do not count."""

    kind: str
    label: str
    cases: int
    planned: int
    largest: int
    failed: int = 0
    """How many of the cases broke a rule, accepted or not."""


class Coverage:
    def __init__(self) -> None:
        self._cases: Counter[Source] = Counter()
        self._failed: Counter[Source] = Counter()
        self._largest: Counter[Source] = Counter()

    def add(self, case: Case, *, failed: bool) -> None:
        self._cases[case.source] += 1
        if failed:
            self._failed[case.source] += 1
        if case.size > self._largest[case.source]:
            self._largest[case.source] = case.size

    def failed_after_all(self, case: Case) -> None:
        self._failed[case.source] += 1

    def rows(self) -> list[Covered]:
        return [
            Covered(
                source.kind, source.label, cases, source.planned, self._largest[source], self._failed[source]
            )
            for source, cases in self._cases.items()
        ]
