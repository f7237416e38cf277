"""Each quantity's cases are valid, have the value that they claim, and catch a fault at that value."""

from collections import Counter

import networkx as nx
import pytest
from isomorphism_classes import CLASSES
from plans import whole_plan

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.impls.naive.isomorphism.trees import tree_iso
from bitwitness.model.domain import Domain
from bitwitness.model.graph import trusted_graph
from bitwitness.model.variant import Variant

NEAR_MISSES = " in near misses"


def quantities(problem, domain=None, **effort):
    return {q.label: q for q in PROBLEMS[problem].supply.quantities(Scope(0, domain or Domain(), **effort))}


def plain(graph):
    result = nx.empty_graph(graph.n)
    result.add_edges_from(graph.edges())
    return result


def blocks(graph):
    return list(nx.biconnected_components(plain(graph)))


MEASURES = {
    "vertex counts": lambda graph: graph.n,
    "edge counts": lambda graph: graph.entries // 2,
    "degrees": lambda graph: max(degree for _, degree in plain(graph).degree),
    "diameters": lambda graph: nx.diameter(plain(graph)),
    "radii": lambda graph: nx.radius(plain(graph)),
    "leaf counts": lambda graph: sum(len(row) == 1 for row in graph.adj),
    "counts of equal siblings": lambda graph: len(graph.adj[0]),
    "counts of distinct siblings": lambda graph: len(graph.adj[0]),
    "component counts": lambda graph: nx.number_connected_components(plain(graph)),
    "block counts": lambda graph: len(blocks(graph)),
    "block sizes": lambda graph: max(map(len, blocks(graph))),
    "chord counts": lambda graph: graph.entries // 2 - graph.n,
    "colour counts": lambda graph: len(set(graph.colors)),
    "colour values": lambda graph: max(graph.colors),
    "multiplicities": lambda graph: max(Counter(graph.edges()).values()),
    "loop counts": lambda graph: graph.adj[0].count(0),
}


@pytest.mark.parametrize("problem", CLASSES)
def test_a_case_has_its_value_and_a_near_miss_is_no_copy(problem):
    cls, rng = CLASSES[problem], Rng(problem)
    for label, quantity in quantities(problem).items():
        for value in (12, 13):
            case = quantity.build(value, rng)
            graph = case[cls.graph_fields[0]]
            if label.startswith("heights"):
                assert nx.eccentricity(plain(graph), case[cls.root_fields[0]]) == value
            else:
                assert MEASURES[label.removesuffix(NEAR_MISSES)](graph) == value, label
            if cls.paired:
                assert PROBLEMS[problem].oracle.judge(case, not label.endswith(NEAR_MISSES)) is None, label


@pytest.mark.parametrize(
    "domain",
    [
        Domain(frozenset({"directed", "huge"}), 3),
        Domain(frozenset({"disconnected", "loops"}), 21),
        Domain(frozenset({"undirected", "parallel"}), 14),
        Domain(variant=Variant(int_bits=7)),
    ],
)
@pytest.mark.parametrize("problem", CLASSES)
def test_the_least_and_greatest_values_fit_the_domain(problem, domain):
    signature, rng = PROBLEMS[problem].under(domain.variant).signature, Rng(problem)
    for label, quantity in quantities(problem, domain).items():
        most = min(quantity.most, 99) if label.startswith(("multiplicities", "loop")) else quantity.most
        for value in (quantity.least, most) if quantity.least <= most else ():
            case = quantity.build(value, rng)
            signature.validate(case)
            assert domain.exclusion(signature, case) is None, (label, value)


def catches(candidate, **options):
    judge = PROBLEMS["tree-iso"].oracle.judge
    instances = (case.instance for case in whole_plan("tree-iso", **options))
    return any(judge(instance, candidate(**instance)) for instance in instances)


def test_a_last_child_that_is_lost_at_one_degree_is_caught():
    def candidate(a, b):
        return max(map(len, a.adj)) == 45 or bool(tree_iso(a, b))

    assert catches(candidate, kinds=["sweep"], domain=Domain(max_size=50))


def test_colours_that_are_reduced_by_a_constant_are_caught():
    modulus = 998_244_353

    def reduced(graph):
        return trusted_graph(graph.adj, False, [color % modulus for color in graph.colors])

    def candidate(a, b):
        return bool(tree_iso(reduced(a), reduced(b)))

    assert catches(candidate, kinds=["large"], domain=Domain(max_size=8), read_constants=(modulus,))


@pytest.mark.long
def test_a_shortcut_for_large_trees_is_caught():
    def candidate(a, b):
        return sorted(map(len, a.adj)) == sorted(map(len, b.adj)) if a.n > 10_000 else bool(tree_iso(a, b))

    assert catches(candidate, kinds=["large"])


@pytest.mark.parametrize("problem", [name for name in CLASSES if name != "graph-iso"])
def test_plans_go_past_a_hundred_thousand_vertices_and_thorough_ones_past_a_million(problem):
    assert max(quantities(problem)["vertex counts"].large) > 10**5
    assert quantities(problem, thorough=True)["vertex counts"].most > 10**6
