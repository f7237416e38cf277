"""Certifies ranks: equal numbers share one, and each rank follows from that of the next smaller number."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.errors import brief
from bitwitness.model.problems import gamma
from bitwitness.model.signature import Signature
from bitwitness.oracles.gamma.codes import keys_of
from bitwitness.oracles.gamma.reading import read_codes
from bitwitness.oracles.oracle import Broken, Oracle

_RULES = {
    "count": "there is one rank for each number",
    "unequal-ranks": "equal numbers have equal ranks",
    "wrong-rank": "a rank counts the smaller numbers",
}


def _certify(
    dense: bool, ranks: list[int], code: str, bits: Bits, *, lsb_first: bool = False, least_rank: int = 0
) -> None:
    values = read_codes(code, bits, lsb_first)[0]
    if len(ranks) != len(values):
        raise Broken("count", f"there are {len(values)} number(s), but {len(ranks)} rank(s)")
    keys = keys_of(values)
    rank_of: dict[Any, int] = {}
    for index, (key, rank) in enumerate(zip(keys, ranks, strict=True)):
        if rank_of.setdefault(key, rank) != rank:
            first = keys.index(key)
            raise Broken(
                "unequal-ranks",
                f"numbers {first} and {index} are both {brief(values[index])}, "
                f"but have the ranks {brief(rank_of[key])} and {brief(rank)}",
                items=[first, index],
            )
    occurrences = None if dense else Counter(keys)
    smaller = 0
    for key in sorted(rank_of):
        if rank_of[key] != least_rank + smaller:
            index = keys.index(key)
            raise Broken(
                "wrong-rank",
                f"number {index}, which is {brief(values[index])}, has rank {brief(ranks[index])}, "
                f"but {smaller} {'distinct ' if dense else ''}number(s) are smaller"
                + (f", and ranks start at {least_rank}" if least_rank else ""),
                items=[index],
            )
        smaller += 1 if occurrences is None else occurrences[key]


def _oracle(signature: Signature, *, dense: bool) -> Oracle:
    def certifier_for(posed: Signature) -> Callable[..., None]:
        conventions = posed.variant.conventions
        least_rank = int(gamma.RANKS_FROM_1 in conventions)
        return partial(_certify, dense, lsb_first=gamma.LSB_FIRST in conventions, least_rank=least_rank)

    return Oracle(signature, _RULES, partial(_certify, dense), certifier_for=certifier_for)


DENSE_RANK = _oracle(gamma.DENSE_RANK, dense=True)
COMPETITIVE_RANK = _oracle(gamma.COMPETITIVE_RANK, dense=False)
