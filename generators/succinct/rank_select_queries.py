"""Which queries to ask of a bit string. Zeros are asked about just as ones are."""

from collections.abc import Sequence

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.counts import Counts, flipped
from bitwitness.generators.succinct.quantities import last_block_end, not_small
from bitwitness.generators.succinct.sizes import sampled_queries
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.offered import offered_ops
from bitwitness.generators.support.traces.sources import Ops, boundary_values, integer_edges, is_held
from bitwitness.model.problems.succinct import RANK_SELECT
from bitwitness.model.problems.trace_conventions import INCLUSIVE_RANK
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Instance

_RANK_AND_SELECT = {"1": ("rank", "select"), "0": ("rank0", "select0")}
# From this length, a hundred more queries cost little beside the string.
_LONG = 20_000


def counts_zeros(scope: Scope) -> bool:
    return not set(_RANK_AND_SELECT["0"]).isdisjoint(offered_ops(RANK_SELECT, scope.variant))


def _askable(ops: Ops, text: str, scope: Scope) -> Ops:
    """Each `rank` brings a `get` at the same place, and only what the candidate can be asked is kept."""
    offered = offered_ops(RANK_SELECT, scope.variant)
    gets = [["get", j] for name, j in ops if name == "rank" and j < len(text)]
    # An inclusive rank cannot ask about no bits at all.
    unaskable = [["rank", 0], ["rank0", 0]] if INCLUSIVE_RANK in scope.variant.conventions else []
    return [op for op in ops + gets if op[0] in offered and op not in unaskable and is_held(op[1], scope)]


def all_queries(text: str, scope: Scope) -> Ops:
    ops = [
        op
        for rank, select in _RANK_AND_SELECT.values()
        for j in range(len(text) + 1)
        for op in ([rank, j], [select, j + 1])
    ]
    return _askable(ops, text, scope)


def _arguments(name: str, text: str) -> range:
    """For a select, they go on to two past the last."""
    match name:
        case "get":
            return range(len(text))
        case "rank" | "rank0":
            return range(len(text) + 1)
        case "select":
            return range(1, text.count("1") + 3)
        case "select0":
            return range(1, text.count("0") + 3)
    raise unknown_op(name)


def random_queries(text: str, n: int, rng: Rng, scope: Scope) -> Ops:
    offered = offered_ops(RANK_SELECT, scope.variant)
    arguments = {name: _arguments(name, text) for name in offered}
    for name, found in arguments.items():
        skipped = name in ("rank", "rank0") and INCLUSIVE_RANK in scope.variant.conventions
        arguments[name] = found[skipped : scope.greatest_integer]
    boundaries = {name: boundary_values(len(arguments[name]), rng) for name in offered}
    ops = []
    for _ in range(n if offered else 0):
        name = rng.choice(offered)
        at = rng.choice(boundaries[name]) if rng.chance(0.4) else rng.below(len(arguments[name]))
        ops.append([name, arguments[name][at]])
    return ops


def boundary_queries(text: str, spots: Sequence[int], rng: Rng, scope: Scope) -> Ops:
    """Queries at the end, around the `spots`, and where positions or counts cross a power of two."""
    ops: Ops = []
    for bit in "10" if counts_zeros(scope) else "1":
        rank, select = _RANK_AND_SELECT[bit]
        counts = Counts(text, bit)
        total = counts.total
        essential: Ops = []
        # The last power of two is where the largest block of any directory ends.
        for spot in (len(text), *spots, (1 << len(text).bit_length()) >> 1):
            before = counts.before(spot)
            essential += [[rank, j] for j in (spot, spot - 1, spot + 1) if 0 <= j <= len(text)]
            essential += [[select, k] for k in (before, before + 1, before + 2) if k > 0]
        others: Ops = [[select, k + 1] for k in boundary_values(total + 1, rng)]
        for j in boundary_values(len(text) + 1, rng):
            others += [[rank, j], [select, counts.before(j) + 1]]
        for _ in range(16):
            others += [[rank, rng.between(0, len(text))], [select, rng.between(1, total + 1)]]
        # Far past the last one, and equal to 1 in a narrow field.
        others += [[select, (1 << width) + 1] for width in (8, 16)]
        essential += [[select, k] for k in integer_edges(scope) if k <= len(text) or scope.allows("huge")]
        ops += sampled_queries(_askable(essential, text, scope), _askable(others, text, scope), rng)
    return ops


def edge_queries(text: str, spots: Sequence[int], rng: Rng, scope: Scope) -> Ops:
    """A few: at both ends, around the `spots` and the last zero, and where the last full block ends."""
    ops: Ops = []
    for bit in "10" if counts_zeros(scope) else "1":
        rank, select = _RANK_AND_SELECT[bit]
        counts = Counts(text, bit)
        total, end = counts.total, last_block_end(len(text), rng)
        places = [*spots, text.rfind(flipped(bit)) + 1, end]
        ranks = [len(text), len(text) - 1, *places, end + 1, 1, rng.between(0, len(text))]
        selects = [total, total + 1, total - 1, 1, last_block_end(total, rng) + 1, rng.between(0, total)]
        selects += [counts.before(place) + step for place in places for step in (0, 1)]
        ops += [[select, k] for k in dict.fromkeys(selects) if k > 0]
        ops += [[rank, j] for j in dict.fromkeys(ranks) if 0 <= j <= len(text)]
    more = boundary_queries(text, spots, rng, scope) if len(text) >= _LONG else []
    return not_small(_askable(ops, text, scope) + more, len(text))


def restate(instance: Instance, offered: Sequence[str], rng: Rng) -> Ops:
    """A query that is not offered makes way for a random one that is."""
    text = str(instance["bits"])
    arguments = {name: found for name in offered if (found := _arguments(name, text))}
    names, ops = list(arguments), []
    for op in instance["ops"]:
        if op[0] in offered:
            ops.append(op)
        elif names:
            name = rng.choice(names)
            ops.append([name, rng.choice(arguments[name])])
    return ops
