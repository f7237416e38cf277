"""The exhaustive, random and boundary instances of a check on gamma codes."""

from collections.abc import Iterator
from itertools import count

from bitwitness.generators.gamma.boundary_sources import boundary_sources
from bitwitness.generators.gamma.coding import WIDEST_IN_JSON, Coding, codings_of
from bitwitness.generators.gamma.families import (
    FAMILIES,
    MACHINE_WIDTHS,
    Family,
    around_int_limits,
    geometric,
)
from bitwitness.generators.gamma.killers.sources import killer_sources
from bitwitness.generators.gamma.sequences import allows_cut_codes, cut_short, encoded, instance_of
from bitwitness.generators.gamma.tiny import order_sources, tiny_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import random_size
from bitwitness.generators.supply import Scope, Source
from bitwitness.model.bits import Bits
from bitwitness.model.problems.codes import WITH_LENGTH_FIELDS
from bitwitness.model.signature import Instance, Signature


def gamma_sources(signature: Signature, scope: Scope, *, decimal: bool) -> Iterator[Source]:
    codings, int_bits = codings_of(signature, scope, decimal=decimal), scope.variant.int_bits
    # The empty sequence is among these.
    for coding in codings:
        yield from tiny_sources(signature, scope, coding, len(codings))
    if not codings or scope.largest == 0:
        return
    if not decimal and not scope.light:
        yield from order_sources(signature, scope, codings)
    planned = 28 if scope.light else 70 * max(2, len(codings))
    families = FAMILIES if int_bits is None else {**FAMILIES, f"{int_bits}-bit-limits": around_int_limits}
    for name, family in families.items():
        yield Source("random", name, planned, _random(signature, scope, name, family, codings, planned))
    if allows_cut_codes(signature):
        yield Source("random", "cut-off", 4 * planned, _cut_off(scope, codings, 4 * planned))
        if with_fields := [coding for coding in codings if coding.code in WITH_LENGTH_FIELDS]:
            yield Source("random", "cut-off-far", planned, _pointing_past_the_end(scope, with_fields))
    yield from boundary_sources(signature, scope, codings)
    if not decimal:
        yield from killer_sources(signature, scope, codings)


def _random(
    signature: Signature, scope: Scope, name: str, family: Family, codings: list[Coding], planned: int
) -> Iterator[Instance]:
    rng = Rng(scope.seed, signature.name, name, scope.light)
    for index in count():
        n, coding = random_size(rng, scope, index / planned, 1), rng.choice(codings)
        if name == "one-giant" and index % 28 == 27:
            n = min(rng.between(2_000, 4_000), scope.largest)
        yield instance_of(signature, coding.code, coding.prefix_within_budget(family(n, coding, rng)))


def _cut_off(scope: Scope, codings: list[Coding], planned: int) -> Iterator[Instance]:
    """A sequence of any family, cut inside its last code."""
    rng = Rng(scope.seed, "cut-off", scope.light)
    families = list(FAMILIES.values())
    for index in count():
        n, coding = random_size(rng, scope, index / planned, 1), rng.choice(codings)
        yield cut_short(coding.code, coding.prefix_within_budget(rng.choice(families)(n, coding, rng)), rng)


def _pointing_past_the_end(scope: Scope, codings: list[Coding]) -> Iterator[Instance]:
    """A whole length field that promises more bits than follow it, often more than any machine holds.

    The length is a little over a power of 2, so that a reader which wraps it round finds enough bits.
    """
    rng = Rng(scope.seed, "cut-off-far", scope.light)
    while True:
        coding = rng.choice(codings)
        excess = rng.between(0, 4)
        promised = (1 << rng.choice((*MACHINE_WIDTHS, rng.between(3, 130)))) + excess
        if coding.widest < WIDEST_IN_JSON:
            promised = rng.choice((coding.widest - 1, rng.between(6, coding.widest - 1)))
        before = [geometric(coding, rng) for _ in range(rng.below(min(4, scope.largest)))]
        payload = "".join(rng.choice("01") for _ in range(rng.choice((excess, max(0, excess - 1)))))
        if coding.code == "delta":
            last = encoded("elias", [promised + 1]) + payload
        else:
            last = f"{encoded('omega', [promised])[:-1]}1{payload}0"
        yield {"code": coding.code, "bits": Bits(encoded(coding.code, before) + last)}
