"""Instances whose numbers collide under common integer hashes."""

from collections.abc import Iterator
from itertools import repeat

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.derived.focus import Focus
from bitwitness.generators.support.derived.sampling import focused_sample, number_range
from bitwitness.generators.support.hash_collisions import KILLERS
from bitwitness.model.signature import Instance, Signature

# Below this, random numbers collide often enough.
_LEAST_LIMIT = 1 << 12
# Pairs of a count of colliding numbers and an instance's size.
_SIZES = ((3, 8), (40, 120))
_LIGHT_STEP = 5


def collision_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    limits = {name: number_range(signature, scope, name)[1] + 1 for name in signature.fields.fields}
    wide = [name for name, limit in limits.items() if limit >= _LEAST_LIMIT]
    if not wide:
        return
    # All fields share the numbers, since one may look up what another holds.
    limit = min(limits[name] for name in wide)
    turns = [(killer, *sizes) for sizes in _SIZES for killer in KILLERS.values()]
    turns = turns[:: _LIGHT_STEP if scope.light else 1]

    def instances() -> Iterator[Instance]:
        rng = Rng(scope.seed, signature.name, "colliding", scope.light)
        for killer, count, size in turns:
            if keys := killer(count, limit, rng):
                focus = Focus(size=min(size, scope.largest), numbers=dict.fromkeys(wide, keys))
                if instance := focused_sample(signature, scope, repeat(focus), rng):
                    yield instance

    yield Source("boundary", "colliding numbers", len(turns), instances())
