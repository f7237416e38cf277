"""A problem's shapes give it lengths, numbers, runs and graph measures to try at every threshold."""

from collections import Counter

import networkx as nx
import own_problems as own
import pytest

from bitwitness import Problem, shapes
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.derived.collisions import collision_sources
from bitwitness.generators.support.thresholds import threshold_sources
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.graph_classes import GRAPH_CLASSES
from bitwitness.model.variant import Variant


def problem_of(max_size=4_098, **fields):
    return Problem("p", fields=fields, answer=shapes.boolean(), reference=lambda **_: True, max_size=max_size)


def quantities(problem, domain=None):
    return {each.label: each for each in problem.supply.quantities(Scope(0, domain or Domain()))}


@pytest.mark.parametrize("problem", own.SOLVED, ids=lambda problem: problem.name)
@pytest.mark.parametrize(
    "domain",
    [
        Domain(max_size=40),
        Domain(frozenset({"directed", "disconnected", "empty"}), 9),
        Domain(variant=Variant(int_bits=6)),
    ],
)
def test_nearly_every_value_has_a_case_and_each_is_valid(problem, domain):
    rng, signature = Rng(problem.name), problem.signature
    for label, quantity in quantities(problem, domain).items():
        values = range(quantity.least, quantity.most + 1)
        built = [quantity.build(value, rng) for value in (*values[:8], *values[-2:])]
        assert built.count(None) <= 2, label
        for instance in filter(None, built):
            assert signature.load(jsontext.exchange_form(instance)) == instance
            assert domain.exclusion(signature, instance) is None


@pytest.mark.parametrize("kind", GRAPH_CLASSES)
def test_a_graph_has_exactly_the_measure(kind):
    measures = {
        "vertex counts of g": len,
        "depths of g": nx.diameter,
        "degrees of g": lambda graph: max(degree for _, degree in graph.degree),
        "component counts of g": nx.number_connected_components,
    }
    rng = Rng(kind)
    for label, quantity in quantities(problem_of(g=shapes.graph(kind))).items():
        for value in (3, 4, 17, 40):
            graph = nx.Graph(dict(enumerate(quantity.build(value, rng)["g"].adj)))
            assert measures[label](graph) == value, label


def test_max_size_caps_the_quantities_and_may_pass_a_million():
    values = shapes.list_of(own.DIGIT)
    assert quantities(problem_of(values=values))["lengths of values"].most == 4_098
    lengths = quantities(problem_of(2_000_000, values=values))["lengths of values"]
    assert lengths.most > 10**6
    assert max(lengths.large) > 10**5


@pytest.mark.long
def test_a_thorough_plan_lists_longer_instances():
    problem = problem_of(flags=shapes.list_of(shapes.choice(*"abcdefghij")))
    usual, thorough = (
        next(problem.supply.sources(Scope(0, Domain(max_size=4), thorough=is_so))) for is_so in (False, True)
    )
    assert (usual.planned, thorough.planned) == (1_111, 11_111)


STACK = Problem(
    "stack",
    fields={"ops": shapes.ops(push=shapes.op(own.DIGIT), size=shapes.op(result=shapes.integer()))},
    reference=lambda ops: sizes(ops),
)
TOTAL = Problem(
    "total",
    fields={"values": shapes.list_of(shapes.integer())},
    answer=shapes.integer(),
    reference=lambda values: sum(values),
)


def sizes(ops, capacity=None):
    count, results = 0, []
    for op in ops:
        count += op[0] == "push"
        results.append(None if op[0] == "push" else 0 if count == capacity else count)
    return results


def loses_a_full_block(values):
    return sum(values[:-1_000] if len(values) == 1_000 else values)


def takes_a_number_for_a_marker(values):
    return sum(value for value in values if value != -999_999)


def keeps_eight_to_a_bucket(values):
    """2^16 buckets, by the low bits. Numbers near 0 or a power of two have a table of their own."""
    loads, lost = Counter(), set()
    for value in dict.fromkeys(values):
        loads[value % 65_536] += 3 < (abs(value) + 1).bit_count() < 28
        lost |= {value} if loads[value % 65_536] > 8 else set()
    return sum(value for value in values if value not in lost)


@pytest.mark.parametrize(
    ("problem", "wrong", "kind", "label"),
    [
        (TOTAL, loses_a_full_block, "large", "lengths of values"),
        (TOTAL, takes_a_number_for_a_marker, "cut-off", "negated numbers in values"),
        (TOTAL, keeps_eight_to_a_bucket, "boundary", "colliding numbers"),
        (STACK, lambda ops: sizes(ops, capacity=77), "sweep", "runs of push"),
    ],
)
def test_the_fault_is_caught(problem, wrong, kind, label):
    scope = Scope(0, Domain())
    sources = [
        *collision_sources(problem.signature, scope),
        *threshold_sources(problem.name, problem.supply.quantities(scope), scope),
    ]
    (source,) = (each for each in sources if each.kind == kind and label in each.label)
    assert any(problem.oracle.judge(instance, wrong(**instance)) for instance in source.instances)
