"""Several candidates that run side by side, and the options that select one or several."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from bitwitness.candidates.candidate import Candidate
from bitwitness.candidates.selection import KINDS, Selection, command_line, flag, select, takes_option
from bitwitness.catalog.problem import Problem
from bitwitness.model.errors import InputError


@dataclass(frozen=True)
class Several(Selection):
    """Its candidates have distinct names, and get the same cases as far as each can take them."""

    selections: Sequence[Selection]

    def problems(self, named: Sequence[Problem]) -> list[Problem]:
        for selection in self.selections:
            if named and not any(map(selection.solves, named)):
                selection.candidates(named[0])  # It raises, and says what the selection does solve.
        problems = dict.fromkeys(problem for each in self.selections for problem in each.problems(named))
        return [problem for problem in problems if named or not self.needs_naming(problem)]

    def needs_naming(self, problem: Problem) -> bool:
        return any(selection.needs_naming(problem) for selection in self.selections)

    def candidates(self, problem: Problem) -> list[Candidate]:
        solving = [selection for selection in self.selections if selection.solves(problem)] or self.selections
        candidates = [candidate for selection in solving for candidate in selection.candidates(problem)]
        names = _distinct_names(candidates)
        return [
            replace(each, name=name, volunteers=False) for each, name in zip(candidates, names, strict=True)
        ]


def _distinct_names(candidates: Sequence[Candidate]) -> list[str]:
    """A shared name gains the options that differ, and failing that a number."""
    shared = Counter(candidate.name for candidate in candidates)
    uses: Counter[str] = Counter()
    names = []
    for candidate in candidates:
        name = candidate.name
        others = {option: value for option, value in candidate.options.items() if option not in KINDS}
        if shared[name] > 1 and others:
            name = f"{name} {command_line(others)}"
        uses[name] += 1
        names.append(name if uses[name] == 1 else f"{name} ({uses[name]})")
    return names


def select_any(options: Mapping[str, Any]) -> Selection:
    """Each option may hold a list. Candidates come in the order of the options.

    Another option, such as `wire`, holds one value for all the candidates that take it, or one for each.
    If only one takes it, that candidate runs with each value.
    """
    lists = {
        name: list(value) if isinstance(value, list | tuple) else [value] for name, value in options.items()
    }
    lists = {name: values for name, values in lists.items() if values not in ([], [None])}
    kinds = [name for name in lists if name in (*KINDS, "function")]
    chosen: list[dict[str, Any]] = [{kind: value} for kind in kinds for value in lists[kind]] or [{}]
    for name, values in lists.items():
        if name in kinds:
            continue
        takers = [each for each in chosen if takes_option(next(iter(each), "impl"), name)] or chosen[:1]
        if len(takers) == 1:
            copies = [takers[0].copy() for _ in values[1:]]
            chosen += copies
            takers += copies
        if len(values) not in (1, len(takers)):
            raise InputError(f"give {flag(name)} once, or once for each of the {len(takers)} that take it")
        for index, each in enumerate(takers):
            each[name] = values[index % len(values)]
    selections = [select(**each) for each in chosen]
    return selections[0] if len(selections) == 1 else Several(selections)
