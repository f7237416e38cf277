from itertools import islice

import networkx as nx
import pytest
from isomorphism_classes import CLASSES

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.isomorphism.classes import with_root_colored
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.canonical import (
    canonical_form,
    form_under,
    greedy_order,
    refinement_profile,
)
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph

PAIRED = [name for name in CLASSES if name.endswith("-iso")]


def sources(problem, *, without=(), max_size=None, light=True):
    scope = Scope(0, Domain(frozenset(without), max_size), light)
    return {source.label: source for source in PROBLEMS[problem].supply.sources(scope)}


def cases(problem, step=1, kind=None, **options):
    found = [source for source in sources(problem, **options).values() if kind in (None, source.kind)]
    return [case for source in found for case in islice(source.instances, 0, source.planned, step)]


def is_isomorphic(instance):
    graphs = [with_root_colored(instance[f], instance.get(f"root_{f}", -1)) for f in "ab"]
    a, b = (canonical_form(g) if g.n <= 12 else form_under(g, greedy_order(g)) for g in graphs)
    return a == b


@pytest.mark.parametrize("light", [True, pytest.param(False, marks=pytest.mark.long)])
@pytest.mark.parametrize("problem", PAIRED)
def test_about_half_are_isomorphic_and_many_coloured(problem, light):
    """The many labellings of symmetric graphs are left out, since they are all copies."""
    found = sources(problem, max_size=40, light=light).values()
    kept = [source for source in found if "against itself in" not in source.label]
    drawn = [case for source in kept for case in islice(source.instances, 0, source.planned, 5)]
    # Few of all the pairs of tiny multigraphs are isomorphic.
    least = 0.25 if problem == "graph-iso" else 0.4
    assert least < sum(map(is_isomorphic, drawn)) / len(drawn) < 0.62
    assert 0.15 < sum(map(PROBLEMS[problem].signature.traits["colors"], drawn)) / len(drawn) < 0.5


@pytest.mark.parametrize("word", ["colors", "huge", "directed", "undirected", "loops", "parallel"])
def test_without_leaves_nothing_to_drop(word):
    holds = PROBLEMS["graph-iso"].signature.traits[word]
    found = sources("graph-iso", without=[word], max_size=8).values()
    drawn = [case for s in found for case in islice(s.instances, 15 if s.kind == "random" else s.planned)]
    assert len(drawn) > 300
    assert not any(map(holds, drawn))


@pytest.mark.parametrize("problem", [*CLASSES, "min-rotation"])
@pytest.mark.parametrize("max_size", [0, 1, 2, 3, 4])
def test_the_smallest_domains(problem, max_size):
    signature = PROBLEMS[problem].signature
    for source in sources(problem, max_size=max_size, without=["directed"]).values():
        for case in islice(source.instances, 4):
            signature.validate(case)
            assert signature.size(case) <= max_size


def test_every_labelling_means_cayleys_count():
    source = sources("tree-iso", max_size=5, light=False)[
        "tree up to 5 vertices against each of its labellings"
    ]
    assert len({str(case["b"].adj) for case in source.instances}) == source.planned == 1 + 1 + 3 + 16 + 125
    assert sources("tree-heights")["labelled rooted tree up to 4 vertices"].planned == 1 + 2 + 9 + 64


def test_a_label_admits_what_the_domain_left_out():
    label = "pair of forests up to 3 vertices"
    assert sources("forest-iso")[label].planned == 7 * 7
    assert sources("forest-iso", without=["empty"])[f"{label}, within the domain"].planned == 6 * 6


def test_random_general_pairs_are_small_planted_or_easy():
    drawn = cases("graph-iso")
    assert {case["a"].directed for case in drawn if case["a"].n == case["b"].n == 0} == {False, True}
    assert max(case["a"].n for case in drawn) == 200
    for case in cases("graph-iso", kind="random"):
        if case["a"].n > 13 and refinement_profile(case["a"]) == refinement_profile(case["b"]):
            assert is_isomorphic(case)


def test_boundaries_stand_on_both_sides_of_each_power_of_two():
    found = sources("rooted-tree-iso", max_size=400, light=False)
    wanted = {(1 << k) + offset for k in range(3, 9) for offset in (-1, 0, 1)}
    assert wanted <= {len(case["a"].adj[case["root_a"]]) for case in found["degrees"].instances}
    siblings = {len(case["a"].adj[case["root_a"]]) for case in found["equal siblings"].instances}
    assert {size for size in wanted if size < 100} <= siblings
    trees = [(nx.Graph(dict(enumerate(case["b"].adj))), case["root_b"]) for case in found["depths"].instances]
    assert wanted <= {nx.eccentricity(tree, root) for tree, root in trees}


@pytest.mark.parametrize("problem", [*CLASSES, "min-rotation"])
def test_workloads_are_valid_and_of_the_size_asked(problem):
    signature = PROBLEMS[problem].signature
    for workload in PROBLEMS[problem].supply.workloads.values():
        instance = workload(64, Rng(problem))
        signature.validate(instance)
        assert signature.size(instance) == 64
        assert problem not in PAIRED or (is_isomorphic(instance) and instance["a"] != instance["b"])


@pytest.mark.parametrize("problem", PAIRED)
def test_a_users_graphs_meet_copies_near_misses_and_each_other(problem):
    rng = Rng(problem)
    graphs = [PROBLEMS[problem].supply.workloads["random"](n, rng)["a"] for n in (11, 12)]
    drawn = list(PROBLEMS[problem].supply.graph_input.cases(graphs, rng))
    assert all(map(PROBLEMS[problem].signature.allows, drawn))
    kinds = {(case["a"].n == case["b"].n, is_isomorphic(case)) for case in drawn}
    assert kinds == {(True, True), (True, False), (False, False)}


@pytest.mark.parametrize("problem", [name for name in CLASSES if name not in ("graph-iso", "blocks")])
def test_a_graph_outside_the_class_is_refused_with_the_reason(problem):
    clique = Graph.from_networkx(nx.complete_graph(4))
    with pytest.raises(InputError, match=r"closes a cycle|K4 minor"):
        list(PROBLEMS[problem].supply.graph_input.cases([clique], Rng(0)))


def test_pose_counts_its_graphs():
    edge, pose = Graph([[1], [0]]), PROBLEMS["rooted-tree-iso"].supply.graph_input.pose
    assert pose([edge, edge], [1, 0]) == {"a": edge, "b": edge, "root_a": 1, "root_b": 0}
    with pytest.raises(InputError, match="takes two graphs, not 1"):
        pose([edge], [0])


def test_the_least_cycle_meets_its_mirror_image():
    drawn = cases("maximal-outerplanar-iso", kind="exhaustive", max_size=3)
    assert ([0, 1, 2], [0, 2, 1]) in [(case["a"].colors, case["b"].colors) for case in drawn]
