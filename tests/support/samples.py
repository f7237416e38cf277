"""Small real instances of any problem, with right answers, in their JSON forms."""

from functools import cache
from itertools import islice

from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain


@cache
def solved_samples(name):
    problem = PROBLEMS[name]
    sources = problem.supply.sources(Scope(1, Domain(max_size=12), light=True))
    texts = [jsontext.dumps(each) for source in sources for each in islice(source.instances, 3)]
    instances = [jsontext.loads(text) for text in texts if len(text) < 20_000]
    assert len(instances) > 5
    naive = builtins_for(problem, "naive")[0]
    return [
        (instance, jsontext.exchange_form(run_builtin(naive, problem.signature.load(instance))))
        for instance in instances
    ]
