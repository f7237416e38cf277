"""Counting cases, merging notes, and noticing a second fault under one rule."""

import json

from bitwitness.campaigns.rows import typed
from bitwitness.candidates.replies import Failure
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine import notes
from bitwitness.engine.notes import Declined, Notes, OtherShape, Reach, Reason, Unjudged, Without
from bitwitness.engine.plan import Case
from bitwitness.engine.tally import Tally
from bitwitness.generators.supply import Source
from bitwitness.reports.notes import describe

BFS = PROBLEMS["bfs"].signature
TINY = Source("exhaustive", "digraph up to 1 vertex", 2, ())
WRONG = Failure("wrong", "bfs.missing-vertex", "")


def case(*adj):
    return Case(TINY, BFS.load({"graph": {"directed": True, "adj": list(adj)}, "source": 0}), len(adj))


def test_an_accepted_failure_is_judged_but_not_right():
    tally = Tally(BFS, "mine", accepted=[WRONG.rule])
    tally.right(case([]))
    tally.failed(case([0]), WRONG)
    tally.unsupported(case([]), "no")
    tally.unjudged(Reason.TIMED_OUT)
    result = tally.conclude()
    assert (result.cases, result.right, result.accepted) == (2, 1, {WRONG.rule: 1})
    assert result.unjudged == {Reason.UNSUPPORTED: 1, Reason.TIMED_OUT: 1}
    assert describe(result.coverage, "vertices") == [
        "2 of the 2 cases of a digraph up to 1 vertex; 1 of them failed"
    ]


def other_shapes(*failures):
    tally = Tally(BFS, "mine", accepted=())
    for each, failure in failures:
        tally.failed(each, failure)
    return tally.conclude().records.of_type(OtherShape)


def test_failures_without_the_loop_that_the_smallest_need_have_another_shape():
    looped = [(case([0]), WRONG), (case([0], []), WRONG), (case([0], [], [], []), WRONG)]
    assert other_shapes(*looped) == []
    assert other_shapes(*looped, (case(*[[]] * 9), WRONG)) == [OtherShape(WRONG.rule, 9, lacks="loops")]


def test_an_exception_from_another_line_has_another_shape():
    here, there = (Failure("crash", "crash.KeyError", "", trace=f"a.py:{line} in f: x") for line in (3, 8))
    assert other_shapes((case([]), here), (case([], []), here)) == []
    assert other_shapes((case([]), here), (case([], []), there)) == [
        OtherShape("crash.KeyError", 2, place="a.py:8")
    ]


def test_notes_merge_alike_in_any_order_and_survive_storage():
    far, near = (Reach("random", "tree", "vertices", reach, reach + 1, "no reply") for reach in (900, 99))
    given = [Unjudged(Reason.TIMED_OUT, count=2), far, Without(("loops",)), Unjudged(Reason.TIMED_OUT), near]
    merged = Notes(given)
    assert list(merged) == [Unjudged(Reason.TIMED_OUT, count=3), near, Without(("loops",))]
    assert merged == Notes(reversed(given)) == typed(Notes, json.loads(json.dumps(merged.to_json())), "")


def test_endless_explanations_do_not_pile_up():
    assert len(list(Notes(Declined(str(number)) for number in range(999)))) == notes._MOST_EXPLANATIONS
