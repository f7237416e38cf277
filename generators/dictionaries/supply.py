"""Everything the six dictionary problems need from the generators."""

from bitwitness.generators.dictionaries import arrays, cardinal_tree, graph, keys, mesh, ordered_set
from bitwitness.generators.supply import Supply
from bitwitness.model.signature import Signature

_SUPPLIES = {
    "vla": arrays.SUPPLY,
    "vld": keys.SUPPLY,
    "dynamic-graph": graph.SUPPLY,
    "ordered-set": ordered_set.SUPPLY,
    "cardinal-tree": cardinal_tree.SUPPLY,
    "mesh": mesh.SUPPLY,
}


def dictionary_supply(signature: Signature) -> Supply:
    return _SUPPLIES[signature.name]
