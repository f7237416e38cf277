"""Notices when failures under one rule look like more than one fault."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from bitwitness.candidates.replies import Failure
from bitwitness.engine.notes import OtherShape
from bitwitness.engine.plan import Case
from bitwitness.model.signature import Signature

# Among fewer failures than this, a trait that all share may be chance, unless they are this tiny.
_ENOUGH_FAILURES = 3
_TINY = 1


class _Shape(NamedTuple):
    size: int
    traits: frozenset[str]
    place: str
    """Where an exception was raised, if one was."""


class FailureShapes:
    """Compares each rule's failures with its smallest ones, without running anything.

    A failure has another shape if it raised on another line, or lacks a trait that all the smallest have.
    """

    def __init__(self, signature: Signature) -> None:
        self._traits = signature.traits
        self._by_rule: dict[str, Counter[_Shape]] = defaultdict(Counter)

    def add(self, case: Case, failure: Failure) -> None:
        traits = frozenset(word for word, holds in self._traits.items() if holds(case.instance))
        last_frame = "" if failure.is_reported else failure.trace.rpartition("\n")[2]
        self._by_rule[failure.rule][_Shape(case.size, traits, last_frame.partition(" in ")[0])] += 1

    def notes(self) -> Iterator[OtherShape]:
        for rule, counts in self._by_rule.items():
            first = min(counts, key=lambda shape: shape.size)
            needed = _needed_traits(counts, first.size)
            for shape, count in counts.items():
                # Where the stack runs out is chance.
                if shape.place != first.place and rule != "crash.RecursionError":
                    yield OtherShape(rule, shape.size, place=shape.place, count=count)
                elif lacking := needed - shape.traits:
                    yield OtherShape(rule, shape.size, lacks=min(lacking), count=count)


def _needed_traits(counts: Counter[_Shape], least_size: int) -> frozenset[str]:
    # One size more is allowed for, since the same fault may need another vertex in an undirected graph.
    smallest = [shape for shape in counts if shape.size <= least_size + 1]
    if least_size > _TINY and sum(counts[shape] for shape in smallest) < _ENOUGH_FAILURES:
        return frozenset()
    return frozenset.intersection(*(shape.traits for shape in smallest))
