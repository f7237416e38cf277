"""The exact account of what a check judged."""

from collections import Counter, defaultdict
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


class Coverage:
    def __init__(self) -> None:
        self._cases: Counter[Source] = Counter()
        self._largest: Counter[Source] = Counter()

    def add(self, case: Case) -> None:
        self._cases[case.source] += 1
        if case.size > self._largest[case.source]:
            self._largest[case.source] = case.size

    def rows(self) -> list[Covered]:
        return [
            Covered(source.kind, source.label, cases, source.planned, self._largest[source])
            for source, cases in self._cases.items()
        ]


def describe(rows: list[Covered], unit: str) -> list[str]:
    """One phrase for each thing covered; "every" is said only of a source that was judged in full."""
    by_kind: dict[str, list[Covered]] = defaultdict(list)
    for row in rows:
        by_kind[row.kind].append(row)
    phrases = [
        f"{counted(row.cases, 'case')} from {row.label}, {_up_to([row], unit)}" for row in by_kind["input"]
    ]
    for row in by_kind["exhaustive"]:
        if row.cases == row.planned:
            phrases.append(f"every {row.label} ({counted(row.cases, 'case')})")
        else:
            article = "an" if row.label[0] in "aeiou" else "a"
            phrases.append(f"{row.cases:,} of the {row.planned:,} cases of {article} {row.label}")
    if random := by_kind["random"]:
        families = len({row.label for row in random})
        phrases.append(
            f"{counted(sum(row.cases for row in random), 'random case')} "
            f"in {families} {'family' if families == 1 else 'families'}, {_up_to(random, unit)}"
        )
    for kind in ("boundary", "derived"):
        if group := by_kind[kind]:
            aspects = ", ".join(dict.fromkeys(row.label for row in group))
            cases = counted(sum(row.cases for row in group), f"{kind} case")
            phrases.append(f"{cases} ({aspects}), {_up_to(group, unit)}")
    return phrases


def _up_to(rows: list[Covered], unit: str) -> str:
    return f"up to {sized(max(row.largest for row in rows), unit)}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def sized(size: int, unit: str) -> str:
    """A size with its plural `unit`."""
    singular = "vertex" if unit == "vertices" else unit.removesuffix("s")
    return f"{size:,} {singular if size == 1 else unit}"
