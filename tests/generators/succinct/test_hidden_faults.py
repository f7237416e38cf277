"""Plausible faults that need an exact count, density or span, and the kind of source that catches each."""

from functools import cache

import pytest

from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.plan import planned_sources
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant

ZEROS = Variant(include=frozenset({"rank0", "select0"}))


@cache
def naive(name):
    return builtins_for(PROBLEMS[name], "naive")[0]


def is_caught(name, kind, label, spoils):
    """`spoils(instance)` gives the results that the fault changes, by the index of their op."""
    problem = PROBLEMS[name].under(ZEROS)
    sources = planned_sources(problem.signature, problem.supply, Scope(0, Domain(variant=ZEROS)))
    (source,) = [each for each in sources if each.kind == kind and label in each.label]
    for instance in source.instances:
        if spoilt := spoils(instance):
            answer = run_builtin(naive(name), instance)
            assert problem.oracle.judge(instance, answer) is None
            wrong = [spoilt.get(index, result) for index, result in enumerate(answer)]
            if problem.oracle.judge(instance, wrong):
                return True
    return False


def giving(result, instance, is_hit):
    return {index: result for index, op in enumerate(instance["ops"]) if is_hit(*op)}


def select_of(bit):
    return "select" if bit == "1" else "select0"


def last_sample_lost(bit, rate):
    def spoils(instance):
        count = str(instance["bits"]).count(bit)
        return count % rate == 0 and giving(None, instance, lambda *op: op == (select_of(bit), count))

    return spoils


def full_last_superblock_has_no_total(width):
    def spoils(instance):
        length = len(instance["bits"])
        return length % width == 0 and giving(0, instance, lambda *op: op == ("rank", length))

    return spoils


def padding_fills_a_long_last_block(bit):
    """On a long string the last word's padding is counted, so a last block seems to be full."""

    def spoils(instance):
        text = str(instance["bits"])
        count = text.count(bit)
        if len(text) < 100_000 or count % 4_096 + -len(text) % 64 < 4_096:
            return {}
        is_long = text.rindex(bit) - text.index(bit) > len(text).bit_length() ** 4
        return is_long and giving(0, instance, lambda name, k: name == select_of(bit) and k <= count)

    return spoils


def offset_of_65536_wraps(instance):
    """A block of 1,024 ones keeps 16-bit offsets if its last one is at most 2^16 past its first."""
    runs = str(instance["bits"]).split("1")[1:]
    for first in range(0, len(runs) - 1_023, 1_024):
        if sum(map(len, runs[first : first + 1_023])) + 1_023 == 1 << 16:
            return giving(0, instance, lambda *op, last=first + 1_024: op == ("select", last))
    return {}


def no_method_at_five_percent(instance):
    text = str(instance["bits"])
    return 20 * text.count("1") == len(text) and giving(None, instance, lambda name, k: name == "select")


@pytest.mark.parametrize(
    ("kind", "label", "spoils"),
    [
        ("sweep", "counts of ones", last_sample_lost("1", 1_000)),
        ("sweep", "counts of zeros", last_sample_lost("0", 333)),
        ("boundary", "full blocks of ones", last_sample_lost("1", 8_192)),
        ("large", "counts of ones", last_sample_lost("1", 100_000)),
        ("sweep", "all lengths", full_last_superblock_has_no_total(15 * 31)),
        ("large", "all ones", full_last_superblock_has_no_total(63 * 512)),
        ("boundary", "ones near a block's end", padding_fills_a_long_last_block("1")),
        ("boundary", "zeros near a block's end", padding_fills_a_long_last_block("0")),
        ("boundary", "long blocks of ones", offset_of_65536_wraps),
        ("sweep", "percentages", no_method_at_five_percent),
    ],
)
@pytest.mark.long
def test_rank_and_select(kind, label, spoils):
    assert is_caught("rank-select", kind, label, spoils)


def test_a_short_scan_and_a_long_search_both_skip_one_distance():
    def spoils(instance):
        if len(instance["bits"]) <= 301:
            return {}
        results = zip(instance["ops"], run_builtin(naive("parens"), instance), strict=True)
        return {at: 0 for at, (op, result) in enumerate(results) if op == ["findclose", (result or 0) - 301]}

    assert is_caught("parens", "sweep", "distances", spoils)


@pytest.mark.parametrize(
    ("kind", "width"),
    [("sweep", 63), ("cut-off", 1_000), pytest.param("large", 1 << 16, marks=pytest.mark.long)],
)
def test_the_count_of_a_full_chunk_wraps_to_zero(kind, width):
    def spoils(instance):
        members, spoilt = set(), {}
        for index, (name, *element) in enumerate(instance["ops"]):
            if name in ("insert", "remove"):
                (members.add if name == "insert" else members.discard)(*element)
            elif name == "choice" and len(members) == width and len({x // width for x in members}) == 1:
                spoilt[index] = None
        return spoilt

    assert is_caught("choice-dict", kind, "full chunk", spoils)


def test_the_greatest_base_with_three_digits_in_a_word():
    def spoils(instance):
        base = instance["base"]
        return base**3 < 1 << 64 <= (base + 1) ** 3 and giving(0, instance, lambda name, *_: name == "get")

    assert is_caught("base-array", "boundary", "fill a word", spoils)
