"""Shrink moves for parentheses, which cut whole pairs while the queries follow theirs."""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from itertools import accumulate, compress

from bitwitness.generators.supply import Move
from bitwitness.generators.support.traces.coarse import coarse
from bitwitness.generators.support.traces.moves import DROP_OPS, SIMPLIFY_ARGUMENT
from bitwitness.model.bits import Bits
from bitwitness.model.problems.succinct import NAVIGATION
from bitwitness.model.signature import Instance


def pairs_of(text: str) -> list[tuple[int, int]]:
    """Where each pair opens and closes."""
    pairs, openings = [], []
    for at, bit in enumerate(text):
        if bit == "1":
            openings.append(at)
        else:
            pairs.append((openings.pop(), at))
    return pairs


def _pair_count(instance: Instance) -> int:
    return len(instance["bits"]) // 2


def _cut_pairs(order: Callable[[int, int], int], instance: Instance, start: int, stop: int) -> Instance:
    """Cut a run of the pairs, sorted by `order(opening, closing)`, but none that is queried."""
    text = str(instance["bits"])
    openings = [at for at, bit in enumerate(text) if bit == "1"]
    places = [(name, openings[at] if name in NAVIGATION else at) for name, at in instance["ops"]]
    queried = {at for _, at in places}
    pairs = sorted(pairs_of(text), key=lambda pair: order(*pair))
    kept = [True] * len(text)
    for opening, closing in pairs[start:stop]:
        kept[opening] = kept[closing] = opening in queried or closing in queried
    moved = list(accumulate(kept, initial=0))
    kept_openings = [at for at in openings if kept[at]]
    return {
        "bits": Bits("".join(compress(text, kept))),
        "ops": [
            [name, bisect_left(kept_openings, at) if name in NAVIGATION else moved[at]] for name, at in places
        ],
    }


# Narrow pairs first leaves the depth, and the other orders leave what lies on one side of a query.
_CUT_ORDERS: tuple[Callable[[int, int], int], ...] = (
    lambda opening, closing: closing - opening,
    lambda opening, closing: -opening,
    lambda opening, closing: closing,
    lambda opening, closing: opening,
)


MOVES = (
    *DROP_OPS,
    *coarse(*(Move(_pair_count, partial(_cut_pairs, order)) for order in _CUT_ORDERS)),
    SIMPLIFY_ARGUMENT,
)
