"""Certifies `rank-index`: each result must be the count of the smaller numbers, taken from a tally."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.errors import brief
from bitwitness.model.problems import gamma
from bitwitness.model.shapes import INTEGER
from bitwitness.model.signature import Signature
from bitwitness.oracles.gamma.codes import keys_of
from bitwitness.oracles.gamma.reading import read_codes
from bitwitness.oracles.oracle import Broken, Oracle


def _certify(
    results: list[Any],
    code: str,
    bits: Bits,
    ops: list[list[Any]],
    *,
    lsb_first: bool = False,
    least_rank: int = 0,
) -> None:
    if len(results) != len(ops):
        raise Broken("count", f"there are {len(ops)} op(s), but {len(results)} result(s)")
    values = read_codes(code, bits, lsb_first)[0]
    keys = keys_of(values + [op[1] for op in ops])
    occurrences = Counter(keys[: len(values)])
    smaller: dict[str, dict[Any, int]] = {"dense": {}, "competitive": {}}
    passed = 0
    for distinct, key in enumerate(sorted(occurrences)):
        smaller["dense"][key], smaller["competitive"][key] = distinct, passed
        passed += occurrences[key]
    for index, (op, key, result) in enumerate(zip(ops, keys[len(values) :], results, strict=True)):
        name = op[0]
        if INTEGER.load_at(index, result) != least_rank + smaller[name][key]:
            raise Broken(
                name,
                f"op {index}, {brief(op)}, gave {brief(result)}, but {smaller[name][key]} "
                f"{'distinct ' if name == 'dense' else ''}number(s) are smaller"
                + (f", and ranks start at {least_rank}" if least_rank else ""),
                items=[index],
            )


def _certifier_for(posed: Signature) -> Callable[..., None]:
    conventions = posed.variant.conventions
    least_rank = int(gamma.RANKS_FROM_1 in conventions)
    return partial(_certify, lsb_first=gamma.LSB_FIRST in conventions, least_rank=least_rank)


RANK_INDEX = Oracle(
    gamma.RANK_INDEX,
    {
        "count": "there is one result for each op",
        "dense": "it counts the distinct numbers that are smaller",
        "competitive": "it counts the numbers that are smaller",
    },
    _certify,
    certifier_for=_certifier_for,
)
