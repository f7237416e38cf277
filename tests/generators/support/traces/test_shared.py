"""The shared parts on a problem of their own, with bit strings, lists and ops that depend on each other."""

import math
from itertools import islice

import pytest

from bitwitness.engine.shrinker import Shrinker
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces import moves
from bitwitness.generators.support.traces.exhaustive import short_traces
from bitwitness.generators.support.traces.sources import boundary_source, boundary_values, random_sources
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.problems.traces import Op, invalid_op, trace_signature
from bitwitness.model.shapes import BITS, INTEGER, ListOf


def validate(instance):
    keys = set()
    for index, op in enumerate(instance["ops"]):
        if op[0] == "put":
            keys.add(op[1])
        elif not (op[1] in keys if op[0] == "take" else all(0 <= v < instance["size"] for v in op[1])):
            raise invalid_op(index, op, "that is not there")


OPS = {"put": Op((BITS,)), "take": Op((BITS,)), "link": Op((ListOf(INTEGER),))}
TOY = trace_signature("toy", "", {"size": INTEGER}, OPS, validate, traits={}, measures={}, other_sizes={})
MOVES = (
    *moves.DROP_OPS,
    *moves.value_moves(moves.Values({"put": (1,), "take": (1,)})),
    *moves.value_moves(moves.Values({"link": (1,)}, "size")),
    moves.LOWER_PARAMETER,
    moves.SIMPLIFY_ARGUMENT,
)
KEY = "0110100111010"
START = {
    "size": 900,
    "ops": [*[["put", "1"]] * 70, ["put", KEY], ["link", [898, 899]], ["take", KEY], ["put", ""]],
}


@pytest.mark.parametrize(
    ("fails", "least"),
    [
        (
            lambda op, size: op[0] == "take" and len(op[1]) > 2,
            {"size": 0, "ops": [["put", "000"], ["take", "000"]]},
        ),
        (lambda op, size: op[0] == "put" and "111" in str(op[1]), {"size": 0, "ops": [["put", "111"]]}),
        (
            lambda op, size: op[1] == [size - 2, size - 1] and size > 70,
            {"size": 71, "ops": [["link", [69, 70]]]},
        ),
        (lambda op, size: op[0] == "link" and op[1][1] % 64 == 3, {"size": 4, "ops": [["link", [0, 3]]]}),
    ],
)
def test_shrinking(fails, least):
    def first_failing(instances):
        return 0 if any(fails(op, instances[0]["size"]) for op in instances[0]["ops"]) else None

    shrinker = Shrinker(TOY, Domain(), first_failing, math.inf, TOY.load(START))
    assert shrinker.shrink(MOVES, tuple)
    assert jsontext.exchange_form(shrinker.best) == least


@pytest.mark.parametrize(
    ("budget", "cap", "length", "count"),
    [(8, None, "3 ops", 8), (7, None, "2 ops", 4), (99, 1, "1 op", 2), (99, 0, "0 ops", 1)],
)
def test_short_traces_are_the_valid_ones_of_whole_lengths(budget, cap, length, count):
    starts = [({"size": 0}, [["put", "1"], ["take", "1"]])]
    source = short_traces(TOY, Scope(0, Domain(max_size=cap)), "on one key", starts, budget)
    assert (source.label, source.planned) == (f"trace of up to {length} on one key", count)
    assert len({jsontext.dumps(case) for case in source.instances if TOY.allows(case)}) == count


def test_built_traces_are_cut_to_the_cap():
    def build(n, rng, scope):
        return {"size": n, "ops": [["link", [0]]] * (3 * n)}

    scope = Scope(0, Domain(max_size=7), light=True)
    boundary = boundary_source(TOY, scope, "sizes", [5, 2], build)
    assert [len(case["ops"]) for case in boundary.instances] == [6, 7]
    (random,) = random_sources(TOY, scope, {"links": build}, 50)
    assert random.planned == 10
    assert max(len(case["ops"]) for case in islice(random.instances, 100)) == 7


def test_landmarks():
    assert [boundary_values(limit, Rng(0)) for limit in range(3)] == [[], [0], [0, 1]]
    assert {0, 63, 64, 65, 511, 512, 513, 999} <= set(boundary_values(1_000, Rng(0))) <= set(range(1_000))
