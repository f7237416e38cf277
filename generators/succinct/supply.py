"""Everything the four small structures need from the generators."""

from bitwitness.generators.succinct import base_array, choice_dict, parens, rank_select
from bitwitness.generators.supply import Supply
from bitwitness.model.signature import Signature

_SUPPLIES = {
    "rank-select": rank_select.SUPPLY,
    "parens": parens.SUPPLY,
    "choice-dict": choice_dict.SUPPLY,
    "base-array": base_array.SUPPLY,
}


def succinct_supply(signature: Signature) -> Supply:
    return _SUPPLIES[signature.name]
