"""DIMACS, PACE, METIS and Matrix Market, line by line and through NumPy."""

import pytest
from graph_files import read

from bitwitness.model.errors import InputError
from bitwitness.model.formats import building, id_rows, matrix_market, metis

MM = "%%MatrixMarket matrix "
HUGE = 10**12
TOO_MANY = "1,000,000,000,000 vertices are declared"


@pytest.fixture(params=["lists", "arrays"], autouse=True)
def path(request, monkeypatch):
    if request.param == "arrays":
        monkeypatch.setattr(building, "ARRAYS_FROM", 0)
    return request.param


@pytest.fixture
def arrays_suffice(path, monkeypatch):
    """Takes the line-by-line readers away, so that the arrays cannot fall back on them."""
    if path == "arrays":
        monkeypatch.delattr(id_rows, "vertex")
        monkeypatch.delattr(matrix_market, "require_numbers")
        monkeypatch.delattr(metis, "_neighbours")


@pytest.mark.parametrize(
    ("content", "directed", "adj"),
    [
        ("p edge 4 2\nn 1 7\ne 1 3\nc note\ne 1 2", False, [[2, 1], [0], [0], []]),
        ("p edge 2 4\ne 1 2\ne 2 2\ne 2 1\ne 2 2", False, [[1], [0, 1]]),
        ("p col 2 1\ne 1 2\ne 2 1", False, [[1], [0]]),
        ("p edge 1 2\ne 1 1\ne 1 1", False, [[0, 0]]),
        ("p tw 2 1\n+1 2", False, [[1], [0]]),
        ("p edge 2 0", False, [[], []]),
        ("p max 2 3\nn 1 s\na 1 2 5\na 1 2 -6\na 2 2 0", True, [[1, 1], [1]]),
        ("c PACE\np td 3 1\n3 1\n", False, [[2], [], [0]]),
        ("4 1\n\n4\n% note\n\n2\n\n\n", False, [[], [3], [], [1]]),
        ("3 1\n2\n1", False, [[1], [0], []]),
        ("2 2\n1 2\n1", False, [[0, 1], [0]]),
        (MM + "coordinate pattern general\n2 2 2\n1 2\n2 2", True, [[1], [1]]),
        (MM + "coordinate complex hermitian\n2 2 1\n2 1 0 1.5", False, [[1], [0]]),
        (MM + "coordinate real symmetric\n2 2 2\n2 1 3\n1 2 3", False, [[1], [0]]),
        (MM + "array real general\n2 2\n0.0e5\n1e-60\n-0\n2", True, [[], [0, 1]]),
        (MM + "array integer symmetric\n3 3\n0\n0\n4\n1\n0\n0", False, [[2], [1], [0]]),
        (MM + "array integer skew-symmetric\n3 3\n0\n-4\n1", False, [[2], [2], [0, 1]]),
        (MM + "array complex hermitian\n2 2\n0 0\n0 1\n0 0", False, [[1], [0]]),
    ],
)
def test_graphs(arrays_suffice, content, directed, adj):
    graph = read(content)
    assert (graph.directed, graph.adj, list(graph.labels)) == (directed, adj, [*range(1, len(adj) + 1)])


@pytest.mark.parametrize("ncon", ["", " 2"])
@pytest.mark.parametrize("fmt", ["0", "1", "10", "011", "100", "101", "110", "111"])
def test_every_metis_fmt(arrays_suffice, fmt, ncon):
    size, weights, lengths = map(int, fmt.zfill(3))
    adj = [[2, 1], [0], [0], []]
    lines = [
        "9 " * (size + weights * int(ncon or 1)) + "".join(f"{v + 1} " + "7 " * lengths for v in row)
        for row in adj
    ]
    assert read("\n".join([f"4 2 {fmt}{ncon}", *lines])).adj == adj


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"p edge {HUGE} 0", "line 1: " + TOO_MANY),
        (f"p tw {HUGE} 1\n1 2", TOO_MANY),
        (f"{HUGE} 1\n2\n1", TOO_MANY),
        (MM + f"coordinate pattern general\n{HUGE} {HUGE} 0", "line 2: " + TOO_MANY),
        (MM + f"array real general\n{HUGE} {HUGE}\n1", TOO_MANY),
        (MM + "array real general\n1000000 1000000\n1", "1,000,000,000,000 entries are declared, but 1 "),
        ("e 1 2\ne 2 3", "line 1: expected the DIMACS line"),
        ("p cnf 2 1\n1 -2 0", "a formula"),
        ("p odd 2 1\n1 2", "line 1: .* give --directed"),
        ("p edge 3 2\ne 1 2", "line 1: 2 edges are declared, but 1 follow"),
        ("p edge 3 2\ne 1 2\ne 0 1", "line 3: '0' is not among the vertices 1..3"),
        ("p edge 3 2\ne 1 2\na 2 3", "line 3: expected 'e u v'"),
        ("p edge 3 2\ne 1 2\n2 3", "line 3: expected 'e u v'"),
        ("p edge 3 2\ne 1 2\ne \n2 3", "line 3: expected 'e u v'"),
        ("p edge 2 1\ne 1 2\np edge 2 1\ne 1 2", "line 3: expected"),
        ("3 2\n2\n1 3\n1", "line 3: as METIS, vertex 2 lists 3 1 time"),
        ("3 3\n2\n1 3\n2", "3 edges are declared, but the lists hold 2"),
        ("3 2\n2\n1 4\n2", "line 3: '4' is not among"),
        ("3 1\n\n2\n\n1", "line 5: more lists than the 3"),
        ("2 1 1\n2 5\n1", "line 3: a weight or size is missing"),
        ("4 4\n2 4\n1 3\n2 4\n1 3", "line 1: .*--from metis or --from edges"),
        ("A square\n4 4\n\n2 4\n\n1 3\n2 4\n1 3", "line 2: .*--from metis or --from edges"),
        ("2 0\n\n\n", "--from metis or --from edges"),
        (MM + "coordinate real general\n2 3 0", "line 2: the matrix is 2 by 3"),
        (MM + "coordinate real upper\n2 2 0", "line 1: expected general or .*'upper'"),
        (MM + "coordinate real general\n2 2 2\n1 2 1", "line 2: 2 entries are declared, but 1"),
        (MM + "coordinate real general\n2 2 1\n1 2", "line 3: expected 'u v value'"),
        (MM + "array real general\n1 1\nx", "line 3: 'x' is not a number"),
    ],
)
def test_refusals(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_options_settle_doubts():
    assert read("3 3\n2 3\n1 3\n1 2", format="metis").adj == [[1, 2], [0, 2], [0, 1]]
    assert read("3 2 0\n2\n3\n", directed=True).adj == [[1], [2], []]
    assert read("p odd 2 1\n1 2", directed=True).adj == [[1], []]
    assert read("p edge 2 1\ne 1 2", directed=True).adj == [[1], [0]]
    assert read("p sp 2 2\na 1 2 1\na 2 1 1", directed=False).adj == [[1], [0]]
