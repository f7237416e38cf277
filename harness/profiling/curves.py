"""Climbs through doubling sizes of each workload."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any

from bitwitness.candidates.candidate import Candidate
from bitwitness.catalog.problem import Problem
from bitwitness.engine.assembly import domain_for
from bitwitness.engine.settings import Settings
from bitwitness.generators.rng import Rng
from bitwitness.model.signature import Instance
from bitwitness.profiling.builder import CurveBuilder, fewest_points, on_its_terms
from bitwitness.profiling.claims import Claims
from bitwitness.profiling.meters.choosing import meter_for
from bitwitness.profiling.records import Curve, Ratios

SMALLEST = 1 << 8
MOST = 10**7
LARGEST = 1 << 17
_WARM_UP_SIZE = 64


def _sizes(cap: int | None, fewest_points: int) -> list[int]:
    top = cap or LARGEST
    least = min(SMALLEST, top >> (fewest_points - 1))
    return sorted({top >> halvings for halvings in range(64) if top >> halvings >= least})


def profile(
    problem: Problem,
    candidates: Sequence[Candidate],
    families: Sequence[str],
    settings: Settings,
    claims: Claims,
    on_step: Callable[[str, int], Any] = lambda family, size: None,
    on_compile: Callable[[str, bool], None] = lambda candidate, busy: None,
) -> Iterator[Curve]:
    """A curve for each family and candidate. The candidates share each instance."""

    def instance_of(family: str, size: int) -> Instance:
        return problem.supply.workloads_under(settings.variant)[family](
            size, Rng(settings.seed, family, size)
        )

    with ExitStack() as running:
        posed = [problem.under(settings.variant_for(candidate)) for candidate in candidates]
        meters = [
            meter_for(candidate, its_problem.signature, settings, partial(on_compile, candidate.name))
            for candidate, its_problem in zip(candidates, posed, strict=True)
        ]
        for meter in meters:
            running.callback(meter.close)
        for family in families:
            builders = []
            warm_up = instance_of(family, _WARM_UP_SIZE)
            for candidate, its_problem, meter in zip(candidates, posed, meters, strict=True):
                small = on_its_terms(its_problem, warm_up)
                is_left_out = domain_for(its_problem, candidate, settings).exclusion(
                    its_problem.signature, small
                )
                meter.small_instance = None if is_left_out else small
                builders.append(CurveBuilder(its_problem, candidate, meter, family, settings, claims))
            for size in _sizes(settings.domain.max_size, fewest_points(claims)):
                if unfinished := [builder for builder in builders if not builder.ended]:
                    on_step(family, size)
                    instance = instance_of(family, size)
                    for builder in unfinished:
                        builder.step(instance, size)
            first = builders[0].conclude()
            yield first
            for builder in builders[1:]:
                curve = builder.conclude()
                curve.ratios = _ratios(curve, first)
                yield curve


def _ratios(curve: Curve, first: Curve) -> Ratios | None:
    """Their points are on the same instances, in the same order."""
    pairs = list(zip(curve.points, first.points, strict=False))
    if not pairs:
        return None
    own, base = pairs[-1]
    bits = round(own.bits / base.bits, 4) if base.bits else None
    return Ratios(
        first.candidate, base.n, round(own.seconds / base.seconds, 4), bits, curve.measure == first.measure
    )
