"""Breeds from what a native program compared, so as to give its comparisons their other outcomes."""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from bitwitness.candidates.tracing import Comparison
from bitwitness.catalog.problem import Problem
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope
from bitwitness.generators.support.breeding.mutation import MOST_PARAMETER_GROWTH
from bitwitness.generators.support.breeding.numbers import Number, numbers_in, with_number
from bitwitness.generators.support.breeding.substitution import substitution
from bitwitness.model import shapes
from bitwitness.model.signature import Instance

# What a shard may spend on large cases, in items: on those of the quantities, and on changed ones.
_SIZING_BUDGET = 100_000
_CHANGING_BUDGET = 200_000
# The last case of a quantity may overrun the budget, or some sizes would never be tried.
_DEAREST_SIZE = 350_000
_FREE_ITEMS = 400
# The plan has every value below this.
_LEAST_SIZE = 64
# Less, equal and greater.
_OUTCOMES = 3


@dataclass
class _Parent:
    fields: shapes.Record
    instance: Instance
    items: int
    misses: list[Comparison]

    @cached_property
    def numbers(self) -> list[Number]:
        return numbers_in(self.fields, self.instance)

    def any_miss(self, rng: Rng) -> Comparison:
        """Mostly of a large constant, which chance would not meet."""
        large = [each for each in self.misses if each.is_constant and each.right >= _LEAST_SIZE]
        return rng.choice(large if large and rng.chance(0.7) else self.misses)


class ComparisonBreeder:
    """One shard's comparisons. Those that still lack an outcome take turns, the least tried first.

    A child may be invalid; the caller checks.
    """

    def __init__(self, problem: Problem, scope: Scope, rng: Rng) -> None:
        self._problem, self._scope, self._rng = problem, scope, rng
        self._signature = problem.signature.narrowed()
        fields = self._signature.fields
        self._parameters = [name for name, shape in fields.fields.items() if type(shape) is shapes.Integer]
        self._planned_parameters: set[tuple[int, ...]] = set()
        self._parents: list[_Parent] = []
        self._outcomes: dict[int, set[int]] = defaultdict(set)
        self._misses: dict[int, list[tuple[_Parent, Comparison]]] = {}
        self._turns: list[tuple[int, int, int]] = []
        """A heap of tries so far, age and place."""
        self._constants = dict.fromkeys(each for each in scope.read_constants if each >= _LEAST_SIZE)
        self._sized: set[tuple[Quantity, int]] = set()
        self._sizing_left, self._changing_left = float(_SIZING_BUDGET), _CHANGING_BUDGET

    @property
    def has_parents(self) -> bool:
        return bool(self._parents)

    @cached_property
    def _quantities(self) -> list[Quantity]:
        return list(self._problem.supply.quantities(self._scope))

    def planned(self, instance: Instance) -> None:
        """Note an instance of the problem's own generators, which know what a fair candidate can take."""
        parameters = tuple(instance[name] for name in self._parameters)
        if max(parameters, default=0) > MOST_PARAMETER_GROWTH:
            self._planned_parameters.add(parameters)

    def add(self, instance: Instance, items: int, comparisons: list[Comparison]) -> None:
        parent = _Parent(self._signature.fields, instance, items, [each for each in comparisons if each.gap])
        for each in comparisons:
            self._outcomes[each.place].add((each.gap > 0) - (each.gap < 0))
        if not parent.misses:
            return
        if items <= _FREE_ITEMS or not self._parents:
            self._parents.append(parent)
        for each in parent.misses:
            if each.place not in self._misses:
                self._misses[each.place] = []
                heapq.heappush(self._turns, (0, -len(self._misses), each.place))
            known = self._misses[each.place]
            if not known or items <= max(_FREE_ITEMS, known[-1][0].items):
                known.append((parent, each))
            if each.is_constant and each.right >= _LEAST_SIZE:
                self._constants[each.right] = None

    def sized(self) -> Instance | None:
        """A case in which one of the problem's quantities is at a compared constant."""
        if not self._constants or not self._quantities or self._sizing_left <= 0:
            return None
        rng = self._rng
        quantity = rng.choice(self._quantities)
        value = rng.choice(list(self._constants)) + rng.choice((0, 0, 1, 1, -1))
        cost = quantity.cost * value if quantity.least <= value <= quantity.most else None
        if cost is None or cost > _DEAREST_SIZE or (quantity, value) in self._sized:
            return None
        self._sized.add((quantity, value))
        self._sizing_left -= cost
        instance = quantity.build(value, rng)
        if instance is not None:
            self.planned(instance)
        return instance

    def substituted(self) -> Instance | None:
        rng = self._rng
        parent, comparison = self._next_miss()
        if not self._affords(parent.items) or not parent.numbers:
            return None
        seen, gap = comparison.left, comparison.gap
        if not comparison.is_constant and rng.chance(0.5):
            seen, gap = comparison.right, -gap
        number, new = substitution(parent.numbers, seen, gap + rng.choice((0, 0, 0, 0, 1, -1)), rng)
        if new == number.value or (number.is_count and not self._affords(new)):
            return None
        child = with_number(parent.fields, parent.instance, number, new, rng)
        if child is not None and self._parameters and not self._signature.allows(child):
            # A key needs a universe that holds it.
            name = rng.choice(self._parameters)
            child[name] = max(child[name], new + 1)
        return child if child is not None and self._is_fair(parent.instance, child) else None

    def _next_miss(self) -> tuple[_Parent, Comparison]:
        """A comparison that has had every outcome may still matter in another instance."""
        rng = self._rng
        while self._turns and len(self._outcomes[self._turns[0][2]]) == _OUTCOMES:
            heapq.heappop(self._turns)
        if not self._turns or rng.chance(0.4):
            parent = self._parents[self._recent(len(self._parents))]
            return parent, parent.any_miss(rng)
        tries, age, place = self._turns[0]
        # Once its operands have been equal, it may have no third outcome, like a loop's test.
        heapq.heapreplace(self._turns, (tries + (8 if 0 in self._outcomes[place] else 1), age, place))
        parent, comparison = self._misses[place][self._recent(len(self._misses[place]))]
        # The operand may be state that only another comparison sets.
        return parent, parent.any_miss(rng) if rng.chance(0.35) else comparison

    def _recent(self, count: int) -> int:
        rng = self._rng
        return -1 - int(count * rng.unit() * rng.unit() * rng.unit())

    def _affords(self, items: int) -> bool:
        """Charges for a large case. None takes over a quarter of what is left."""
        if items <= _FREE_ITEMS:
            return True
        if 4 * items > self._changing_left:
            return False
        self._changing_left -= items
        return True

    def _is_fair(self, parent: Instance, child: Instance) -> bool:
        """A few ops on a vast structure may time out, so parameters stay within those of a planned case."""
        names = self._parameters
        return all(child[name] <= max(parent[name], MOST_PARAMETER_GROWTH) for name in names) or any(
            all(child[name] <= most for name, most in zip(names, planned, strict=True))
            for planned in self._planned_parameters
        )
