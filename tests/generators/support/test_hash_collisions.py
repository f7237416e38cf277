import struct
import zlib

import pytest

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.hash_collisions import FINALISERS, KILLERS, colliding_keys


def fnv1a(key, state, prime, word):
    for byte in key.to_bytes(8, "little"):
        state = ((state ^ byte) * prime) % 2**word
    return state


HASHES = {
    "modulo-2^k": lambda key: key % 2**40,
    "modulo-10^k": lambda key: key % 10**9,
    "modulo-2^61-1": hash,
    "float32": lambda key: struct.pack("f", key),
    "float64": float,
    "xor-of-halves": lambda key: (key >> 32) ^ (key % 2**32),
    "crc32": lambda key: zlib.crc32(struct.pack("<Q", key)),
    "knuth-32": lambda key: (key * 2654435761 % 2**32) >> 16,
    "fibonacci-64": lambda key: (key * 11400714819323198485 % 2**64) >> 32,
    "murmur3-32-low-bits": lambda key: FINALISERS["murmur3-32"](key) % 2**20,
    "murmur3-64-low-bits": lambda key: FINALISERS["murmur3-64"](key) % 2**32,
    "splitmix64-high-bits": lambda key: FINALISERS["splitmix64"](key) >> 32,
    "fnv1a-32": lambda key: fnv1a(key, 2166136261, 16777619, 32),
    "fnv1a-64-low-bits": lambda key: fnv1a(key, 14695981039346656037, 1099511628211, 64) % 2**16,
}


@pytest.mark.parametrize("name", HASHES)
def test_a_killers_keys_collide(name):
    keys = KILLERS[name](8, 2**64, Rng(name))
    assert len(keys) == 8
    # Products that are nearly equal may lie on both sides of a slot's edge.
    assert len({HASHES[name](key) for key in keys}) <= (2 if name.startswith(("knuth", "fibonacci")) else 1)


@pytest.mark.parametrize("name", KILLERS)
def test_keys_are_distinct_and_below_the_limit(name):
    for limit in (0, 1, 2, 100, 2**16, 2**31 - 1, 2**53, 2**200):
        for count in (0, 1, 300):
            keys = KILLERS[name](count, limit, Rng(name, limit))
            assert len(set(keys)) == len(keys) <= count
            assert all(0 <= key < limit for key in keys)


def test_the_finalisers_are_the_published_ones():
    assert FINALISERS["splitmix64"](0) == 0xE220A8397B1DCDAF
    assert FINALISERS["murmur3-32"](1) == 0x514E28B7
    assert all(finaliser.inverse(finaliser(12345)) == 12345 for finaliser in FINALISERS.values())


def test_a_killer_with_enough_keys_is_drawn():
    assert all(len(colliding_keys(50, 2**20, Rng(seed))) == 50 for seed in range(20))
