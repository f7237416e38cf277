import random
from collections import Counter
from itertools import product

import pytest
from graph_files import labelled_edges, read

from bitwitness.model.errors import InputError
from bitwitness.model.formats import building, edge_arrays, edges
from bitwitness.model.formats.edge_table import layout_of
from bitwitness.model.formats.reading import read_graph
from bitwitness.model.graph import Graph, adjacency_of


@pytest.fixture(params=["lists", "arrays"])
def both_paths(request, monkeypatch):
    if request.param == "arrays":
        monkeypatch.setattr(building, "ARRAYS_FROM", 0)


pytestmark = pytest.mark.usefixtures("both_paths")


@pytest.mark.parametrize(
    "content",
    [
        "30 7\n7 100",
        "# c\n% c\n\n30\t7\n# c\n  7   100  \n\n",
        "30,7\n7, 100\n",
        '"30";"7"\n;\n"7";"100"\n',
        "30;7;0,5\n7;100;1,5\n",
        "30 7 1e-05 4\n7 100 -2.5 4\n",
        "30 7 {}\n7 100 {'weight': 4, 'kind': 'x'}\n",
        "30 7 # first\n7 100\n",
        "30,7 # first\n7,100\n",
        "30,7,,\n7,100\n",
        "30.0 7\n7.0 1e+02\n",
        "3.000000000000000000e+01 7\n7 100\n",
        "030 007\n007 100\n",
        "30,７\n7,100\n",
        "u v\n30 7\n7 100\n",
        "Roads\n30 7\n7 100\n",
        "Roads of 2024\n30 7\n7 100\n",
        "My roads\nsource target\n30 7\n7 100\n",
        "Roads, by county\n\nfrom,to\n30,7\n7,100\n",
        "Roads,,\nid_1,id_2,km\n30,7,\n7,100,2\n",
        "sep=;\nFrom;To\n30;7\n7;100\n",
        "First stop\tSecond stop\n30\t7\n7\t100\n",
        ",source,target\n0,30,7\n1,7,100\n",
        "\tsource\ttarget\n0\t30\t7\n1\t7\t100\n",
        "ToNodeId,FromNodeId\n7,30\n100,7\n",
        "src,dst\n30,7\nsrc,dst\n7,100\n",
    ],
)
def test_one_graph_spelled_many_ways(content):
    graph = read(content, directed=True)
    assert (graph.adj, list(graph.labels)) == ([[2], [0], []], [7, 30, 100])
    assert type(graph.labels[0]) is int


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("z y\ny a", ["z", "y", "a"]),
        ("u v\nv w", ["u", "v", "w"]),
        ("s 1\n1 2", ["s", "1", "2"]),
        ("node1 node2\nnode2 node3", ["node1", "node2", "node3"]),
        ("node1 node2\nann bob\nbob cy", ["ann", "bob", "cy"]),
        ("u v\nann bob\nbob cy", ["ann", "bob", "cy"]),
        ("person friend years\nann bob 1\nbob cy 2", ["ann", "bob", "cy"]),
        ("Who knows whom\nsource target\nann bob\nbob cy", ["ann", "bob", "cy"]),
        ("Friends\nann,bob\nbob,cy", ["ann", "bob", "cy"]),
        ('"New York" Ulm\nUlm "Le Mans"', ["New York", "Ulm", "Le Mans"]),
        ("A a\tB b\nB\xa0b\tC, c", ["A a", "B b", "C, c"]),
        ('"A, a","B ""b""",road\n"B ""b""",c,rail', ["A, a", 'B "b"', "c"]),
        ("a Köln\nKo\u0308ln b", ["a", "Köln", "b"]),
    ],
)
def test_names_are_numbered_as_they_appear(content, labels):
    graph = read(content)
    assert (graph.adj, graph.labels) == ([[1], [0, 2], [1]], labels)


