"""Certifies ranks: equal numbers share one, and each rank follows from that of the next smaller number."""

from collections import Counter
from functools import partial

from bitwitness.model.bits import Bits
from bitwitness.model.errors import brief
from bitwitness.model.problems import gamma
from bitwitness.oracles.gamma.codes import read_codes
from bitwitness.oracles.oracle import Broken, Oracle

_RULES = {
    "count": "there is one rank for each number",
    "unequal-ranks": "equal numbers have equal ranks",
    "wrong-rank": "a rank counts the smaller numbers",
}


def _certify(dense: bool, ranks: list[int], code: str, bits: Bits) -> None:
    values = read_codes(code, bits)[0]
    if len(ranks) != len(values):
        raise Broken("count", f"there are {len(values)} number(s), but {len(ranks)} rank(s)")
    rank_of: dict[int, int] = {}
    for index, (value, rank) in enumerate(zip(values, ranks, strict=True)):
        if rank_of.setdefault(value, rank) != rank:
            raise Broken(
                "unequal-ranks",
                f"numbers {values.index(value)} and {index} are both {brief(value)}, "
                f"but have the ranks {brief(rank_of[value])} and {brief(rank)}",
            )
    occurrences = None if dense else Counter(values)
    smaller = 0
    for value in sorted(rank_of):
        if rank_of[value] != smaller:
            raise Broken(
                "wrong-rank",
                f"number {values.index(value)}, which is {brief(value)}, has rank {brief(rank_of[value])}, "
                f"but {smaller} {'distinct ' if dense else ''}number(s) are smaller",
            )
        smaller += 1 if occurrences is None else occurrences[value]


DENSE_RANK = Oracle(gamma.DENSE_RANK, _RULES, partial(_certify, True))
COMPETITIVE_RANK = Oracle(gamma.COMPETITIVE_RANK, _RULES, partial(_certify, False))
