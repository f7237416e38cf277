"""Shrink moves for parentheses, which cut whole pairs while the queries follow theirs."""

from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import accumulate, compress, pairwise

from bitwitness.generators.succinct.counts import Counts
from bitwitness.generators.supply import Move
from bitwitness.generators.support.traces.coarse import LONG, coarse, halving
from bitwitness.generators.support.traces.moves import DROP_OPS, SIMPLIFY_ARGUMENT
from bitwitness.model.bits import Bits
from bitwitness.model.problems.succinct import NAVIGATION
from bitwitness.model.signature import Instance

_PIECE = 512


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
    """Sorting the pairs is too slow for a long string, which has moves of its own."""
    length = len(instance["bits"])
    return length // 2 if length <= LONG else 0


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


def _long_length(instance: Instance) -> int:
    length = len(instance["bits"])
    return length if length > LONG else 0


def _unmatched(text: str) -> str:
    """What is left of a stretch without the pairs that lie wholly in it: closings, then openings."""
    closings = openings = 0
    for start in range(0, len(text), _PIECE):
        its_closings, its_openings = _unmatched_counts(text[start : start + _PIECE])
        closings += max(0, its_closings - openings)
        openings = max(0, openings - its_closings) + its_openings
    return "0" * closings + "1" * openings


# Very long strings are made of few different pieces.
@lru_cache(maxsize=1 << 14)
def _unmatched_counts(piece: str) -> tuple[int, int]:
    while "10" in piece:
        piece = piece.replace("1" * 8 + "0" * 8, "").replace("10", "")
    return piece.count("0"), piece.count("1")


def _queried_positions(instance: Instance) -> list[int]:
    openings = Counts(str(instance["bits"]), "1")
    return [openings.position(at) if name in NAVIGATION else at for name, at in instance["ops"]]


def _asked_at(text: str, instance: Instance, positions: list[int | None]) -> Instance:
    """The instance's ops, at these positions of a new string. An op with no position goes."""
    openings = Counts(text, "1")
    ops = [
        [name, openings.before(at) if name in NAVIGATION else at]
        for (name, _), at in zip(instance["ops"], positions, strict=True)
        if at is not None
    ]
    return {"bits": Bits(text), "ops": ops}


def _cut_stretch(instance: Instance, start: int, stop: int) -> Instance:
    """Cut the pairs that lie wholly in a stretch of the string, and have no queried position in them."""
    text, positions = str(instance["bits"]), _queried_positions(instance)
    inside = sorted({at for at in positions if start <= at < stop})
    pieces, length, moved = [text[:start]], start, {}
    for after, at in pairwise([start - 1, *inside, stop]):
        pieces.append(_unmatched(text[after + 1 : at]))
        moved[at] = length + len(pieces[-1])
        pieces.append(text[at : at + 1])
        length = moved[at] + 1
    new_positions = [
        at if at < start else moved[at] if at < stop else at - stop + moved[stop] for at in positions
    ]
    return _asked_at("".join(pieces) + text[stop + 1 :], instance, [*new_positions])


def _cut_last_stretch(instance: Instance, start: int, stop: int) -> Instance:
    length = len(instance["bits"])
    return _cut_stretch(instance, length - stop, length - start)


def _keep_stretch(instance: Instance, start: int, stop: int) -> Instance:
    """A stretch with its queries, between the fewest parentheses that balance it."""
    text = str(instance["bits"])[start:stop]
    unmatched = _unmatched(text)
    before, after = unmatched.count("0"), unmatched.count("1")
    positions = [at - start + before if start <= at < stop else None for at in _queried_positions(instance)]
    return _asked_at("1" * before + text + "0" * after, instance, positions)


def _drop_start(instance: Instance, start: int, stop: int) -> Instance:
    return _keep_stretch(instance, stop, len(instance["bits"]))


def _drop_end(instance: Instance, start: int, stop: int) -> Instance:
    return _keep_stretch(instance, 0, len(instance["bits"]) - stop)


def _drop_both_ends(instance: Instance, start: int, stop: int) -> Instance:
    """This lowers a path that is queried at its bottom."""
    return _keep_stretch(instance, stop // 2, len(instance["bits"]) - stop // 2)


_DROP_ENDS = [Move(_long_length, drop) for drop in (_drop_end, _drop_start, _drop_both_ends)]
_CUT_STRETCHES = [Move(_long_length, cut) for cut in (_cut_last_stretch, _cut_stretch)]

MOVES = (
    *halving(*_DROP_ENDS, *_CUT_STRETCHES),
    *DROP_OPS,
    *coarse(*_CUT_STRETCHES, *_DROP_ENDS),
    *coarse(*(Move(_pair_count, partial(_cut_pairs, order)) for order in _CUT_ORDERS)),
    SIMPLIFY_ARGUMENT,
)
