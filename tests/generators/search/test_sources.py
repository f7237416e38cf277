from itertools import permutations, product

import networkx as nx
import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.search.edge_sets import edge_set_sources
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.families import FAMILIES
from bitwitness.model.domain import Domain


def sources(problem="bfs", *, without=(), max_size=None, light=False):
    scope = Scope(0, Domain(frozenset(without), max_size), light)
    return {source.label: source for source in PROBLEMS[problem].supply.sources(scope)}


def test_every_digraph_means_every_list_order_and_source():
    expected = {
        (rows, source)
        for n in (1, 2, 3)
        for rows in product([row for k in range(n + 1) for row in permutations(range(n), k)], repeat=n)
        for source in range(n)
    }
    instances = sources()["digraph up to 3 vertices"].instances
    assert len(instances) == len(expected)
    assert {(tuple(map(tuple, i["graph"].adj)), i["source"]) for i in instances} == expected


def test_each_family_is_a_source():
    assert {label for label, source in sources().items() if source.kind == "random"} == set(FAMILIES)


def test_boundary_cases_stand_on_both_sides_of_each_power_of_two():
    found = sources(max_size=1_030)
    wanted = {(1 << k) + offset for k in range(3, 11) for offset in (-1, 0, 1)}
    assert wanted <= {instance["graph"].n for instance in found["vertex counts"].instances}
    degrees = {max(map(len, instance["graph"].adj)) for instance in found["degrees"].instances}
    assert {size for size in wanted if size > 500} <= degrees
    depths = set()
    for instance in found["depths"].instances:
        graph = nx.DiGraph(dict(enumerate(instance["graph"].adj)))
        depths.add(max(nx.single_source_shortest_path_length(graph, instance["source"]).values()))
    assert {size for size in wanted if size > 500} <= depths


@pytest.mark.parametrize(
    "word", ["directed", "undirected", "loops", "parallel", "disconnected", "scattered-parallel"]
)
def test_without_leaves_exhaustive_and_boundary_sources_nothing_to_drop(word):
    holds = PROBLEMS["dfs-events"].signature.traits[word]
    for source in sources("dfs-events", without=[word], max_size=40, light=True).values():
        if source.kind != "random":
            assert not any(map(holds, source.instances)), source.label


@pytest.mark.parametrize("seed", range(6))
def test_large_cases_have_each_second_feature_on_every_seed(seed):
    problem = PROBLEMS["dfs-events"]
    found = {
        source.label: source for source in problem.supply.sources(Scope(seed, Domain(frozenset(), 1_100)))
    }
    for label in ("vertex counts", "degrees", "depths", "stack heights", "lengths of combs"):
        large = [instance for instance in found[label].instances if instance["graph"].n > 1_000]
        traits = [problem.signature.traits[word] for word in ("directed", "loops", "parallel")]
        mixes = {tuple(holds(instance) for holds in traits) for instance in large}
        assert mixes == {
            (directed, clutter, clutter) for directed in (False, True) for clutter in (False, True)
        }


@pytest.mark.parametrize(
    ("narrowing", "label"),
    [
        ({"without": ["directed"]}, "simple graph up to 4 vertices"),
        ({"without": ["undirected", "loops"]}, "digraph of 4 vertices and up to 5 edges"),
        ({"max_size": 40}, "digraph of 4 vertices and up to 3 edges"),
    ],
)
def test_a_narrowed_plan_lists_more_tiny_graphs(narrowing, label):
    assert label in sources(**narrowing).keys() - sources().keys()


@pytest.mark.parametrize(
    ("start", "classes"),
    # The numbers of rooted graphs on 5 vertices and of rooted digraphs on 4.
    [("graph of 5 vertices with no loop", 90), ("digraph of 4 vertices with no loop", 752)],
)
def test_edge_sets_hold_each_graph_with_each_start(start, classes):
    def least_form(graph, source):
        arcs = [(u, v) for u, row in enumerate(graph.adj) for v in row]
        names = (name for name in permutations(range(graph.n)) if name[source] == 0)
        return min(sum(1 << (name[u] * graph.n + name[v]) for u, v in arcs) for name in names)

    (source,) = (each for label, each in sources().items() if label.startswith(start))
    assert len({least_form(**instance) for instance in source.instances}) == classes


def test_edge_sets_keep_parallel_edges_side_by_side_if_asked():
    signature = PROBLEMS["bds-jiang"].signature
    domain = Domain(frozenset({"scattered-parallel", "disconnected", "directed"}), 3)
    (source,) = edge_set_sources(signature, Scope(0, domain))
    # 20 of the 27 ways to join three vertices are connected, and the loops have 27 ways.
    assert source.planned == 20 * 27
    assert not any(domain.exclusion(signature, instance) for instance in source.instances)
