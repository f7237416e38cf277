"""Pairs of words with equal polynomial hashes, whether a word is read from its start or from its end."""

from collections.abc import Iterator

from bitwitness.generators.isomorphism.killers.hashes import BASES, MODULI
from bitwitness.generators.isomorphism.killers.tree_attack import usual_sign_count, vanishing_signs
from bitwitness.generators.isomorphism.limits import widest_value
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.model.traits import HUGE

Words = tuple[list[int], list[int]]

_LIGHT_SHORT_PAIRS = 5


def thue_morse(length: int) -> Words:
    """Equal hashes for every odd base: modulo 2^32 at length 128, and modulo 2^64 at length 1,024."""
    parities = [index.bit_count() % 2 for index in range(length)]
    return [1 + parity for parity in parities], [2 - parity for parity in parities]


def middle_swapped(length: int) -> Words:
    """Equal hashes for every even base modulo 2^k, which forgets all but k letters at one end."""
    half = [1] * (length // 2 - 1)
    return [*half, 1, 2, *half], [*half, 2, 1, *half]


def usual_length(modulus: int) -> int:
    """That of most words that `colliding` gives."""
    return 2 * usual_sign_count(modulus) + 1


def colliding(base: int, modulus: int, rng: Rng) -> Words:
    """Equally many ones and twos in both words, and equal hashes under that base and modulus."""
    half = vanishing_signs(base % modulus, modulus)
    signs = [*(-sign for sign in reversed(half)), 0, *half]
    letters = [(2, 1) if sign > 0 else (1, 2) if sign else (rng.between(1, 2),) * 2 for sign in signs]
    return [one for one, _ in letters], [other for _, other in letters]


def short_collisions(scope: Scope, rng: Rng) -> list[Words]:
    """Rising words of one or two large letters, among those that the scope allows."""
    width = widest_value(scope)
    limit = 1 << width if width is not None else None if scope.allows("huge") else HUGE
    # Room is left for a letter above all of these.
    pairs = [pair for pair in _short_collisions() if limit is None or max(map(max, pair)) + 1 < limit]
    if scope.light:
        rng.shuffle(pairs)
        return pairs[:_LIGHT_SHORT_PAIRS]
    return pairs


def _short_collisions() -> Iterator[Words]:
    # Digits that are written without separators.
    yield from (([1, 112], [11, 12]), ([1, 213], [12, 13]), ([2, 345], [23, 45]))
    # A carry from one letter to the next, under any modulus.
    for base in BASES:
        yield [2, 3], [1, 3 + base]
        yield [1, base + 3], [1 + base, base + 2]
    # Letters that are congruent, under any base.
    for modulus in (*MODULI, 1 << 32, 1 << 64):
        yield [1], [1 + modulus]
