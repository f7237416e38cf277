"""The cases of one shard: generated under random settings, then bred from those that were kept."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from bitwitness.campaigns.comparisons import ComparisonBreeder
from bitwitness.candidates.replies import Answer, Reply
from bitwitness.candidates.tracing import read_comparisons
from bitwitness.catalog.problem import Problem
from bitwitness.engine.plan import Case, interleave
from bitwitness.generators.plan import planned_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.breeding.mutation import mutated, spliced
from bitwitness.generators.support.breeding.relations import RELATIONS
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Instance

_GENERATED = 500
_BREEDINGS = 3_000
_SIZE_CAPS = (6, 10, 16, 32, 70, 150, 400, 1_500)
# Every so many shards, the light plan's sources of these kinds run; and as often, a share of the full plan's.
_BOUNDARY_PERIOD = 16
_FAR_KINDS = ("large", "constant", "cut-off", "sweep", "repeat", "boundary")
_FAR_SHARES = 2
# Small parents breed quickly, and their children stay cheap enough for a timeout to mean a hang.
_MOST_PARENT_ITEMS = 400
# A case that a comparison led to is worth storing even if it is larger.
_MOST_COMPARED_ITEMS = 2_000
_UNGUIDED_PARENTS = 64
_MOST_TRIES = 6


class Breeder:
    """Everything it yields follows from its arguments, and from the coverage that the replies carry."""

    def __init__(self, problem: Problem, scope: Scope, index: int, kept: Sequence[str]) -> None:
        self._problem, self._scope, self._index = problem, scope, index
        self._signature = problem.signature.narrowed()
        self._rng = Rng(scope.seed, problem.name, "shard", index)
        self._inherited: list[Instance] = []
        for text in kept:
            # A user's problem may have changed since the instance was kept.
            with suppress(InputError):
                self._inherited.append(self._signature.load(jsontext.loads(text)))
        self._discoverers: list[Instance] = []
        self._sample: list[Instance] = []
        labels = ("kept", "mutated", "spliced", "substituted", "sized", *RELATIONS)
        self._sources = {label: Source("derived", label, 0, ()) for label in labels}
        self._compared = ComparisonBreeder(problem, scope, self._rng)
        self._branches: set[int] = set()
        self.discoveries: list[tuple[str, list[int]]] = []
        """Instances as JSON, each with the branches that it was the first to reach."""

    def heard(self, case: Case, reply: Reply) -> None:
        if not isinstance(reply, Answer):
            return
        new = [branch for branch in reply.branches if branch not in self._branches]
        if not new:
            return
        self._branches.update(new)
        items = self._signature.weight(case.instance)[1]
        self._compared.add(case.instance, items, read_comparisons(reply.comparisons))
        if items <= _MOST_PARENT_ITEMS:
            self._discoverers.append(case.instance)
        is_compared = reply.comparisons and case.source.kind == "derived"
        if items <= (_MOST_COMPARED_ITEMS if is_compared else _MOST_PARENT_ITEMS):
            self.discoveries.append((jsontext.dumps(case.instance), new))

    def cases(self) -> Iterator[Case]:
        for instance in self._inherited:
            yield self._case("kept", instance)
        if far_sources := self._far_sources():
            yield from interleave(self._signature, far_sources, self._scope.domain, endless=False)
            return
        for seen, case in enumerate(self._generated()):
            if len(self._sample) < _UNGUIDED_PARENTS or self._rng.below(seen) < _UNGUIDED_PARENTS:
                self._remember(case.instance)
            self._compared.planned(case.instance)
            yield case
        for _ in range(_BREEDINGS if self._index % _BOUNDARY_PERIOD > 1 else _GENERATED):
            if self._sample and (child := self._bred()):
                yield child

    def _planned(self, scope: Scope, kinds: Sequence[str]) -> list[Source]:
        sources = planned_sources(self._problem.signature, self._problem.supply, scope)
        return [source for kind in kinds for source in sources if source.kind == kind]

    def _far_sources(self) -> list[Source]:
        """A share of the whole plan's sources that go to large sizes, if it is this shard's turn.

        A thorough campaign gives every other shard to one of them, since one may take a minute.
        """
        is_thorough = self._scope.thorough
        turn, place = divmod(self._index - 1, 2 if is_thorough else _BOUNDARY_PERIOD)
        if turn < 0 or place != (1 if is_thorough else _BOUNDARY_PERIOD // 2):
            return []
        sources = self._planned(replace(self._scope, seed=self._rng.bits(48)), _FAR_KINDS)
        shares = max(1, len(sources)) if is_thorough else _FAR_SHARES
        return sources[turn % shares :: shares]

    def _generated(self) -> Iterator[Case]:
        rng, scope = self._rng, replace(self._scope.lightened(), seed=self._rng.bits(48))
        if self._index == 0 or self._index % _BOUNDARY_PERIOD == 1:
            sources = self._planned(scope, _FAR_KINDS if self._index else ("exhaustive", "random"))
            return interleave(self._signature, sources, scope.domain, endless=False)
        # Leaving traits out makes room for the others to combine in ways that the plan seldom reaches.
        without = frozenset(word for word in self._signature.traits if rng.chance(0.2))
        cases = self._random(
            replace(scope, domain=scope.domain & Domain(without, rng.choice(_SIZE_CAPS))), 0.5
        )
        first = next(cases, None)
        return self._random(scope, 1.0) if first is None else chain([first], cases)

    def _random(self, scope: Scope, share_of_families: float) -> Iterator[Case]:
        sources = [source for source in self._problem.supply.sources(scope) if source.kind == "random"]
        chosen = [source for source in sources if self._rng.chance(share_of_families)]
        return islice(interleave(self._signature, chosen, scope.domain, endless=True), _GENERATED)

    def _remember(self, instance: Instance) -> None:
        if self._is_small(instance):
            self._sample.append(instance)
            if len(self._sample) > _UNGUIDED_PARENTS:
                del self._sample[self._rng.below(_UNGUIDED_PARENTS)]

    def _parent(self) -> Instance:
        """The latest discoveries are the deepest, so they breed most."""
        rng, found = self._rng, self._discoverers
        if not found or rng.chance(0.2):
            return rng.choice(self._sample)
        return found[-1 - int(len(found) * rng.unit() * rng.unit() * rng.unit())]

    def _bred(self) -> Case | None:
        rng = self._rng
        for _ in range(_MOST_TRIES):
            parent, draw = self._parent(), rng.unit()
            if self._compared.has_parents and rng.chance(0.6):
                label = "sized" if draw < 0.15 else "substituted"
                child = self._compared.sized() if label == "sized" else self._compared.substituted()
            elif draw < 0.1:
                label = rng.choice(list(RELATIONS))
                child = RELATIONS[label](self._signature.fields, parent, rng)
            elif draw < 0.2:
                label, child = "spliced", spliced(self._signature.fields, parent, self._parent(), rng)
            else:
                label, child = "mutated", self._mutant(parent)
            if child is not None and child is not parent and self._belongs(child := self._mended(child)):
                if rng.chance(0.02):
                    self._remember(child)
                return self._case(label, child)
        return None

    def _mutant(self, instance: Instance) -> Instance:
        for _ in range(self._rng.choice((1, 1, 2, 3, 5))):
            child = mutated(self._signature, self._problem.supply.moves, instance, self._rng)
            if child is not None and self._signature.allows(child := self._mended(child)):
                instance = child
        return instance

    def _mended(self, instance: Instance) -> Instance:
        mend = self._problem.supply.mend
        return instance if mend is None else mend(instance, self._problem.variant)

    def _belongs(self, instance: Instance) -> bool:
        return self._signature.allows(instance) and not self._scope.domain.exclusion(
            self._signature, instance
        )

    def _is_small(self, instance: Instance) -> bool:
        return self._signature.weight(instance)[1] <= _MOST_PARENT_ITEMS

    def _case(self, label: str, instance: Instance) -> Case:
        return Case(self._sources[label], instance, self._signature.size(instance))
