"""What every problem's plan gains beside its supply's own sources."""

from collections import Counter
from itertools import groupby

import pytest
from plans import whole_plan

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.plan import planned_sources, saved_budget_sources
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain

BFS = PROBLEMS["bfs"]


def run_lengths(cases):
    return [(payload, len(list(run))) for payload, run in groupby(case.payload for case in cases)]


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_case_comes_again_after_255_smaller_ones(name):
    cases = list(whole_plan(name, kinds=["repeat"], light=True))
    subject, filler = cases[:2]
    runs = run_lengths(cases)
    assert runs[::2] == [(subject.payload, 1)] * 4
    assert runs[1::2] == [(filler.payload, gap) for gap in (254, 255, 256)]
    assert filler.size < subject.size
    assert subject.is_small


def test_nothing_comes_between_repeats():
    cases = whole_plan("vla", Domain(max_size=8), light=True)
    assert [kind for kind, _ in groupby(case.source.kind for case in cases)].count("repeat") == 1


def test_a_thorough_plan_has_more_of_everything():
    def planned(**effort):
        counts = Counter()
        for source in planned_sources(BFS.signature, BFS.supply, Scope(0, Domain(max_size=2_000), **effort)):
            counts[source.kind] += source.planned
        return counts

    default, thorough = planned(), planned(thorough=True)
    assert all(thorough[kind] > default[kind] for kind in ("random", "boundary", "repeat"))
    assert thorough["repeat"] > 3 * 65_536


def extra_cases(domain):
    scope = Scope(0, domain, light=True)
    planned = planned_sources(BFS.signature, BFS.supply, scope)
    extra = saved_budget_sources(BFS.signature, BFS.supply, scope, Domain(), planned)
    return sum(source.planned for source in planned), [each for source in extra for each in source.instances]


def test_a_narrowed_plan_gets_as_many_cases_as_a_whole_one():
    domain = Domain(frozenset({"directed", "parallel"}), 12)
    whole, none = extra_cases(Domain())
    narrowed, extra = extra_cases(domain)
    assert not none
    assert narrowed + len(extra) >= whole
    assert not any(domain.exclusion(BFS.signature, each) for each in extra)


def test_extra_cases_end_when_there_are_no_new_ones():
    _, extra = extra_cases(Domain(frozenset({"parallel"}), 1))
    assert 0 < len(extra) == len(set(map(jsontext.dumps, extra))) <= 4
