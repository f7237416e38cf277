"""Plans with more ops, fewer ops and narrow integers: valid, inside the domain, and as full as the usual."""

from collections import Counter
from functools import cache
from itertools import islice

import pytest
from plans import whole_plan

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.offered import offered_ops
from bitwitness.generators.support.traces.sources import CHEAP_CAPACITY
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.signature import SMALL
from bitwitness.model.traits import HUGE
from bitwitness.model.variant import Variant

STRUCTURES = [name for name, problem in PROBLEMS.items() if problem.signature.unit == "ops"]
ALL = frozenset({"all"})


def plan(name, variant, most=3, *, without=(), kinds=("random", "boundary")):
    """Each source with its first cases, all of which are valid and in the domain."""
    problem, domain = PROBLEMS[name].under(variant), Domain(frozenset(without), None, variant)
    found = {}
    for source in problem.supply.sources(Scope(0, domain, light=True)):
        if source.kind in kinds:
            count = source.planned if source.kind == "exhaustive" else min(most, source.planned)
            found[source.label] = cases = list(islice(source.instances, count))
            assert len(cases) == count
            for case in cases:
                problem.signature.validate(case)
                assert domain.exclusion(problem.signature, case) is None, source.label
    return found


def cases_of(plan):
    return [case for cases in plan.values() for case in cases]


@cache
def plan_with_every_op(name, most):
    return plan(name, Variant(include=ALL), most)


def capacity(case):
    universe = case.get("universe", 0)
    slots = sum(case.get("slots", ()))
    return max(len(case.get("bits", "")), case.get("size", 0), slots, universe if universe < 1 << 24 else 0)


def assert_as_full_as_usual(name, without_ops, most):
    variant = Variant(include=ALL, without_ops=frozenset(without_ops))
    usual, fewer = plan_with_every_op(name, most), plan(name, variant, most)
    signature = PROBLEMS[name].signature
    counts_no_zeros = {"rank0", "select0"} <= set(without_ops)
    assert list(fewer) == list(plan(name, Variant(), 0) if counts_no_zeros else usual)
    assert all(len(case["ops"]) > SMALL or capacity(case) <= CHEAP_CAPACITY for case in cases_of(fewer))
    for label in {"lengths", "sizes", "universes", "slot counts", "differences"} & fewer.keys():
        assert list(map(capacity, fewer[label])) == list(map(capacity, usual[label]))
    # These are valid only after an update.
    needs = {"finger": "insert", "put": "insert"} | ({"next": "add"} if name == "dynamic-graph" else {})
    possible = {op for op in offered_ops(signature, variant) if needs.get(op) not in without_ops}
    assert {op[0] for case in cases_of(fewer) for op in case["ops"]} == possible
    for workload in PROBLEMS[name].supply.workloads.values():
        instance = PROBLEMS[name].supply.narrow(workload(100, Rng(0)), variant)
        signature.validate(instance)
        assert len(instance["ops"]) <= 100
        assert signature.names_in(instance) <= possible


EACH_OP = [(name, op) for name in STRUCTURES for op in PROBLEMS[name].signature.op_names]
EACH_QUERY = [(name, op) for name, op in EACH_OP if op in PROBLEMS[name].oracle.rules]


def other_queries(name, query):
    return [op for problem, op in EACH_QUERY if problem == name and op != query]


@pytest.mark.parametrize(
    ("name", "ops"),
    [
        ("rank-select", ["rank", "select", "select0", "get"]),
        ("parens", ["enclose"]),
        ("choice-dict", ["choice", "remove"]),
        ("dynamic-graph", ["neighbors", "delete"]),
        ("ordered-set", ["insert"]),
        ("cardinal-tree", ["detach", "parent"]),
        ("mesh", ["delete"]),
    ],
)
def test_a_plan_lacks_only_the_ops_that_are_left_out(name, ops):
    assert_as_full_as_usual(name, ops, 2)


@pytest.mark.long
@pytest.mark.parametrize(("name", "op"), EACH_OP)
def test_any_op_can_be_left_out(name, op):
    assert_as_full_as_usual(name, [op], 40)
    variant = Variant(include=ALL, without_ops=frozenset({op}))
    assert all(plan(name, variant, kinds=("exhaustive",)).values())


@pytest.mark.long
@pytest.mark.parametrize(("name", "query"), [each for each in EACH_QUERY if other_queries(*each)])
def test_one_query_is_enough(name, query):
    assert_as_full_as_usual(name, other_queries(name, query), 40)


