"""Counts, labels and bit strings for the dictionary traces."""

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.sources import boundary_values, held, integer_edges, most_capacity

WORD_BITS = 64
RANDOM_CASES = 200

_EDGE_LENGTHS = (0, 0, 1, 2, 7, 8, 9, 31, 32, 33, 62, 63, 64, 64, 64)


def _around_powers(top: int) -> list[int]:
    return [(1 << k) + offset for k in range(2, top + 1) for offset in (-1, 0, 1)]


def counts(scope: Scope) -> list[int]:
    """Numbers of entries around 2^k, with room for a query. Larger structures get a whole lifetime."""
    found = [*_around_powers(6), 129, 257] if scope.light else _around_powers(8)
    return [count for count in found if count < scope.largest]


def sizes_around_powers(scope: Scope, top: int = 20) -> list[int]:
    """Sizes or differences around 2^k, up to 2^top + 1. Above 2^12 they thin out."""
    found = _around_powers(8 if scope.light else 12)
    found += [4_097, 65_537] if scope.light else [32_768, 32_769, 65_535, 65_536, 65_537]
    found += [(1 << top) + 1] if top > 16 and not scope.light else []
    # The last leaves room for the few labels that come on top of a difference.
    found += [
        edge for edge in (*integer_edges(scope)[:3], held(max(found) + 8, scope) - 8) if edge < max(found)
    ]
    return [extent for extent in found if extent + 8 <= most_capacity(scope)]


def exhaustive_budget(scope: Scope) -> int:
    return 700 if scope.light else 80_000 if scope.thorough else 5_000


def item_count(n: int, rng: Rng) -> int:
    """How many items a random trace of about n ops has."""
    return rng.between(1, 2 + n // 2)


def labels(size: int, count: int, rng: Rng) -> list[int]:
    """Rising values below `size`, `count` if there is room: a run, a stride, at boundaries, or any."""
    count, style = min(count, size), rng.below(5)
    if style < 2 or 2 * count > size:
        stride = 1 << rng.below((size // count).bit_length()) if style else 1
        slack = size - 1 - (count - 1) * stride
        first = rng.choice((0, slack, rng.between(0, slack)))
        return list(range(first, first + count * stride, stride))
    chosen = {rng.choice((0, size - 1))}
    if style == 2:
        boundaries = boundary_values(size, rng)
        chosen.update(rng.choice(boundaries) for _ in range(count - 1))
    while len(chosen) < count:
        chosen.add(rng.below(size))
    return sorted(chosen)


def binary(value: int, length: int) -> str:
    """The low `length` bits."""
    return format((value & ((1 << length) - 1)) | (1 << length), "b")[1:]


def random_bits(length: int, rng: Rng) -> str:
    if length > WORD_BITS:
        return binary(rng.bits(length), length)
    return binary((rng.below(1 << 32) << 32) | rng.below(1 << 32), length)


def word_of_length(length: int, rng: Rng) -> str:
    """Mostly random; else all zeros, all ones, or a lone 1 at either end."""
    if rng.chance(0.7):
        return random_bits(length, rng)
    return binary(rng.choice((0, -1, 1, (1 << length) >> 1)), length)


def similar_word(word: str, rng: Rng) -> str:
    """The same number or prefix at another length, or the same string but for one bit."""
    flipped = binary(int(f"0{word}", 2) ^ (1 << rng.below(len(word) + 1)), len(word))
    similar = rng.choice((f"0{word}", f"{word}0", word[1:], word[:-1], flipped))
    return similar if len(word) > WORD_BITS else similar[:WORD_BITS]


def any_word(rng: Rng) -> str:
    return word_of_length(rng.choice(_EDGE_LENGTHS) if rng.chance(0.5) else rng.between(0, WORD_BITS), rng)


def short_word(rng: Rng) -> str:
    return word_of_length(rng.below(5), rng)


def long_word(rng: Rng) -> str:
    return word_of_length(rng.choice((WORD_BITS, WORD_BITS, rng.between(56, WORD_BITS))), rng)


def extreme_word(rng: Rng) -> str:
    return short_word(rng) if rng.chance(0.5) else long_word(rng)
