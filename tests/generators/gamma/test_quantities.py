"""Each quantity's case is valid and has the value asked for, and a plan finds faults at such values."""

from collections import Counter

import pytest
from plans import whole_plan

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.gamma.sequences import parsed
from bitwitness.generators.gamma.tiny import every_order
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.thresholds import threshold_sources
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant

DOMAINS = [
    Domain(),
    Domain(frozenset({"huge", "elias"})),
    Domain(frozenset({"huge"}), 40),
    Domain(max_size=70),
    Domain(max_size=5),
    Domain(max_size=1),
    Domain(variant=Variant(int_bits=8)),
    Domain(variant=Variant(int_bits=16, include=frozenset({"delta", "omega"}))),
    Domain(frozenset({"elias", "zero"}), variant=Variant(include=frozenset({"delta", "omega"}))),
]

MEASURES = {
    "counts": len,
    "values": max,
    "counts of distinct values": lambda values: len(set(values)),
    "multiplicities": lambda values: max(Counter(values).values()),
    "counts of large numbers": lambda values: sum(value > 3 for value in values),
    "number widths": lambda values: max(values).bit_length(),
    "spans": lambda values: max(values) - min(values),
    "spans per number": lambda values: (max(values) - min(values)) / len(values),
    "table entries per number": lambda values: (max(values) - min(values) + 1) / len(values),
}


def cases(name, domain, values_of):
    problem, rng = PROBLEMS[name].under(domain.variant), Rng(name)
    for quantity in problem.supply.quantities(Scope(0, domain)):
        for value in values_of(quantity):
            if quantity.least <= value <= quantity.most and (instance := quantity.build(value, rng)):
                assert problem.signature.allows(instance), (quantity.label, value)
                assert domain.exclusion(problem.signature, instance) is None, (quantity.label, value)
                yield problem.signature, quantity.label, value, instance


@pytest.mark.parametrize("domain", DOMAINS)
@pytest.mark.parametrize("name", ["gamma-encode", "gamma-decode", "dense-rank"])
def test_cases_are_valid_and_exact(name, domain):
    def values_of(quantity):
        return [*range(1, 9), 33, 64, 255, *([quantity.most] if quantity.cost * quantity.most < 500 else [])]

    labels = set()
    for signature, label, value, instance in cases(name, domain, values_of):
        _, values, tail = parsed(instance)
        length = signature.measures["N"](instance)
        assert bool(tail) == (label == "cut-off lengths")
        assert len(values) >= 32 or length <= 4_004
        if label in MEASURES:
            assert MEASURES[label](values) == value, label
        elif label != "run lengths":
            assert length == value
        labels.add(label)
    assert {"counts", "total lengths", "values"} <= labels


@pytest.mark.long
@pytest.mark.parametrize("name", ["gamma-decode", "gamma-sort"])
def test_the_greatest_cases_have_a_million_numbers_and_2_to_the_25_bits(name):
    reached = {
        label: (signature.size(instance), len(instance["bits"]))
        for signature, label, _, instance in cases(name, Domain(), lambda quantity: [quantity.most])
    }
    assert reached["counts"][0] > 10**6
    assert reached["total lengths"][1] > 1 << 25


def loses_the_last_of_a_full_block(values):
    return sorted(values[:-1] if len(values) % 189 == 0 else values)


def counts_in_a_table_one_short(values):
    low, span = min(values), max(values) - min(values)
    fits = len(values) < 50 or span > 5 * len(values)
    return sorted(value for value in values if fits or value - low < 5 * len(values))


def takes_a_round_number_for_infinity(values):
    return sorted(value for value in values if value != 10**9)


def leaves_two_halves_unmerged(values):
    return sorted(values) if len(values) <= 100_000 else sorted(values[:50_000]) + sorted(values[50_000:])


@pytest.mark.parametrize(
    ("wrong", "kind"),
    [
        (loses_the_last_of_a_full_block, "sweep"),
        (counts_in_a_table_one_short, "sweep"),
        (takes_a_round_number_for_infinity, "cut-off"),
        pytest.param(leaves_two_halves_unmerged, "large", marks=pytest.mark.long),
    ],
)
def test_a_fault_at_a_threshold_shows(wrong, kind):
    sequences = (parsed(case.instance).values for case in whole_plan("gamma-sort", kinds={kind}))
    assert any(wrong(values) != sorted(values) for values in sequences)


def counts_in_16_bits(values):
    if not 24 < max(values) - min(values) < 100:
        return sorted(values)
    return sorted(Counter({value: count % 65_536 for value, count in Counter(values).items()}).elements())


def overruns_a_table_for_long_inputs(values):
    low = min(values)
    has_table = len(values) >= 1_000 and max(values) - low <= 10_000
    return sorted(value for value in values if not has_table or value - low < 10_000)


def overruns_a_table_from_zero(values):
    has_table = len(values) >= 256 and max(values) <= 20_000
    return sorted(value for value in values if not has_table or value < 20_000)


@pytest.mark.parametrize(
    ("wrong", "kind", "label"),
    [
        (counts_in_16_bits, "large", "multiplicities"),
        (overruns_a_table_for_long_inputs, "large", "spans"),
        (overruns_a_table_from_zero, "cut-off", "values"),
    ],
)
def test_a_fault_that_needs_two_quantities_shows(wrong, kind, label):
    scope = Scope(0, Domain())
    sources = threshold_sources("gamma-sort", list(PROBLEMS["gamma-sort"].supply.quantities(scope)), scope)
    (source,) = (each for each in sources if (each.kind, each.label) == (kind, label))
    sequences = (parsed(instance).values for instance in source.instances)
    assert any(wrong(values) != sorted(values) for values in sequences)


def test_orders_with_ties_are_counted_by_the_fubini_numbers():
    assert [len(set(every_order(n))) for n in range(6)] == [1, 1, 3, 13, 75, 541]
