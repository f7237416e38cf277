"""Every quantity gives valid cases with the value that was asked for, in any domain."""

from itertools import accumulate

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.sources import CHEAP_CAPACITY
from bitwitness.model.domain import Domain
from bitwitness.model.signature import SMALL
from bitwitness.model.variant import Variant

EVERY_OP = Variant(include=frozenset({"get", "rank0", "select0", "navigation"}))
DOMAINS = {
    "usual": Domain(),
    "every op": Domain(variant=EVERY_OP),
    "one op": Domain(max_size=1),
    "capped": Domain(frozenset({"empty", "huge"}), 40),
    "8 bits": Domain(variant=Variant(include=EVERY_OP.include, int_bits=8)),
    "fewer ops": Domain(variant=Variant(without_ops=frozenset({"rank", "findopen", "enclose", "iterate"}))),
    "conventions": Domain(variant=Variant(conventions=frozenset({"inclusive-rank", "select-from-0"}))),
}
NAMES = ["rank-select", "parens", "choice-dict", "base-array"]


def quantities(name, domain):
    supply = PROBLEMS[name].under(domain.variant).supply
    return {quantity.label: quantity for quantity in supply.quantities(Scope(0, domain))}


def capacity(instance):
    return len(instance["bits"]) if "bits" in instance else instance["size"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("domain", DOMAINS.values(), ids=DOMAINS)
def test_cases_are_valid_and_in_the_domain(name, domain):
    signature = PROBLEMS[name].under(domain.variant).signature
    for label, quantity in quantities(name, domain).items():
        top = quantity.most if quantity.cost * quantity.most < 300 else 257
        values = [value for value in (1, 2, 3, 4, 63, 64, top - 1, top) if quantity.least <= value <= top]
        cases = [(value, case) for value in values if (case := quantity.build(value, Rng(label, value)))]
        assert cases or not values, label
        for value, case in cases:
            signature.validate(case)
            assert domain.exclusion(signature, case) is None, (label, value)
            assert len(case["ops"]) > SMALL or capacity(case) <= CHEAP_CAPACITY, (label, value)


def longest_run(bit):
    return lambda case: max(map(len, str(case["bits"]).split("1" if bit == "0" else "0")))


def depth(case):
    return max(accumulate(1 if bit == "1" else -1 for bit in str(case["bits"])))


@pytest.mark.parametrize(
    ("name", "label", "measure"),
    [
        ("rank-select", "lengths", capacity),
        ("rank-select", "counts of ones", lambda case: str(case["bits"]).count("1")),
        ("rank-select", "counts of zeros", lambda case: str(case["bits"]).count("0")),
        ("rank-select", "counts of rare ones", lambda case: str(case["bits"]).count("1")),
        ("rank-select", "gaps", longest_run("0")),
        ("rank-select", "runs of ones", longest_run("1")),
        ("parens", "counts of pairs", lambda case: capacity(case) // 2),
        ("parens", "depths", depth),
        ("choice-dict", "sizes", capacity),
        ("choice-dict", "member counts", lambda case: case["ops"].index(["choice"])),
        ("base-array", "sizes", capacity),
        ("base-array", "bases", lambda case: case["base"]),
        ("base-array", "digits", lambda case: case["ops"][1][2]),
    ],
)
def test_the_value_is_exact(name, label, measure):
    quantity = quantities(name, Domain())[label]
    values = [*range(60, 70), 1_000, 4_033]
    assert [measure(quantity.build(value, Rng(value))) for value in values] == values


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("rank-select", "lengths"),
        ("parens", "counts of pairs"),
        ("choice-dict", "sizes"),
        ("base-array", "sizes"),
    ],
)
def test_the_greatest_case_has_2_to_the_25_bits_or_slots(name, label):
    quantity = quantities(name, Domain())[label]
    case = quantity.build(quantity.most, Rng(0))
    PROBLEMS[name].signature.validate(case)
    assert capacity(case) > 1 << 25
    assert len(case["ops"]) > SMALL
