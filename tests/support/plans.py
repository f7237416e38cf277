"""A problem's whole plan, as a check takes it, for tests that run in this process."""

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.plan import interleave
from bitwitness.generators.plan import planned_sources
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain


def whole_plan(name, domain=None, *, seed=0, kinds=None, **effort):
    """The cases of the given kinds, or of all. `effort` holds further fields of the scope."""
    domain = domain or Domain()
    problem = PROBLEMS[name].under(domain.variant)
    sources = planned_sources(problem.signature, problem.supply, Scope(seed, domain, **effort))
    chosen = [source for source in sources if kinds is None or source.kind in kinds]
    return interleave(problem.signature, chosen, domain, endless=False)
