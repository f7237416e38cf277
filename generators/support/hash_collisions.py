"""Keys that collide under common integer hashes, which random keys almost never do.

Keys that share a slot make long chains and probe sequences. Keys that share a whole hash
are confused by code that compares hashes in place of keys.
"""

import zlib
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from bitwitness.generators.rng import Rng

# From a count and a limit to at most that many distinct keys in `range(limit)`. There may be none.
Killer = Callable[[int, int, Rng], list[int]]

# From the C++, .NET and Java libraries, and the first primes past round numbers.
_TABLE_PRIMES = (
    *(53, 97, 193, 389, 769, 1_543, 3_079, 6_151, 12_289, 24_593, 49_157, 98_317),
    *(13, 29, 59, 127, 257, 541, 1_109, 2_357, 5_087, 10_273, 107_897, 126_271),
    *(11, 17, 23, 31, 37, 47, 89, 197, 431, 919, 1_931, 4_049),
    *(101, 251, 509, 997, 1_009, 1_021, 4_093, 8_191, 9_973, 10_007, 65_521, 65_537, 100_003, 1_000_003),
)
# Where keys must be searched for, one set gets about this many tries.
_MOST_TRIES = 8_192
_CRC32C_POLYNOMIAL = 0x82F63B78


def colliding_keys(count: int, limit: int, rng: Rng) -> list[int]:
    """Distinct keys below `limit`, from a killer drawn at random. Fewer only if none has `count` of them."""
    killers = list(KILLERS.values())
    rng.shuffle(killers)
    most: list[int] = []
    for killer in killers:
        most = max(most, killer(count, limit, rng), key=len)
        if len(most) == count:
            break
    return most


def _spaced(stride: int, count: int, limit: int, rng: Rng) -> list[int]:
    if stride >= limit:
        return []
    first = rng.choice((0, rng.below(min(stride, limit - stride))))
    return list(islice(range(first, limit, stride), count))


