"""What a problem gets from its shapes alone: cases, shrinking, breeding, the wires and the reports."""

from itertools import islice

import jsonschema
import own_problems as own
import pytest

from bitwitness import InputError, Problem, check, shapes
from bitwitness.campaigns.breeder import Breeder
from bitwitness.engine.plan import interleave
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext, plain
from bitwitness.model.domain import Domain
from bitwitness.model.graph_classes import GRAPH_CLASSES
from bitwitness.reports.vectors import make_vectors, vectors_schema

every_problem = pytest.mark.parametrize("problem", own.SOLVED, ids=lambda problem: problem.name)
LIGHT = Scope(0, Domain(), light=True)


def reloaded(problem, instance):
    return problem.signature.load(jsontext.exchange_form(instance))


@every_problem
def test_right_code_passes_and_wrong_code_is_drawn(problem, tmp_path):
    assert check(problem, own.SOLVED[problem], cases=300, strict=True).verdict == "pass"
    report = check(problem, lambda **fields: [-1], cases=20, html=tmp_path / "r.html")
    assert report.findings[0].rule in (tmp_path / "r.html").read_text()


@every_problem
@pytest.mark.long
def test_planned_and_bred_cases_are_valid(problem):
    planned = list(
        interleave(problem.signature, list(problem.supply.sources(LIGHT)), Domain(), endless=False)
    )
    bred = [
        case for case in islice(Breeder(problem, LIGHT, 2, []).cases(), 900) if case.source.kind == "derived"
    ]
    assert {"exhaustive", "random"} <= {case.source.kind for case in planned}
    assert len(bred) > 100
    assert all(reloaded(problem, case.instance) == case.instance for case in planned + bred)


@every_problem
def test_vectors_fit_their_schema_and_the_plain_wire(problem):
    document = make_vectors(problem, 0, 30, Domain(max_size=9))
    jsonschema.validate(document, vectors_schema(problem))
    fields = problem.signature.fields
    for vector in document["vectors"]:
        assert plain.from_tokens(fields, plain.to_tokens(fields, vector["instance"])) == vector["instance"]


@pytest.mark.parametrize("kind", GRAPH_CLASSES)
def test_each_class_of_graphs_gets_members_of_all_sizes(kind):
    problem = Problem(
        "p", fields={"g": shapes.graph(kind)}, answer=shapes.boolean(), reference=lambda g: True
    )
    scope = Scope(0, Domain(max_size=300), light=True)
    cases = list(
        interleave(problem.signature, list(problem.supply.sources(scope)), scope.domain, endless=False)
    )
    assert not any(GRAPH_CLASSES[kind].objection(case.instance["g"]) for case in cases)
    assert {3, 64, 257} <= {case.size for case in cases}


def test_every_means_the_known_count_of_labelled_dags():
    problem = Problem(
        "p", fields={"g": shapes.graph("dag")}, answer=shapes.boolean(), reference=lambda g: True
    )
    assert next(iter(problem.supply.sources(LIGHT))).planned == 1 + 1 + 3 + 25 + 543


def test_every_names_the_limit_on_a_list_that_is_not_the_size():
    fields = {"b": shapes.nullable(shapes.bits())}
    problem = Problem("p", fields=fields, answer=shapes.boolean(), reference=lambda b: True)
    source = next(iter(problem.supply.sources(LIGHT)))
    assert (source.label, source.planned) == ("instance with nothing longer than 9", 2**10)


def test_no_colours_and_an_empty_list_of_them_are_one_answer():
    def coloured(g):
        return {**g, "colors": [0] * len(g["adj"])}

    problem = Problem("p", fields={"g": shapes.graph()}, answer=shapes.graph(), reference=coloured)
    assert check(problem, lambda g: coloured(g) if g["adj"] else g, cases=20).verdict == "pass"
    assert check(problem, lambda g: g, cases=20).findings[0].size == 1


@pytest.mark.parametrize("kind", GRAPH_CLASSES)
def test_a_profile_climbs_graphs_of_one_density(kind):
    problem = Problem(
        "p", fields={"g": shapes.graph(kind)}, answer=shapes.boolean(), reference=lambda g: True
    )
    climb = problem.supply.workloads["random"]
    entries = [climb(n, Rng(seed, n))["g"].entries / n for n in (128, 512) for seed in range(4)]
    assert max(entries) < 2.1 * min(entries)


def test_a_profile_refuses_instances_that_cannot_grow():
    with pytest.raises(InputError, match="near size 256 was drawn; give it `sources`"):
        own.numbers.supply.workloads["random"](256, Rng(0))


def skips_the_eighth(values, ranges):
    return own.range_sums([*values[:7], 0, *values[8:]], ranges)


def at_most_five(tree, start, weights):
    return own.heavier_neighbours(tree, start, weights)[:5]


