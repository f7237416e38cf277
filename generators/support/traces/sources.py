"""Random and boundary sources from functions that build one valid trace."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count
from typing import Any

from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import random_size
from bitwitness.generators.supply import Scope, Source
from bitwitness.model.signature import Instance, Signature

Ops = list[list[Any]]

# Builds a valid trace from a size: a rough count of ops in a random family, and at a boundary
# whatever its label counts. Ops past the scope's cap are cut off, which leaves a trace valid.
Builder = Callable[[int, Rng, Scope], Instance]

# The most bits or slots that a trace of up to SMALL ops gets.
CHEAP_CAPACITY = 2_050

_CAPACITY_PER_OP = 16


def is_held(value: int, scope: Scope) -> bool:
    """Whether the candidate's integers can hold the value."""
    return scope.greatest_integer is None or value <= scope.greatest_integer


def held(value: int, scope: Scope) -> int:
    """The value, or the candidate's greatest integer if that is less."""
    return value if scope.greatest_integer is None else min(value, scope.greatest_integer)


def integer_edges(scope: Scope) -> list[int]:
    """Each side of the sign bit of the candidate's integers, and their top. Empty if they have no width."""
    top = scope.greatest_integer
    return [] if top is None else [top // 2, top // 2 + 1, top // 2 + 2, top - 1, top]


def most_ops(scope: Scope) -> int:
    """A trace needs more ops than its structure has entries, so only the user's options limit them."""
    return held(sys.maxsize if scope.domain.max_size is None else scope.domain.max_size, scope)


def most_capacity(scope: Scope) -> int:
    """The most bits or slots in a structure. A cap on ops suggests a slow candidate, so it caps this too."""
    return held(max(CHEAP_CAPACITY, _CAPACITY_PER_OP * scope.largest), scope)


def random_capacity(ops: int, rng: Rng, scope: Scope) -> int:
    """Bits or slots for a trace of at least so many ops: crowded, a few words, or around 2^k."""
    draw = rng.unit()
    if draw < 0.3:
        capacity = rng.between(1, ops + 1)
    elif draw < 0.6:
        capacity = rng.between(1, 200)
    elif draw < 0.8:
        capacity = (1 << rng.between(2, 9)) + rng.between(-1, 2)
    else:
        capacity = rng.between(1, max(CHEAP_CAPACITY // 2, 8 * ops))
    return held(capacity, scope)


def boundary_values(limit: int, rng: Rng) -> list[int]:
    """Values in `range(limit)`: both ends, and each side of every 2^k and of one of its multiples."""
    centres = [0, limit - 1]
    for k in range(2, limit.bit_length()):
        centres += [1 << k, rng.choice((limit >> k, rng.between(1, limit >> k))) << k]
    return sorted(
        {value for centre in centres for value in range(centre - 1, centre + 2) if 0 <= value < limit}
    )


def _capped(instance: Instance, scope: Scope) -> Instance:
    return {**instance, "ops": instance["ops"][: most_ops(scope)]}


def _random(
    signature: Signature, scope: Scope, label: str, build: Builder, planned: int
) -> Iterator[Instance]:
    rng = Rng(scope.seed, signature.name, label, scope.light)
    for index in count():
        yield _capped(build(random_size(rng, scope, index / planned, 1), rng, scope), scope)


def random_sources(
    signature: Signature, scope: Scope, families: Mapping[str, Builder], planned: int
) -> Iterator[Source]:
    """`planned` cases of each family, or a fifth of that in a light plan."""
    planned = planned // 5 if scope.light else planned
    if scope.largest:
        for label, build in families.items():
            yield Source("random", label, planned, _random(signature, scope, label, build, planned))


def boundary_source(
    signature: Signature, scope: Scope, label: str, sizes: Iterable[int], build: Builder
) -> Source:
    """One case for each size."""
    rng = Rng(scope.seed, signature.name, label, scope.light)
    rising = sorted(sizes) if scope.largest else []
    return Source(
        "boundary", label, len(rising), (_capped(build(size, rng, scope), scope) for size in rising)
    )
