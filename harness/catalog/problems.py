"""The table of problems. A new problem is a row here, and no change to the engine."""

from dataclasses import dataclass

from bitwitness.catalog.names import unknown_name
from bitwitness.generators.search.supply import search_supply
from bitwitness.generators.supply import Supply
from bitwitness.model.signature import Signature
from bitwitness.oracles.oracle import Oracle
from bitwitness.oracles.search import events, layers, orders


@dataclass(frozen=True)
class Problem:
    oracle: Oracle
    supply: Supply

    @property
    def signature(self) -> Signature:
        return self.oracle.signature

    @property
    def name(self) -> str:
        return self.oracle.signature.name


_SEARCHES = (
    layers.BFS,
    layers.BFS_FOREST,
    orders.BFS_ORDER,
    orders.DFS_ORDER,
    events.DFS_EVENTS,
    orders.BDS_JIANG,
    orders.BDS_HS,
)

_ROWS = [Problem(oracle, search_supply(oracle.signature)) for oracle in _SEARCHES]

PROBLEMS = {problem.name: problem for problem in _ROWS}


def find_problem(name: str) -> Problem:
    if not isinstance(name, str) or name not in PROBLEMS:
        raise unknown_name("problem", name, PROBLEMS)
    return PROBLEMS[name]
