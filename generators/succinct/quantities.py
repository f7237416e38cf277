"""What the quantities of the four structures share."""

from collections.abc import Callable, Sequence

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope
from bitwitness.generators.support.traces.sources import CHEAP_CAPACITY, Ops, held, most_capacity, most_ops
from bitwitness.model.signature import SMALL, Instance

# The most bits or slots: two blocks of 2^24, and the start of a third.
LONGEST = (1 << 25) + 2
# A count that overflows 24 bits, and that a 32-bit float cannot hold.
PAST_24_BITS = (1 << 24) + 1
# Far enough for a quantity that is not a length or a count of the whole structure.
PAST_21_BITS = (1 << 21) + 1

_LIGHT_SWEPT = 200

# The sizes of libraries' blocks, superblocks and samples.
BLOCKS = (
    *(15, 31, 63, 64, 100, 127, 255, 256, 384, 448, 480, 500, 512, 992),
    *(1_000, 1_024, 2_016, 2_048, 4_096, 8_192),
)
# Each ends a block of every size that divides it, so these few stand for many products.
LARGE_PRODUCTS = (15 << 12, 31 << 12, 200_000, 63 << 12)

Build = Callable[[int, Rng, Scope], Instance | None]


def room(scope: Scope) -> int:
    """The most bits or slots that a quantity's case may have."""
    return held(2 * LONGEST, scope) if scope.domain.max_size is None else most_capacity(scope)


def quantity(
    scope: Scope,
    label: str,
    build: Build,
    *,
    most: int,
    cost: float,
    least: int = 1,
    swept: int = 0,
    large: Sequence[int] = (),
) -> Quantity:
    """A sweep costs the square of its length, so light and thorough plans ask for less of it."""

    def capped(value: int, rng: Rng) -> Instance | None:
        instance = build(value, rng, scope)
        if instance is None or not instance["ops"] or not scope.largest:
            return None
        return {**instance, "ops": instance["ops"][: most_ops(scope)]}

    swept = min(swept, _LIGHT_SWEPT) if scope.light else swept // 2 if scope.thorough else swept
    return Quantity(label=label, build=capped, least=least, most=most, cost=cost, swept=swept, large=large)


def not_small(ops: Ops, capacity: int) -> Ops:
    """A timeout on a few ops is a finding, so on a large structure the last op is repeated."""
    return ops + ops[-1:] * (SMALL + 1 - len(ops)) if capacity > CHEAP_CAPACITY else ops


def last_block_end(count: int, rng: Rng) -> int:
    """The end of the last full block, for a usual block size. One that divides the count is preferred."""
    dividing = [block for block in BLOCKS if count % block == 0]
    if dividing:
        return max(0, count - rng.choice(dividing))
    return count - count % rng.choice([block for block in BLOCKS if block < count] or [1])


def block_multiples(scope: Scope) -> list[int]:
    """Counts that fill one or two blocks exactly. A sweep meets each with only one content."""
    factors = (1,) if scope.light else (1, 2, 3, 4) if scope.thorough else (1, 2)
    multiples = sorted({factor * block for block in BLOCKS for factor in factors})
    return [count for count in multiples if 3 * count <= room(scope) and not (scope.light and count > 64)]


def trace_budget(usual: int, scope: Scope) -> int:
    """How many short traces to list. One more op takes about ten times as many.

    A cap on ops saves the time for that, as the large cases are gone. Fewer ops go further by themselves.
    """
    is_capped = scope.domain.max_size is not None and scope.domain.max_size <= SMALL
    return usual * (16 if scope.thorough else 8 if is_capped else 1)