def _widest_stride(count: int, limit: int) -> int:
    return max(1, (min(limit, 1 << 64) - 1) // max(1, count - 1))


def _equal_low_bits(count: int, limit: int, rng: Rng) -> list[int]:
    return _spaced(1 << max(1, _widest_stride(count, limit).bit_length() - 1), count, limit, rng)


def _equal_low_digits(count: int, limit: int, rng: Rng) -> list[int]:
    return _spaced(10 ** max(1, len(str(_widest_stride(count, limit))) - 1), count, limit, rng)


def _equal_modulo_table_primes(count: int, limit: int, rng: Rng) -> list[int]:
    """The stride is a product of as many primes as fit."""
    primes, stride, widest = list(_TABLE_PRIMES), 1, _widest_stride(count, limit)
    rng.shuffle(primes)
    for prime in primes:
        if stride * prime <= widest:
            stride *= prime
    return _spaced(stride, count, limit, rng) if stride > 1 else []


def _equal_as_floats(precision: int, count: int, limit: int, rng: Rng) -> list[int]:
    """Neighbours, so large that many of them round to one float."""
    width = min(limit.bit_length() - 1, rng.choice((64, precision + 2 + count.bit_length())))
    if width <= precision:
        return []
    first = 1 << (width - 1)
    return list(range(first, first + min(count, first)))


def _equal_high_bits_of_product(multiplier: int, word: int, count: int, limit: int, rng: Rng) -> list[int]:
    """Multiples of a stride whose product is nearly 0 modulo 2^word, as Euclid's algorithm finds them."""
    widest = _widest_stride(count, min(limit, 1 << word))
    earlier, stride, earlier_product, product = 0, 1, 1 << word, multiplier
    while product > 1 and (wider := earlier + (earlier_product // product) * stride) <= widest:
        earlier, stride, earlier_product, product = stride, wider, product, earlier_product % product
    return _spaced(stride, count, limit, rng) if stride > 1 else []


def _equal_under_linear(hashed: Callable[[int], int], count: int, limit: int, rng: Rng) -> list[int]:
    """For a 32-bit hash that is linear over GF(2): as many of its low bits agree as the limit allows."""
    width = min(64, limit.bit_length() - 1)
    equal_bits = min(32, width - (count - 1).bit_length())
    if equal_bits < 1:
        return []
    keys = [rng.choice((0, rng.bits(width)))]
    # Gaussian elimination. A key that reduces to 0 can be added to any other, and keeps its hash.
    rows: dict[int, tuple[int, int]] = {}
    for bit in range(width):
        key = 1 << bit
        image = (hashed(key) ^ hashed(0)) % (1 << equal_bits)
        while image.bit_length() in rows:
            row_key, row_image = rows[image.bit_length()]
            key, image = key ^ row_key, image ^ row_image
        if image:
            rows[image.bit_length()] = key, image
        elif len(keys) < count:
            keys += [other ^ key for other in keys]
    return keys[:count]


def xor_of_halves(key: int) -> int:
    """Java's `Long.hashCode`."""
    return (key ^ (key >> 32)) % (1 << 32)


def java_spread(key: int) -> int:
    """What Java's `HashMap` makes of a key's hash code."""
    code = xor_of_halves(key)
    return code ^ (code >> 16)


def crc32(key: int) -> int:
    return zlib.crc32(key.to_bytes(8, "little"))


def crc32c(key: int) -> int:
    """As the processor's instruction computes it, from a start of 0."""
    for _ in range(64):
        key = (key >> 1) ^ (_CRC32C_POLYNOMIAL if key & 1 else 0)
    return key


class Finaliser:
    """A bijection on words: an addition, then shifts and xors with multiplications between them."""

    def __init__(self, word: int, shifts: Sequence[int], multipliers: Sequence[int], added: int = 0) -> None:
        self.word, self._added, self._mask = word, added, (1 << word) - 1
        self._rounds = list(zip(shifts, (*multipliers, 1), strict=True))
        self._undone = [(shift, pow(factor, -1, 1 << word)) for shift, factor in reversed(self._rounds)]

    def __call__(self, key: int) -> int:
        value = (key + self._added) & self._mask
        for shift, factor in self._rounds:
            value = ((value ^ (value >> shift)) * factor) & self._mask
        return value

    def inverse(self, value: int) -> int:
        for shift, factor in self._undone:
            value = (value * factor) & self._mask
            while shift < self.word:
                value ^= value >> shift
                shift *= 2
        return (value - self._added) & self._mask


_SPLITMIX = ((30, 27, 31), (0xBF58476D1CE4E5B9, 0x94D049BB133111EB))
FINALISERS = {
    "murmur3-32": Finaliser(32, (16, 13, 16), (0x85EBCA6B, 0xC2B2AE35)),
    "murmur3-64": Finaliser(64, (33, 33, 33), (0xFF51AFD7ED558CCD, 0xC4CEB9FE1A85EC53)),
    "splitmix64": Finaliser(64, *_SPLITMIX, added=0x9E3779B97F4A7C15),
    "splitmix64-unseeded": Finaliser(64, *_SPLITMIX),
}


def _equal_after_finaliser(finaliser: Finaliser, high: bool, count: int, limit: int, rng: Rng) -> list[int]:
    """The hashes agree in their high or low bits. All ones means the last slot, where probes wrap."""
    word = finaliser.word
    tries = (count << word) // max(1, limit)
    if tries > max(_MOST_TRIES, 4 * count):
        return _searched_for(finaliser, high, count, limit)
    free_bits = min(word - 1, (2 * max(count, tries) + 64).bit_length())
    equal_bits = word - free_bits
    shared = rng.choice((0, (1 << equal_bits) - 1, rng.bits(equal_bits)))
    hashes = (
        (shared << free_bits) | rest if high else (rest << equal_bits) | shared
        for rest in range(1 << free_bits)
    )
    return list(islice((key for key in map(finaliser.inverse, hashes) if key < limit), count))


def _searched_for(finaliser: Finaliser, high: bool, count: int, limit: int) -> list[int]:
    """Too few inverses are below a low limit, so small keys are tried. Only a few bits can agree."""
    tries = min(limit, _MOST_TRIES)
    equal_bits = (tries // (2 * count + 1)).bit_length() - 1
    if equal_bits < 4:
        return []
    mask = ((1 << equal_bits) - 1) << (finaliser.word - equal_bits if high else 0)
    return list(islice((key for key in range(tries) if finaliser(key) & mask == mask), count))


def _equal_under_fnv(basis: int, prime: int, equal_bits: int, count: int, limit: int, rng: Rng) -> list[int]:
    """FNV-1a over a key's bytes, lowest first. The low bits of its state depend on no higher ones.

    The search meets in the middle: a key is a head, a byte that mends the state's low byte, and a tail.
    """
    tail_bytes = equal_bits // 16
    head_bytes = min(64, limit.bit_length() - 1) // 8 - 1 - tail_bytes
    if head_bytes < 1:
        return []
    modulus = 1 << equal_bits
    inverse = pow(prime, -1, modulus)
    # Each state from which a tail leads to the one hash, before its multiplication.
    ends = [(rng.bits(equal_bits), 0)]
    for _ in range(tail_bytes):
        ends = [
            (((state ^ byte) * inverse) % modulus, (tail << 8) | byte)
            for state, tail in ends
            for byte in range(256)
        ]
    by_high_bits = {end[0] >> 8: end for end in ends}
    keys: list[int] = []
    for head in range(min(1 << (8 * head_bytes), max(_MOST_TRIES, 4 * count))):
        if len(keys) == count:
            break
        state = basis
        for byte in head.to_bytes(head_bytes, "little"):
            state = ((state ^ byte) * prime) % modulus
        if (state >> 8) in by_high_bits:
            wanted, tail = by_high_bits[state >> 8]
            keys.append((((tail << 8) | (state ^ wanted)) << (8 * head_bytes)) | head)
    return keys


_FNV_32, _FNV_64 = (0x811C9DC5, 0x01000193), (0xCBF29CE484222325, 0x100000001B3)

KILLERS: dict[str, Killer] = {
    "modulo-2^k": _equal_low_bits,
    "modulo-10^k": _equal_low_digits,
    "modulo-table-primes": _equal_modulo_table_primes,
    "modulo-10^9+7": partial(_spaced, 10**9 + 7),
    "modulo-10^9+9": partial(_spaced, 10**9 + 9),
    "modulo-998244353": partial(_spaced, 998_244_353),
    "modulo-2^31-1": partial(_spaced, (1 << 31) - 1),
    "modulo-2^61-1": partial(_spaced, (1 << 61) - 1),
    "truncated-to-32-bits": partial(_spaced, 1 << 32),
    "truncated-to-64-bits": partial(_spaced, 1 << 64),
    "float32": partial(_equal_as_floats, 24),
    "float64": partial(_equal_as_floats, 53),
    "java-spread": partial(_equal_under_linear, java_spread),
    "xor-of-halves": partial(_equal_under_linear, xor_of_halves),
    "crc32": partial(_equal_under_linear, crc32),
    "crc32c": partial(_equal_under_linear, crc32c),
    "knuth-32": partial(_equal_high_bits_of_product, 2_654_435_761, 32),
    "fibonacci-32": partial(_equal_high_bits_of_product, 0x9E3779B9, 32),
    "fibonacci-64": partial(_equal_high_bits_of_product, 0x9E3779B97F4A7C15, 64),
    **{
        f"{name}-{end}-bits": partial(_equal_after_finaliser, finaliser, end == "high")
        for name, finaliser in FINALISERS.items()
        for end in ("low", "high")
    },
    "fnv1a-32": partial(_equal_under_fnv, *_FNV_32, 32),
    "fnv1a-32-low-bits": partial(_equal_under_fnv, *_FNV_32, 16),
    "fnv1a-64-low-bits": partial(_equal_under_fnv, *_FNV_64, 16),
}
