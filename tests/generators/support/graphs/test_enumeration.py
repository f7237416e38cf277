from itertools import combinations

import networkx as nx
import pytest
from commands import run

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.canonical import (
    canonical_form,
    form_under,
    greedy_order,
    refinement_profile,
)
from bitwitness.generators.support.graphs.enumeration import all_graphs
from bitwitness.generators.support.graphs.families import generate_graph
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


@pytest.mark.parametrize(
    ("family", "first", "counts"),
    [
        ("tree", 10, [106, 235, 551]),
        ("forest", 0, [1, 1, 2, 3, 6, 10, 20, 37, 76, 153]),
        ("outerplanar", 0, [1, 1, 2, 4, 10, 25, 80, 277]),
        long("outerplanar", 8, [1150, 5291]),
        ("biconnected-outerplanar", 3, [1, 2, 3, 9, 20, 75, 262]),
        ("maximal-outerplanar", 3, [1, 1, 1, 3, 4, 12, 27]),
        ("planar", 1, [1, 2, 4, 11, 33, 142]),
        long("planar", 7, [822, 6966]),
    ],
)
def test_counts_are_those_of_nauty(family, first, counts):
    assert [len(all_graphs(family, n)) for n in range(first, first + len(counts))] == counts


def test_the_simple_graphs_are_those_of_the_atlas():
    atlas = [canonical_form(Graph.from_networkx(graph)) for graph in nx.graph_atlas_g() if len(graph) == 6]
    assert sorted(atlas) == sorted(map(canonical_form, all_graphs("random", 6)))


@pytest.mark.parametrize("directed", [False, True])
def test_the_canonical_form_ignores_labels(directed):
    rng = Rng("canonical", directed)
    for index in range(150):
        extras = {word: rng.chance(0.3) for word in ("loops", "parallel", "disconnected")}
        graph = generate_graph(
            rng.choice(("regular", "random")), index % 13, rng, directed=directed, **extras
        )
        assert canonical_form(induced(graph, rng.permutation(graph.n))) == canonical_form(graph)


def test_refinement_misses_what_the_canonical_form_sees():
    cubic = [graph for graph in all_graphs("random", 6) if set(map(len, graph.adj)) == {3}]
    ((a, b),) = combinations(cubic, 2)
    assert refinement_profile(a) == refinement_profile(b)
    assert canonical_form(a) != canonical_form(b)


@pytest.mark.parametrize("shape", ["general", "small-trees", "copies"])
def test_the_greedy_order_is_canonical_in_forests(shape):
    rng = Rng(shape)
    forest = generate_graph("forest", 500, rng, shape=shape)
    copy = induced(forest, rng.permutation(500))
    assert form_under(forest, greedy_order(forest)) == form_under(copy, greedy_order(copy))


@pytest.mark.parametrize(
    ("family", "n", "reason"),
    [("grid", 4, "cannot be listed"), ("planar", 9, "from 0 to 8"), ("tree", 0, "from 1 to 16")],
)
def test_refusals(family, n, reason):
    with pytest.raises(InputError, match=reason):
        all_graphs(family, n)


def test_the_command_prints_each_tree_once(tmp_path):
    lines = run("generate", "tree", "-n", 7, "--all", "--format", "graph6", cwd=tmp_path).stdout.splitlines()
    printed = [canonical_form(Graph.from_networkx(nx.from_graph6_bytes(line.encode()))) for line in lines]
    assert sorted(printed) == sorted(
        canonical_form(Graph.from_networkx(t)) for t in nx.nonisomorphic_trees(7)
    )


@pytest.mark.parametrize("option", [("--count", 1), ("--relabel",)])
def test_the_command_refuses_options_that_contradict_all(option, tmp_path):
    done = run("generate", "tree", "-n", 7, "--all", *option, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert option[0] in done.stderr
