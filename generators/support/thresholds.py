"""The values at which a problem's quantities are tried, since code may change its method at any of them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source, SourceKind

# Budgets, in the unit of `Quantity.cost`: for a light, a default and a thorough plan.
_CUT_OFF_BUDGETS = (15_000, 200_000, 6_000_000)
_CONSTANT_BUDGETS = (60_000, 500_000, 12_000_000)
# What any case costs, however small.
_OVERHEAD = 100
# Values whose cases do not grow are so cheap and many that they would leave no budget for sizes and counts.
_SHARE_WITHOUT_GROWTH = 0.4

_LIGHT_SWEEP_STEP = 23
_THOROUGH_SWEEP_FACTOR = 4

# Each table gives a number's rarity: how many times less likely it is to matter than the likeliest.
_LEADING_DIGITS = {1: 1, 5: 2, 2: 2, 25: 4, 3: 4, 4: 4, 15: 8, 6: 8, 8: 8, 12: 12, 75: 12}
# Blocks whose count of ones fits a field, and superblocks of words that share a cache line with counters.
_BLOCK_SIZES = {63: 3, 31: 4, 15: 4, 3: 3, 127: 6, 255: 6, 7: 6, 5: 8, 9: 12, 1: 1}
_OFFSETS = {1: 1, 0: 1.5, -1: 4, 2: 6}
_MULTIPLES = {1: 1, 2: 6, 3: 12, 4: 24}
_SHIFT_RARITY = 24
_PRODUCT_RARITY = 12
_MOST_FACTORS = 16
_WIDEST = 64
# The greatest number of a word often stands for "none".
_WORD_WIDTHS = (24, 31, 32, 48, 53, 63, 64)

_Values = dict[Quantity, list[int]]


def threshold_sources(name: str, quantities: Sequence[Quantity], scope: Scope) -> Iterator[Source]:
    """For each quantity, a source of each kind. No value is in two of them."""
    quantities = [quantity for quantity in quantities if quantity.least <= quantity.most]
    effort = 0 if scope.light else 2 if scope.thorough else 1
    swept = {quantity: _swept(quantity, name, scope) for quantity in quantities}
    large = {quantity: _large(quantity, scope) for quantity in quantities}
    taken = {quantity: {*swept[quantity], *large[quantity]} for quantity in quantities}
    turning = _at_turning_points(scope.turning_points, taken, _CONSTANT_BUDGETS[effort])
    taken = {quantity: {*taken[quantity], *turning[quantity]} for quantity in quantities}
    constants = _affordable(_near(_worked_out_from(scope.read_constants)), taken, _CONSTANT_BUDGETS[effort])
    named = _near(_with_multiples(scope.named_constants))
    for quantity in quantities:
        constants[quantity] += turning[quantity]
        taken[quantity].update(constants[quantity])
        constants[quantity] += [value for value in _within(named, quantity) if value not in taken[quantity]]
        taken[quantity].update(constants[quantity])
    cut_offs = _affordable(_near(_usual_cut_offs()), taken, _CUT_OFF_BUDGETS[effort])
    by_kind: dict[SourceKind, _Values] = {
        "sweep": swept,
        "cut-off": cut_offs,
        "constant": constants,
        "large": large,
    }
    for kind, values in by_kind.items():
        for quantity in quantities:
            if values[quantity]:
                yield _source(kind, quantity, sorted(values[quantity]), name, scope)


def _source(kind: SourceKind, quantity: Quantity, values: Sequence[int], name: str, scope: Scope) -> Source:
    rng = Rng(scope.seed, name, kind, quantity.label, scope.light)
    label = quantity.label
    if kind == "sweep":
        label = f"{'some' if scope.light else 'all'} {label} to {values[-1]:,}"
    instances = (quantity.build(value, rng) for value in values)
    return Source(kind, label, len(values), (instance for instance in instances if instance is not None))


def _swept(quantity: Quantity, name: str, scope: Scope) -> list[int]:
    last = min(quantity.swept * (_THOROUGH_SWEEP_FACTOR if scope.thorough else 1), quantity.most)
    values = range(quantity.least, last + 1) if quantity.swept else range(0)
    if scope.light:
        values = values[Rng(scope.seed, name, quantity.label).below(_LIGHT_SWEEP_STEP) :: _LIGHT_SWEEP_STEP]
    return list(values)


def _large(quantity: Quantity, scope: Scope) -> list[int]:
    values = set() if scope.light else set(_within(quantity.large, quantity))
    if scope.thorough and quantity.cost and quantity.most > _THOROUGH_SWEEP_FACTOR * quantity.swept:
        values.add(quantity.most)
    return list(values)


def _within(values: Iterable[int], quantity: Quantity) -> list[int]:
    return [value for value in values if quantity.least <= value <= quantity.most]


def _at_turning_points(
    points: Sequence[tuple[str, int]], taken: Mapping[Quantity, set[int]], budget: float
) -> _Values:
    """Each point and its two neighbours, for its own quantity alone. The cheapest come first."""
    options = [
        (_OVERHEAD + quantity.cost * value, value, quantity)
        for quantity in taken
        for label, point in points
        if label == quantity.label
        for value in _within((point - 1, point, point + 1), quantity)
    ]
    chosen: _Values = {quantity: [] for quantity in taken}
    for cost, value, quantity in sorted(options, key=lambda option: option[0]):
        if cost <= budget and value not in taken[quantity] and value not in chosen[quantity]:
            budget -= cost
            chosen[quantity].append(value)
    return chosen


def _usual_cut_offs() -> list[tuple[int, float]]:
    """Round decimal numbers, products of block sizes and full words, with their rarities."""
    decimal = [(digits * 10**k, rarity) for digits, rarity in _LEADING_DIGITS.items() for k in range(1, 19)]
    # Boundary sources have the powers of two up to 2^16.
    blocks = [
        (size << k, rarity)
        for size, rarity in _BLOCK_SIZES.items()
        for k in range(17 if size == 1 else 2, _WIDEST)
    ]
    products = [(a * b, _PRODUCT_RARITY) for a in (15, 31, 63, 255) for b in (15, 31, 63, 255)]
    all_ones = [((1 << width) - 1, 1) for width in _WORD_WIDTHS]
    return [*decimal, *blocks, *products, *all_ones]


def _with_multiples(constants: Iterable[int]) -> list[tuple[int, float]]:
    return [(factor * constant, rarity) for constant in constants for factor, rarity in _MULTIPLES.items()]


def _worked_out_from(constants: Sequence[int]) -> list[tuple[int, float]]:
    """What code may make of its constants as it runs: multiples, shifts and products."""
    shifts = [(1 << constant, _SHIFT_RARITY) for constant in constants if constant <= _WIDEST]
    pairs = combinations_with_replacement(constants[:_MOST_FACTORS], 2)
    return [*_with_multiples(constants), *shifts, *((a * b, _PRODUCT_RARITY) for a, b in pairs)]


def _near(centres: Iterable[tuple[int, float]]) -> dict[int, float]:
    """Each number and its neighbours, with the least rarity that any centre gives them."""
    rarities: dict[int, float] = {}
    for centre, rarity in centres:
        for offset, its_rarity in _OFFSETS.items():
            value = centre + offset
            rarities[value] = min(rarities.get(value, rarity * its_rarity), rarity * its_rarity)
    return rarities


def _affordable(rarities: Mapping[int, float], taken: Mapping[Quantity, set[int]], budget: float) -> _Values:
    """The values that are cheapest for their likelihood, until all quantities have spent the budget."""
    options = [
        (_OVERHEAD + quantity.cost * value, value, quantity)
        for quantity in taken
        for value in _within(rarities, quantity)
        if value not in taken[quantity]
    ]
    options.sort(key=lambda option: option[0] * rarities[option[1]])
    chosen: _Values = {quantity: [] for quantity in taken}
    left_without_growth = budget * (_SHARE_WITHOUT_GROWTH if any(each.cost for each in taken) else 1)
    for cost, value, quantity in options:
        if cost <= budget and (quantity.cost or cost <= left_without_growth):
            budget -= cost
            left_without_growth -= 0 if quantity.cost else cost
            chosen[quantity].append(value)
    return chosen