@pytest.mark.parametrize("name", STRUCTURES)
def test_a_plan_with_no_op_left_has_only_tiny_structures(name):
    cases = cases_of(plan(name, Variant(without_ops=frozenset(PROBLEMS[name].signature.op_names)), 1))
    assert cases
    assert all(len(jsontext.dumps(case)) < 50 and not case["ops"] for case in cases)


def test_an_exhaustive_label_counts_the_ops_that_are_left():
    ((label, cases),) = plan("vld", Variant(without_ops=frozenset({"delete"})), kinds=("exhaustive",)).items()
    assert label.startswith("trace of up to 2 ops")
    assert len(cases) == 1 + 12 + 12**2


@pytest.mark.parametrize("name", ["rank-select", "parens", "ordered-set", "dynamic-graph"])
def test_each_optional_op_has_its_share_of_every_kind_of_source(name):
    signature = PROBLEMS[name].signature
    for kind in ("exhaustive", "random", "boundary"):
        cases = cases_of(plan(name, Variant(include=ALL), kinds=(kind,)))
        counts = Counter(op[0] for case in cases for op in case["ops"])
        assert set(counts) == set(signature.op_names)
        assert kind == "exhaustive" or min(counts.values()) > max(counts.values()) / 6
    for word in signature.optional:
        cases = cases_of(plan(name, Variant(include=frozenset({word})), 1))
        assert {op[0] for case in cases for op in case["ops"]} >= set(signature.optional[word])


def test_zeros_are_counted_to_powers_of_two_and_selected_past_the_end():
    cases = plan("rank-select", Variant(include=frozenset({"select0"})), 28)["counts of zeros"]
    assert {str(case["bits"]).count("0") for case in cases} >= {63, 64, 65, 255, 256, 257}
    assert all(["select0", str(case["bits"]).count("0") + 1] in case["ops"] for case in cases)


@pytest.mark.parametrize("name", STRUCTURES)
@pytest.mark.parametrize(
    "int_bits", [7, *(pytest.param(n, marks=pytest.mark.long) for n in (8, 16, 32, 128))]
)
def test_no_case_is_lost_to_a_width(name, int_bits):
    cases = cases_of(plan(name, Variant(include=ALL, int_bits=int_bits), 6 if int_bits == 7 else 150))
    assert 0 < max(case.get("size", 1) for case in cases) < 1 << 21


@pytest.mark.parametrize("int_bits", [7, 16, 32, 53, 64])
@pytest.mark.parametrize(
    ("name", "source", "bound"),
    [("ordered-set", "edges of wide universes", "universe"), ("base-array", "bases", "base")],
)
def test_values_press_against_the_top_and_the_sign_bit(name, source, bound, int_bits):
    variant, top = Variant(int_bits=int_bits), (1 << int_bits) - (int_bits >= 53)
    sources = PROBLEMS[name].supply.sources(Scope(0, Domain(variant=variant), True))
    cases = list(next(each.instances for each in sources if each.label == source))
    assert max(case[bound] for case in cases) == top
    stored = {op[-1] for case in cases for op in case["ops"] if op[0] in ("insert", "set")}
    assert stored >= {top - 1, 1 << (int_bits - 1), (1 << (int_bits - 1)) - 1}
    assert not PROBLEMS[name].signature.fits({**cases[-1], bound: top + 1}, int_bits)


def test_select_is_asked_for_the_greatest_integer():
    cases = cases_of(plan("rank-select", Variant(int_bits=32), 1))
    assert max(op[1] for case in cases for op in case["ops"]) == (1 << 32) - 1


def test_the_light_plan_has_universes_between_the_small_and_the_huge():
    cases = plan("ordered-set", Variant())["edges of wide universes"]
    assert [case["universe"] for case in cases] == [1 << 24, 1 << 31, 1 << 32]


@pytest.mark.parametrize(
    ("name", "bound", "limit"), [("ordered-set", "universe", 1 << 21), ("base-array", "base", HUGE)]
)
def test_without_huge_wins_over_a_width(name, bound, limit):
    assert (
        max(case[bound] for case in cases_of(plan(name, Variant(int_bits=64), 20, without=["huge"]))) < limit
    )


@pytest.mark.long
def test_the_ordered_set_s_plan_without_huge_keeps_its_universes_small():
    """Candidates that allocate by the universe rely on it."""
    cases = whole_plan("ordered-set", Domain(without=frozenset(["huge"])))
    assert 1 << 20 < max(case.instance["universe"] for case in cases) <= (1 << 20) + 64
