import pytest
from plans import whole_plan

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.impls.naive.isomorphism.rotation import min_rotation
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant

PROBLEM = PROBLEMS["min-rotation"]


def rotations(values):
    return sorted(values[at:] + values[:at] for at in range(len(values)))


def common_prefix(one, other):
    return next(at for at, (x, y) in enumerate(zip(one, other, strict=True)) if x != y)


MEASURES = {
    "lengths": len,
    "periods": lambda values: len(set(map(tuple, rotations(values)))),
    "common prefixes": lambda values: common_prefix(*rotations(values)[:2]),
    "longest runs": lambda values: common_prefix(rotations(values)[0], [0] * len(values)),
    "counts of the least number": lambda values: values.count(min(values)),
    "counts of distinct numbers": lambda values: len(set(values)),
    "values": lambda values: max(map(abs, values)),
}


def test_each_quantity_has_the_value_asked():
    quantities = list(PROBLEM.supply.quantities(Scope(0, Domain())))
    assert {quantity.label for quantity in quantities} == MEASURES.keys()
    for quantity in quantities:
        for value in range(quantity.least, 40):
            assert MEASURES[quantity.label](quantity.build(value, Rng(value))["values"]) == value


@pytest.mark.parametrize(
    "domain",
    [
        *(Domain(max_size=size) for size in (1, 2, 3, 7, 9)),
        Domain(frozenset({"huge"}), 100),
        Domain(variant=Variant(int_bits=8)),
    ],
)
def test_quantities_stay_within_the_domain(domain):
    for quantity in PROBLEM.supply.quantities(Scope(0, domain)):
        for value in (quantity.least, quantity.most) if quantity.least <= quantity.most else ():
            case = quantity.build(value, Rng(value))
            PROBLEM.signature.validate(case)
            assert domain.exclusion(PROBLEM.signature, case) is None


def loses_the_end_of_a_full_block(values):
    return min_rotation(values[:-1] if len(values) % 1_000 == 0 else values)


def ranks_in_a_byte(values):
    rank = {value: at % 256 for at, value in enumerate(sorted(set(values)))}
    return min_rotation([rank[value] for value in values])


def compares_a_hundred_numbers(values):
    twice = values * 2
    return min(range(len(values)), key=lambda at: twice[at : at + 100])


def keeps_a_hundred_starts(values):
    least = min(values)
    starts = [at for at, value in enumerate(values) if value == least][:100]
    return min(starts, key=lambda at: values[at:] + values[:at])


@pytest.mark.parametrize(
    "wrong",
    [
        pytest.param(loses_the_end_of_a_full_block, marks=pytest.mark.long),
        ranks_in_a_byte,
        compares_a_hundred_numbers,
        keeps_a_hundred_starts,
    ],
)
def test_a_fault_at_a_threshold_is_caught(wrong):
    def is_right(values):
        one, other = wrong(values), min_rotation(values)
        return values[one:] + values[:one] == values[other:] + values[:other]

    drawn = whole_plan("min-rotation", Domain(max_size=3_000), kinds=("sweep", "cut-off"))
    assert not all(is_right(case.instance["values"]) for case in drawn)
