"""Each rule's sentence, answers of the wrong type, and depth without recursion."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from search_brute_force import ORDERED, SEARCHES, legal_answers

import bitwitness
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.variant import Variant

# A triangle 0 1 3, a path 0 2 4, and vertex 5 alone.
ADJ = ((1, 2, 3), (0, 3), (0, 4), (0, 1), (2,), ())
ROOTS = (0, 1, 2, 3, 4, 5)
ORDERS = ("bfs-order", "dfs-order", "bds-jiang", "bds-hs")
UNKNOWN = "6 is not one of the graph's 6 vertices"


def instance_of(problem, adj=ADJ, directed=False):
    start = {"roots": list(range(len(adj)))} if problem == "bfs-forest" else {"source": 0}
    return {"graph": bitwitness.Graph(adj, directed=directed), **start}


def rows(text):
    """Read 'a b, c d' as [[a, b], [c, d]], with '-' for null."""
    words = [row.split() for row in text.split(",")]
    return [[int(word) if word.isdigit() else None if word == "-" else word for word in row] for row in words]


BFS = [
    ("unknown-vertex", "0, 6", UNKNOWN),
    ("repeated-vertex", "0, 1 2 3, 4 3", "vertex 3 appears twice"),
    ("first-layer", "0 1", "layer 0 is [0, 1], but must hold just the source 0"),
    ("empty-layer", "0, 1 2 3, 4,", "layer 3 is empty"),
    ("no-parent", "0, 1 2 3, 4 5", "vertex 5 is in layer 2, but no vertex of layer 1 leads to it"),
    ("skipped-layer", "0, 1 2, 3 4", "vertex 3 is in layer 2, but its neighbour 0 is in layer 0"),
    ("missing-vertex", "0, 1 2 3", "vertex 4 is in no layer, but its neighbour 2 is in layer 1"),
]
TOP = "0 - 0, 1 0 1, 2 0 1"
FOREST = [
    ("unknown-vertex", f"{TOP}, 3 6 1, 4 2 2, 5 - 0", UNKNOWN),
    ("repeated-vertex", f"{TOP}, 2 0 1", "vertex 2 appears twice"),
    ("missing-vertex", f"{TOP}, 3 0 1, 4 2 2", "vertex 5 is in no tree"),
    ("wrong-root", f"5 - 0, {TOP}, 3 0 1, 4 2 2", "a tree is rooted at 5, but the first unreached root is 0"),
    ("wrong-root", f"3 0 1, {TOP}, 4 2 2, 5 - 0", "the forest must start with the root 0, with no parent"),
    ("wrong-parent", f"{TOP}, 3 0 1, 4 1 2, 5 - 0", "vertex 4 has the parent 1, which does not lead to it"),
    (
        "wrong-parent",
        f"{TOP}, 3 4 1, 4 2 2, 5 - 0",
        "the parent 4 of vertex 3 is not before it in the same tree",
    ),
    ("wrong-depth", f"{TOP}, 3 0 1, 4 2 3, 5 - 0", "vertex 4 has depth 3, but its parent 2 has depth 1"),
    ("wrong-depth", f"{TOP}, 3 0 1, 4 2 2, 5 - 1", "the root 5 has depth 1, not 0"),
    ("depth-order", f"{TOP}, 4 2 2, 3 0 1, 5 - 0", "vertex 3 at depth 1 follows a vertex at depth 2"),
    ("skipped-layer", f"{TOP}, 3 1 2, 4 2 2, 5 - 0", "vertex 3 has depth 2, but its neighbour 0 has depth 0"),
    (
        "unfinished-tree",
        f"{TOP}, 3 0 1, 4 - 0, 5 - 0",
        "vertex 4 is left to a later tree than its neighbour 2",
    ),
]
ANY_ORDER = [
    ("unknown-vertex", [0, 6], UNKNOWN),
    ("repeated-vertex", [0, 1, 1], "vertex 1 appears twice"),
    ("first-vertex", [1, 0], "the order starts with 1, but must start with the source 0"),
    ("first-vertex", [], "the order is empty, but must start with the source 0"),
    ("missing-vertex", [0, 1, 2, 3], "vertex 4 is not listed, but vertex 2 leads to it"),
    ("unreached-vertex", [0, 4, 1, 2, 3], "vertex 4 is listed, but no vertex before it leads to it"),
]
LEFT_AT_1 = (
    "vertex 2 is at position 2, but the search is at vertex 1, which leads to the unvisited 3 and not to 2"
)
ONE_ORDER = [
    (
        "bfs-order",
        "out-of-turn",
        [0, 1, 2, 4, 3],
        "vertex 4 comes before 3, which vertex 0 put in the queue earlier",
    ),
    ("dfs-order", "out-of-turn", [0, 1, 2, 4, 3], LEFT_AT_1),
    ("bds-jiang", "out-of-turn", [0, 1, 2, 4, 3], LEFT_AT_1),
    (
        "bds-hs",
        "out-of-turn",
        [0, 3, 2, 1, 4],
        "vertex 1 is at position 3, but 4, pushed by vertex 2, is still above it on the stack",
    ),
    (
        "bfs-order",
        "tie-order",
        [0, 2, 1, 3, 4],
        "vertex 2 is at position 1, but the list of vertex 0 puts 1 there",
    ),
    (
        "dfs-order",
        "tie-order",
        [0, 2, 4, 1, 3],
        "vertex 2 is at position 1, but the list of vertex 0 puts 1 there",
    ),
    (
        "bds-jiang",
        "tie-order",
        [0, 2, 4, 1, 3],
        "vertex 2 is at position 1, but the list of vertex 0 puts 3 there",
    ),
    (
        "bds-hs",
        "tie-order",
        [0, 2, 4, 1, 3],
        "vertex 2 is at position 1, but the list of vertex 0 puts 3 there",
    ),
]
# Events are judged on a smaller graph: a loop at 0, then an arc to 1.
EVENT_ADJ = ((0, 1), ())
DOWN = "tree 0 1, label 1, scan 1"
EVENTS = [
    ("unknown-vertex", "label 0, tree 0 2", "2 is not one of the graph's 2 vertices"),
    ("expected-label", "label 1", "event 0 is 'label 1', but 'label 0' is due"),
    ("expected-retreat", f"label 0, {DOWN}, scan 0", "event 4 is 'scan 0', but 'retreat 0 1' is due"),
    (
        "out-of-turn",
        "label 0, scan 1",
        "event 1 is 'scan 1', but the search is at vertex 0 and must take one of its edges or scan it",
    ),
    ("edge-class", "label 0, tree 0 0", "event 1 is 'tree 0 0', but vertex 0 is already labelled"),
    ("edge-class", "label 0, nontree 0 1", "event 1 is 'nontree 0 1', but vertex 1 is not labelled yet"),
    (
        "no-such-edge",
        "label 0, nontree 0 0, nontree 0 0, scan 0",
        "event 2 is 'nontree 0 0', but the list of vertex 0 has no further entry 0",
    ),
    (
        "no-such-edge",
        "label 0, tree 0 1, label 1, nontree 1 0, scan 1",
        "event 3 is 'nontree 1 0', but the list of vertex 1 has no entry 0",
    ),
    (
        "skipped-edge",
        "label 0, nontree 0 0, scan 0",
        "event 2 is 'scan 0', but an entry 1 in its list has had no event",
    ),
    (
        "tie-order",
        f"label 0, {DOWN}, retreat 0 1, nontree 0 0, scan 0",
        "event 1 is 'tree 0 1', but the next entry in the list of vertex 0 is 0",
    ),
    ("cut-short", "label 0", "the events end after 1, before the scan of vertex 0"),
    ("cut-short", f"label 0, {DOWN}", "the events end after 4, before 'retreat 0 1'"),
    (
        "extra-event",
        f"label 0, nontree 0 0, {DOWN}, retreat 0 1, scan 0, label 1",
        "event 7 is 'label 1', but the search ended when the source was scanned",
    ),
]
QUEUED = "tree 0 1, label 1, scan 0"
BFS_EVENTS = [
    *(case for case in EVENTS if "label 1, " not in case[1] and case[0] != "extra-event"),
    ("expected-label", "label 0, tree 0 1, scan 0", "event 2 is 'scan 0', but 'label 1' is due"),
    (
        "tie-order",
        "label 0, tree 0 1, label 1, nontree 0 0, scan 0, scan 1",
        "event 1 is 'tree 0 1', but the next entry in the list of vertex 0 is 0",
    ),
    ("cut-short", f"label 0, nontree 0 0, {QUEUED}", "the events end after 5, before the scan of vertex 1"),
    (
        "extra-event",
        f"label 0, nontree 0 0, {QUEUED}, scan 1, scan 1",
        "event 6 is 'scan 1', but every labelled vertex has been scanned",
    ),
]
CASES = [
    *(
        (problem, rule, rows(text), sentence)
        for problem, cases in {
            "bfs": BFS,
            "bfs-forest": FOREST,
            "dfs-events": EVENTS,
            "bfs-events": BFS_EVENTS,
        }.items()
        for rule, text, sentence in cases
    ),
    *((problem, *case) for problem in ORDERS for case in ANY_ORDER),
    *ONE_ORDER,
]


@pytest.mark.parametrize(
    ("problem", "rule", "answer", "sentence"), CASES, ids=[f"{case[0]}.{case[1]}" for case in CASES]
)
def test_the_sentence_names_the_culprit(problem, rule, answer, sentence):
    instance = instance_of(problem, EVENT_ADJ, True) if problem.endswith("-events") else instance_of(problem)
    violation = bitwitness.verify(problem, instance, answer)
    assert (violation.kind, violation.rule, violation.message) == ("wrong", f"{problem}.{rule}", sentence)
    with_any_ties = bitwitness.verify(problem, instance, answer, ties="any")
    assert with_any_ties == (None if rule == "tie-order" else violation)


UNDER_CONVENTIONS = [
    ("distances", "count", "0 1 1 1 2", "the graph has 6 vertices, but there are 5 distance(s)", ()),
    ("distances", "source-distance", "- 1 1 1 2 -", "the source 0 has distance null, not 0", (0,)),
    ("distances", "negative-distance", "0 1 1 1 2 -2", "vertex 5 has distance -2", (5,)),
    ("distances", "no-parent", "0 1 1 1 2 0", "vertex 5 has distance 0, but the source is 0", (5,)),
    (
        "distances",
        "no-parent",
        "0 1 1 1 1 -",
        "vertex 4 has distance 1, but no neighbour of it has distance 0",
        (4,),
    ),
    (
        "distances",
        "skipped-layer",
        "0 1 1 2 2 -",
        "vertex 3 has distance 2, but its neighbour 0 has distance 0",
        (3, 0),
    ),
    (
        "distances",
        "missing-vertex",
        "0 1 1 1 -1 -",
        "vertex 4 is given as not reached, but its neighbour 2 has distance 1",
        (4, 2),
    ),
    (
        "parents",
        "source-parent",
        "1 0 0 0 2 -",
        "the source 0 has the parent 1, not itself, null or -1",
        (0,),
    ),
    ("parents", "unknown-vertex", "0 0 0 0 2 6", UNKNOWN, ()),
    ("parents", "wrong-parent", "- 0 0 0 2 5", "vertex 5 has the parent 5, which does not lead to it", (5,)),
    (
        "parents",
        "unrooted-vertex",
        "- 3 0 1 2 -",
        "vertex 1 has the parent 3, but its ancestors do not include the source 0",
        (1, 3),
    ),
    (
        "parents",
        "skipped-layer",
        "-1 0 0 1 2 -",
        "vertex 3 has depth 2, but its neighbour 0 has depth 0",
        (3, 0),
    ),
]


@pytest.mark.parametrize(("convention", "rule", "text", "sentence", "culprits"), UNDER_CONVENTIONS)
def test_a_sentence_speaks_in_the_candidates_convention(convention, rule, text, sentence, culprits):
    answer = [None if word == "-" else int(word) for word in text.split()]
    violation = bitwitness.verify("bfs", instance_of("bfs"), answer, convention=convention)
    assert (violation.rule, violation.message, violation.vertices) == (f"bfs.{rule}", sentence, culprits)


@pytest.mark.parametrize("problem", SEARCHES)
def test_every_declared_rule_has_a_case(problem):
    cases = [*CASES, *(("bfs", rule) for _, rule, *_ in UNDER_CONVENTIONS)]
    assert {case[1] for case in cases if case[0] == problem} == set(PROBLEMS[problem].oracle.rules)


def test_a_digraph_has_in_neighbours():
    violation = bitwitness.verify("bfs", instance_of("bfs", EVENT_ADJ, True), [[0]])
    assert violation.message == "vertex 1 is in no layer, but its in-neighbour 0 is in layer 0"


def legal(problem, any_ties=False):
    answers = legal_answers(problem, ADJ, ROOTS if problem == "bfs-forest" else 0, any_ties)
    return [
        [list(item) if type(item) is tuple else item for item in answer]
        for answer in sorted(answers, key=repr)
    ]


def with_each_value_replaced(value, replace):
    yield replace(value)
    if type(value) is list:
        for at, item in enumerate(value):
            for changed in with_each_value_replaced(item, replace):
                yield [*value[:at], changed, *value[at + 1 :]]


@pytest.mark.parametrize("problem", SEARCHES)
@pytest.mark.parametrize("lookalike", [bool, float, str])
def test_only_an_integer_is_a_vertex(problem, lookalike):
    right = legal(problem)[0]
    disguised = with_each_value_replaced(right, lambda value: lookalike(value) if value in (0, 1) else value)
    answers = [answer for answer in disguised if repr(answer) != repr(right)]
    assert len(answers) >= 2
    for answer in answers:
        violation = bitwitness.verify(problem, instance_of(problem), answer)
        assert (violation.kind, violation.rule) == ("malformed", f"{problem}.malformed")


def test_a_malformed_answer_names_the_place():
    violation = bitwitness.verify("bfs", instance_of("bfs"), [[0], [True, 2, 3], [4]])
    assert violation.message.lower() == "answer[1][0] is true, not an integer"


WORDS = st.sampled_from(["label", "tree", "nontree", "retreat", "scan"])
JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-1, 6)
    | st.integers()
    | st.floats()
    | WORDS
    | st.text(max_size=3),
    lambda values: st.lists(values, max_size=4) | st.dictionaries(st.text(max_size=2), values, max_size=2),
    max_leaves=8,
)


def assert_judged_in_every_place(problem, value):
    """The value as the whole answer, and in the place of each part of a right one."""
    oracle, instance = PROBLEMS[problem].oracle, instance_of(problem)
    for any_ties in (False, True):
        answers = legal(problem, any_ties)
        spellings = set(map(repr, answers))
        for answer in with_each_value_replaced(answers[0], lambda _: value):
            violation = oracle.under(
                oracle.signature.under(Variant("any" if any_ties else "adjacency"))
            ).judge(instance, answer)
            if violation is None:
                assert repr(answer) in spellings
            else:
                assert violation.message.isprintable()
                assert len(violation.message) < 400


@settings(max_examples=30)
@given(JSON)
def test_any_json_value_gets_a_verdict(value):
    for problem in SEARCHES:
        assert_judged_in_every_place(problem, value)


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


@pytest.mark.parametrize("problem", SEARCHES)
@pytest.mark.parametrize(
    "value",
    [10**5000, -(10**5000), nested(5000), "\x1b\n" * 5000, {"0": "label"}],
    ids=["huge", "huge-negative", "deep", "long-text", "object"],
)
def test_extreme_values_get_a_short_verdict(problem, value):
    assert_judged_in_every_place(problem, value)


@pytest.mark.parametrize("problem", SEARCHES)
@pytest.mark.long
def test_a_path_of_65537_vertices(problem):
    n = 65_537
    instance = instance_of(problem, [*([v] for v in range(1, n)), []], True)
    if problem == "bfs-events":
        steps = (event for v in range(1, n) for event in (["tree", v - 1, v], ["label", v], ["scan", v - 1]))
        answer = [["label", 0], *steps, ["scan", n - 1]]
    elif problem == "dfs-events":
        down = (event for v in range(1, n) for event in (["tree", v - 1, v], ["label", v]))
        up = (event for v in range(n - 1, 0, -1) for event in (["scan", v], ["retreat", v - 1, v]))
        answer = [["label", 0], *down, *up, ["scan", 0]]
    elif problem in ORDERED:
        answer = list(range(n))
    else:
        answer = [[v] if problem == "bfs" else [v, v - 1 if v else None, v] for v in range(n)]
    oracle = PROBLEMS[problem].oracle
    assert oracle.judge(instance, answer) is None
    rule = "cut-short" if problem.endswith("-events") else "missing-vertex"
    assert (
        oracle.under(oracle.signature.under(Variant("any"))).judge(instance, answer[:-1]).rule
        == f"{problem}.{rule}"
    )
