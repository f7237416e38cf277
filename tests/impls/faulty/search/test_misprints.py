"""Each misprint on a smallest graph, and the faults that only the restoration check can see."""

import random

import pytest
import search_brute_force

from bitwitness.impls.compact.search.tarjan.representations import NotRestored
from bitwitness.impls.faulty.search import IMPLEMENTATIONS, misprints
from bitwitness.model.graph import Graph

UNRESTORED = [
    fault
    for fault in IMPLEMENTATIONS
    if fault.breaks == "crash.NotRestored" and fault.target.startswith("faulty.")
]


@pytest.mark.parametrize("fault", UNRESTORED, ids=lambda fault: fault.name)
def test_the_answer_is_right_and_the_graph_is_not(fault):
    rng, caught = random.Random(4), 0
    for _ in range(100):
        adj, answer = [rng.choices(range(6), k=rng.randrange(4)) for _ in range(6)], []
        try:
            answer.extend(fault.run({"graph": Graph(adj, directed=True), "source": 0}))
        except NotRestored:
            caught += 1
        assert tuple(answer) == search_brute_force.ORDERED[fault.problem](adj, 0)
    assert 10 < caught < 100


def test_the_printed_guard_never_retreats():
    assert list(misprints.retreat_guard(Graph([[1, 2], [0], [0]]), 0)) == [0, 1]


def test_the_printed_retreat_loses_the_target():
    with pytest.raises(NotRestored, match=r"targets\[0\]"):
        list(misprints.stray_variable(Graph([[1], [0]]), 0))


def test_the_printed_ring_search_asks_whether_null_is_an_edge():
    with pytest.raises(IndexError):
        list(misprints.ring_without_null_test(Graph([[]]), 0))


def test_the_first_increment_is_needed_without_loops_too():
    assert list(misprints.unlabeled_leaves(Graph([[1, 2], [0, 2], [0, 1]]), 0)) == [0, 1, 2, 2]
    assert list(misprints.unlabeled_leaves(Graph([[1, 2, 0], [0, 2], [0, 1]]), 0)) == [0, 1, 2]


def test_the_printed_has_next_never_leaves_the_source():
    assert list(misprints.inverted_has_next(Graph([[1], [0]]), 0)) == [0]
    with pytest.raises(IndexError):
        list(misprints.inverted_has_next(Graph([[]]), 0))
