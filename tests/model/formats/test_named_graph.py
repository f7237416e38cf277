"""GraphML and GML."""

import networkx as nx
import pytest
from graph_files import labelled_edges, read

from bitwitness.model.errors import InputError
from bitwitness.model.formats.reading import read_graphs

NODES = '<node id="a"/><node id="b"/>'
EDGE = '<edge source="a" target="b"/>'
MIXED = NODES + EDGE + '\n<edge source="b" target="a" directed="true"/>'


def graphml(body, default=' edgedefault="undirected"'):
    return f"<graphml><graph{default}>\n{body}</graph></graphml>"


@pytest.mark.parametrize("generate", [nx.generate_graphml, nx.generate_gml])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_writes(generate, kind):
    original = kind([("Köln", 'a "&" ]'), ('a "&" ]', "Köln"), ("Köln", 'a "&" ]'), ("#", "#")])
    original.add_node("alone", label_size=2.5)
    graph = read("\n".join(generate(original)))
    assert (graph.directed, graph.labels) == (original.is_directed(), list(original))
    assert labelled_edges(graph) == sorted(original.edges())


def test_gml_repeats_arcs_and_falls_back_on_ids():
    text = """Creator "x" graph # note
    [ edge [ source 7 target 3 ] edge [ source 7 target 3 ] directed 1
    node [ id 7 label "x" graphics [ id 9 ] ] node [ id 3 label "x" ] ]
    """
    graphs = read(text * 2, read_graphs)
    assert [(graph.adj, graph.labels) for graph in graphs] == [([[1, 1], []], [7, 3])] * 2


def test_graphml_structure():
    nested = graphml(EDGE + f'<node id="g"><data><node/></data><graph>{NODES}</graph></node>')
    assert (read(nested).adj, read(nested).labels) == ([[], [2], [1]], ["g", "a", "b"])
    assert read(graphml(NODES + EDGE + '<edge source="b" target="a"/>')).adj == [[1, 1], [0, 0]]
    assert read(graphml(MIXED), directed=True).adj == [[1], [0, 0]]
    assert read(graphml(NODES + EDGE, ""), directed=True).adj == [[1], []]
    assert len(read("<graphml><graph/><graph/></graphml>", read_graphs)) == 2
    declared = '<?xml version="1.0" encoding="ISO-8859-1"?>' + graphml('<node id="Köln"/>')
    assert read(declared.encode("latin-1")).labels == ["Köln"]


def test_a_declared_count_allocates_nothing():
    assert read(graphml(NODES, ' parse.nodes="1000000000000"')).n == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (graphml(MIXED), "line 3: edges and arcs are mixed"),
        (graphml(NODES + EDGE, ""), "line 2: .* give --directed"),
        (graphml("", ' edgedefault="both"'), "line 1: edgedefault is 'both'"),
        ("\n\n" + graphml(EDGE), "line 4: no node has the id 'a'"),
        (graphml(NODES * 2), "line 2: a second node has the id 'a'"),
        (graphml("<node/>"), "line 2: a node has no id"),
        (graphml("<hyperedge/>"), "line 2: <hyperedge> is not read"),
        (graphml(f'<node id="x">{EDGE}</node>'), "line 2: <edge> is out of place"),
        (graphml(NODES)[:-3], "line 2, column .*not well-formed"),
        (graphml("<data>" * 1000), "line 2: nested more than 200"),
        ('<!DOCTYPE graphml [<!ENTITY x "y">]>' + graphml(""), "line 1: the entity 'x'"),
        ('<!DOCTYPE graphml SYSTEM "none.dtd">' + graphml('<node id="a&x;"/>'), "line 2: an id holds an"),
        ("<graphml/>", "no <graph>"),
        ("graph [\n" + "a [ " * 1000, "line 2: nested more than 200"),
        ("graph [\nnode [ id 1 ]", "line 1: the list 'graph' is never closed"),
        ('graph [\nnode [ id 1 label "x ] ]', "line 2: a quotation mark"),
        ("graph [\nnode [ id ] ]", "line 2: the key 'id' has no value"),
        ("graph [\nnode [ id 1 id 2 ] ]", "line 2: this node has a second 'id'"),
        ("graph [ node [ id 1 ]\nedge [ source 1 ] ]", "line 2: an edge has no target"),
        ("graph [ directed 2 ]", "not 0 or 1"),
        ("graph [ ]\nnode [ id 1 ]", "line 2: this node is outside"),
    ],
    ids=lambda value: value[-24:],
)
def test_refusals(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)
