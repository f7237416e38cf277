"""Keys of over 64 bits that code may take for one another."""

from collections.abc import Callable

from bitwitness.generators.dictionaries.values import WORD_BITS, binary, random_bits, word_of_length
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import shuffled

# About so many keys, of at most this length. They may repeat.
Family = Callable[[int, int, Rng], list[str]]


def _flipped(key: str, at: int) -> str:
    return key[:at] + "10"[int(key[at])] + key[at + 1 :]


def _sharing(length: int, count: int, rng: Rng) -> list[str]:
    """A counter at the start, the end, or the edge of a word, in keys that are otherwise the same."""
    width = count.bit_length()
    rest = word_of_length(length - width, rng)
    at = rng.choice((0, len(rest), min(WORD_BITS, len(rest)), rng.between(0, len(rest))))
    return [rest[:at] + binary(number, width) + rest[at:] for number in range(count)]


def one_bit_apart(length: int, count: int, rng: Rng) -> list[str]:
    key = word_of_length(length, rng)
    places = [length - 1, 0, length // 2, *(rng.below(length) for _ in range(count))]
    return [key, *(_flipped(key, at) for at in places)][:count]


def _lengths_apart(length: int, count: int, rng: Rng) -> list[str]:
    """Prefixes or suffixes of one key, which may be mostly zeros. Some lengths differ by whole words."""
    stem = random_bits(rng.below(5), rng)
    key = rng.choice((stem.ljust(length, "0"), random_bits(length, rng)))
    cuts = [0, *shuffled([1, 8, *range(WORD_BITS, length + 1, WORD_BITS), length - WORD_BITS], rng)]
    cuts += [rng.below(length) for _ in range(count)]
    step = rng.choice((1, -1))
    return [key[: length - cut][::step] for cut in cuts[:count]]


def _equal_sums(length: int, count: int, rng: Rng) -> list[str]:
    """The same words in other orders, which a hash confuses if it adds them or takes their xor."""
    width = WORD_BITS if length >= 2 * WORD_BITS else WORD_BITS // 2
    words = [random_bits(width, rng) for _ in range(length // width)]
    return ["".join(shuffled(words, rng)) for _ in range(count)]


def _congruent(length: int, count: int, rng: Rng) -> list[str]:
    """Equal modulo a word's range, or modulo the prime under Python's hash of an integer."""
    number, modulus = rng.bits(length - 1), rng.choice(((1 << 61) - 1, (1 << 64) - 1, 1 << 64))
    return [binary(number + step * modulus, length) for step in range(count)]


FAMILIES: tuple[Family, ...] = (_sharing, one_bit_apart, _lengths_apart, _equal_sums, _congruent)


def thue_morse(length: int, rng: Rng) -> list[str]:
    """From 1,024 bits on, they collide under every polynomial hash of characters modulo 2^64."""
    key = "".join(str(at.bit_count() % 2) for at in range(length))
    return shuffled([key, binary(~int(key, 2), length)], rng)
