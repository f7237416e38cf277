"""Words in which a comparison of rotations by hashing and bisection takes the wrong one."""

from collections.abc import Callable, Iterator
from functools import partial

from bitwitness.generators.isomorphism.killers import words
from bitwitness.generators.isomorphism.killers.hashes import hashes_to_defeat
from bitwitness.generators.isomorphism.killers.words import Words
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.model.signature import Instance

# A word's length, and how to make it and its partner.
_Case = tuple[int, Callable[[], Words]]

# An instance is at least this many times as long as the words in it.
_GROWTH = 8
_LONGEST_SELF_SIMILAR = 2_600


def _misleading(pair: Words, rng: Rng) -> list[int]:
    """Two rotations that start with the least number. The words order them one way, and their ends the other.

    The words lie between two powers of two, in the first half of each rotation's own stretch. So neither a
    search that halves nor one that doubles looks at a prefix that ends inside them.
    """
    lesser, greater = sorted(pair)
    low, high = min(lesser + greater), max(lesser + greater)
    power = 1 << (len(lesser) + 1).bit_length()
    before = [low - 1, *(rng.choice((low, high)) for _ in range(power))]
    after = [rng.choice((low, high)) for _ in range(3 * power - len(lesser) + rng.below(power))]
    halves = [[*before, *lesser, *after, high], [*before, *greater, *after, low]]
    rng.shuffle(halves)
    return halves[0] + halves[1]


def _collisions(scope: Scope, rng: Rng) -> Iterator[_Case]:
    for pair in words.short_collisions(scope, rng):
        yield len(pair[0]), partial(_given, pair)
    # Python gives these two numbers the same hash.
    yield 1, partial(_given, ([-1], [-2]))
    for base, modulus in hashes_to_defeat(scope, rng):
        yield words.usual_length(modulus), partial(words.colliding, base, modulus, rng)
    yield 140, partial(words.middle_swapped, 140)
    for length in (128,) if scope.light else (128, 1_024):
        yield length, partial(words.thue_morse, length)


def _given(pair: Words) -> Words:
    return pair


def _self_similar(scope: Scope) -> list[list[int]]:
    """Whole Fibonacci, Thue-Morse, period-doubling and Zimin words, whose rotations share long prefixes."""
    rules = (((0, 1), (0,)), ((0, 1), (1, 0)), ((0, 1), (0, 0)), [(0, k + 1) for k in range(16)])
    longest = min(scope.largest, 40 if scope.light else _LONGEST_SELF_SIMILAR)
    found: list[list[int]] = []
    for rule in rules:
        word = [0]
        while len(word := [new for letter in word for new in rule[letter]]) <= longest:
            top = max(word)
            found += word, [top - letter for letter in word]
    return sorted(found, key=len)


def _turned(scope: Scope, lists: Iterator[list[int]], rng: Rng) -> Iterator[Instance]:
    for values in lists:
        if len(values) <= scope.largest:
            cut = rng.below(len(values))
            yield {"values": values[cut:] + values[:cut]}


def rotation_killer_sources(scope: Scope) -> Iterator[Source]:
    label = "hash collisions"
    rng = Rng(scope.seed, "min-rotation", label, scope.light)
    cases = [case for case in _collisions(scope, rng) if _GROWTH * case[0] <= scope.largest]
    cases.sort(key=lambda case: case[0])
    lists = (_misleading(make(), rng) for _, make in cases)
    yield Source("boundary", label, len(cases), _turned(scope, lists, rng))
    label, similar = "self-similar words", _self_similar(scope)
    cuts = Rng(scope.seed, "min-rotation", label, scope.light)
    yield Source("boundary", label, len(similar), _turned(scope, iter(similar), cuts))
