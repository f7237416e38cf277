"""Balanced parentheses with queries for matches and parents."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.drafters import ParensDrafter
from bitwitness.generators.succinct.parens_moves import MOVES, pairs_of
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

# A balanced string of exactly so many pairs.
_Nesting = Callable[[int, Rng], str]


def _deep(pairs: int, rng: Rng) -> str:
    return "1" * pairs + "0" * pairs


def _flat(pairs: int, rng: Rng) -> str:
    return "10" * pairs


def _star(pairs: int, rng: Rng) -> str:
    return f"1{'10' * (pairs - 1)}0" if pairs else ""


def _spine(down: str, up: str, pairs: int, rng: Rng) -> str:
    steps, left = divmod(pairs, len(down + up) // 2)
    return down * steps + "10" * left + up * steps


def _comb(pairs: int, rng: Rng) -> str:
    """A path with leaves before it, after it or on both sides."""
    return _spine(*rng.choice((("110", "0"), ("1", "100"), ("110", "100"))), pairs, rng)


def _uniform(pairs: int, rng: Rng) -> str:
    """Each balanced string is as likely as any other."""
    bits, depth, unit = [], 0, rng.unit
    for left in range(2 * pairs, 0, -1):
        closes = unit() * 2 * left * (depth + 1) < depth * (left + depth + 2)
        bits.append("0" if closes else "1")
        depth += -1 if closes else 1
    return "".join(bits)


def _binary(pairs: int, rng: Rng) -> str:
    """A tree in heap order, whose matches lie at every distance."""
    bits, stack = [], [1] if pairs else []
    while stack:
        node = stack.pop()
        bits.append("1" if node else "0")
        if node:
            stack += [0, *(child for child in (2 * node + 1, 2 * node) if child <= pairs)]
    return "".join(bits)


def _mixed(pairs: int, rng: Rng) -> str:
    """Pieces of the other shapes, spliced into each other."""
    text = ""
    while left := pairs - len(text) // 2:
        piece = rng.choice((_deep, _deep, _flat, _star, _comb, _uniform))
        at = rng.between(0, len(text))
        text = text[:at] + piece(min(left, rng.between(1, 1 + pairs // 4)), rng) + text[at:]
    return text


_NESTINGS: dict[str, _Nesting] = {
    "deep": _deep,
    "flat": _flat,
    "star": _star,
    "comb": _comb,
    "binary": _binary,
    "uniform": _uniform,
    "mixed": _mixed,
}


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


def _random(nesting: _Nesting, n: int, rng: Rng, scope: Scope) -> Instance:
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
    nesting = rng.choice(list(_NESTINGS.values())) if pairs < 1 << 15 else _mixed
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
    before = _uniform(rng.choice((0, 31, 32, rng.below(100))), rng)
    inside = rng.choice((_flat, _flat, _star, _mixed))(pairs - 1, rng)
    text = f"{before}1{inside}100{_uniform(rng.below(40), rng)}"
    if not is_held(len(text), scope):
        before, text = "", f"1{inside}100"
    return _with_queries(text, rng, scope, len(before), len(before) + 2 * pairs + 1)


def _on_edges(length: int, rng: Rng, scope: Scope) -> Instance:
    """A few trees that fill whole blocks. Each query stands at the edge of a block, or its match does."""
    quarter = length // 8
    shapes = shuffled((_deep, _comb, _mixed), rng)
    first, second, third = (shape(quarter - 1, rng) for shape in shapes)
    text = f"1{first}{'10' * quarter}01{second}1{third}00"
    block = max(8, len(text) // 32)
    on_edges = [pair for pair in pairs_of(text) if any((end + 1) % block < 3 for end in pair)]
    ops = _queries(text, scope.variant).at(*chain(*on_edges))
    return {"bits": Bits(text), "ops": sampled_queries(ops, [], rng)}


def _sources(scope: Scope) -> Iterator[Source]:
    kind = "balanced string" if scope.allows("empty") else "nonempty balanced string"
    pairs = min(6 if scope.light else 8, scope.largest // max(3, len(offered_ops(PARENS, scope.variant))))
    whole = ({"bits": Bits(text), "ops": _queries(text, scope.variant).every()} for text in _strings(pairs))
    yield exhaustive_source(PARENS, scope, f"{kind} of up to {pairs} pairs with all its queries", whole)
    few = 4 if scope.light else 5
    starts = [({"bits": Bits(text)}, _queries(text, scope.variant).every()) for text in _strings(few)]
    budget = sum(1 + len(queries) for _, queries in starts)
    yield short_traces(PARENS, scope, f"on a {kind} of up to {few} pairs", starts, budget)
    families = {name: partial(_random, nesting) for name, nesting in _NESTINGS.items()}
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


def _workload(nesting: _Nesting, n: int, rng: Rng) -> Instance:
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
            "deep": partial(_workload, _deep),
            "star": partial(_workload, _star),
            "comb": partial(_workload, partial(_spine, "110", "100")),
            "uniform": partial(_workload, _uniform),
        },
        drafter=ParensDrafter,
    ),
)
