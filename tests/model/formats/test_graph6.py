import networkx as nx
import pytest
from graph_files import read

from bitwitness.model.errors import InputError
from bitwitness.model.formats import graph6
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
        ("A_\n:An", "line 2: this line is sparse6"),
        ("~?", "cut short"),
        ("~~~~~~~~", "68,719,476,735 vertices"),
        (">>graph6<<", "no graph follows"),
    ],
)
def test_damage_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, read_graphs)


def test_edge_limit(monkeypatch):
    monkeypatch.setattr(graph6, "MAX_EDGES", 2)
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
