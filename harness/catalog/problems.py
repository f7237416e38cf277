"""The table of problems. A new problem is a row here, and no change to the engine."""

from collections.abc import Callable
from dataclasses import dataclass

from bitwitness.catalog.names import unknown_name
from bitwitness.generators.dictionaries.supply import dictionary_supply
from bitwitness.generators.gamma.supply import gamma_supply
from bitwitness.generators.isomorphism.supply import isomorphism_supply
from bitwitness.generators.search.supply import search_supply
from bitwitness.generators.succinct.supply import succinct_supply
from bitwitness.generators.supply import Supply
from bitwitness.model.signature import Signature
from bitwitness.oracles.dictionaries import models as dictionaries
from bitwitness.oracles.gamma import codes, ranks, sorting
from bitwitness.oracles.isomorphism import rotations, steps, verdicts
from bitwitness.oracles.oracle import Oracle
from bitwitness.oracles.search import events, layers, orders
from bitwitness.oracles.succinct import models as succinct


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


_TOPICS: list[tuple[Callable[[Signature], Supply], list[Oracle]]] = [
    (search_supply, [layers.BFS, layers.BFS_FOREST, orders.BFS_ORDER, orders.DFS_ORDER, events.DFS_EVENTS]),
    (search_supply, [orders.BDS_JIANG, orders.BDS_HS]),
    (gamma_supply, [codes.GAMMA_ENCODE, codes.GAMMA_DECODE, sorting.GAMMA_SORT, sorting.GAMMA_ARGSORT]),
    (gamma_supply, [ranks.DENSE_RANK, ranks.COMPETITIVE_RANK]),
    (succinct_supply, [succinct.RANK_SELECT, succinct.PARENS, succinct.CHOICE_DICT, succinct.BASE_ARRAY]),
    (dictionary_supply, [dictionaries.VLA, dictionaries.VLD, dictionaries.DYNAMIC_GRAPH]),
    (dictionary_supply, [dictionaries.ORDERED_SET, dictionaries.CARDINAL_TREE, dictionaries.MESH]),
    (isomorphism_supply, [verdicts.ROOTED_TREE_ISO, verdicts.TREE_ISO, verdicts.FOREST_ISO]),
    (isomorphism_supply, [verdicts.MAXIMAL_OUTERPLANAR_ISO, verdicts.BICONNECTED_OUTERPLANAR_ISO]),
    (isomorphism_supply, [verdicts.OUTERPLANAR_ISO, verdicts.GRAPH_ISO]),
    (isomorphism_supply, [steps.TREE_CENTER, steps.TREE_HEIGHTS, steps.BLOCKS, steps.OUTER_CYCLE]),
    (isomorphism_supply, [rotations.MIN_ROTATION]),
]

PROBLEMS = {
    oracle.signature.name: Problem(oracle, supply_for(oracle.signature))
    for supply_for, oracles in _TOPICS
    for oracle in oracles
}


def find_problem(name: str) -> Problem:
    if not isinstance(name, str) or name not in PROBLEMS:
        raise unknown_name("problem", name, PROBLEMS)
    return PROBLEMS[name]
