"""Each rule's sentence, answers of the wrong type, the budget, and depth without recursion."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bitwitness
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.oracles.isomorphism import canonical, exhaustive
from bitwitness.oracles.oracle import Undecided

VERDICTS = [name for name in PROBLEMS if name.endswith("-iso")]


def graph(walks, colors=None):
    """Read '012 3' as the edges 0-1 and 1-2, and a vertex 3. A leading '>' makes them arcs."""
    directed = walks.startswith(">")
    rows = [[int(digit) for digit in walk] for walk in walks.lstrip(">").split()]
    edges = [(row[i], row[i + 1]) for row in rows for i in range(len(row) - 1)]
    n = 1 + max(map(max, rows), default=-1)
    return Graph(adjacency_of(n, edges, directed), directed=directed, colors=colors)


def pair(a, b, *roots):
    a, b = (graph(side) if isinstance(side, str) else side for side in (a, b))
    return {"a": a, "b": b, **dict(zip(("root_a", "root_b"), roots, strict=False))}


def yes(*mapping):
    return {"isomorphic": True, "mapping": list(mapping)}


def parts(blocks, cuts):
    return {"blocks": [list(map(int, block)) for block in blocks.split(",")], "cuts": cuts}


CENTRES = "with both hung from their centres, "
DIFFERENCES = [
    ("forest-iso", pair("", "0"), "a has 0 vertices and b has 1"),
    ("forest-iso", pair("01 2", "012"), "a has 1 edge and b has 2"),
    ("graph-iso", pair(">010", ">01"), "a has 2 arcs and b has 1"),
    ("graph-iso", pair("00 11", "010"), "a has 2 vertices with 1 loop and b has 0"),
    ("tree-iso", pair("0123", "012 13"), "a has 0 vertices of degree 3 and b has 1"),
    ("graph-iso", pair(">01 21", ">012"), "a has 1 vertex of in-degree 2 and b has 0"),
    ("tree-iso", pair(graph("01", [0, 7]), "01"), "a has 1 vertex of colour 7 and b has 0"),
    ("rooted-tree-iso", pair("012", "012", 0, 1), "a's root has degree 1 and b's has 2"),
    ("outerplanar-iso", pair("0120 3453", "0123450"), "a has 0 components of 6 vertices and b has 1"),
    (
        "forest-iso",
        pair(graph("01 23", [0, 0, 1, 1]), graph("01 23", [0, 1, 0, 1])),
        "the component of a's vertex 0 (2 vertices) occurs 1 time in a and 0 times in b",
    ),
    (
        "tree-iso",
        pair("01234 25", "01234 15"),
        f"{CENTRES}the subtree at a's vertex 1 (2 vertices) occurs 2 times in a and 1 time in b",
    ),
    (
        "outerplanar-iso",
        pair("01230 04 15", "01230 04 25"),
        f"{CENTRES}a's block [0, 1, 2, 3] with all below it occurs 1 time in a and 0 times in b",
    ),
    (
        "outerplanar-iso",
        pair(graph("01203", [0, 0, 0, 1]), graph("01203", [1, 0, 0, 0])),
        f"{CENTRES}the branch at a's vertex 1 (1 vertex) occurs 2 times in a and 3 times in b",
    ),
    (
        "biconnected-outerplanar-iso",
        pair(graph("01230", [0, 0, 1, 1]), graph("01230", [0, 1, 0, 1])),
        "no rotation or reflection takes a's outer cycle [0, 3, 2, 1] to b's [0, 3, 2, 1] "
        "with its chords and colours",
    ),
    (
        "graph-iso",
        pair("01234 25", "01234 15"),
        "colour refinement reaches a class, that of a's vertex 0, with 2 vertices of a and 1 of b",
    ),
    (
        "graph-iso",
        pair("0123450 03 14 25", "0120 3453 03 14 25"),
        "colour refinement finds no difference, but an exhaustive search finds no mapping",
    ),
    (
        "graph-iso",
        pair(">010 010 232 232", ">010 010 22 33 232"),
        "a has 0 vertices with 1 loop and b has 2",
    ),
]
PATH, TREE, TAILED = pair("012", "021"), {"graph": graph("0123")}, {"graph": graph("01203 4")}
ROOTED, SQUARE, VALUES = {**TREE, "root": 1}, {"graph": graph("012302")}, {"values": [1, 2, 1, 1]}
COLOURED, ARC, DOUBLED = graph("01", [0, 7]), pair(">01", ">01"), pair("0101 12", "0101 12")
UNKNOWN, TWICE = "9 is not one of the graph's 4 vertices", "vertex 1 appears twice"
CASES = [
    *(
        (name, case, True, "false-yes", f"the graphs are not isomorphic: {why}")
        for name, case, why in DIFFERENCES
    ),
    (
        "tree-iso",
        pair("01", "0"),
        yes(0, 0),
        "false-yes",
        "the graphs are not isomorphic: a has 2 vertices and b has 1",
    ),
    ("graph-iso", pair(">01", ">10"), False, "false-no", "the graphs are isomorphic, by the mapping [1, 0]"),
    ("forest-iso", pair("", ""), False, "false-no", "the graphs are isomorphic, by the mapping []"),
    ("tree-iso", PATH, yes(0), "mapping-length", "the mapping has 1 entry, but a has 3 vertices and b 3"),
    ("tree-iso", PATH, yes(0, 2, -2), "mapping-range", "vertex 2 maps to -2, which is not a vertex of b"),
    ("tree-iso", PATH, yes(0, 2, 0), "mapping-repeat", "the vertices 0 and 2 both map to 0"),
    ("tree-iso", PATH, yes(0, 1, 2), "mapping-edge", "a's edge 0-1 maps to 0-1, which b does not have"),
    (
        "forest-iso",
        pair("0 12", "01 2"),
        yes(0, 1, 2),
        "mapping-edge",
        "b's edge 0-1 is the image of 0-1, which a does not have",
    ),
    (
        "tree-iso",
        pair(COLOURED, COLOURED),
        yes(1, 0),
        "mapping-color",
        "vertex 0 of colour 0 maps to 1 of colour 7",
    ),
    (
        "rooted-tree-iso",
        pair("01", "01", 0, 1),
        yes(0, 1),
        "mapping-root",
        "a's root 0 maps to 0, but b's root is 1",
    ),
    ("graph-iso", ARC, yes(1, 0), "mapping-direction", "a's arc 0->1 maps to 1->0, but b has only 0->1"),
    (
        "graph-iso",
        pair(">10", ">10"),
        yes(1, 0),
        "mapping-direction",
        "a's arc 1->0 maps to 0->1, but b has only 1->0",
    ),
    (
        "graph-iso",
        DOUBLED,
        yes(2, 1, 0),
        "mapping-multiplicity",
        "a has the edge 0-1 3 times, but b has its image 2-1 1 time",
    ),
    ("tree-center", TREE, [9], "unknown-vertex", UNKNOWN),
    ("tree-center", TREE, [1, 1], "repeated-vertex", TWICE),
    (
        "tree-center",
        TREE,
        [0],
        "not-central",
        "vertex 0 is 3 edges from vertex 3, but vertex 1 is within 2 of every vertex",
    ),
    ("tree-center", TREE, [1], "missing-vertex", "vertex 2 is not listed, but has the least eccentricity, 2"),
    ("tree-heights", ROOTED, [[9]], "unknown-vertex", UNKNOWN),
    ("tree-heights", ROOTED, [[1], [1]], "repeated-vertex", TWICE),
    ("tree-heights", ROOTED, [[0, 3], [2]], "missing-vertex", "vertex 1 is in no level"),
    ("tree-heights", ROOTED, [[0, 3], [2], [1], []], "empty-level", "level 3 is empty"),
    (
        "tree-heights",
        ROOTED,
        [[3], [0, 2], [1]],
        "wrong-height",
        "vertex 0 is in level 1, but it has no child",
    ),
    (
        "tree-heights",
        ROOTED,
        [[0, 3], [1, 2]],
        "wrong-height",
        "vertex 1 is in level 1, but its tallest child 2 has height 1",
    ),
    ("blocks", TREE, parts("09", []), "unknown-vertex", UNKNOWN),
    ("blocks", TAILED, parts("0121", []), "repeated-vertex", "vertex 1 appears twice in block 0"),
    ("blocks", TAILED, parts("012,4", []), "small-block", "block 1 has 1 vertex, so it holds no edge"),
    (
        "blocks",
        TAILED,
        parts("13", []),
        "merged-blocks",
        "block 0 holds 3 and 1, which share neither an edge nor a cycle",
    ),
    ("blocks", TAILED, parts("01", []), "split-block", "block 0 lacks vertex 2 of the biconnected [0, 1, 2]"),
    ("blocks", TAILED, parts("03,30", []), "repeated-block", "the blocks 0 and 1 are the same"),
    ("blocks", TAILED, parts("03", [0]), "missing-block", "the block [0, 1, 2] is not listed"),
    (
        "blocks",
        TAILED,
        parts("03,012", [0, 1]),
        "false-cut",
        "vertex 1 is listed as a cut vertex, but is in 1 block",
    ),
    (
        "blocks",
        TAILED,
        parts("03,012", []),
        "missing-cut",
        "vertex 0 is in 2 blocks, but is not listed as a cut vertex",
    ),
    ("outer-cycle", SQUARE, [9], "unknown-vertex", UNKNOWN),
    ("outer-cycle", SQUARE, [1, 2, 3, 0, 1], "repeated-vertex", TWICE),
    ("outer-cycle", SQUARE, [0, 1, 2], "missing-vertex", "vertex 3 is not on the cycle"),
    (
        "outer-cycle",
        SQUARE,
        [1, 0, 2, 3],
        "no-such-edge",
        "vertex 1 follows 3 on the cycle, but no edge joins them",
    ),
    ("min-rotation", VALUES, 4, "unknown-index", "4 is not an index from 0 to 3"),
    (
        "min-rotation",
        VALUES,
        3,
        "not-least",
        "the rotation from index 2 is less than that from 3: they first differ at offset 2, with 1 against 2",
    ),
]
TRIANGLES = pair("0120", "0120")
INSTANCES = dict.fromkeys(VERDICTS, TRIANGLES) | {name: case for name, case, *_ in CASES}


@pytest.mark.parametrize(("problem", "instance", "answer", "rule", "sentence"), CASES)
def test_sentences(problem, instance, answer, rule, sentence):
    assert str(bitwitness.verify(problem, instance, answer)) == f"{problem}.{rule}: {sentence}"


def test_every_rule_has_a_case():
    def family(name):
        return "verdicts" if name in VERDICTS else name

    declared = {(family(name), rule) for name in INSTANCES for rule in PROBLEMS[name].oracle.rules}
    assert len(INSTANCES) == 12
    assert declared == {(family(name), rule) for name, _, _, rule, _ in CASES}


def test_a_search_names_the_component_that_one_graph_has_more_often():
    prism, utility = (
        [[1, 2, 3], [0, 2, 4], [0, 1, 5], [4, 5, 0], [3, 5, 1], [3, 4, 2]],
        [[3, 4, 5]] * 3 + [[0, 1, 2]] * 3,
    )
    a, b = (Graph(prism + [[v + 6 for v in row] for row in second]) for second in (prism, utility))
    assert bitwitness.verify("graph-iso", pair(a, b), True).message.endswith(
        "the component of a's vertex 0 (6 vertices) occurs 2 times in a and 1 time in b"
    )


def test_a_false_verdict_may_carry_a_mapping():
    assert bitwitness.verify("tree-iso", pair("01", "0"), {"isomorphic": False, "mapping": [5]}) is None
    for mapping in ([], [0, 2, 1], None):
        assert (
            bitwitness.verify("tree-iso", PATH, {"isomorphic": False, "mapping": mapping}).rule
            == "tree-iso.false-no"
        )


def test_past_the_budget_only_a_mapping_settles_the_case(monkeypatch):
    monkeypatch.setattr(exhaustive, "BASE_STEPS", 10)
    monkeypatch.setattr(exhaustive, "STEPS_PER_ITEM", 0)
    judge = PROBLEMS["graph-iso"].oracle.judge
    for answer in (True, False, {"isomorphic": False, "mapping": [0]}):
        with pytest.raises(Undecided, match="gave up after 10 steps"):
            judge(PATH, answer)
    assert judge(PATH, yes(0, 2, 1)) is None
    assert judge(PATH, yes(0, 1, 2)).rule == "graph-iso.mapping-edge"
    assert judge(PATH, {"isomorphic": False, "mapping": [0, 2, 1]}).rule == "graph-iso.false-no"


@pytest.mark.parametrize(("problem", "module"), [("tree-iso", canonical), ("graph-iso", exhaustive)])
@pytest.mark.parametrize("answer", [True, False])
def test_the_oracle_checks_its_own_mapping(problem, module, answer, monkeypatch):
    monkeypatch.setattr(module, "pairing", lambda order_a, order_b: [0, 1, 2])
    with pytest.raises(AssertionError, match="own mapping is wrong"):
        PROBLEMS[problem].oracle.judge(PATH, answer)


NUMBERS = st.integers(-1, 4) | st.sampled_from([1 << 70, -(10**50)])
LISTS = st.lists(NUMBERS, max_size=4)
NESTED = st.lists(LISTS, max_size=3)
KEYS = st.sampled_from(["isomorphic", "mapping", "blocks", "cuts", ""])
ANSWERS = st.one_of(
    st.recursive(
        st.none() | st.booleans() | NUMBERS | st.floats() | KEYS,
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=2),
        max_leaves=5,
    ),
    LISTS,
    NESTED,
    st.fixed_dictionaries({"isomorphic": st.booleans(), "mapping": LISTS}),
    st.fixed_dictionaries({"blocks": NESTED, "cuts": LISTS}),
)


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(ANSWERS)
def test_any_json_gets_a_verdict(answer):
    for problem, instance in INSTANCES.items():
        violation = PROBLEMS[problem].oracle.judge(instance, answer)
        assert violation is None or violation.rule.startswith(f"{problem}.")


@pytest.mark.parametrize("answer", [1, None, "true", [0, 2, 1], {}, {"isomorphic": 1}, yes(False, 2, True)])
def test_malformed_verdicts(answer):
    assert bitwitness.verify("tree-iso", PATH, answer).kind == "malformed"


def test_depth():
    n = 2001
    steps = [(v, v + 1) for v in range(n - 1)]
    path, strip, triangles = (
        Graph(adjacency_of(n, steps + [(v, v + 2) for v in starts]))
        for starts in ((), range(n - 2), range(0, n - 2, 2))
    )
    for problem, deep, roots in [
        ("rooted-tree-iso", path, (0, n - 1)),
        ("tree-iso", path, ()),
        ("maximal-outerplanar-iso", strip, ()),
        ("outerplanar-iso", triangles, ()),
        ("graph-iso", triangles, ()),
    ]:
        assert bitwitness.verify(problem, pair(deep, deep, *roots), True) is None
    assert bitwitness.verify("tree-center", {"graph": path}, [n // 2]) is None
    assert bitwitness.verify("tree-heights", {"graph": path, "root": n - 1}, [[v] for v in range(n)]) is None
    answer = {"blocks": list(map(list, steps)), "cuts": list(range(1, n - 1))}
    assert bitwitness.verify("blocks", {"graph": path}, answer) is None