class Forgetful(own.Groups):
    def same(self, x, y):
        return super().same(x, y) and self.group.count(self.group[x]) < 5


@pytest.mark.parametrize(
    ("problem", "wrong", "is_minimal"),
    [
        (own.ranges, skips_the_eighth, lambda i: i["values"] == [0] * 7 + [1] and len(i["ranges"]) == 1),
        (own.weighted, at_most_five, lambda i: sorted(i["weights"]) == [0] + [1] * 6),
        (own.numbers, lambda x, y: own.greatest_divisor(x % 2**32, y), lambda i: i["x"] == 2**32),
        (own.union_find, lambda **f: own.run_groups(**f, kind=Forgetful),
         lambda i: len(i["ops"]) == i["size"] == 5),
        (own.nested, lambda **f: own.nested_total(**f) + any(len(row) > 4 for row in f["roots"]),
         lambda i: i == {"a": [], "ops": 0, "roots": [[0] * 5], "code": "short"}),
    ],
    ids=["indices", "a-value-for-each-vertex", "numbers", "ops", "inner-lists"],
)  # fmt: skip
@pytest.mark.long
def test_a_fault_past_the_exhaustive_cases_is_shrunk_to_its_minimum(problem, wrong, is_minimal):
    instance = check(problem, wrong, cases=2500).findings[0].instance
    assert is_minimal(instance), instance


@pytest.mark.parametrize("kind", ["directed", "undirected"])
def test_a_weight_for_each_arc_is_drawn_and_shrunk_with_the_graph(kind):
    def fits(weights, graph):
        if list(map(len, weights)) != list(map(len, graph["adj"])):
            return False
        arcs = [(u, v, w) for u, row in enumerate(graph["adj"]) for v, w in zip(row, weights[u], strict=True)]
        return graph["directed"] or sorted(arcs) == sorted((v, u, w) for u, v, w in arcs)

    problem = Problem(
        "heaviest",
        fields={"weights": shapes.list_of(shapes.list_of(own.DIGIT)), "graph": shapes.graph(kind)},
        answer=shapes.list_of(shapes.integer()),
        reference=lambda weights, graph: [max(row, default=0) for row in weights],
        valid=fits,
        max_size=40,
    )
    report = check(problem, lambda weights, graph: [max(row[:5], default=0) for row in weights], cases=300)
    assert max(report.findings[0].instance["weights"], key=len) == [0, 0, 0, 0, 0, 1]
    assert sum(map(len, report.findings[0].instance["weights"])) <= 12


def test_a_capacity_is_shrunk_with_the_items_that_fill_it():
    problem = Problem(
        "full",
        fields={"room": shapes.integer(1, 99), "items": shapes.list_of(own.DIGIT)},
        answer=shapes.boolean(),
        reference=lambda room, items: len(items) == room >= 13,
        valid=lambda room, items: len(items) in (0, room) and (room == 40 or not any(items)),
        sources={"full": lambda size, random: {"room": 40, "items": [1] * 40}},
        max_size=40,
    )
    report = check(problem, lambda room, items: False, cases=200)
    assert report.findings[0].instance == {"room": 13, "items": [0] * 13}


def test_ops_that_break_the_validity_test_are_dropped_and_the_trace_stays_long():
    def never_pops_empty(ops):
        return all(2 * sum(op == ["pop"] for op in ops[:length]) <= length for length in range(len(ops) + 1))

    stack = Problem(
        "stack",
        fields={"ops": shapes.ops(push=shapes.op(), pop=shapes.op())},
        reference=lambda ops: [None] * len(ops),
        valid=never_pops_empty,
        max_size=20,
    )
    report = check(stack, lambda ops: [None] * len(ops) if never_pops_empty(ops) else 1 / 0, cases=400)
    assert report.verdict == "pass"
    assert max(row.largest for row in report.results[0].coverage) >= 12


@pytest.mark.long
def test_own_sources_moves_and_picture_are_used(tmp_path):
    problem = Problem(
        "sevens",
        fields={"values": shapes.list_of(shapes.integer(0, 99))},
        answer=shapes.integer(),
        certify=lambda answer, values: answer == len(values),
        valid=lambda values: len(values) in (20, 33) and sum(values) == 7 * len(values),
        sources={"level": lambda size, random: {"values": [7] * 33}},
        moves=[lambda values: [{"values": [7] * 20}]],
        picture=lambda answer, values: f"<b>{answer} sevens</b>",
    )
    (finding,) = check(problem, lambda values: 0, cases=5, html=tmp_path / "r.html").findings
    assert (finding.rule, finding.size) == ("sevens.wrong", 20)
    assert "&lt;b&gt;0 sevens" in (tmp_path / "r.html").read_text()
    assert "a right one" not in (tmp_path / "r.html").read_text()
