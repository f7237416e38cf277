"""Least rotations, and the certificate for `min-rotation`."""

from collections.abc import Sequence
from typing import Any

from bitwitness.model.errors import brief
from bitwitness.model.problems import isomorphism
from bitwitness.oracles.oracle import Broken, Oracle


def least_rotation(values: Sequence[Any]) -> int:
    """Compares two starts at a time. If one is greater after k equal items, so are the k starts after it."""
    n = len(values)
    doubled = [*values, *values]
    best, rival, equal = 0, 1, 0
    while rival < n and equal < n:
        ours, theirs = doubled[best + equal], doubled[rival + equal]
        if ours == theirs:
            equal += 1
            continue
        if ours < theirs:
            rival += equal + 1
        else:
            best = max(best + equal + 1, rival)
            rival = best + 1
        equal = 0
    return best


def _certify(start: int, values: list[int]) -> None:
    n = len(values)
    if not 0 <= start < n:
        raise Broken("unknown-index", f"{brief(start)} is not an index from 0 to {n - 1}")
    best = least_rotation(values)
    for offset in range(n):
        given, least = values[(start + offset) % n], values[(best + offset) % n]
        if given < least:
            raise AssertionError("the oracle's rotation is not a least one")
        if given > least:
            raise Broken(
                "not-least",
                f"the rotation from index {best} is less than that from {start}: "
                f"they first differ at offset {offset}, with {brief(least)} against {brief(given)}",
                items=[best, start],
            )


MIN_ROTATION = Oracle(
    isomorphism.MIN_ROTATION,
    {"unknown-index": "the answer is an index of the list", "not-least": "no other rotation is less"},
    _certify,
    other_answers="Any index that starts an equal rotation is right.",
)
