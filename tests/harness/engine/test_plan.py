from itertools import count, islice

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.coverage import Covered
from bitwitness.engine.plan import interleave
from bitwitness.generators.supply import Scope, Source
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.reports.notes import describe


def plan(name, *, seed=0, domain=None, light=True):
    problem, domain = PROBLEMS[name], domain or Domain()
    sources = list(problem.supply.sources(Scope(seed, domain, light)))
    return sources, interleave(problem.signature, sources, domain, endless=False)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_short_run_touches_every_source_with_valid_cases(name):
    sources, cases = plan(name)
    first = list(islice(cases, 200))
    assert {case.source for case in first} == {source for source in sources if source.planned}
    for case in first:
        assert PROBLEMS[name].signature.load(jsontext.exchange_form(case.instance)) == case.instance


@pytest.mark.parametrize("name", PROBLEMS)
def test_max_size_holds_for_every_case(name):
    _, cases = plan(name, domain=Domain(max_size=7))
    assert max(case.size for case in islice(cases, 1_500)) <= 7


def test_one_seed_gives_one_plan():
    def text(seed):
        return [jsontext.dumps(case.instance) for case in islice(plan("bfs", seed=seed)[1], 200)]

    assert text(3) == text(3) != text(4)


def test_sources_advance_at_the_same_share_and_only_an_endless_plan_goes_on():
    signature = PROBLEMS["bfs"].signature
    instance = signature.load({"graph": {"directed": True, "adj": [[]]}, "source": 0})

    def labels(endless):
        sources = [
            Source("random", "r", 4, (instance for _ in count())),
            Source("boundary", "b", 2, [instance] * 2),
            Source("input", "i", 1, [instance]),
        ]
        cases = interleave(signature, sources, Domain(), endless=endless)
        return "".join(case.source.label for case in islice(cases, 10))

    assert labels(False) == "irbrrbr"
    assert labels(True) == "irbrrbrrrr"


def test_every_is_said_only_of_a_source_judged_in_full():
    whole, part = (Covered("exhaustive", "digraph up to 3 vertices", cases, 10, 3) for cases in (10, 9))
    assert describe([whole], "vertices") == ["every digraph up to 3 vertices (10 cases)"]
    assert describe([part], "vertices") == ["9 of the 10 cases of a digraph up to 3 vertices"]
