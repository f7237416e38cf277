"""The built-in problems. A new one is a row here, and no change to the engine."""

from collections.abc import Callable
from functools import partial

from bitwitness.catalog.problem import Problem
from bitwitness.generators.dictionaries import cardinal_tree, dynamic_graph, mesh, vla, vld
from bitwitness.generators.dictionaries.ordered_set import supply as ordered_set
from bitwitness.generators.gamma import rank_index as rank_queries
from bitwitness.generators.gamma.supply import gamma_supply
from bitwitness.generators.isomorphism.canon import canon_supply
from bitwitness.generators.isomorphism.rotations import rotation_supply
from bitwitness.generators.isomorphism.supply import isomorphism_supply
from bitwitness.generators.search.supply import search_supply
from bitwitness.generators.succinct import base_array, choice_dict, parens, rank_select
from bitwitness.generators.supply import Supply
from bitwitness.model.problems.isomorphism import OUTERPLANAR_ISO, TREE_ISO
from bitwitness.model.signature import Signature
from bitwitness.oracles.dictionaries import models as dictionaries
from bitwitness.oracles.gamma import codes, rank_index, ranks, sorting
from bitwitness.oracles.isomorphism import forms, rotations, steps, verdicts
from bitwitness.oracles.oracle import Oracle
from bitwitness.oracles.search import events, layers, orders
from bitwitness.oracles.succinct import models as succinct


def _built_in(oracle: Oracle, supply: Supply) -> Problem:
    return Problem(oracle.signature.name, fields=oracle.signature, certify=oracle, sources=supply)


def _of_topic(supply_for: Callable[[Signature], Supply], *oracles: Oracle) -> list[Problem]:
    return [_built_in(oracle, supply_for(oracle.signature)) for oracle in oracles]


_BUILT_IN = [
    *_of_topic(search_supply, layers.BFS, layers.BFS_FOREST, orders.BFS_ORDER, orders.DFS_ORDER),
    *_of_topic(search_supply, events.DFS_EVENTS, orders.BDS_JIANG, orders.BDS_HS),
    *_of_topic(partial(gamma_supply, decimal=True), codes.GAMMA_ENCODE, codes.GAMMA_DECODE),
    *_of_topic(gamma_supply, sorting.GAMMA_SORT, sorting.GAMMA_ARGSORT),
    *_of_topic(gamma_supply, ranks.DENSE_RANK, ranks.COMPETITIVE_RANK),
    _built_in(succinct.RANK_SELECT, rank_select.SUPPLY),
    _built_in(succinct.PARENS, parens.SUPPLY),
    _built_in(succinct.CHOICE_DICT, choice_dict.SUPPLY),
    _built_in(succinct.BASE_ARRAY, base_array.SUPPLY),
    _built_in(dictionaries.VLA, vla.SUPPLY),
    _built_in(dictionaries.VLD, vld.SUPPLY),
    _built_in(dictionaries.DYNAMIC_GRAPH, dynamic_graph.SUPPLY),
    _built_in(dictionaries.ORDERED_SET, ordered_set.SUPPLY),
    _built_in(dictionaries.CARDINAL_TREE, cardinal_tree.SUPPLY),
    _built_in(dictionaries.MESH, mesh.SUPPLY),
    *_of_topic(isomorphism_supply, verdicts.ROOTED_TREE_ISO, verdicts.TREE_ISO, verdicts.FOREST_ISO),
    *_of_topic(isomorphism_supply, verdicts.MAXIMAL_OUTERPLANAR_ISO, verdicts.BICONNECTED_OUTERPLANAR_ISO),
    *_of_topic(isomorphism_supply, verdicts.OUTERPLANAR_ISO, verdicts.GRAPH_ISO),
    *_of_topic(isomorphism_supply, steps.TREE_CENTER, steps.TREE_HEIGHTS, steps.BLOCKS, steps.OUTER_CYCLE),
    _built_in(rotations.MIN_ROTATION, rotation_supply()),
]
# A program that was written before these came must never be sent one, unless it is named.
_OPT_IN = [
    *_of_topic(search_supply, events.BFS_EVENTS),
    _built_in(rank_index.RANK_INDEX, rank_queries.SUPPLY),
    *_of_topic(partial(canon_supply, of_pairs=TREE_ISO), forms.TREE_CANON),
    *_of_topic(partial(canon_supply, of_pairs=OUTERPLANAR_ISO), forms.OUTERPLANAR_CANON),
]
PROBLEMS = {problem.name: problem for problem in _BUILT_IN + _OPT_IN}
OPT_IN = frozenset(problem.name for problem in _OPT_IN)
