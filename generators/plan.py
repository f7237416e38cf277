"""A whole plan: a supply's own sources, and those that are made alike for every problem."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.generators.support.repeats import repeat_sources
from bitwitness.generators.support.thresholds import threshold_sources
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.signature import Instance, Signature

_THOROUGH_RANDOM_FACTOR = 10
_THOROUGH_BOUNDARY_SEEDS = 3
# Cases this small cost about as much as the exhaustive ones whose place they take.
_LARGEST_EXTRA = 24
# This many repeats in a row mean that a family has no more instances in a narrow domain.
_MOST_REPEATS = 100


def planned_sources(signature: Signature, supply: Supply, scope: Scope) -> list[Source]:
    sources = list(supply.sources(scope))
    if scope.thorough:
        sources = _with_more_cases(sources, supply, scope)
    if not any(source.planned for source in sources):
        return sources
    return [
        *sources,
        *threshold_sources(signature.name, list(supply.quantities(scope)), scope),
        *repeat_sources(signature, supply, scope),
    ]


def _with_more_cases(sources: Sequence[Source], supply: Supply, scope: Scope) -> list[Source]:
    """Random sources go on for longer, and boundary sources are made again from other seeds."""
    more = [
        replace(source, planned=_THOROUGH_RANDOM_FACTOR * source.planned)
        if source.kind == "random"
        else source
        for source in sources
    ]
    for turn in range(1, _THOROUGH_BOUNDARY_SEEDS):
        other = replace(scope, seed=Rng(scope.seed, "thorough", turn).bits(48), thorough=False)
        more += [source for source in supply.sources(other) if source.kind == "boundary"]
    return more


def saved_budget_sources(
    signature: Signature, supply: Supply, scope: Scope, unnarrowed: Domain, planned: Sequence[Source]
) -> list[Source]:
    """Further small random cases, as many as the plan has lost since its domain was narrowed."""
    whole = planned_sources(signature, supply, replace(scope, domain=unnarrowed))
    saved = sum(source.planned for source in whole) - sum(source.planned for source in planned)
    small = replace(
        scope,
        seed=Rng(scope.seed, "saved budget").bits(48),
        domain=scope.domain & Domain(max_size=_LARGEST_EXTRA),
        thorough=False,
    )
    families = [source for source in supply.sources(small) if source.kind == "random"]
    if saved <= 0 or not families:
        return []
    instances = islice(_distinct_in_turn(signature, families, small.domain), saved)
    return [Source("extra", "random, in place of those that the options leave out", saved, instances)]


def _distinct_in_turn(signature: Signature, families: Sequence[Source], domain: Domain) -> Iterator[Instance]:
    seen: set[int] = set()

    def next_new(stream: Iterator[Instance]) -> Instance | None:
        for instance in islice(stream, _MOST_REPEATS):
            key = hash(jsontext.dumps(instance))
            if key not in seen and not domain.exclusion(signature, instance):
                seen.add(key)
                return instance
        return None

    streams = [iter(family.instances) for family in families]
    while streams:
        drawn = [(stream, next_new(stream)) for stream in streams]
        streams = [stream for stream, instance in drawn if instance is not None]
        yield from (instance for _, instance in drawn if instance is not None)
