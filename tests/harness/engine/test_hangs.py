"""Hangs against slowness, on simulated candidates whose time passes on a fake clock."""

import math
import random

import pytest

from bitwitness.candidates.replies import MEMORY, TIMEOUT, Answer, Failure
from bitwitness.candidates.session import Limits
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.hangs import HangFinder
from bitwitness.engine.plan import Case
from bitwitness.engine.reproducing import Evidence
from bitwitness.engine.timings import Timings
from bitwitness.generators.supply import Scope, Source
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain

SOURCE = Source("boundary", "depths", 1, ())
MIB = 1 << 20


class Simulated:
    """A fake runner. `cost` gives an instance's seconds, and `load` what the machine makes of them."""

    limits, stderr = Limits(5.0, 2048 * MIB), ""

    def __init__(self, problem, cost, load=float, memory=lambda instance: 10 * MIB):
        self.problem, self.cost, self.load, self.memory = PROBLEMS[problem], cost, load, memory
        self.now, self.peak, self.timings = 0.0, 0, Timings()

    def ask(self, payloads, seconds=None):
        (payload,), seconds = payloads, seconds or self.limits.seconds
        instance = jsontext.loads(payload)
        needed = self.load(1e-4 + self.cost(instance))
        self.now += min(needed, seconds)
        self.peak = self.memory(instance)
        if self.peak > self.limits.memory_bytes:
            return [Failure(MEMORY, MEMORY, "too much", fatal=True)]
        if needed > seconds:
            return [Failure(TIMEOUT, TIMEOUT, "no reply", fatal=True, timed_out=True)]
        return [Answer(None, seconds=needed)]

    def peak_resident_bytes(self):
        return self.peak

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def case(self, fields):
        instance = self.problem.signature.load(fields)
        return Case(SOURCE, instance, self.problem.signature.size(instance))

    def examine(self, fields, earlier=(), after_a_finding=False):
        for case in map(self.case, earlier):
            self.timings.add(case, self.ask([case.payload])[0].seconds)
        case = self.case(fields)
        (failure,) = self.ask([case.payload])
        assert isinstance(failure, Failure)
        self.now = 0.0
        finder = HangFinder(self.problem, self, Scope(0, Domain()), self.timings, 2.0, lambda: self.now)
        if after_a_finding:
            finder.hurry()
        return finder.examine(case, failure)


def path(n):
    return {"directed": False, "adj": [[v for v in (u - 1, u + 1) if 0 <= v < n] for u in range(n)]}


def search(n):
    return {"graph": path(n), "source": 0}


def vertices(instance):
    return len(next(iter(instance.values()))["adj"])


def busy(seed):
    """A machine that is three to six times as slow, and now and then stalls."""
    rng = random.Random(seed)
    return lambda seconds: seconds * rng.uniform(3, 6) + (rng.random() < 0.03) * rng.uniform(0, 2)


LOADS = pytest.mark.parametrize("seed", [None, 1, 2, 3], ids=["idle", "busy1", "busy2", "busy3"])


def machine(seed):
    return float if seed is None else busy(seed)


@LOADS
@pytest.mark.parametrize(("start", "seconds_a_vertex"), [(33, 1e-6), (256, 1e-6), (256, 5e-4)])
def test_a_cliff_is_a_hang_and_is_shrunk_to_where_it_starts(start, seconds_a_vertex, seed):
    def cost(instance):
        return math.inf if vertices(instance) >= start else seconds_a_vertex * vertices(instance)

    found = Simulated("bfs", cost, machine(seed)).examine(search(400))
    assert isinstance(found, Evidence)
    assert (found.failure.rule, found.instance["graph"].n) == (TIMEOUT, start)


GROWTH = {
    "linear": lambda n: n / 60,
    "quadratic": lambda n: (n / 100) ** 2,
    "cubic": lambda n: (n / 100) ** 3,
    "exponential": lambda n: 2.0 ** min(n - 60, 99),
    "factorial": lambda n: 1e-7 * math.factorial(min(max(n - 30, 0), 30)),
    "a table that takes 7 s to build": lambda n: 7 * (n > 100),
}


@LOADS
@pytest.mark.parametrize("growth", GROWTH)
def test_time_that_grows_by_degrees_or_ends_is_only_slow(growth, seed):
    load = machine(None if growth.startswith("a table") else seed)
    assert (
        Simulated("bfs", lambda instance: GROWTH[growth](vertices(instance)), load).examine(search(400))
        is None
    )


def test_after_a_finding_a_hang_is_found_only_within_an_allowance(monkeypatch):
    hanging = Simulated("bfs", lambda instance: math.inf if vertices(instance) >= 256 else 0)
    assert hanging.examine(search(400), after_a_finding=True).instance["graph"].n == 256

    monkeypatch.setattr("bitwitness.engine.hangs._SECONDS_AFTER_A_FINDING", 0.3)
    assert hanging.examine(search(400), after_a_finding=True) is None
    assert hanging.now < 1.5
    assert hanging.examine(search(400)) is not None


def test_growth_that_the_source_has_shown_needs_one_run_to_confirm():
    candidate = Simulated("bfs", lambda instance: GROWTH["quadratic"](vertices(instance)))
    assert candidate.examine(search(400), earlier=[search(30), search(70)]) is None
    assert candidate.now < 1


def test_one_stall_among_the_earlier_cases_does_not_explain_a_hang_away():
    stalls = iter([0, 3])
    candidate = Simulated(
        "bfs", lambda i: math.inf if vertices(i) >= 256 else 0, lambda seconds: seconds + next(stalls, 0)
    )
    assert isinstance(candidate.examine(search(256), earlier=[search(64), search(255)]), Evidence)


def test_a_case_that_stalled_once_gives_its_answer():
    stalls = iter([9])
    assert isinstance(
        Simulated("bfs", lambda instance: 0, lambda seconds: seconds + next(stalls, 0)).examine(search(99)),
        Answer,
    )


def test_a_matcher_with_one_hard_pair_is_slow_if_its_small_cases_show_backtracking():
    pair = {"a": path(40), "b": path(40)}

    def examined(small_cost):
        def cost(instance):
            return math.inf if instance == pair else small_cost * (vertices(instance) == 12)

        return Simulated("tree-iso", cost).examine(pair)

    assert examined(0.05) is None
    assert isinstance(examined(0), Evidence)


def test_a_loop_that_allocates_is_a_finding_and_a_matrix_is_not():
    def examined(memory):
        return Simulated("bfs", lambda instance: 0, memory=lambda i: memory(vertices(i))).examine(search(600))

    assert examined(lambda n: math.inf if n >= 512 else 10 * MIB).failure.rule == MEMORY
    assert examined(lambda n: 8_000 * n * n) is None
