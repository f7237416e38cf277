"""Each quantity's cases are valid and have exactly its value, in any domain."""

from collections import Counter

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.search.collisions import collision_sources
from bitwitness.generators.search.switching import switching_sources
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.problems.search import starts
from bitwitness.model.traits import search_tree
from bitwitness.model.variant import Variant


def depths(graph, source):
    depth = {}
    for v, parent in search_tree(graph, source).items():
        depth[v] = depth.get(parent, -1) + 1
    return depth


def most_parents(graph, source):
    depth = depths(graph, source)
    return max(sum(depth[u] < depth[v] for u in row) for v, row in enumerate(graph.in_adj))


def percentage(graph, source):
    return 100 * graph.entries // (graph.n * (graph.n - 1))


MEASURES = {
    "vertex counts": lambda graph, source: graph.n,
    "depths": lambda graph, source: max(depths(graph, source).values()),
    "degrees": lambda graph, source: max(map(len, graph.adj)),
    "layer widths": lambda graph, source: max(Counter(depths(graph, source).values()).values()),
    "stack heights": lambda graph, source: max(depths(graph, source).values()),
    "in-degrees": most_parents,
    "multiplicities": lambda graph, source: max(Counter(graph.edges()).values()),
    "edge counts": lambda graph, source: len(list(graph.edges())),
    "percentages of possible edges": percentage,
    "counts of unreached vertices": lambda graph, source: graph.n - len(depths(graph, source)),
    "numbers of the first vertex": lambda graph, source: source,
}
DOMAINS = [
    Domain(max_size=90),
    Domain(max_size=1),
    Domain(max_size=5),
    Domain(frozenset({"directed", "loops", "parallel", "disconnected"}), 40),
    Domain(frozenset({"undirected", "scattered-parallel"}), 33),
    Domain(variant=Variant(int_bits=7)),
    Domain(frozenset({"directed"}), variant=Variant(int_bits=7)),
]


def assert_belongs(signature, domain, instance):
    assert signature.load(jsontext.exchange_form(instance)) == instance
    assert domain.exclusion(signature, instance) is None


@pytest.mark.parametrize("name", ["dfs-events", "bfs-forest"])
@pytest.mark.parametrize("domain", DOMAINS)
def test_cases_are_valid_and_exact(name, domain):
    problem, rng = PROBLEMS[name], Rng(name)
    for quantity in problem.supply.quantities(Scope(0, domain)):
        values = range(quantity.least, quantity.most + 1)
        for value in [*values[:40], *values[-2:]]:
            instance = quantity.build(value, rng)
            if instance is None:
                assert domain.variant.int_bits, (quantity.label, value)
                assert value > 20, quantity.label
                continue
            assert_belongs(problem.signature, domain, instance)
            measured = MEASURES[quantity.label](instance["graph"], starts(instance)[0])
            assert measured == value, quantity.label


@pytest.mark.parametrize("name", ["dfs-events", "bfs-forest"])
@pytest.mark.parametrize("domain", DOMAINS)
def test_boundary_cases_are_valid(name, domain):
    problem = PROBLEMS[name]
    for source in problem.supply.sources(Scope(0, domain, light=True)):
        for instance in source.instances if source.kind == "boundary" else ():
            assert problem.signature.load(jsontext.exchange_form(instance)) == instance


@pytest.mark.parametrize("domain", [DOMAINS[0], DOMAINS[3], DOMAINS[4]])
def test_the_cases_for_changes_of_method_belong_to_their_domain(domain):
    signature, scope = PROBLEMS["dfs-events"].signature, Scope(0, domain)
    for source in (*switching_sources(signature, scope), *collision_sources(signature, scope)):
        for instance in source.instances:
            assert_belongs(signature, domain, instance)


@pytest.mark.parametrize("name", ["bfs", "bfs-forest", "dfs-events"])
def test_a_default_plan_passes_100_000_and_a_thorough_one_a_million(name):
    quantities = {each.label: each for each in PROBLEMS[name].supply.quantities(Scope(0, Domain()))}
    for label in ("depths", "degrees"):
        assert max(quantities[label].large) > 10**5
        assert quantities[label].most > 10**6
