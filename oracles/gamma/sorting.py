"""Certifies a sort without sorting: the same numbers, and no neighbours out of order."""

from collections import Counter
from itertools import pairwise

from bitwitness.model.bits import Bits
from bitwitness.model.errors import brief
from bitwitness.model.problems import gamma
from bitwitness.oracles.gamma.codes import in_its_bit_order, keys_of
from bitwitness.oracles.gamma.reading import read_codes
from bitwitness.oracles.oracle import Broken, Oracle


def _certify_sorted(answer: Bits, code: str, bits: Bits, *, lsb_first: bool = False) -> None:
    result, cut = read_codes(code, answer, lsb_first)
    if cut is not None:
        raise Broken("cut-short", f"the answer's code at position {cut} is cut short")
    values = read_codes(code, bits, lsb_first)[0]
    keys = keys_of(values + result)
    before, after = Counter(keys[: len(values)]), Counter(keys[len(values) :])
    if before.items() != after.items():
        index, key = next((index, key) for index, key in enumerate(keys) if before[key] != after[key])
        value = (values + result)[index]
        raise Broken(
            "changed-numbers",
            f"{brief(value)} occurs {before[key]} time(s) in the input and {after[key]} in the answer",
        )
    for place, (left, right) in enumerate(pairwise(result)):
        if left > right:
            raise Broken("out-of-order", f"{brief(left)}, at place {place}, comes before {brief(right)}")


def _certify_indices(order: list[int], code: str, bits: Bits, *, lsb_first: bool = False) -> None:
    values = read_codes(code, bits, lsb_first)[0]
    listed = bytearray(len(values))
    for index in order:
        if not 0 <= index < len(values):
            raise Broken("unknown-index", f"{brief(index)} is no index of the {len(values)} number(s)")
        if listed[index]:
            raise Broken("repeated-index", f"index {index} appears twice", items=[index])
        listed[index] = 1
    if len(order) < len(values):
        missing = listed.index(0)
        raise Broken("missing-index", f"index {missing} is missing", items=[missing])
    for i, j in pairwise(order):
        if values[i] > values[j]:
            raise Broken(
                "out-of-order",
                f"index {i}, of {brief(values[i])}, comes before index {j}, of {brief(values[j])}",
                items=[i, j],
            )
        if i > j and values[i] == values[j]:
            raise Broken(
                "unstable",
                f"index {i} comes before index {j}, and both hold {brief(values[i])}",
                items=[i, j],
            )


GAMMA_SORT = Oracle(
    gamma.GAMMA_SORT,
    {
        "cut-short": "the answer consists of whole codes",
        "changed-numbers": "each number occurs as often as in the input",
        "out-of-order": "no number is larger than the next",
    },
    _certify_sorted,
    certifier_for=in_its_bit_order(_certify_sorted),
)
GAMMA_ARGSORT = Oracle(
    gamma.GAMMA_ARGSORT,
    {
        "unknown-index": "every index is that of a number",
        "repeated-index": "no index appears twice",
        "missing-index": "every index is listed",
        "out-of-order": "no number is larger than the next",
        "unstable": "equal numbers keep their input order",
    },
    _certify_indices,
    certifier_for=in_its_bit_order(_certify_indices),
)
