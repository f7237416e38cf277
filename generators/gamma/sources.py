"""The exhaustive, random and boundary instances of a check on gamma codes."""

from collections.abc import Iterator
from itertools import count

from bitwitness.generators.gamma.boundary_sources import boundary_sources
from bitwitness.generators.gamma.coding import WIDEST_IN_JSON, Coding
from bitwitness.generators.gamma.families import FAMILIES
from bitwitness.generators.gamma.sequences import allows_cut_codes, cut_short, instance_of
from bitwitness.generators.gamma.tiny import tiny_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import random_size
from bitwitness.generators.supply import LARGEST_PLANNED, Scope, Source
from bitwitness.model.problems.gamma import CODES
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.traits import HUGE


def gamma_sources(signature: Signature, scope: Scope, *, decimal: bool) -> Iterator[Source]:
    codings = [Coding(code, _widest(scope, decimal)) for code in CODES if scope.allows(code)]
    # The empty sequence is among these.
    for coding in codings:
        yield from tiny_sources(signature, scope, coding.code)
    if not codings or scope.largest == 0:
        return
    planned = 28 if scope.light else 140
    for name in FAMILIES:
        yield Source("random", name, planned, _random(signature, scope, name, codings, planned))
    if allows_cut_codes(signature):
        yield Source("random", "cut-off", 4 * planned, _cut_off(scope, codings, 4 * planned))
    yield from boundary_sources(signature, scope, codings)


def _widest(scope: Scope, decimal: bool) -> int:
    if not scope.allows("huge"):
        return HUGE.bit_length() - 1
    return WIDEST_IN_JSON if decimal else LARGEST_PLANNED


def _random(
    signature: Signature, scope: Scope, name: str, codings: list[Coding], planned: int
) -> Iterator[Instance]:
    rng = Rng(scope.seed, signature.name, name, scope.light)
    for index in count():
        n, coding = random_size(rng, scope, index / planned, 1), rng.choice(codings)
        if name == "one-giant" and index % 28 == 27:
            n = min(rng.between(2_000, 4_000), scope.largest)
        yield instance_of(signature, coding.code, coding.prefix_within_budget(FAMILIES[name](n, coding, rng)))


def _cut_off(scope: Scope, codings: list[Coding], planned: int) -> Iterator[Instance]:
    """A sequence of any family, cut inside its last code."""
    rng = Rng(scope.seed, "cut-off", scope.light)
    families = list(FAMILIES.values())
    for index in count():
        n, coding = random_size(rng, scope, index / planned, 1), rng.choice(codings)
        yield cut_short(coding.code, coding.prefix_within_budget(rng.choice(families)(n, coding, rng)), rng)
