"""One seed gives one plan in every release, unless a change means to alter it.

After such a change, write the hashes again:

    PYTHONPATH=tests/support python tests/generators/test_pinned_plans.py
"""

import hashlib
import json
from itertools import islice
from pathlib import Path

import pytest
from plans import whole_plan

from bitwitness.campaigns.breeder import Breeder
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain

HASHES = Path(__file__).with_name("pinned_plans.json")


def default_plan(problem):
    return whole_plan(problem.name)


def start_of_the_light_plan(problem):
    return islice(whole_plan(problem.name, light=True), 600)


def bred_shard(problem):
    return islice(Breeder(problem, Scope(0, Domain(max_size=12)), 2, []).cases(), 900)


PLANS = {"default": default_plan, "light": start_of_the_light_plan, "shard": bred_shard}


def hash_of(cases):
    digest = hashlib.sha256()
    for case in cases:
        digest.update(f"{case.source.kind} {case.source.label} {jsontext.dumps(case.instance)}\n".encode())
    return digest.hexdigest()[:16]


@pytest.mark.parametrize("plan", ["light", "shard", pytest.param("default", marks=pytest.mark.long)])
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_cases_are_those_that_were_pinned(name, plan):
    assert hash_of(PLANS[plan](PROBLEMS[name])) == json.loads(HASHES.read_text())[name][plan]


if __name__ == "__main__":
    hashes = {
        name: {plan: hash_of(cases(problem)) for plan, cases in PLANS.items()}
        for name, problem in PROBLEMS.items()
    }
    HASHES.write_text(json.dumps(hashes, indent=1) + "\n")
