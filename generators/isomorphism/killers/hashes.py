"""The bases and moduli to aim at: the usual ones, and those among the candidate's constants."""

from itertools import product
from math import gcd, prod

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope

Hash = tuple[int, int]
"""A base, and a modulus that it has an inverse for."""

_COMMONEST_BASES = (31, 131, 1_000_003)
_COMMON_BASES = (*_COMMONEST_BASES, 33, 37, 137, 257, 911_382_323)
_OTHER_BASES = (2, 3, 10, 29, 53, 101, 127, 233, 256, 10_007, 13_331, 19_260_817)
BASES = _COMMON_BASES + _OTHER_BASES
_PRIMES = (10**9 + 7, 10**9 + 9, 998_244_353, (1 << 31) - 1)
# A collision modulo a product defeats a double hash with one base.
_WIDE_MODULI = ((1 << 61) - 1, _PRIMES[0] * _PRIMES[1], _PRIMES[0] * _PRIMES[2])
MODULI = _PRIMES + _WIDE_MODULI
_DOUBLE_BASES = ((131, 137), (31, 37), (131, 13_331), (911_382_323, 972_663_749))

_LEAST_MODULUS = 1 << 13
# The attack on a wider one takes seconds, and gives words of thousands of letters.
_GREATEST_MODULUS = 1 << 64


def hashes_to_defeat(scope: Scope, rng: Rng) -> list[Hash]:
    return list(dict.fromkeys(_usual(scope, rng) + _from_constants(scope)))


def _usual(scope: Scope, rng: Rng) -> list[Hash]:
    if scope.light:
        return [(rng.choice(_COMMONEST_BASES), _PRIMES[0])]
    doubles = [_both((one, _PRIMES[0]), (other, _PRIMES[1])) for one, other in _DOUBLE_BASES]
    if scope.thorough:
        return [*product(BASES, _PRIMES), *product(_COMMONEST_BASES, _WIDE_MODULI), *doubles]
    return [
        *product(_COMMON_BASES, _PRIMES),
        *product(_OTHER_BASES, _PRIMES[:1]),
        *product(_COMMONEST_BASES[:2], _WIDE_MODULI[:1]),
        doubles[0],
    ]


def _from_constants(scope: Scope) -> list[Hash]:
    """The two greatest primes are taken for moduli, and the first odd constants for bases."""
    constants = list(dict.fromkeys(scope.named_constants + scope.read_constants))
    moduli = sorted(filter(_may_be_modulus, constants))[-2:]
    bases = sorted((constant for constant in constants if constant > 1), key=lambda base: base % 2 == 0)
    most = 2 if scope.light else 12 if scope.thorough else 4

    def invertible(modulus: int) -> list[int]:
        return [base for base in bases if gcd(base, modulus) == 1]

    found = [(base, modulus) for modulus in moduli for base in invertible(modulus)[:most]]
    if len(moduli) == 2 and gcd(*moduli) == 1 and prod(moduli) < _GREATEST_MODULUS and not scope.light:
        shared = invertible(prod(moduli))[: most // 2]
        found += [_both((one, moduli[0]), (other, moduli[1])) for one, other in product(shared, repeat=2)]
    return found


def _may_be_modulus(number: int) -> bool:
    """By Fermat's test, which few composite numbers pass."""
    in_range = _LEAST_MODULUS <= number < _GREATEST_MODULUS
    return in_range and all(pow(base, number - 1, number) == 1 for base in (2, 3, 5, 7))


def _both(one: Hash, other: Hash) -> Hash:
    """The hash that collides exactly where both do, by the Chinese remainder theorem."""
    (base, modulus), (other_base, other_modulus) = one, other
    steps = (other_base - base) * pow(modulus, -1, other_modulus) % other_modulus
    return base + steps * modulus, modulus * other_modulus
