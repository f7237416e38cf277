"""Balanced parentheses with queries for matches and parents."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.drafters import ParensDrafter
from bitwitness.generators.succinct.nestings import (
    NESTINGS,
    Nesting,
    comb,
    deep,
    flat,
    mixed,
    spine,
    star,
    uniform,
)
from bitwitness.generators.succinct.parens_moves import MOVES, pairs_of
from bitwitness.generators.succinct.parens_quantities import full_blocks, quantities
from bitwitness.generators.succinct.parens_queries import Queries, restate
from bitwitness.generators.succinct.sizes import around_powers, powers, sampled_queries
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import exhaustive_source, short_traces
from bitwitness.generators.support.traces.offered import offered_ops, on_offered_ops
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.generators.support.traces.sources import (
    boundary_source,
    boundary_values,
    held,
    is_held,
    random_capacity,
    random_sources,
)
from bitwitness.model.bits import Bits
from bitwitness.model.problems.succinct import NAVIGATION, PARENS
from bitwitness.model.signature import Instance
from bitwitness.model.variant import Variant

_WORKLOAD_PAIRS_PER_OP = 4


def _strings(most_pairs: int) -> list[str]:
    by_pairs = [[""]]
    for pairs in range(most_pairs):
        by_pairs.append(
            [
                f"1{a}0{b}"
                for inside in range(pairs + 1)
                for a in by_pairs[inside]
                for b in by_pairs[pairs - inside]
            ]
        )
    return [text for texts in by_pairs for text in texts]


def _queries(text: str, variant: Variant) -> Queries:
    return Queries(text, offered_ops(PARENS, variant))


def _random(nesting: Nesting, n: int, rng: Rng, scope: Scope) -> Instance:
    text = nesting(held(random_capacity(n, rng, scope) + 1, scope) // 2, rng)
    boundaries, queries = boundary_values(len(text), rng), _queries(text, scope.variant)
    positions = (rng.choice(boundaries) if rng.chance(0.4) else rng.below(len(text)) for _ in range(n))
    return {"bits": Bits(text), "ops": [op for at in positions for op in queries.one_at(at, rng)]}


def _with_queries(text: str, rng: Rng, scope: Scope, *spots: int) -> Instance:
    near = [spot + step for spot in (*spots, 0, len(text) - 1) for step in (0, -1, 1, -2, 2)]
    others = [*boundary_values(len(text), rng), *(rng.below(len(text)) for _ in range(24))]
    queries = _queries(text, scope.variant)
    ops = sampled_queries(queries.at(*dict.fromkeys(near)), queries.at(*others), rng)
    if by_node := [name for name in offered_ops(PARENS, scope.variant) if name in NAVIGATION]:
        nodes = boundary_values(len(text) // 2, rng)
        ops += sampled_queries([], [[name, node] for node in nodes for name in by_node], rng)
    return {"bits": Bits(text), "ops": ops}


def _of_pairs(pairs: int, rng: Rng, scope: Scope) -> Instance:
    nesting = rng.choice(list(NESTINGS.values())) if pairs < 1 << 15 else mixed
    return _with_queries(nesting(pairs, rng), rng, scope)


def _of_depth(depth: int, rng: Rng, scope: Scope) -> Instance:
    """A path of exactly this depth, with perhaps a few leaves on the way down and up."""
    down, up = ["1"] * depth, ["0"] * depth
    for _ in range(rng.choice((0, min(depth, 20))) if depth < 1 << 15 else 0):
        down[rng.below(depth)], up[rng.below(depth)] = "101", "010"
    descent = "".join(down)
    # Leaves at the bottom hold the greatest excess across whole blocks. The way up starts at a multiple
    # of a power of two, so that a block of that length can hold nothing else.
    block = 1 << (depth.bit_length() - 1)
    floor = "01" * (-len(descent) % block // 2 or depth // 16)
    if not is_held(len(descent + floor) + len("".join(up)), scope):
        descent, floor, up = "1" * depth, "", ["0"] * depth
    return _with_queries(descent + floor + "".join(up), rng, scope, len(descent), len(descent + floor))


def _of_span(pairs: int, rng: Rng, scope: Scope) -> Instance:
    """A pair around so many others, whose last child is as far from it as can be."""
    before = uniform(rng.choice((0, 31, 32, rng.below(100))), rng)
    inside = rng.choice((flat, flat, star, mixed))(pairs - 1, rng)
    text = f"{before}1{inside}100{uniform(rng.below(40), rng)}"
    if not is_held(len(text), scope):
        before, text = "", f"1{inside}100"
    return _with_queries(text, rng, scope, len(before), len(before) + 2 * pairs + 1)


def _on_edges(length: int, rng: Rng, scope: Scope) -> Instance:
    """A few trees that fill whole blocks. Each query stands at the edge of a block, or its match does."""
    quarter = length // 8
    shapes = shuffled((deep, comb, mixed), rng)
    first, second, third = (shape(quarter - 1, rng) for shape in shapes)
    text = f"1{first}{'10' * quarter}01{second}1{third}00"
    block = max(8, len(text) // 32)
    on_edges = [pair for pair in pairs_of(text) if any((end + 1) % block < 3 for end in pair)]
    ops = _queries(text, scope.variant).at(*chain(*on_edges))
    return {"bits": Bits(text), "ops": sampled_queries(ops, [], rng)}


def _sources(scope: Scope) -> Iterator[Source]:
    kind = "balanced string" if scope.allows("empty") else "nonempty balanced string"
    offered = offered_ops(PARENS, scope.variant)
    # With fewer ops or a cap on them, the rest of the plan is cheaper.
    is_narrowed = len(offered) < 3 or scope.domain.max_size is not None
    pairs = min(
        6 if scope.light else 10 if scope.thorough else 8 + is_narrowed, scope.largest // max(3, len(offered))
    )
    whole = ({"bits": Bits(text), "ops": _queries(text, scope.variant).every()} for text in _strings(pairs))
    yield exhaustive_source(PARENS, scope, f"{kind} of up to {pairs} pairs with all its queries", whole)
    few = 4 if scope.light else 7 if scope.thorough else 5 + is_narrowed
    starts = [({"bits": Bits(text)}, _queries(text, scope.variant).every()) for text in _strings(few)]
    budget = sum(1 + len(queries) for _, queries in starts)
    yield short_traces(PARENS, scope, f"on a {kind} of up to {few} pairs", starts, budget)
    families = {name: partial(_random, nesting) for name, nesting in NESTINGS.items()}
    yield from random_sources(PARENS, scope, families, 300)
    boundary = partial(boundary_source, PARENS, scope)
    lengths = around_powers(
        scope, bits_each=2, top=12 if scope.light else 15, very_large=((1 << 17) + 1, (1 << 19) + 1)
    )
    yield boundary("lengths", lengths, _of_pairs)
    yield boundary("depths", around_powers(scope, bits_each=3), _of_depth)
    yield boundary("spans", around_powers(scope, bits_each=3, top=15, very_large=((1 << 16) + 1,)), _of_span)
    yield boundary(
        "block edges", powers(scope, (7, 9, 12), (6, 7, 8, 9, 10, 11, 12, 12, 13, 13, 14, 16)), _on_edges
    )
    yield from full_blocks(scope)


def _workload(nesting: Nesting, n: int, rng: Rng) -> Instance:
    text = nesting(_WORKLOAD_PAIRS_PER_OP * n, rng)
    queries = _queries(text, Variant())
    return {"bits": Bits(text), "ops": [rng.choice(queries.at(rng.below(len(text)))) for _ in range(n)]}


SUPPLY = on_offered_ops(
    PARENS,
    restate,
    Supply(
        _sources,
        MOVES,
        {
            "deep": partial(_workload, deep),
            "star": partial(_workload, star),
            "comb": partial(_workload, partial(spine, "110", "100")),
            "uniform": partial(_workload, uniform),
        },
        drafter=ParensDrafter,
        quantities=quantities,
    ),
)
