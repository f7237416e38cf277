"""The killers defeat sorts and tables that are written here, apart from the generators' models."""

from functools import cache
from itertools import islice, pairwise

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.gamma.coding import codings_of
from bitwitness.generators.gamma.killers.runs import minimum_run
from bitwitness.generators.gamma.killers.sources import killer_sources
from bitwitness.generators.gamma.sequences import parsed
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant

SORT = PROBLEMS["gamma-sort"]


def sources_in(domain, **effort):
    signature, scope = SORT.under(domain.variant).signature, Scope(0, domain, **effort)
    return signature, killer_sources(signature, scope, codings_of(signature, scope, decimal=False))


@cache
def sequences(label, longest=None):
    (source,) = [source for source in sources_in(Domain(max_size=longest))[1] if source.label == label]
    return [parsed(instance).values for instance in source.instances]


@pytest.mark.parametrize(
    "effort", [{"light": True}, pytest.param({}, marks=pytest.mark.long)], ids=["light", "default"]
)
@pytest.mark.parametrize(
    "domain",
    [
        Domain(),
        Domain(frozenset({"huge", "zero"}), 40),
        Domain(frozenset({"huge"})),
        Domain(variant=Variant(int_bits=8)),
        Domain(variant=Variant(int_bits=32, include=frozenset({"delta", "omega"}))),
    ],
)
def test_killers_are_valid_and_in_their_domain(domain, effort):
    signature, sources = sources_in(domain, **effort)
    instances = [each for source in sources for each in islice(source.instances, source.planned)]
    assert len(instances) >= 20
    assert all(signature.allows(each) and not domain.exclusion(signature, each) for each in instances)


def median_of_3(a, low, high):
    return sorted((low, (low + high) // 2, high), key=a.__getitem__)[1]


def ninther(a, low, high):
    def median(*places):
        return sorted(places, key=a.__getitem__)[1]

    n = high - low + 1
    middle, step = low + n // 2, n // 8
    if n <= 40:
        return median(low, middle, high)
    return median(*(median(at - step, at, at + step) for at in (low + step, middle, high - step)))


def split_inwards(a, low, high, at):
    pivot, i, j = a[at], low, high
    while i <= j:
        while a[i] < pivot:
            i += 1
        while a[j] > pivot:
            j -= 1
        if i <= j:
            a[i], a[j] = a[j], a[i]
            i, j = i + 1, j - 1
    return j, i


def split_in_three(a, low, high, at):
    pivot, part = a[at], a[low : high + 1]
    less, more = [x for x in part if x < pivot], [x for x in part if x > pivot]
    a[low : high + 1] = less + [pivot] * part.count(pivot) + more
    return low + len(less) - 1, high - len(more) + 1


def deepest_stack(values, choose, split):
    """Of a quicksort that stacks the right part and goes on with the left, whichever is longer."""
    a, stack, deepest = list(values), [(0, len(values) - 1)], 0
    while stack:
        low, high = stack.pop()
        while low < high:
            left_last, right_first = split(a, low, high, choose(a, low, high))
            if right_first < high:
                stack.append((right_first, high))
            high, deepest = left_last, max(deepest, len(stack))
    assert a == sorted(values)
    return deepest


@pytest.mark.parametrize("split", [split_inwards, split_in_three])
@pytest.mark.parametrize(
    "choose",
    [
        lambda a, low, high: low,
        lambda a, low, high: high,
        lambda a, low, high: (low + high) // 2,
        median_of_3,
        ninther,
    ],
    ids=["first", "last", "middle", "median of 3", "ninther"],
)
def test_a_quicksort_overflows_a_fixed_stack(choose, split):
    assert any(deepest_stack(values, choose, split) > 64 for values in sequences("quicksort killers", 600))


@pytest.mark.long
@pytest.mark.parametrize("choose", [lambda a, low, high: (low + high) // 2, median_of_3])
def test_a_recursive_quicksort_goes_past_a_depth_of_1000(choose):
    def depth(values):
        a, ranges, deepest = list(values), [(0, len(values) - 1, 1)], 0
        while ranges:
            low, high, level = ranges.pop()
            if low < high:
                left_last, right_first = split_inwards(a, low, high, choose(a, low, high))
                ranges += [(low, left_last, level + 1), (right_first, high, level + 1)]
                deepest = max(deepest, level)
        return deepest

    assert any(depth(values) > 1_000 for values in sequences("quicksort killers"))


def deepest_run_stack(values):
    """Of a Timsort that restores its invariant among the top three runs only."""
    ends = [at for at, (a, b) in enumerate(pairwise(values), 1) if a > b] + [len(values)]
    shortest, stack, deepest, start = minimum_run(len(values), 32), [], 0, 0
    for end in ends:
        if end > start:
            stop = min(len(values), max(end, start + shortest))
            stack.append(stop - start)
            start, deepest = stop, max(deepest, len(stack))
        while len(stack) > 1:
            if len(stack) > 2 and stack[-3] <= stack[-2] + stack[-1]:
                at = len(stack) - (3 if stack[-3] < stack[-1] else 2)
            elif stack[-2] <= stack[-1]:
                at = len(stack) - 2
            else:
                break
            stack[at : at + 2] = [stack[at] + stack[at + 1]]
    return deepest


def test_a_timsort_overflows_the_19_slots_that_its_invariant_promises():
    assert max(map(deepest_run_stack, sequences("runs to merge"))) > 19


def radix_sort_that_swaps_after_a_skipped_pass(values):
    source, target = list(values), [0] * len(values)
    for shift in range(0, max(values).bit_length(), 8):
        if len({(value >> shift) & 255 for value in source}) > 1:
            target = sorted(source, key=lambda value: (value >> shift) & 255)
        source, target = target, source
    return source


def test_a_skipped_radix_pass_shows():
    wrong = radix_sort_that_swaps_after_a_skipped_pass
    assert any(wrong(values) != sorted(values) for values in sequences("shared digits"))


@pytest.mark.parametrize(
    "slot",
    [
        lambda key: (key * 0x9E3779B97F4A7C15 % 2**64) >> 52,
        lambda key: (key * 2_654_435_761 % 2**32) >> 20,
        lambda key: (key ^ (key >> 32)) % 4_096,
        lambda key: key % (10**9 + 7) % 4_096,
    ],
)
def test_a_table_that_gives_up_after_64_probes_is_overrun(slot):
    def longest_probe(values):
        taken, longest = set(), 0
        for at in map(slot, set(values)):
            steps = next(step for step in range(4_096) if (at + step) % 4_096 not in taken)
            taken.add((at + steps) % 4_096)
            longest = max(longest, steps)
        return longest

    assert any(longest_probe(values) > 64 for values in sequences("hash collisions"))
