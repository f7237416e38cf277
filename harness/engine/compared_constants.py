"""Learns the constants of a program built with SanitizerCoverage, by watching what it compares."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from bitwitness.candidates.candidate import Program
from bitwitness.candidates.replies import Answer, Failure
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.tracing import Comparison, mentions_coverage, read_comparisons, tracing
from bitwitness.catalog.problem import Problem
from bitwitness.engine.assembly import scope_for
from bitwitness.engine.plan import interleave
from bitwitness.engine.settings import Settings
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError

_FIRST_CASES, _SMALL_CASES = 16, 400
_LARGEST_SMALL = 64
_MOST_LOSSES = 8
_MOST_CONSTANTS = 200
# One quantity may move an operand in steps that skip the constant.
_POINTS_PER_PLACE = 3
# Whole words apart, so that a count of words grows evenly along them too.
_STEPS = (261, 389, 645)
_FAR_COST = 10_005
# A quantity that costs no more than this for each unit goes to at least 10,005.
_DEAREST_FAR = 4
_FAR_VALUE = (1 << 41) + 5
# The last values below 2^width are small negative numbers.
_NEGATIVES = 1 << 16


class Compared(NamedTuple):
    constants: Sequence[int] = ()
    turning_points: Sequence[tuple[str, int]] = ()
    """For each comparison, the cheapest quantities that turn it: their labels, and the values."""


def compared_constants(problem: Problem, program: Program, settings: Settings) -> Compared:
    """Empty for any other build, and for one that cannot start: the check says so."""
    if not mentions_coverage(program):
        return Compared()
    scope = scope_for(problem, program, settings).lightened()
    with suppress(InputError), tracing(program, problem.signature, settings.limits(program)) as runner:
        return _Watcher(problem, scope, runner).compared()
    return Compared()


class _Watcher:
    """Runs a fixed list of cases. It judges none, and sends no more after a timeout or many crashes."""

    def __init__(self, problem: Problem, scope: Scope, runner: Runner) -> None:
        self._problem, self._scope, self._runner = problem, scope, runner
        self._losses = 0
        self._is_traced = False
        self._was_met: dict[int, bool] = {}
        """For each constant, whether an operand has equalled it."""

    def compared(self) -> Compared:
        scope = replace(self._scope, domain=self._scope.domain & Domain(max_size=_LARGEST_SMALL))
        sources = [source for source in self._problem.supply.sources(scope) if source.kind == "random"]
        cases = interleave(self._problem.signature, sources, scope.domain, endless=True)
        for count in (_FIRST_CASES, _SMALL_CASES):
            self._watch([case.payload for case in islice(cases, count)])
            if not self._is_traced:
                return Compared()
        quantities = self._problem.supply.quantities(self._scope)
        solutions = [(quantity, *each) for quantity in quantities for each in self._solutions(quantity)]
        unmet_first = sorted(self._was_met, key=self._was_met.__getitem__)
        ranked = dict.fromkeys([*(value for _, _, value in solutions), *unmet_first])
        points: dict[int, list[tuple[str, int]]] = {}
        for quantity, place, value in sorted(solutions, key=lambda each: each[0].cost * each[2]):
            points.setdefault(place, []).append((quantity.label, value))
        constants = [constant for constant in ranked if constant > 1][:_MOST_CONSTANTS]
        return Compared(constants, [point for each in points.values() for point in each[:_POINTS_PER_PLACE]])

    def _watch(self, payloads: Sequence[str]) -> dict[int, Comparison]:
        """For each place that compares with a constant, its nearest operands."""
        nearest: dict[int, Comparison] = {}
        while payloads and self._losses < _MOST_LOSSES:
            replies = self._runner.ask(payloads)
            payloads = payloads[max(1, len(replies)) :]
            for reply in replies:
                if isinstance(reply, Failure) and reply.fatal:
                    self._losses += _MOST_LOSSES if reply.timed_out else 1
                elif isinstance(reply, Answer):
                    self._is_traced |= bool(reply.branches or reply.comparisons)
                    self._note(read_comparisons(reply.comparisons), nearest)
        return nearest

    def _note(self, comparisons: list[Comparison], nearest: dict[int, Comparison]) -> None:
        for each in (each for each in comparisons if each.is_constant):
            is_negative = each.width > 16 and each.right >= (1 << each.width) - _NEGATIVES
            if not is_negative:
                self._was_met[each.right] = self._was_met.get(each.right, False) or not each.gap
            if abs(each.gap) <= abs(nearest.get(each.place, each).gap):
                nearest[each.place] = each

    def _watch_at(self, quantity: Quantity, value: int) -> dict[int, Comparison]:
        if not quantity.least <= value <= quantity.most:
            return {}
        instance = quantity.build(value, Rng(self._scope.seed, "compared", quantity.label))
        if instance is None or self._scope.domain.exclusion(self._problem.signature, instance):
            return {}
        return self._watch([jsontext.dumps(instance)])

    def _solutions(self, quantity: Quantity) -> Iterator[tuple[int, int]]:
        """The places whose operand grows evenly with the quantity, each with where it meets its constant.

        Compilers turn a range into `n - 7000 < 10`, and `n % 7919 == 0` compares with 0 alone.
        """
        low, middle, high = (self._watch_at(quantity, value) for value in _STEPS)
        slopes = {}
        for place in (place for place in low if place in middle and place in high):
            slope = Fraction(low[place].gap - middle[place].gap, _STEPS[1] - _STEPS[0])
            if slope and middle[place].gap - high[place].gap == slope * (_STEPS[2] - _STEPS[1]):
                slopes[place] = slope
        # Far out, a remainder has wrapped, and code for large cases shows its own constants.
        cost = min(quantity.cost, 1) if quantity.cost <= _DEAREST_FAR else quantity.cost
        far = min(quantity.most, int(_FAR_COST / cost) if cost else _FAR_VALUE)
        farthest = self._watch_at(quantity, far)
        for place, slope in slopes.items():
            solution = _STEPS[0] + int(low[place].gap / slope)
            remainder = farthest.get(place, low[place]).left
            if slope == 1 and place in farthest and remainder < low[place].left + far - _STEPS[0]:
                # Just before it wraps, a remainder is one less than its modulus.
                before = self._watch_at(quantity, far - remainder - 1).get(place)
                if before is not None and solution <= _STEPS[0]:
                    solution += before.left + 1
            if _STEPS[0] < solution <= quantity.most:
                yield place, solution
