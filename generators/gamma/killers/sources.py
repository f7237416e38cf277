"""The killer sources of a check on a sort or a rank: which sequences, at which sizes.

One number fewer may make a killer harmless, and such a cliff in the time looks like a hang. So whatever
makes a right sort quadratic is kept to a few million comparisons.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from bitwitness.generators.gamma.coding import Coding
from bitwitness.generators.gamma.families import Family
from bitwitness.generators.gamma.killers import digits, runs
from bitwitness.generators.gamma.killers.quicksort import MODELS, quicksort_killer, takes_a_median
from bitwitness.generators.gamma.sequences import instance_of
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.hash_collisions import KILLERS, Killer
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.model.signature import SMALL, Instance, Signature

# Each case's count of numbers, and what builds it from that.
_Steps = list[tuple[int, Family]]

# A light plan draws so many cases of each source, from its short ones.
_LIGHT_CASES, _LIGHT_LONGEST = 5, 320
# A depth past 1,000, which is Python's limit, at one and at two numbers a level.
_DEEP_BY_ONES, _DEEP_BY_TWOS = 1_100, 2_100
_COMMON_QUICKSORTS = (
    ("lower middle", "Wirth"),
    ("lower middle", "Hoare"),
    ("lower middle", "Lomuto"),
    ("upper middle", "stable"),
    ("median of 3", "Wirth"),
    ("median of 3, sorted in place", "Lomuto"),
    ("median of 3, sorted in place", "Wirth"),
    ("upper median of 3", "stable"),
    ("median of 3, as in libstdc++", "pivot kept first"),
)
# More than the longest range that a quicksort usually leaves to an insertion sort.
_PAST_INSERTION = 17


def killer_sources(signature: Signature, scope: Scope, codings: list[Coding]) -> Iterator[Source]:
    widest = codings[0].widest
    for label, steps in {
        "quicksort killers": _quicksort_killers(scope),
        "patterns of order": _patterns(scope),
        "runs to merge": _runs_to_merge(scope),
        "shared digits": _shared_digits(widest),
        "spans near a multiple of the count": _spans(),
        "hash collisions": _hash_collisions(scope, widest),
    }.items():
        yield _source(signature, scope, codings, label, steps)


def _source(signature: Signature, scope: Scope, codings: list[Coding], label: str, steps: _Steps) -> Source:
    rng = Rng(scope.seed, signature.name, label, scope.light)
    longest = min(scope.farthest, _LIGHT_LONGEST) if scope.light else scope.farthest
    # Under a cap, the shortest cases shrink to fit it and the others go.
    shortest = min((n for n, _ in steps), default=0)
    if SMALL < longest < shortest:
        steps = [(longest, build) for n, build in steps if n == shortest]
    steps = [step for step in steps if step[0] <= longest]
    if scope.light:
        steps = shuffled(steps, rng)[:_LIGHT_CASES]

    def instances() -> Iterator[Instance]:
        for n, build in sorted(steps, key=lambda step: step[0]):
            coding = rng.choice(codings)
            values = coding.fitted(build(n, coding, rng))
            if values and coding.is_cheap(values):
                yield instance_of(signature, coding.code, values)

    return Source("boundary", label, len(steps), instances())


def _from_least(build: Callable[[int, Rng], list[int]]) -> Family:
    return lambda n, coding, rng: [coding.least + value for value in build(n, rng)]


def _quicksort_killers(scope: Scope) -> _Steps:
    """Every model gets past an introsort's depth limit. Long parts and great depths cost more."""
    chosen = MODELS if scope.thorough else _COMMON_QUICKSORTS
    # A ninther sheds more numbers in each split, so it needs more to get past a depth of 64.
    cases = [
        *((600 if "ninther" in model else 240, model, sign, 2) for model in MODELS for sign in (1, -1)),
        *((1_300, model, sign, _PAST_INSERTION) for model in chosen for sign in (1, -1)),
        *((_DEEP_BY_TWOS if takes_a_median(model[0]) else _DEEP_BY_ONES, model, 1, 0) for model in chosen),
    ]
    return [(n, _from_least(partial(quicksort_killer, *model, sign, shed))) for n, model, sign, shed in cases]


