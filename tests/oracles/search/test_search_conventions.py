"""Searches that answer in another convention: against brute force, through a check, and in the picture."""

from itertools import permutations, product

import pytest

import bitwitness
from bitwitness.catalog.builtins import right_answer
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import plain
from bitwitness.model.errors import InputError
from bitwitness.model.variant import Variant
from bitwitness.reports.html.pictures import picture

QUICK = {"cases": 300, "max_size": 6}


def under(name, *conventions, ties="adjacency"):
    return PROBLEMS[name].under(Variant(ties=ties, conventions=frozenset(conventions)))


def search(graph, source, *, stack=False):
    """Distances and parents. Taking from the wrong end of the queue is the planted fault."""
    graph = bitwitness.Graph(**graph)
    distance, parent, waiting = [None] * graph.n, [None] * graph.n, [source]
    distance[source] = 0
    while waiting:
        u = waiting.pop(-1 if stack else 0)
        for v in graph.adj[u]:
            if distance[v] is None:
                distance[v], parent[v] = distance[u] + 1, u
                waiting.append(v)
    return distance, parent


def events(graph, source, *, second="beside"):
    graph, found, seen = bitwitness.Graph(**graph), [], set()

    def visit(u):
        seen.add(u)
        found.append(["label", u])
        row = list(graph.adj[u])
        if not graph.directed and second == "beside":
            row = [v for v in row for _ in range(1 + (v == u))]
        elif not graph.directed and second == "last":
            row += [u] * row.count(u)
        for v in row:
            found.append(["nontree" if v in seen else "tree", u, v])
            if v not in seen:
                visit(v)
                found.append(["retreat", u, v])
        found.append(["scan", u])

    visit(source)
    return found


def test_exactly_the_right_lists_pass_on_every_digraph_of_three_vertices():
    distances, parents = under("bfs", "distances"), under("bfs", "parents")
    arcs = [*permutations(range(3), 2), (1, 1)]
    for kept in product((False, True), repeat=len(arcs)):
        adj = [[v for (t, v), keep in zip(arcs, kept, strict=True) if keep and t == u] for u in range(3)]
        instance = {"graph": bitwitness.Graph(adj, directed=True), "source": 0}
        depth = [-1 if each is None else each for each in search({"adj": adj, "directed": True}, 0)[0]]
        allowed = [[0, -1]] + [
            [u for u in range(3) if v in adj[u] and depth[u] == depth[v] - 1] if depth[v] > 0 else [-1]
            for v in (1, 2)
        ]
        for answer in map(list, product(range(-1, 3), repeat=3)):
            assert (distances.oracle.judge(instance, answer) is None) == (answer == depth)
            is_tree = all(parent in options for parent, options in zip(answer, allowed, strict=True))
            assert (parents.oracle.judge(instance, answer) is None) == is_tree


@pytest.mark.parametrize(("part", "convention"), [(0, "distances"), (1, "parents,minus-one")])
def test_a_check_passes_a_queue_and_catches_a_stack(part, convention):
    def check(**fault):
        return bitwitness.check(
            "bfs", lambda graph, source: search(graph, source, **fault)[part], convention=convention, **QUICK
        )

    assert check().verdict == "pass"
    finding = check(stack=True).findings[0]
    assert (finding.rule, len(finding.instance["graph"]["adj"])) == ("bfs.skipped-layer", 5)
    assert bitwitness.verify("bfs", finding.instance, finding.expected, convention=convention) is None
    drawn = picture(PROBLEMS["bfs"], finding)
    given, right = drawn.drawings
    assert len(given.row_labels) == len(right.row_labels) + 1
    assert [int(cell.index) for cell in drawn.strips[0].cells if cell.is_marked] == [finding.vertices[0]]


def test_the_two_lists_exclude_each_other():
    with pytest.raises(InputError, match="distances or parents, not both"):
        under("bfs", "parents", "distances")


@pytest.mark.parametrize("second", ["beside", "last"])
def test_a_loop_may_be_met_again_at_once_or_later(second):
    def candidate(graph, source):
        return events(graph, source, second=second)

    assert bitwitness.check("dfs-events", candidate, convention="loops-twice", **QUICK).verdict == "pass"
    assert bitwitness.check("dfs-events", candidate, **QUICK).findings[0].rule == "dfs-events.no-such-edge"


def test_a_loop_that_is_met_once_is_caught():
    def candidate(graph, source):
        return events(graph, source, second="never")

    finding = bitwitness.check("dfs-events", candidate, convention="loops-twice", **QUICK).findings[0]
    assert finding.rule == "dfs-events.skipped-edge"
    assert finding.expected == [["label", 0], ["nontree", 0, 0], ["nontree", 0, 0], ["scan", 0]]


@pytest.mark.parametrize(
    ("targets", "strictly", "with_any_ties"),
    [
        ("1001", None, None),
        ("1010", None, None),
        ("0101", "tie-order", None),
        ("1100", "tie-order", None),
        ("101", "skipped-edge", "skipped-edge"),
        ("10001", "no-such-edge", "no-such-edge"),
    ],
)
def test_the_first_meeting_keeps_its_place_unless_ties_are_free(targets, strictly, with_any_ties):
    instance = {"graph": bitwitness.Graph([[1, 0, 1], [0, 0]]), "source": 0}
    steps = [["nontree", 0, int(v)] for v in targets]
    first = targets.index("1")
    below = [["tree", 0, 1], ["label", 1], *[["nontree", 1, 0]] * 2, ["scan", 1], ["retreat", 0, 1]]
    answer = [["label", 0], *steps[:first], *below, *steps[first + 1 :], ["scan", 0]]
    for ties, rule in (("adjacency", strictly), ("any", with_any_ties)):
        violation = under("dfs-events", "loops-twice", ties=ties).oracle.judge(instance, answer)
        assert (violation and violation.rule) == (rule and f"dfs-events.{rule}")


def test_a_forest_under_minus_one_has_bare_integers_and_no_null():
    problem = under("bfs-forest", "minus-one")
    instance = {"graph": bitwitness.Graph([[1], [0], []]), "roots": [1, 2, 0]}
    answer = right_answer(problem, instance)
    assert " ".join(plain.to_tokens(problem.signature.answer, answer)) == "3 1 -1 0 0 1 1 2 -1 0"
    assert problem.oracle.judge(instance, [[1, None, 0], *answer[1:]]).kind == "malformed"
    assert PROBLEMS["bfs-forest"].oracle.judge(instance, answer).rule == "bfs-forest.wrong-root"
