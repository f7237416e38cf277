"""Balanced strings with an exact length, depth, number of siblings or distance between matches."""

from collections.abc import Iterator
from functools import partial

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.nestings import NESTINGS, Nesting, comb, deep, flat, star, uniform
from bitwitness.generators.succinct.parens_queries import Queries
from bitwitness.generators.succinct.quantities import (
    PAST_21_BITS,
    PAST_24_BITS,
    block_multiples,
    last_block_end,
    not_small,
    quantity,
    room,
)
from bitwitness.generators.supply import Quantity, Scope, Source
from bitwitness.generators.support.traces.offered import offered_ops
from bitwitness.generators.support.traces.sources import boundary_source
from bitwitness.model.bits import Bits
from bitwitness.model.problems.succinct import PARENS
from bitwitness.model.signature import Instance

_COST_OF_A_PAIR = 0.05
_LONG = 20_000


def _forest(pairs: int, rng: Rng) -> str:
    """One small random forest many times over, so that no Python step is taken for each pair."""
    tree = uniform(min(pairs, rng.choice((5, 11, 23))), rng)
    if not tree:
        return ""
    trees, left = divmod(pairs, len(tree) // 2)
    before = rng.between(0, trees)
    return f"{tree * before}{'1' * left}{tree * (trees - before)}{'0' * left}"


def _hill(pairs: int, rng: Rng) -> str:
    """A path with a forest on the way down, and another on the way up."""
    depth = rng.between(0, pairs // 2)
    first = rng.between(0, pairs - depth)
    upper, lower = depth // 2, depth - depth // 2
    middle = f"{_forest(first, rng)}{deep(lower, rng)}{_forest(pairs - depth - first, rng)}"
    return f"{'1' * upper}{middle}{'0' * upper}"


def _any_nesting(pairs: int, rng: Rng) -> str:
    quick: tuple[Nesting, ...] = (_forest, _hill, _hill, deep, flat, star, comb)
    return rng.choice(quick if pairs < _LONG else quick[:3])(pairs, rng)


def _queried(text: str, rng: Rng, scope: Scope, *spots: int) -> Instance:
    """At the spots, at both ends, and on each side of the last full block's end."""
    end = last_block_end(len(text), rng)
    others = [rng.below(len(text)) for _ in range(2 if len(text) < _LONG else 40)]
    positions = (*spots, len(text) - 1, 0, len(text) - 2, len(text) - 3, 1, end - 1, end, *others)
    ops = Queries(text, offered_ops(PARENS, scope.variant)).at(*dict.fromkeys(positions))
    return {"bits": Bits(text), "ops": not_small(ops, len(text))}


def _of_nesting(nesting: Nesting, pairs: int, rng: Rng, scope: Scope) -> Instance:
    text = nesting(pairs, rng)
    return _queried(text, rng, scope, text.rindex("1"), text.index("0"))


def _placed(text: str, spots: list[int], rng: Rng, scope: Scope) -> Instance:
    """Alone, or between some leaves, so that it starts at any place in a word."""
    before, after = ("10" * rng.choice((0, 0, rng.below(70))) for _ in range(2))
    if len(before) + len(text) + len(after) > room(scope):
        before = after = ""
    shifted = [len(before) + spot for spot in (0, len(text) - 1, *spots)]
    return _queried(before + text + after, rng, scope, *shifted)


def _of_depth(depth: int, rng: Rng, scope: Scope) -> Instance:
    """A path, perhaps with more leaves at the bottom, and one at the top that comes after all of it."""
    floor, late = "01" * rng.choice((0, 0, rng.below(40))), "10" * (depth > 1 and rng.chance(0.5))
    if 2 * depth + len(floor + late) > room(scope):
        floor = late = ""
    text = f"{'1' * depth}{floor}{'0' * (depth - 1)}{late}0"
    return _placed(text, [depth - 1, depth, depth + len(floor) - 1, depth // 2, len(text) - 3], rng, scope)


def _of_children(children: int, rng: Rng, scope: Scope) -> Instance:
    child = "1100" if children < _LONG and 4 * children + 2 <= room(scope) and rng.chance(0.2) else "10"
    text = f"1{child * children}0"
    last = len(text) - 1 - len(child)
    return _placed(text, [1, last, last - 1, 1 + len(child) * (children // 2)], rng, scope)


def _of_distance(distance: int, rng: Rng, scope: Scope) -> Instance:
    """A match lies an odd distance away. For an even one, so many bits lie between the two."""
    inside = _any_nesting(distance // 2, rng)
    return _placed(f"1{inside}0", [1, len(inside), inside.rfind("1") + 1], rng, scope)


def _of_bits(length: int, rng: Rng, scope: Scope) -> Instance | None:
    return None if length % 2 else _of_nesting(_any_nesting, length // 2, rng, scope)


def _of_queries(count: int, rng: Rng, scope: Scope) -> Instance:
    """For code that builds an index, or fills a cache, only after so many queries."""
    text = _hill(min(rng.between(50, 200), room(scope) // 2), rng)
    every = Queries(text, offered_ops(PARENS, scope.variant)).every()
    return {"bits": Bits(text), "ops": [rng.choice(every) for _ in range(count) if every]}


def quantities(scope: Scope) -> Iterator[Quantity]:
    pairs = room(scope) // 2
    in_pairs = partial(quantity, scope, cost=_COST_OF_A_PAIR)
    in_bits = partial(quantity, scope, cost=_COST_OF_A_PAIR / 2)
    any_nesting = partial(_of_nesting, _any_nesting)
    yield in_pairs("counts of pairs", any_nesting, most=min(PAST_24_BITS, pairs), swept=2_100)
    # The sweep of pairs has every length. This is for cut-offs and constants that count bits.
    yield in_bits("lengths in bits", _of_bits, least=2, most=min(PAST_21_BITS + 1, 2 * pairs))
    yield in_pairs("depths", _of_depth, most=min(PAST_24_BITS, pairs), swept=1_100, large=(150_001,))
    yield in_pairs(
        "counts of children", _of_children, most=min(PAST_21_BITS, pairs - 1), swept=1_100, large=(150_001,)
    )
    yield in_bits("distances to a match", _of_distance, most=min(PAST_21_BITS, 2 * pairs - 1), swept=1_100)
    yield quantity(scope, "query counts", _of_queries, most=scope.farthest if pairs else 0, cost=1.5)


def full_blocks(scope: Scope) -> Iterator[Source]:
    """Each shape at the lengths where a block of bits, or of pairs, is exactly full."""
    counts = block_multiples(scope)
    counts = sorted({*counts, *(count // 2 for count in counts if count % 2 == 0)})
    for name in ("deep",) if scope.light else ("deep", "flat", "star", "comb"):
        build = partial(_of_nesting, NESTINGS[name])
        yield boundary_source(PARENS, scope, f"full blocks of {name} strings", counts, build)