def _patterns(scope: Scope) -> _Steps:
    def build(pattern: str, n: int, rng: Rng) -> list[int]:
        return runs.PATTERNS[pattern](n)

    sizes = (45, 300, _DEEP_BY_TWOS if scope.thorough else _DEEP_BY_ONES)
    return [(n, _from_least(partial(build, pattern))) for n in sizes for pattern in runs.PATTERNS]


def _runs_to_merge(scope: Scope) -> _Steps:
    def build(lengths: Callable[[int, int], list[int]], least_merged: int, n: int, rng: Rng) -> list[int]:
        # Only the lengths matter to the stack, so a long case has the cheapest numbers.
        greatest = 1 if n > _DEEP_BY_TWOS else rng.choice((7, n))
        return runs.with_run_lengths(lengths(n, runs.minimum_run(n, least_merged)), greatest, rng)

    # Java sizes its stack for up to 119, 1,541 and 119,150 numbers. 2^16 is the first to overflow it.
    sizes = (119, 256, 1_024, 1_541, *((16_384, 65_536, 119_150) if scope.thorough else ()))
    stacks = [*product(sizes, (runs.invariant_breaking_lengths, runs.fibonacci_lengths), (32, 64))]
    if not scope.thorough:
        stacks.append((65_536, runs.invariant_breaking_lengths, 32))
    return [
        *((n, _from_least(partial(build, lengths, least_merged))) for n, lengths, least_merged in stacks),
        *(
            (n, _from_least(partial(runs.galloping, streak)))
            for streak in (1, 2, 3, 4, 6, 7, 8, 9, 10, 15, 16, 31, 32, 64)
            for n in (100 + 5 * streak, 300 + 7 * streak)
        ),
    ]


def _shared_digits(widest: int) -> _Steps:
    """A radix sort skips a pass in which all digits are equal, and must still end in the right buffer."""
    steps: _Steps = []
    for width in sorted({min(width, widest) for width in (16, 32, 64)}):
        whole = (1 << width) - 1
        for digit, n in ((8, 70), (8, 260), (11, 130), (16, 130)):
            for shift in range(0, width, digit):
                one = (((1 << digit) - 1) << shift) & whole
                # One digit alone varies; all but that one do; all below it do.
                masks = (one, whole ^ one, (1 << shift) - 1) if n == 70 else (one, whole ^ one)
                steps += [(n, partial(digits.varying_in, mask, width)) for mask in masks if mask]
        steps += [(130, partial(digits.with_one_stray, bit, width)) for bit in range(8, width, 7)]
        steps += [(1_100, partial(digits.varying_in, mask & whole, width)) for mask in (0xFF00, 0xFF00FF)]
    for width in sorted({min(width, widest) for width in (32, 64, 200)}):
        steps += [(300, partial(digits.parting_one_by_one, width))]
        steps += [(n, partial(digits.varying_in, 0x3F, width)) for n in (70, 300)]
    return steps


def _spans() -> _Steps:
    """A counting sort or a bitmap takes over where the span, or one more, is within k times the count."""
    spans = [
        (n, int(ratio * n) + offset)
        for n, ratios, offsets in (
            (72, (1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 4, 5, 8, 10, 16, 32, 64, 100), (-2, -1, 0, 1)),
            (304, (1 / 4, 1 / 2, 1, 2, 4, 8, 10, 16, 32, 64), (-1, 0)),
            (1_100, (1, 2, 4), (-1, 0)),
        )
        for ratio, offset in product(ratios, offsets)
    ]
    # Short integers are counted only in long arrays.
    spans += [(4_100, 255), (4_100, 65_535)]
    return [(n, partial(digits.spanning, span)) for n, span in spans]


def _hash_collisions(scope: Scope, widest: int) -> _Steps:
    def build(killer: Killer, width: int, n: int, coding: Coding, rng: Rng) -> list[int]:
        keys = [key for key in killer(n - n // 4, 1 << width, rng) if key >= coding.least]
        return shuffled(keys + keys[-(n // 4) :], rng)

    # The widest leaves room for multiples of 2^61 - 1 and of 2^64.
    sizes = [(12, 32), (12, 64), (12, 80), (100, 32), (140, 64)]
    if scope.thorough:
        sizes += [(100, 20), (1_500, 32), (1_500, 64), (1_500, 80)]
    return [
        (n, partial(build, killer, width))
        for n, width in dict.fromkeys((n, min(width, widest)) for n, width in sizes)
        for killer in KILLERS.values()
    ]
