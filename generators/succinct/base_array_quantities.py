"""Traces on an array with an exact size, base, digit or number of digits written."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.digits import is_allowed, random_base, random_digit, reads
from bitwitness.generators.succinct.quantities import (
    LARGE_PRODUCTS,
    LONGEST,
    last_block_end,
    not_small,
    quantity,
    room,
)
from bitwitness.generators.supply import FARTHEST, Quantity, Scope
from bitwitness.generators.support.traces.orders import any_order
from bitwitness.generators.support.traces.sources import Ops, held
from bitwitness.model.signature import Instance
from bitwitness.model.traits import HUGE

# A candidate may allocate and clear every slot.
_COST_OF_A_SLOT = 0.01
# Only the narrowest digits may take an array past this.
_MOST_BITS = 1 << 23
# The ops of a trace that do not grow with its value.
_FIXED_OPS = 40
_WIDEST = 260
_MOST_READ = 5_000


def _base_for(size: int, rng: Rng, scope: Scope) -> int:
    base = random_base(rng, scope)
    return base if size * base.bit_length() <= _MOST_BITS else 3


def _overwritten(size: int, base: int, indices: Sequence[int], digit: int, rng: Rng) -> Instance:
    """Each index gets the digit, and then every other one gets another."""
    indices = list(dict.fromkeys(index for index in indices if 0 <= index < size))
    ops: Ops = [["get", indices[0]], *(["set", index, digit] for index in indices), *reads(indices)]
    ops += [["set", index, random_digit(base, rng)] for index in indices[rng.below(2) :: 2]]
    return {"size": size, "base": base, "ops": not_small(ops + reads(indices), size)}


def _of_size(size: int, rng: Rng, scope: Scope) -> Instance:
    base, end = _base_for(size, rng, scope), last_block_end(size, rng)
    return _overwritten(size, base, (size - 1, size - 2, end, end - 1, 0), base - 1, rng)


def _of_index(index: int, rng: Rng, scope: Scope) -> Instance:
    size = min(index + rng.between(2, 200), room(scope))
    base = _base_for(size, rng, scope)
    return _overwritten(size, base, (index, index - 1, index + 1, 0), base - 1, rng)


def _a_word_of(base: int, digit: int, rng: Rng, scope: Scope) -> Instance:
    """Enough of one digit to fill a word, and to start the next."""
    size = held(64 // (base.bit_length() - 1) + 2, scope)
    return _overwritten(size, base, range(size), digit, rng)


def _of_base(base: int, rng: Rng, scope: Scope) -> Instance:
    return _a_word_of(base, base - 1, rng, scope)


def _of_digit(digit: int, rng: Rng, scope: Scope) -> Instance:
    """It is not the largest digit if the scope has room, since that is what `_of_base` writes."""
    base = rng.choice((digit + 2, 2 * digit + 1, 2 << digit.bit_length()))
    return _a_word_of(base if is_allowed(base, scope) else digit + 1, digit, rng, scope)


def _of_width(width: int, rng: Rng, scope: Scope) -> Instance:
    return _of_base(rng.between((1 << (width - 1)) + 1, 1 << width), rng, scope)


def _of_chunk(width: int, rng: Rng, scope: Scope) -> Instance:
    """An aligned chunk is filled with digits other than 0, and then with 0 again."""
    start = width * rng.below(2) if 2 * width < room(scope) else 0
    size = min(start + width + rng.choice((0, 1, width)), room(scope))
    base, chunk = _base_for(size, rng, scope), range(start, start + width)
    edges = (start - 1, start, chunk[-1], chunk.stop, start + last_block_end(width, rng), rng.choice(chunk))
    probes = reads([index for index in edges if 0 <= index < size])
    digits = rng.choice(([base - 1], [base - 1, 1, base // 2]))
    ops: Ops = [["set", index, digits[index % len(digits)]] for index in any_order(chunk, rng)]
    *early, last = any_order(chunk, rng)
    ops += [*probes, *(["set", index, 0] for index in early), ["get", last], ["set", last, 0], *probes]
    return {"size": size, "base": base, "ops": [*ops, ["set", last, 1], ["get", last], *probes]}


def _with_written(count: int, rng: Rng, scope: Scope) -> Instance:
    """So many digits other than 0, for code that keeps a sparse array until it has too many."""
    stride = rng.choice((1, 3, 17)) if 17 * count <= min(room(scope), 1 << 20) else 1
    indices = range(0, count * stride, stride)
    base = _base_for(indices.stop, rng, scope)
    order = any_order(indices, rng)
    ops: Ops = [["set", index, 1 + index % (base - 1)] for index in order]
    probes = [order[0], order[-1], 0, indices[-1], *(rng.choice(indices) for _ in range(8))]
    # A change of method may lose any one digit.
    probes += indices if count <= _MOST_READ else ()
    return {"size": indices.stop, "base": base, "ops": not_small(ops + reads(probes), indices.stop)}


def word_filling_bases() -> list[int]:
    """The greatest base of which k digits fit a word of a usual width, and the next, for each k."""
    bases = set()
    for width in (31, 32, 53, 63, 64):
        for digits in range(2, width // 2):
            least_over = bisect_right(range(1 << 33), 1 << width, key=lambda base: base**digits)
            bases |= {least_over - 1, least_over}
    return sorted(bases)


def quantities(scope: Scope) -> Iterator[Quantity]:
    slots = min(LONGEST if scope.allows("huge") else FARTHEST, room(scope))
    ops = scope.farthest - _FIXED_OPS
    base = held(1 << _WIDEST if scope.allows("huge") else HUGE - 1, scope)
    sizes = (*LARGE_PRODUCTS, 1_000_001)
    yield quantity(scope, "sizes", _of_size, most=slots, cost=_COST_OF_A_SLOT, swept=4_200, large=sizes)
    yield quantity(scope, "indices", _of_index, most=slots - 2, cost=_COST_OF_A_SLOT)
    yield quantity(scope, "bases", _of_base, least=2, most=base, cost=0, swept=1_100)
    yield quantity(scope, "digits", _of_digit, most=base - 1, cost=0)
    yield quantity(scope, "widths of a digit", _of_width, most=base.bit_length() - 1, cost=0, swept=130)
    written = (1_001, 4_097, 65_537)
    yield quantity(scope, "counts of digits written", _with_written, most=ops, cost=0.5, large=written)
    yield quantity(
        scope,
        "widths of a full chunk",
        _of_chunk,
        most=min(ops // 2, 1 << 18),
        cost=1,
        swept=70,
        large=(256, 1_000, 4_096),
    )