def test_extreme_ids():
    for low, high in (-5, 0), (-(2**63), 2**63 - 1), (0, 10**30):
        assert labelled_edges(read(f"{high} {low}\n", format="edges")) == [(low, high)]


def test_lists_keep_file_order():
    assert read("0 3\n2 0\n0 0\n0 1\n3 0\n").adj == [[3, 2, 0, 1], [0], [0], [0]]


@pytest.mark.parametrize(
    ("comment", "directed"),
    [
        ("# Directed graph (each unordered pair of nodes is saved once): x.txt", True),
        ("# Directed Node Graph\n# (graph is undirected, each edge is saved twice)", True),
        ("% asym unweighted", True),
        ("# directed: true", True),
        ("# undirected = no", True),
        ("# Undirected graph, from a directed one", False),
        ("# not a directed graph", False),
        ("# directed: false", False),
        ("% sym unweighted", False),
        ("# redirected links", False),
    ],
)
def test_direction_comments(comment, directed):
    assert read(f"{comment}\n0 1\n") == Graph([[1], [] if directed else [0]], directed=directed)


def test_direction_override():
    assert read("0 1\n", directed=True) == Graph([[1], []], directed=True)
    assert read("# Undirected\n0 1\n", directed=True) == Graph([[1], [0]], directed=True)
    assert read("# Directed\n0 1\n1 0\n", directed=False) == Graph([[1], [0]])


def test_opposite_lines_merge_and_repeats_stay():
    for lines in product([(0, 1), (1, 0), (1, 1), (2, 1)], repeat=4):
        (graph,) = edges.read("# Vertices: 0..2\n" + "".join(f"{u} {v}\n" for u, v in lines), None)
        count = Counter(lines)
        assert Counter(graph.edges()) == Counter(
            {(min(u, v), max(u, v)): max(count[u, v], count[v, u]) for u, v in lines}
        )


