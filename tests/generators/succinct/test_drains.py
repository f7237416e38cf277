"""A structure that loses its last partial word on turning sparse again is caught, whatever its thresholds."""

from functools import cache

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.succinct.drains import array_drains, set_drains
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant

SOURCES = {"choice-dict": set_drains, "base-array": array_drains}


@cache
def drains(name):
    return list(next(SOURCES[name](Scope(0, Domain()))).instances)


def answer(instance, dense_from, sparse_from, word):
    """With a word of 1 bit, nothing is lost."""
    size, stored, is_dense, results = instance["size"], {}, False, []
    for op in instance["ops"]:
        result = None
        match op:
            case ["remove", x] | ["set", x, 0]:
                stored.pop(x, None)
            case ["insert", x] | ["set", x, _]:
                stored[x] = op[-1]
            case ["get", x]:
                result = stored.get(x, 0)
            case ["contains", x]:
                result = x in stored
            case ["choice"]:
                result = next(iter(stored), None)
            case ["iterate"]:
                result = list(stored)
        results.append(result)
        if is_dense and len(stored) < sparse_from * size:
            is_dense, stored = False, {x: stored[x] for x in stored if x < size - size % word}
        is_dense = is_dense or len(stored) > dense_from * size
    return results


@pytest.mark.parametrize(
    ("name", "least_size", "dense_from", "sparse_from"),
    [
        ("choice-dict", 1_000, 0.9, 0.5),
        ("choice-dict", 8_192, 1 / 2, 1 / 1_000),
        ("choice-dict", 100_000, 1 / 16, 1 / 64),
        ("base-array", 4_096, 1 / 4, 1 / 16),
    ],
)
def test_a_lost_partial_word_is_caught(name, least_size, dense_from, sparse_from):
    case = next(case for case in drains(name) if case["size"] >= least_size)
    judge = PROBLEMS[name].oracle.judge
    assert judge(case, answer(case, dense_from, sparse_from, 8))
    assert not judge(case, answer(case, dense_from, sparse_from, 1))


@pytest.mark.parametrize("name", SOURCES)
@pytest.mark.parametrize("domain", [Domain(max_size=2_500), Domain(variant=Variant(int_bits=12))])
def test_drains_keep_to_the_domain(name, domain):
    signature = PROBLEMS[name].signature
    *_, case = next(SOURCES[name](Scope(0, domain))).instances
    signature.validate(case)
    assert domain.exclusion(signature, case) is None
