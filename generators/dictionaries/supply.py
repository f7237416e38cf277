"""Everything the six dictionary problems need from the generators."""

from bitwitness.generators.dictionaries import cardinal_tree, dynamic_graph, mesh, ordered_set, vla, vld
from bitwitness.generators.supply import Supply
from bitwitness.model.signature import Signature

_SUPPLIES = {
    "vla": vla.SUPPLY,
    "vld": vld.SUPPLY,
    "dynamic-graph": dynamic_graph.SUPPLY,
    "ordered-set": ordered_set.SUPPLY,
    "cardinal-tree": cardinal_tree.SUPPLY,
    "mesh": mesh.SUPPLY,
}


def dictionary_supply(signature: Signature) -> Supply:
    return _SUPPLIES[signature.name]
