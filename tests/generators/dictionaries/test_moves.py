"""Moves alone, without the sweep of exhaustive cases, take a large failure to a least one."""

import math
from functools import cache
from itertools import islice

import pytest

from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.shrinker import Shrinker
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain


@cache
def cases(name):
    sources = PROBLEMS[name].supply.sources(Scope(0, Domain(max_size=150), light=True))
    return [case for source in sources for case in islice(source.instances, min(25, source.planned))]


def shrunk(name, fault):
    problem = PROBLEMS[name]
    (builtin,) = builtins_for(problem, f"faulty.{fault}")

    def first_failing(instances):
        verdicts = (problem.oracle.judge(case, run_builtin(builtin, case)) for case in instances)
        return next((at for at, verdict in enumerate(verdicts) if verdict), None)

    large = sorted(cases(name), key=problem.signature.size)[::-1]
    start = large[first_failing(large)]
    assert len(start["ops"]) > 32
    shrinker = Shrinker(problem.signature, Domain(), first_failing, math.inf, start)
    shrinker.shrink(problem.supply.moves, tuple)
    return jsontext.exchange_form(shrinker.best)


def test_a_full_word_is_kept():
    assert shrunk("vla", "six-bit-lengths") == {"size": 1, "ops": [["set", 0, "0" * 64], ["get", 0]]}


def test_keys_shrink_to_the_shortest_that_collide():
    put, get = shrunk("vld", "integer-keys")["ops"]
    assert ({put[1], get[1]}, put[2]) == ({"", "0"}, "")


@pytest.mark.parametrize(
    ("name", "fault", "size", "names"),
    [
        ("dynamic-graph", "stale-head", 2, "add delete neighbors"),
        ("dynamic-graph", "readded-to-front", 3, "add add add neighbors"),
        ("ordered-set", "forward-finger", 3, "insert insert finger"),
        ("cardinal-tree", "stale-parent", 2, "attach detach parent"),
        ("mesh", "rotated-faces", 4, "insert find"),
    ],
)
def test_the_fewest_ops_and_labels_are_left(name, fault, size, names):
    found = shrunk(name, fault)
    assert [op[0] for op in found["ops"]] == names.split()
    assert PROBLEMS[name].signature.measures["size"](found) == size


def test_a_long_trace_gets_the_least_labels_in_order():
    ops = shrunk("dynamic-graph", "swapped-out")["ops"]
    assert ops[:65] == [["add", 0, v] for v in range(1, 66)]
    assert [op[0] for op in ops[65:]] == ["delete", "neighbors"]


def test_a_wide_node_keeps_only_the_slots_it_needs():
    found = shrunk("cardinal-tree", "byte-slots")
    assert (sorted(found["slots"]), len(found["ops"])) == ([0, 257], 3)


@pytest.mark.parametrize("name", ["vla", "vld", "dynamic-graph", "ordered-set", "cardinal-tree", "mesh"])
def test_moves_are_well_typed_and_leave_their_instance_alone(name):
    problem = PROBLEMS[name]
    for instance in cases(name)[::29]:
        before = jsontext.dumps(instance)
        for move in problem.supply.moves:
            parts = move.parts(instance)
            for start in {0, parts - 1} if parts else ():
                result = move.apply(instance, start, start + 1 if move.one_at_a_time else parts)
                if result is not None:
                    assert problem.signature.fields.load(jsontext.loads(jsontext.dumps(result))) == result
                    assert list(result) == list(instance)
        assert jsontext.dumps(instance) == before
