"""The compiled algorithms as a library, on packed buffers. Each is compiled when it is first called.

>>> bits = gamma_encode([5, 1, 2**70, 1])
>>> gamma_decode(gamma_sort(bits)).tolist()
[1, 1, 5, 1180591620717411303424]
"""

from bitwitness.impls.packed.dictionaries.cardinal_tree import CardinalTree
from bitwitness.impls.packed.dictionaries.dynamic_graph import DynamicGraph
from bitwitness.impls.packed.dictionaries.mesh import Mesh
from bitwitness.impls.packed.dictionaries.ordered_set import OrderedSet
from bitwitness.impls.packed.dictionaries.vla import BitStringArray
from bitwitness.impls.packed.dictionaries.vld import BitDict
from bitwitness.impls.packed.gamma.library import (
    competitive_rank,
    dense_rank,
    gamma_argsort,
    gamma_decode,
    gamma_encode,
    gamma_sort,
)
from bitwitness.impls.packed.gamma.rank_index import RankIndex
from bitwitness.impls.packed.succinct.base_array import BaseArray
from bitwitness.impls.packed.succinct.choice_dict import ChoiceDict
from bitwitness.impls.packed.succinct.parens import Parens
from bitwitness.impls.packed.succinct.rank_select import RankSelect

__all__ = [
    "BaseArray",
    "BitDict",
    "BitStringArray",
    "CardinalTree",
    "ChoiceDict",
    "DynamicGraph",
    "Mesh",
    "OrderedSet",
    "Parens",
    "RankIndex",
    "RankSelect",
    "competitive_rank",
    "dense_rank",
    "gamma_argsort",
    "gamma_decode",
    "gamma_encode",
    "gamma_sort",
]