@pytest.mark.parametrize("separator", [" ", "\t", ",", ";"])
def test_arrays_agree_with_lists(separator, monkeypatch):
    rng = random.Random(1)
    for spread, directed in product([1, 10**9], [None, True]):
        rows = [(rng.randrange(12) * spread, rng.randrange(12) * spread, rng.random()) for _ in range(200)]
        content = "".join(separator.join(map(str, row)) + "\n" for row in rows)
        assert edge_arrays.numbered(content, layout_of(content), None) is not None
        monkeypatch.setattr(building, "ARRAYS_FROM", 0)
        quick = read(content, directed=directed)
        monkeypatch.setattr(building, "ARRAYS_FROM", 10**9)
        plain = read(content, directed=directed)
        assert (quick, list(quick.labels)) == (plain, plain.labels)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("# nothing\n", "only comments"),
        ("source,target\n", "line 1: no edge follows"),
        ("0 1\n2\n", "line 2: expected the two ends"),
        ("5\n0 1\n1 2\n", "line 1: expected the two ends"),
        ("0,1\n,2\n", "line 2: expected the two ends"),
        ("0 1\n1,2\n2,3\n", "line 1: expected the two ends"),
        ("0 1 2\n1 2\n", "line 2: 2 columns, but line 1 has 3"),
        ("0,1,2\n1,2\n", "line 2: 2 columns, but line 1 has 3"),
        ('"from" "to"\n"1" 5 6\n', "line 2: 3 columns, but the header names 2"),
        ("New York Boston\nSan Jose Boston\n", "line 1: 'Boston' follows the two ends"),
        ('a,b\nb,"c\n', "line 2: a quotation mark"),
        ("0 1\n1 2.5\n", "line 2: '2.5' is neither"),
        ("0;1\n1;1.000\n", "line 2: '1.000' is neither"),
        ('0,1\n1,"1,500"\n', "line 2: '1,500' is neither"),
        ("0,1\n1,NA\nNA,2\n", "line 2: 'NA' is neither"),
        ("0 1\n1 " + "9" * 5000, "line 2: .* is neither"),
        ("0,1\n#REF!,2\n", "line 2: '#REF!' is not a vertex"),
        ("0 1\n1 01\n", "line 2: '01' and '1' may be one vertex or two"),
        ("0,1\n1,2\nTotal,2\n", "line 3: only this line brings a name"),
        ("Graph 1\n0 1\n1 2\n", "line 1: only this line brings a name"),
        ("My roads\nhere there\n0 1\n", "line 1: rows of words stand above"),
        ('"\t"a b\n0 1 x\ny\n', "line 1: expected the two ends"),
        ("0 -> 1\n1 -> 2\n", "line 1: '->' is not a vertex"),
        ("0: 1\n1: 0\n", "line 1: '0:' is not a vertex"),
        ("(0, 1)\n(1, 2)\n", r"line 1: '\(0' is not a vertex"),
        ("person,friend\nann,bob\nbob,cy\n", "line 1: .* may be a header or an edge"),
        ("source target\nsource a\n", "line 1: .* names a vertex"),
        ("id,a,b\n0,5,6\n", "line 1: the first two columns may not be"),
        ("km,here,there\n4,Ulm,Bonn\n", "line 1: the first two columns may not be"),
        ("% bip unweighted\n1 1\n", "line 1: a bipartite"),
        ("# Vertices: 1..3\n1 2\n0 1\n", "line 3: '0' is not among the vertices declared"),
        ("# Vertices: 0..99999999999\n", "line 1: 100,000,000,000 vertices are declared"),
        ("# vertices: 0..1\n0 1\n#VERTICES: 0..1\n0 1\n", "line 3: a second graph"),
        ("0 1\n# Vertices: 0..9\n1 2\n", "line 2: the vertices must be declared above"),
        ("# Vertices: 5..2\n", "line 1: expected '# Vertices: FIRST"),
        ("# Vertices: 0...9\n0 1\n", "line 1: expected '# Vertices: FIRST"),
        ("# Vertices: 0..9 (ten)\n0 1\n", "line 1: expected '# Vertices: FIRST"),
        ("# Vertices: 0..1\n0 1\n# Vertices: 0..1\n0 1\n", "line 3: a second graph"),
    ],
    ids=lambda value: value[:24],
)
def test_doubt_is_refused_with_its_line(content, cause):
    with pytest.raises(InputError, match=f"input: .*{cause}"):
        read(content)


def test_declared_vertices_may_be_isolated():
    graph = read("# Vertices: 1..4\n3 2\n")
    assert (graph.adj, list(graph.labels)) == ([[], [2], [1], []], [1, 2, 3, 4])


def test_written_lists_read_back():
    rng = random.Random(2)
    for n, m, directed, _ in product(range(5), range(5), [False, True], range(3)):
        pairs = [(rng.randrange(n), rng.randrange(n)) for _ in range(m if n else 0)]
        graph = Graph(adjacency_of(n, pairs, directed), directed=directed)
        back = read(edges.write(graph))
        assert (back.directed, list(map(sorted, back.adj))) == (directed, list(map(sorted, graph.adj)))


def test_colours_are_not_dropped():
    with pytest.raises(InputError, match="colours"):
        edges.write(Graph([[]], colors=[2]))


def test_published_snap_file(shared):
    path = shared / "data" / "as20graph.txt"
    graph = read_graph(path)
    assert (graph.n, graph.entries, graph.directed) == (6474, 26467, True)
    assert len(list(read_graph(path, directed=False).edges())) == 13895


def test_declared_ids_may_be_negative(both_paths):
    graph = read("# Vertices: -2..1\n-1 1\n")
    assert (list(graph.labels), graph.adj) == ([-2, -1, 0, 1], [[], [3], [], [1]])


@pytest.mark.parametrize(
    "text",
    ["# vertices: 0..n-1\n0 1\n", "# Vertices: none is isolated\n0 1\n", "0 1 # vertices: 0..9\n"],
)
def test_prose_about_the_vertices_declares_nothing(text):
    assert read(text).adj == [[1], [0]]
