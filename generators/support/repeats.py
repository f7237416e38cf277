"""Cases that come again after smaller ones, for code whose state outlives a call.

A stamp of 8 bits that marks what a call has visited comes round after 256 calls, or after 255 if it skips
zero. It misleads only if no call in between has overwritten it, so those calls must be small.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, repeat

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.model import jsontext
from bitwitness.model.signature import SMALL, Instance, Signature

_AROUND_8_BITS = (254, 255, 256)
_AROUND_16_BITS = (65_534, 65_535, 65_536)
_SUBJECTS = 5
_DRAWS_A_FAMILY = 12
_LARGEST_FILLER = 3
# Large enough to make a pool grow, and small enough for slow code.
_LARGE_BYTES = 20_000
_LARGE_CASES = 4


class _Picks:
    """The instances that a repeat source is made of, from the light plan. Picked on first use."""

    def __init__(self, signature: Signature, supply: Supply, scope: Scope) -> None:
        self._signature, self._supply, self._scope = signature, supply, scope.lightened()
        self._rng = Rng(scope.seed, signature.name, "repeats")

    @cached_property
    def _sources(self) -> list[Source]:
        return list(self._supply.sources(self._scope))

    def _of_kind(self, kind: str) -> list[Source]:
        return [source for source in self._sources if source.kind == kind and source.planned]

    def _allowed(self, source: Source, most: int) -> Iterator[Instance]:
        excluded = self._scope.domain.exclusion
        return (each for each in islice(source.instances, most) if not excluded(self._signature, each))

    @cached_property
    def subjects(self) -> list[Instance]:
        """The heaviest small case of each random family, heaviest first. Any candidate answers it in time."""
        size, weight = self._signature.size, self._signature.weight
        subjects = []
        for source in self._of_kind("random"):
            small = [each for each in self._allowed(source, _DRAWS_A_FAMILY) if size(each) <= SMALL]
            subjects += sorted(small, key=weight)[-1:]
        return sorted(subjects, key=weight, reverse=True)

    @cached_property
    def fillers(self) -> list[Instance]:
        """Tiny cases in random order. Code may return early from the very smallest, without a new stamp."""
        size = self._signature.size
        tiny = [
            each for source in self._of_kind("exhaustive") for each in self._allowed(source, source.planned)
        ]
        tiny = tiny or self.subjects[-1:]
        least = max(_LARGEST_FILLER, min((size(each) for each in tiny if size(each) > 1), default=0))
        fillers = [each for each in tiny if 1 < size(each) <= least] or tiny
        self._rng.shuffle(fillers)
        return fillers

    @cached_property
    def large(self) -> list[Instance]:
        """The last case of each boundary source that is not too long, or else the subjects."""
        large: list[Instance] = []
        sources = self._of_kind("boundary")
        self._rng.shuffle(sources)
        for source in sources[:_LARGE_CASES]:
            last = []
            for instance in self._allowed(source, source.planned):
                if len(jsontext.dumps(instance)) > _LARGE_BYTES:
                    break
                last = [instance]
            large += last
        return large or self.subjects[:_LARGE_CASES]


def repeat_sources(signature: Signature, supply: Supply, scope: Scope) -> Iterator[Source]:
    picks = _Picks(signature, supply, scope)
    subjects = 1 if scope.light else 4 * _SUBJECTS if scope.thorough else _SUBJECTS
    yield _after_gaps("the same again after 2^8 smaller ones", picks, subjects, _AROUND_8_BITS)
    if scope.thorough:
        yield _after_gaps("the same again after 2^16 smaller ones", picks, 2, _AROUND_16_BITS)
    if not scope.light:
        yield Source("repeat", "large after small after large", 6 * _LARGE_CASES, _alternating(picks))


def _after_gaps(label: str, picks: _Picks, subjects: int, gaps: Sequence[int]) -> Source:
    def instances() -> Iterator[Instance]:
        for turn in range(subjects if picks.subjects else 0):
            subject = picks.subjects[turn % len(picks.subjects)]
            # One filler throughout, so that each call advances a stamp by the same step.
            filler = picks.fillers[turn % len(picks.fillers)]
            yield subject
            for gap in gaps:
                yield from repeat(filler, gap)
                yield subject

    return Source("repeat", label, subjects * (1 + sum(gaps) + len(gaps)), instances())


def _alternating(picks: _Picks) -> Iterator[Instance]:
    """Each large case twice running, again after a tiny one, and again after a middling one."""
    for turn, large in enumerate(picks.large if picks.subjects else ()):
        tiny, middling = picks.fillers[turn % len(picks.fillers)], picks.subjects[turn % len(picks.subjects)]
        yield from (large, large, tiny, large, middling, large)
