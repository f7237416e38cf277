from itertools import islice

import pytest

from bitwitness.campaigns.comparisons import ComparisonBreeder
from bitwitness.candidates.tracing import Comparison
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.plan import interleave
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.breeding.numbers import numbers_in, with_number
from bitwitness.model import jsontext, shapes
from bitwitness.model.domain import Domain

SCOPE = Scope(0, Domain(max_size=8), light=True)


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_changed_instances_keep_their_types_and_leave_the_parent_alone(problem):
    signature, rng = problem.signature.narrowed(), Rng(0)
    sources = [source for source in problem.supply.sources(SCOPE) if source.kind == "random"]
    hits = 0
    for case in islice(interleave(signature, sources, SCOPE.domain, endless=True), 12):
        before, numbers = case.payload, numbers_in(signature.fields, case.instance)
        for number in [*numbers[:3], *(rng.choice(numbers) for _ in range(5))]:
            new = rng.choice((-1, 0, 1, number.value + 1 if number.value < 99 else 2, 37))
            child = with_number(signature.fields, case.instance, number, new, rng)
            if child is not None and signature.allows(child):
                assert signature.load(jsontext.loads(jsontext.dumps(child))) == child
                hits += new in (each.value for each in numbers_in(signature.fields, child))
        assert jsontext.dumps(case.instance) == before
    assert hits


@pytest.mark.parametrize(("planned", "largest"), [(27, 27), (1 << 40, 10**9 + 2)])
def test_a_universe_grows_no_further_than_the_plan_takes_it(planned, largest):
    problem = PROBLEMS["ordered-set"]
    assert type(problem.signature.fields.fields["universe"]) is shapes.Integer
    breeder = ComparisonBreeder(problem, SCOPE, Rng(0))
    breeder.planned({"universe": planned, "ops": []})
    breeder.add({"universe": 27, "ops": [["insert", 5]]}, 3, [Comparison(1, 64, 1, 5, 10**9)])
    children = [child for _ in range(300) if (child := breeder.substituted()) and child["ops"][0][1] > 27]
    universes = {child["universe"] for child in children if problem.signature.allows(child)}
    assert (largest in universes) if planned > 27 else not universes
