"""Each option does what it promises, and nothing that another option is for."""

from collections import Counter
from itertools import product

import networkx as nx
import pytest
from graph_membership import SKELETON_RULES, as_networkx, has_loop, has_parallel, is_member, skeleton

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.families import FAMILIES, generate_graph
from bitwitness.model.graph import Graph

OPTIONS = ("directed", "relabel", "shuffle", "disconnected", "loops", "parallel")


@pytest.mark.parametrize("family", FAMILIES)
def test_every_combination_of_options(family):
    kind, rng = FAMILIES[family], Rng(family)
    for values, n in product(product((False, True), repeat=len(OPTIONS)), range(kind.min_n, 9)):
        on = dict(zip(OPTIONS, values, strict=True))
        graph = generate_graph(family, n, rng, shape=rng.choice(list(kind.shapes)), **on)
        assert graph.n == n
        assert graph == Graph(graph.adj, directed=on["directed"] or kind.directed_only)
        assert has_loop(graph) == (on["loops"] and n > 0)
        room_for_link = n >= 3 or (n == 2 and not on["disconnected"])
        assert has_parallel(graph) == (on["parallel"] and (room_for_link or has_loop(graph)))
        if on["disconnected"] and n >= 2 * max(kind.min_n, 1):
            assert not nx.is_connected(skeleton(graph))


@pytest.mark.parametrize("family", FAMILIES)
def test_relabelling_permutes_the_vertices(family):
    plain = generate_graph(family, 20, rng := Rng(3))
    label = rng.permutation(20)
    relabelled = generate_graph(family, 20, Rng(3), relabel=True)
    assert relabelled != plain
    assert [relabelled.adj[label[u]] for u in range(20)] == [[label[v] for v in row] for row in plain.adj]


@pytest.mark.parametrize("family", FAMILIES)
def test_shuffling_changes_only_the_order(family):
    plain, shuffled = (generate_graph(family, 30, Rng(3), shuffle=shuffle) for shuffle in (False, True))
    assert shuffled != plain
    assert list(map(sorted, shuffled.adj)) == list(map(sorted, plain.adj))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("option", ["directed", "loops", "parallel"])
def test_the_skeleton_is_kept(family, option):
    for seed in range(6):
        plain, varied = (generate_graph(family, 20, Rng(seed), **{option: on}) for on in (False, True))
        assert nx.utils.graphs_equal(skeleton(plain), skeleton(varied))


@pytest.mark.parametrize("family", SKELETON_RULES)
def test_the_components_of_a_disconnected_graph_are_members(family):
    for n in range(3, 25):
        g = skeleton(generate_graph(family, n, Rng(n), disconnected=True, relabel=True))
        assert all(SKELETON_RULES[family](g.subgraph(part)) for part in nx.connected_components(g))


def test_a_dag_stays_acyclic():
    for seed in range(20):
        options = {"directed": True, "relabel": True, "shuffle": True, "disconnected": seed % 2 == 0}
        assert is_member("dag", generate_graph("dag", 12, Rng(seed), **options))
        repeated = generate_graph("dag", 12, Rng(seed), parallel=True, **options)
        assert nx.is_directed_acyclic_graph(as_networkx(repeated))


def test_orientations_are_a_useful_mix():
    seen = Counter()
    for seed in range(120):
        g = as_networkx(generate_graph("tree", 30, Rng(seed), directed=True, relabel=True))
        seen[len(nx.descendants(g, 0)) == 29, g.number_of_edges() > 29] += 1
    assert len(seen) == 4
    assert min(seen.values()) >= 10
    assert seen[True, True] + seen[True, False] > 60


def test_orientation_makes_long_cycles():
    graphs = (as_networkx(generate_graph("grid", 36, Rng(seed), directed=True)) for seed in range(20))
    assert any(nx.reciprocity(nx.DiGraph(g)) == 0 and not nx.is_directed_acyclic_graph(g) for g in graphs)


def test_a_loop_is_not_always_last_in_its_list():
    graph = generate_graph("planar", 60, Rng(), loops=True)
    assert any(u in row[:-1] for u, row in enumerate(graph.adj))


@pytest.mark.long
def test_every_option_at_a_million_vertices():
    graph = generate_graph("planar", 10**6, Rng(), **dict.fromkeys(OPTIONS, True))
    assert (graph.n, graph.directed, has_loop(graph), has_parallel(graph)) == (10**6, True, True, True)
