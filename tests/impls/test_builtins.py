"""Every built-in against its oracle and its stated bound, on the start of the light plan."""

from collections.abc import Iterator
from functools import cache
from itertools import islice

import pytest

from bitwitness.catalog.builtins import builtins_for
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.plan import interleave
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant
from bitwitness.model.workspace import Workspace

BUILTINS = [builtin for problem in PROBLEMS.values() for builtin in builtins_for(problem)]


@cache
def sample(name, includes):
    problem, domain = PROBLEMS[name], Domain(max_size=130, variant=Variant(include=frozenset(includes)))
    sources = list(problem.supply.sources(Scope(0, domain, light=True)))
    cases = interleave(problem.signature, sources, domain, endless=False)
    return [case.instance for case in islice(cases, 0, None, 11)]


@pytest.mark.parametrize("builtin", BUILTINS, ids=lambda builtin: f"{builtin.problem}-{builtin.name}")
def test_right_and_within_its_bound(builtin):
    problem = PROBLEMS[builtin.problem]
    assert (builtin.bound is None) == (builtin.tier == "naive")
    assert len(sample(problem.name, builtin.includes)) > 30
    for instance in sample(problem.name, builtin.includes):
        before, space = jsontext.dumps(instance), Workspace()
        answer = builtin.run(instance, space)
        if isinstance(answer, Iterator):
            answer = problem.signature.collect(answer)
        assert problem.oracle.judge(instance, jsontext.exchange_form(answer)) is None, before
        assert jsontext.dumps(instance) == before
        if builtin.bound is not None:
            assert space.peak_bits <= builtin.bound(**instance), before
