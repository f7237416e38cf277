"""Findings end as small as they can be, without leaving their rule, their domain or their time."""

import json
import math
import time
from itertools import islice

import pytest

import bitwitness
from bitwitness.catalog.builtins import FAULTY, builtins_for
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine import shrinker as shrinker_module
from bitwitness.engine.shrinker import Shrinker
from bitwitness.generators.rng import Rng
from bitwitness.generators.search.starts import every_start, starting_at
from bitwitness.generators.supply import Move
from bitwitness.generators.support.graphs.families import generate_graph
from bitwitness.generators.support.graphs.tiny import every_graph
from bitwitness.model import jsontext, traits
from bitwitness.model.domain import Domain
from bitwitness.model.graph import Graph

FAULTS = {
    fault.name.removeprefix("faulty."): fault
    for problem in PROBLEMS.values()
    for fault in builtins_for(problem, FAULTY)
}
USUAL = ["mark-on-push", "skipped-component", "unmarked-source"]
BFS = PROBLEMS["bfs"].signature
EVERYTHING = Domain()


def shows(fault, instance):
    violation = PROBLEMS[fault.problem].oracle.judge(instance, fault.run(instance))
    return violation is not None and violation.rule == fault.breaks


def measure(instance):
    return instance["graph"].n, instance["graph"].entries


def true_minimum(fault, domain=EVERYTHING):
    """The fewest vertices, then list entries, among all multigraphs of up to 5 edges."""
    signature = PROBLEMS[fault.problem].signature
    for n in range(1, 5):
        failing = []
        for edges in range(6):
            if failing and min(failing)[1] <= edges:
                break
            failing += [
                measure(instance)
                for directed in (False, True)
                if ("directed" if directed else "undirected") not in domain.without
                for graph in every_graph(n, edges, directed=directed, loops=True, parallel=True)
                # Every labelling is listed, so one start covers every shape.
                for instance in islice(every_start(signature, graph), 1)
                if not domain.exclusion(signature, instance) and shows(fault, instance)
            ]
        if failing:
            return min(failing)
    raise AssertionError(f"{fault.name} has no tiny counterexample")


def reported(fault, **options):
    report = bitwitness.check(fault.problem, impl=fault.name, **options)
    [finding] = [finding for finding in report.findings if finding.rule == fault.breaks]
    instance = PROBLEMS[fault.problem].signature.load(finding.instance)
    assert shows(fault, instance)
    return finding, instance


def shrink(signature, start, fails, *, domain=EVERYTHING, deadline=math.inf, moves=None, exhaustive=()):
    """Shrink in this process. Gives the result, and whether it settled."""

    def first_failing(instances):
        return next((index for index, instance in enumerate(instances) if fails(instance)), None)

    assert fails(start)
    shrinker = Shrinker(signature, domain, first_failing, deadline, start)
    settled = shrinker.shrink(moves or PROBLEMS[signature.name].supply.moves, lambda: exhaustive)
    return shrinker.best, settled


def path(n):
    return {"graph": Graph([*([v] for v in range(1, n)), []], directed=True), "source": 0}


def written(folder, instance):
    file = folder / "case.json"
    file.write_text(jsontext.dumps(instance))
    return file


@pytest.mark.parametrize("name", USUAL)
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in (1, 2, 3))])
def test_the_usual_faults_end_at_their_true_minimum(name, seed):
    finding, instance = reported(FAULTS[name], seed=seed, cases=300)
    assert measure(instance) == true_minimum(FAULTS[name])
    assert finding.shrunk_fully


@pytest.mark.parametrize(
    ("name", "without"),
    [
        ("unmarked-source", ["loops"]),
        ("mark-on-push", ["directed", "loops", "parallel"]),
        ("skipped-component", ["directed"]),
    ],
)
def test_a_narrowed_check_ends_at_the_minimum_of_its_domain(name, without):
    fault, domain = FAULTS[name], Domain(frozenset(without))
    _, instance = reported(fault, cases=300, without=without)
    assert domain.exclusion(PROBLEMS[fault.problem].signature, instance) is None
    assert measure(instance) == true_minimum(fault, domain)


@pytest.mark.parametrize("problem", ["bfs", "bfs-forest"])
@pytest.mark.parametrize("word", ["directed", "loops", "parallel", "disconnected"])
def test_every_try_is_valid_and_inside_the_domain(problem, word):
    signature, domain, rng = PROBLEMS[problem].signature, Domain(frozenset([word])), Rng(0)
    start = starting_at(signature, generate_graph("maximal-outerplanar", 30, rng, relabel=True), 7, rng)

    def fails(instance):
        assert signature.load(json.loads(jsontext.dumps(instance))) == instance
        assert domain.exclusion(signature, instance) is None
        return instance["graph"].n >= 6 and instance["graph"].entries >= 12

    assert measure(shrink(signature, start, fails, domain=domain)[0]) < (10, 0)


def test_an_invalid_result_of_a_move_is_never_tried():
    lose_the_source = Move(lambda instance: 1, lambda instance, start, stop: {**path(2), "source": 2})
    assert shrink(BFS, path(5), lambda instance: True, moves=[lose_the_source]) == (path(5), True)


