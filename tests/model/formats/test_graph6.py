import random
import shutil
import subprocess

import networkx as nx
import pytest
from graph_files import read

from bitwitness.model.errors import InputError
from bitwitness.model.formats import digraph6, graph6, six_bits, sparse6
from bitwitness.model.formats.reading import read_graphs
from bitwitness.model.graph import Graph


def _check_against_networkx(graphs):
    lines = [nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs]
    expected = [Graph([sorted(graph[v]) for v in sorted(graph)]) for graph in graphs]
    assert read("".join(lines), read_graphs) == expected
    assert [graph6.write(graph) + "\n" for graph in expected] == lines


def test_all_graphs_up_to_seven_vertices():
    _check_against_networkx(nx.graph_atlas_g())


@pytest.mark.parametrize("density", [0, 0.3, 1])
@pytest.mark.parametrize("n", [0, 1, 28, 36, 60, 62, 63, 64, 130])
def test_sizes_whose_first_character_is_special(n, density):
    _check_against_networkx([nx.gnp_random_graph(n, density, seed=n)])


def test_headers_on_any_line():
    graphs = read(">>graph6<<A_\n\nA?\n>>graph6<<\n>>graph6<<@ \n", read_graphs)
    assert [graph.adj for graph in graphs] == [[[1], [0]], [[], []], [[]]]


def test_directed_gives_both_arcs():
    assert read("A_", directed=True) == Graph([[1], [0]], directed=True)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("DQ", "line 1: graph6 for 5 vertices has 3 characters, but this has 2"),
        ("A_\nDQcc", "line 2: .* but this has 4"),
        ("A`", "padding"),
        ("A_\nD Qc", r"line 2: graph6 has no character ' ' \(column 2\)"),
        ("A_\nDé", "no character 'é'"),
        ("A_\n;An", "line 2: incremental sparse6"),
        (":Fa@x^~~", "line 1: the sparse6 line is cut short, or names a vertex beyond its 7"),
        (":~?@?_", "cut short"),
        (":~~~~~~~~", "line 1: 68,719,476,735 vertices are declared"),
        (":~~??Z???\n:~~??Z???", "line 2: 14,155,776 vertices are declared"),
        ("&DI?AO", "digraph6 for 5 vertices has 7 characters, but this has 6"),
        ("&~~~~~~~~", "68,719,476,735 vertices"),
        ("Bw Bw\nA_", "line [12]"),
        ("~?", "cut short"),
        ("~~~~~~~~", "68,719,476,735 vertices"),
        (">>graph6<<", "no graph follows"),
    ],
)
def test_damage_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, read_graphs)


def test_edge_limit(monkeypatch):
    monkeypatch.setattr(six_bits, "MAX_EDGES", 2)
    assert read("Bg").entries == 4
    with pytest.raises(InputError, match="more than 2 edges"):
        read("Bw")


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (Graph([[]], directed=True), "directed"),
        (Graph([[0]]), "loop at vertex 0"),
        (Graph([[1, 1], [0, 0]]), "parallel edges between 0 and 1"),
        (Graph([[]], colors=[1]), "colours"),
        (Graph([[]] * 20_001), "up to 20,000 vertices"),
    ],
)
def test_what_graph6_cannot_hold(graph, cause):
    with pytest.raises(InputError, match=cause):
        graph6.write(graph)


def test_three_formats_in_one_file():
    text = "Some small graphs\n>>sparse6<<:Fa@x^\nA_\n\n>>digraph6<<&DI?AO?\n"
    assert [(graph.directed, list(graph.edges())) for graph in read(text, read_graphs)] == [
        (False, [(0, 1), (0, 2), (1, 2), (5, 6)]),
        (False, [(0, 1)]),
        (True, [(0, 2), (0, 4), (3, 1), (3, 4)]),
    ]


def test_sparse6_against_networkx():
    rng = random.Random(1)
    graphs = []
    for n in [2, 3, 4, 5, 8, 16, 17, 63, 64] * 25:
        graphs.append(nx.empty_graph(n, nx.MultiGraph))
        ends = range(n - rng.randrange(2))
        graphs[-1].add_edges_from(rng.choices(ends, k=2) for _ in range(rng.randrange(8)))
    expected = [Graph(map(sorted, Graph.from_networkx(graph).adj)) for graph in graphs]
    assert read(b"".join(map(nx.to_sparse6_bytes, graphs)), read_graphs) == expected
    lines = list(map(sparse6.write, expected))
    assert read("\n".join(lines), read_graphs) == expected
    for line, graph in zip(lines, expected, strict=True):
        assert sorted(nx.from_sparse6_bytes(line.encode()).edges()) == sorted(graph.edges())


@pytest.mark.skipif(not shutil.which("nauty-copyg"), reason="needs nauty")
def test_against_nauty():
    atlas = [Graph([sorted(graph[v]) for v in graph]) for graph in nx.graph_atlas_g()[1:200]]
    lines = "".join(graph6.write(graph) + "\n" for graph in atlas)
    for flag, module, directed in ("-s", sparse6, False), ("-z", digraph6, True):
        done = subprocess.run(["nauty-copyg", "-q", flag], input=lines, capture_output=True, text=True)
        graphs = read(done.stdout, read_graphs)
        assert graphs == [Graph(graph.adj, directed=directed) for graph in atlas]
        assert list(map(module.write, graphs)) == done.stdout.split()


@pytest.mark.parametrize("graph", [Graph([]), Graph([[]]), Graph([[0]]), Graph([[0, 0]])])
def test_sparse6_without_vertex_bits(graph):
    assert read(sparse6.write(graph)) == graph


def test_what_digraph6_cannot_hold():
    with pytest.raises(InputError, match="parallel arcs from 0 to 1"):
        digraph6.write(Graph([[1, 1], []], directed=True))
    with pytest.raises(InputError, match="an undirected graph"):
        digraph6.write(Graph([[]]))
