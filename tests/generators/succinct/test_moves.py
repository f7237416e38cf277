"""Moves alone, without the sweep of exhaustive cases, take a large failure to a least one."""

import math
from itertools import islice

import pytest

from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.shrinker import Shrinker
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.bits import Bits
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant


def cases(problem, kind):
    sources = problem.supply.sources(Scope(0, Domain(max_size=300), light=True))
    return [
        case for source in sources if source.kind == kind for case in islice(source.instances, source.planned)
    ]


def shrunk(name, fault):
    problem = PROBLEMS[name]
    (builtin,) = builtins_for(problem, f"faulty.{fault}")

    def first_failing(instances):
        verdicts = (problem.oracle.judge(case, run_builtin(builtin, case)) for case in instances)
        return next((at for at, verdict in enumerate(verdicts) if verdict), None)

    large = sorted(cases(problem, "boundary") + cases(problem, "random"), key=problem.signature.size)[::-1]
    start = large[first_failing(large)]
    assert len(start["ops"]) > 32
    shrinker = Shrinker(problem.signature, Domain(), first_failing, math.inf, start)
    shrinker.shrink(problem.supply.moves, tuple)
    return jsontext.exchange_form(shrinker.best)


@pytest.mark.parametrize(
    ("name", "fault", "least"),
    [
        ("rank-select", "whole-word-mask", {"bits": "0" * 64 + "1", "ops": [["rank", 64]]}),
        ("rank-select", "byte-gaps", {"bits": "1" + "0" * 255 + "1", "ops": [["select", 2]]}),
        ("choice-dict", "stale-summary", {"size": 64, "ops": [["insert", 63], ["remove", 63], ["choice"]]}),
        ("choice-dict", "one-summary-word", {"size": 4097, "ops": [["insert", 4096], ["choice"]]}),
    ],
)
def test_the_least_case_is_found(name, fault, least):
    assert shrunk(name, fault) == least


def test_a_fault_of_depth_keeps_one_path():
    found = shrunk("parens", "byte-excess")
    assert (found["bits"], len(found["ops"])) == ("1" * 257 + "0" * 257, 1)


def test_a_straddling_digit_keeps_two_writes_and_a_read():
    found = shrunk("base-array", "straddling-digit")
    assert [op[:2] for op in found["ops"]] == [[name, found["size"] - 1] for name in ("set", "set", "get")]
    assert found["size"] * (found["base"] - 1).bit_length() < 200


@pytest.mark.parametrize("name", ["rank-select", "parens", "choice-dict", "base-array"])
def test_moves_are_well_typed_and_leave_their_instance_alone(name):
    problem = PROBLEMS[name]
    for instance in cases(problem, "exhaustive")[::97] + cases(problem, "random")[::23]:
        before = jsontext.dumps(instance)
        for move in problem.supply.moves:
            parts = move.parts(instance)
            for start in {0, parts // 2, parts - 1} if parts else ():
                result = move.apply(instance, start, start + 1 if move.one_at_a_time else parts)
                if result is not None:
                    assert problem.signature.fields.load(jsontext.loads(jsontext.dumps(result))) == result
                    assert list(result) == list(instance)
        assert jsontext.dumps(instance) == before


@pytest.mark.parametrize(
    ("name", "text", "ops"),
    [
        ("rank-select", "110" * 2**18, [["rank", 3 * 2**18 - at] for at in range(40)]),
        ("parens", "110" * 2**18 + "0" * 2**18, [["findclose", 3 * at] for at in range(40)]),
        ("parens", "1" * 2**19 + "0" * 2**19, [["enclose", 2**19 - 1 - at] for at in range(40)]),
        ("parens", "10" * 2**19, [["prev_sibling", 2**19 - 1 - at] for at in range(40)]),
    ],
    ids=["rank", "comb", "path", "leaves"],
)
def test_a_long_string_is_halved_first(name, text, ops):
    problem, lengths = PROBLEMS[name], []

    def first_failing(instances):
        lengths.append(len(instances[0]["bits"]))
        return 0 if instances[0]["ops"] and lengths[-1] >= 40_000 else None

    start = {"bits": Bits(text), "ops": ops}
    domain = Domain(variant=Variant(include=frozenset({"navigation"})))
    signature = problem.under(domain.variant).signature
    shrinker = Shrinker(signature, domain, first_failing, math.inf, start)
    shrinker.bisect(problem.supply.moves)
    assert 40_000 <= len(shrinker.best["bits"]) < 41_000
    assert sum(length > len(text) // 4 for length in lengths) <= 4