def test_the_sweep_leaves_a_local_minimum():
    loops = {"graph": Graph([[0, 0]], directed=True), "source": 0}
    assert shrink(BFS, path(5), [path(5), loops].__contains__, exhaustive=[path(1), loops]) == (loops, True)


def two_faults(graph, source):
    layers = bitwitness.solve("bfs", graph=graph, source=source)
    return layers[:3] if len(layers) > 3 else [*layers, []]


def test_shrinking_does_not_slip_to_a_rule_with_smaller_cases(tmp_path):
    [finding] = bitwitness.check("bfs", two_faults, input=written(tmp_path, path(40))).findings
    assert (finding.rule, finding.instance) == ("bfs.missing-vertex", jsontext.exchange_form(path(4)))


def test_the_run_goes_on_and_reports_each_rule_once():
    [result] = bitwitness.check("bfs", two_faults, cases=400).results
    assert result.cases == 400
    found = sorted((finding.rule, finding.size) for finding in result.findings)
    assert found == [("bfs.empty-layer", 1), ("bfs.missing-vertex", 4)]


def test_a_users_edge_list_shrinks_to_the_minimum(tmp_path):
    graph = generate_graph("planar", 500, Rng(3), relabel=True)
    file = tmp_path / "mine.txt"
    file.write_text("".join(f"{u} {v}\n" for u, v in graph.edges()))
    finding, instance = reported(FAULTS["mark-on-push"], input=file)
    assert measure(instance) == (4, 4)
    assert "500 vertices" in finding.origin
    assert "mine.txt" in finding.origin


@pytest.mark.long
def test_a_file_of_65537_vertices_shrinks_to_the_exact_threshold(tmp_path):
    _, instance = reported(FAULTS["byte-depth"], input=written(tmp_path, path(65_537)), shrink_time="60s")
    assert instance == path(257)


@pytest.fixture
def impatient(monkeypatch):
    """Give a small case as few idle tries as a large one gets."""
    monkeypatch.setattr(shrinker_module, "_PATIENCE_ITEMS", 0)
    monkeypatch.setattr(shrinker_module, "_PATIENCE_TRIES", 4)


@pytest.mark.usefixtures("impatient")
@pytest.mark.parametrize("threshold", [2, 512, 513, 1020, 1023, 1024, 1025])
def test_patience_never_cuts_a_bisection_short(threshold):
    assert (
        shrink(BFS, path(1025), lambda instance: instance["graph"].n >= threshold)[0]["graph"].n == threshold
    )


@pytest.mark.long
@pytest.mark.parametrize("threshold", [32_769, 65_534, 65_537])
def test_a_high_threshold_is_found_exactly(threshold):
    best, _ = shrink(BFS, path(65_537), lambda instance: instance["graph"].n >= threshold)
    assert measure(best) == (threshold, 0)


def bfs_depth(instance):
    return len(bitwitness.solve("bfs", **instance))


def stack_height(instance):
    height = highest = 0
    for event in bitwitness.solve("dfs-events", **instance):
        height += (event[0] == "label") - (event[0] == "scan")
        highest = max(highest, height)
    return highest


def reached_degree(instance):
    graph = instance["graph"]
    return max(len(graph.adj[v]) for v in traits.search_tree(graph, instance["source"]))


@pytest.mark.usefixtures("impatient")
@pytest.mark.parametrize(
    ("quantity", "family"), [(bfs_depth, "grid"), (stack_height, "planar"), (reached_degree, "skewed")]
)
def test_a_threshold_is_reached_from_a_tangled_graph(quantity, family):
    start = {"graph": generate_graph(family, 400, Rng(5), relabel=True, shuffle=True), "source": 0}
    threshold = quantity(start) - 2
    best, _ = shrink(BFS, start, lambda instance: quantity(instance) >= threshold)
    n = threshold + (quantity is reached_degree)
    assert measure(best) == (n, n - 1)


def test_a_fault_of_one_label_keeps_the_vertices_and_loses_the_path():
    fault = FAULTS["lost-last-word"]
    assert measure(shrink(BFS, path(100), lambda instance: shows(fault, instance))[0]) == (65, 1)


def test_no_try_starts_after_the_deadline(monkeypatch):
    tries = []
    monkeypatch.setattr(time, "monotonic", lambda: len(tries))

    def fails(instance):
        tries.append(instance)
        return instance["graph"].n >= 100

    best, settled = shrink(BFS, path(1000), fails, deadline=6, exhaustive=map(path, range(1, 4)))
    assert (len(tries), settled) == (6, False)
    assert 100 < best["graph"].n < 1000


def test_a_check_obeys_its_shrink_time(tmp_path):
    calls = tmp_path / "calls"

    def slow(graph, source):
        with calls.open("a") as log:
            log.write(".")
        time.sleep(0.02)
        return bitwitness.solve("bfs", graph=graph, source=source)[:100]

    [finding] = bitwitness.check(
        "bfs", slow, input=written(tmp_path, path(900)), shrink_time="100ms"
    ).findings
    assert (finding.rule, finding.shrunk_fully) == ("bfs.missing-vertex", False)
    # The cap leaves room for 5 or 6 tries, of the hundreds that shrinking would take. Finding, confirming
    # and repeating the case take 15 more, and each other convention one.
    assert len(calls.read_text()) <= 30
