"""The timeout policy, each source's reach and the batches, with no process and a fake clock."""

import math

import pytest

from bitwitness.candidates.replies import TIMEOUT, Failure
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.batching import Batches
from bitwitness.engine.notes import Reach
from bitwitness.engine.plan import Case
from bitwitness.engine.reach import SourceReaches
from bitwitness.engine.timeouts import TimeoutPolicy
from bitwitness.engine.timings import Timings
from bitwitness.generators.supply import Source

BFS, RANK = PROBLEMS["bfs"].signature, PROBLEMS["rank-select"].signature
DEPTHS, DEGREES, FILE = (
    Source(kind, label, 99, ())
    for kind, label in (("boundary", "depths"), ("boundary", "degrees"), ("input", "f"))
)
TIMED_OUT = Failure(TIMEOUT, TIMEOUT, "no reply", fatal=True, timed_out=True)


def graph(n, source=DEPTHS):
    return Case(source, BFS.load({"graph": {"directed": True, "adj": [[]] * n}, "source": 0}), n)


def trace(bits, ops):
    return Case(DEPTHS, RANK.load({"bits": "1" * bits, "ops": [["rank", 0]] * ops}), ops)


class Clock:
    now = 100.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def reaches():
    return SourceReaches(BFS)


@pytest.fixture
def timings():
    return Timings()


@pytest.fixture
def policy(timings, reaches, clock):
    return TimeoutPolicy(5.0, timings, reaches, clock)


def test_the_budget_starts_at_the_first_reply_and_is_never_renewed(policy, clock):
    policy.set_budget(10)
    clock.now += 60
    assert not policy.is_out_of_time()
    policy.heard_replies()
    clock.now += 9
    policy.heard_replies()
    assert not policy.is_out_of_time()
    clock.now += 1
    assert policy.is_out_of_time()
    policy.set_budget(math.inf)
    policy.heard_replies()
    assert not policy.is_out_of_time()


def test_a_finding_shortens_the_limit_of_large_generated_cases_only(policy):
    cases = [graph(32), graph(33), graph(33, FILE)]
    assert [policy.seconds_for(case) for case in cases] == [5, 5, 5]
    policy.has_finding = True
    assert [policy.seconds_for(case) for case in cases] == [5, 1, 5]
    assert (policy.seconds_for_batch(cases), policy.seconds_for_batch(cases[:1])) == (1, 5)


def test_after_a_hang_the_limit_follows_the_candidates_own_speed(policy, timings):
    policy.has_hang = True
    assert 0.25 < policy.seconds_for(graph(3)) < policy.seconds_for(graph(60_000)) < 1
    timings.add(graph(3), 0.2)
    assert 1.6 < policy.seconds_for(graph(3)) < 2
    timings.add(graph(6_000), 0.2)
    assert policy.seconds_for(graph(60_000)) == 5
    assert policy.seconds_for(graph(3, FILE)) == 5


def test_a_timeout_in_one_source_changes_nothing_in_another(policy, reaches):
    for n in (40, 129):
        reaches.answered(graph(n))
    assert reaches.met_limit(graph(258), TIMED_OUT) == Reach(
        "boundary", "depths", "vertices", 129, 258, "no reply"
    )
    assert [policy.seconds_for(case) == 5 for case in (graph(129), graph(130), graph(9_999, DEGREES))] == [
        True,
        False,
        True,
    ]
    assert reaches.overall() == 129


def test_cases_beyond_reach_are_tried_ever_more_rarely_and_small_ones_always(reaches):
    tried = []
    for n in range(100, 150):
        assert not reaches.skips(graph(32))
        if not reaches.skips(graph(n)):
            tried.append(n)
            reaches.met_limit(graph(n), TIMED_OUT)
    assert tried == [100, 101, 104, 113, 140]


def test_reach_is_kept_in_the_measure_that_grew():
    reaches = SourceReaches(RANK)
    reaches.answered(trace(bits=4_000, ops=104))
    note = reaches.met_limit(trace(bits=65_000, ops=105), TIMED_OUT)
    assert (note.unit, note.reach, note.failed_at) == ("bits", 4_000, 65_000)
    assert reaches.is_beyond(trace(bits=60_000, ops=100))
    assert not reaches.is_beyond(trace(bits=4_000, ops=900))


def test_a_few_ops_on_many_bits_are_no_small_case():
    assert trace(bits=2_000, ops=3).is_small
    assert not trace(bits=1 << 20, ops=3).is_small


def test_batches_double_and_lose_no_case():
    batches = Batches(map(graph, range(1, 12)), lambda case: case.size == 5)
    taken = [batches.take(), batches.take()]
    batches.put_back(taken[1][1:])
    batches.prepare_next()
    taken += [batches.take(), batches.take(), batches.take()]
    assert [[case.size for case in batch] for batch in taken] == [
        [1],
        [2, 3],
        [3, 4, 6, 7],
        [8, 9, 10, 11],
        [],
    ]
