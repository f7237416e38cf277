import gzip
import json
import subprocess
import sys

import networkx as nx
import pytest
from graph_files import read

from bitwitness.model.errors import InputError
from bitwitness.model.formats.reading import READERS, read_documents, read_graph, read_graphs
from bitwitness.model.formats.writing import WRITERS
from bitwitness.model.graph import Graph

PATH = Graph([[1], [2, 0], [1]])
ARC = Graph([[1], []], directed=True, colors=[3, 0])


@pytest.mark.parametrize("name", WRITERS)
def test_each_writer_has_a_reader_that_is_found_by_content(name):
    graph = Graph([[1], [0, 2], [1], []], directed=name == "digraph6")
    assert name in READERS
    assert read(WRITERS[name](graph)) == read(WRITERS[name](graph), format=name) == graph


def test_json_layouts():
    forms = [PATH.to_json(), ARC.to_json()]
    assert read(json.dumps(forms[0], indent=1)) == PATH
    for content in (json.dumps(forms), json.dumps(forms, indent=1), "\n\n".join(map(json.dumps, forms))):
        assert read(content, read_graphs) == [PATH, ARC]


def test_instances_stay_as_they_are_and_give_their_graphs():
    instance = {"a": PATH.to_json(), "b": ARC.to_json(), "root_a": 0}
    assert read(json.dumps(instance), read_documents, directed=True) == [instance]
    assert read(json.dumps(instance), read_graphs) == [PATH, ARC]
    assert read(json.dumps({"kind": "wrong", "instance": instance}), read_graphs) == [PATH, ARC]
    assert all(graph.directed for graph in read(json.dumps(instance), read_graphs, directed=True))


def test_direction_override():
    assert read(WRITERS["json"](PATH), directed=True) == Graph(PATH.adj, directed=True)
    digraph = Graph([[1, 1, 0], [0], [0]], directed=True, colors=[1, 2, 3])
    assert read(WRITERS["json"](digraph), directed=False) == Graph(
        [[1, 1, 0, 2], [0, 0], [0]], colors=[1, 2, 3]
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        # Python points at a trailing comma from 3.13 on, and before that at what follows it.
        ('{"directed": false,\n"adj": [[],]}', "line 2, column 1[12]: not JSON"),
        ('// note\n{"directed": false, "adj": []}', "line 1, column 1: not JSON"),
        ('{"a": 1}\n\n{"a": }', "line 3, column 7: not JSON"),
        ('{"a": NaN}\n{"a": 1}', "line 1: NaN is not a JSON number"),
        ('{"a": 1}\n{"adj": []}', "line 2: graph lacks the field 'directed'"),
        ('[{"directed": true, "adj": [[1]]}]', "item 0: graph: .* lists vertex 1"),
        ('{"graph": {"directed": false, "adj": [[1], []]}}', "field 'graph': .* undirected"),
        ("[[1], [0]]", r"item 0: \[1\] is not a JSON object"),
        ("[]", "the JSON list is empty"),
        ('{"values": [1]}', "JSON object 1 holds no graph"),
        ("A_\nA_", "expected one graph, but the file holds 2"),
    ],
)
def test_bad_files_are_refused_with_the_place(content, cause):
    with pytest.raises(InputError, match=f"input: {cause}"):
        read(content)


def test_bad_options():
    with pytest.raises(InputError, match="'csv' is not one of json, "):
        read("0 1", format="csv")
    with pytest.raises(InputError, match="directed is 'no'"):
        read("0 1", directed="no")


@pytest.mark.parametrize(
    ("content", "title"),
    [
        ("SECTION Graph\nNodes 2\n", "SteinLib"),
        ("\n".join(nx.generate_gexf(nx.path_graph(2))), "XML"),
        ("digraph G {\na -> b\n}\n", "Graphviz DOT"),
        ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("0 1 1\n1 0 0\n1 0 0\n", "an adjacency matrix"),
        ("0,2.5,3\n2.5,0,0\n3,0,0\n", "an adjacency matrix"),
        ("4 2\n0 1\n1 2\n", "an edge list whose first line counts"),
        ("3 3 2\n1 2 5\n2 3 5\n", "an edge list whose first line counts"),
    ],
    ids=lambda value: value[:16],
)
def test_other_formats_are_refused_by_name(content, title):
    with pytest.raises(InputError, match=f"looks like {title}"):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        "0 1\n1 0",
        "1 2\n2 3\n3 1",
        "2 1\n0 2",
        "3 1\n1 2\n2 3",
        "c d\nd e",
        "p q\nq r",
        "graph tree\ntree path",
    ],
)
def test_edge_lists_that_resemble_other_formats(content):
    assert read(content, directed=True).entries == len(content.splitlines())


def test_naming_the_format_settles_a_doubt():
    assert read("4 2\n0 1\n1 2\n", format="edges").entries == 6


@pytest.mark.parametrize(
    ("name", "n", "edges", "directed"),
    [
        ("as20graph.txt", 6474, 26467, True),
        ("4.gr", 14, 256, True),
        ("homer.col", 561, 1629, False),
        ("polblogs.graph", 1490, 16715, False),
        ("karate.mtx", 34, 78, False),
        ("grafo1853.13.graphml", 13, 15, False),
    ],
)
def test_published_files(shared, name, n, edges, directed):
    graph = read_graph(shared / "data" / name)
    assert (graph.n, len(graph.labels), len(list(graph.edges())), graph.directed) == (n, n, edges, directed)


PATHS = {
    "dimacs": "c a path\np edge 3 2\ne 1 2\ne 2 3\n",
    "pace": "p tw 3 2\n1 2\n2 3\n",
    "metis": "% a path\n3 2\n2\n1 3\n2\n",
    "mtx": "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 2 1e3\n",
    "graphml": '<?xml version="1.0" encoding="UTF-8"?>\n' + "\n".join(nx.generate_graphml(nx.path_graph(3))),
    "gml": "\n".join(nx.generate_gml(nx.path_graph(3))),
    "graph6": "Bg\n",
    "sparse6": ":Bd\n",
}


@pytest.mark.parametrize("name", PATHS)
def test_how_a_file_is_saved_changes_nothing(name):
    text = PATHS[name]
    forms = [
        text,
        text.encode("utf-8-sig"),
        text.encode("utf-16"),
        gzip.compress(text.encode()),
        text.replace("\n", "\r\n"),
        "\n" + text.replace("\n", "\n\n"),
        "Roads of 2024, draft\n\n" + text,
    ]
    if name not in ("graphml", "gml"):
        forms += [text.replace(" ", mark).replace("\n", mark + "\n") for mark in ";,"]
    for form in forms:
        assert read(form) == read(form, format=name) == Graph([[1], [0, 2], [1]]), form


def test_a_small_piped_file_needs_no_numpy():
    program = (
        "import sys; from bitwitness.model.formats.reading import read_graph;"
        "print(read_graph('-').adj, 'numpy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", program], input="0 1\n", capture_output=True, text=True)
    assert done.stdout == "[[1], [0]] False\n"
