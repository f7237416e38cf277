"""The gamma functions of `bitwitness.packed`: arguments checked, and the workspace out of sight."""

import operator
from collections.abc import Iterable, Iterator
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from bitwitness.impls.packed.gamma import codes, sort
from bitwitness.impls.packed.gamma.competitive_rank import competitive_rank as _competitive_rank
from bitwitness.impls.packed.gamma.delta_omega import DELTA_AND_OMEGA
from bitwitness.impls.packed.gamma.dense_rank import dense_rank as _dense_rank
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError, brief
from bitwitness.model.shapes import Choice, load_input
from bitwitness.model.workspace import Workspace

_CODE = Choice(("elias", "zero", *DELTA_AND_OMEGA))


def gamma_encode(values: Iterable[SupportsIndex], *, code: str = "elias") -> Bits:
    """The gamma codes of a NumPy integer array, or of any integers, however long.

    Here and below, `code` may also be Elias's `delta` or `omega`. The `zero` code starts at 0, and the others
    at 1. A lower value raises `InputError`.

    >>> gamma_encode([1, 2, 3])
    Bits('1010011')
    >>> gamma_encode(np.arange(3), code="zero")
    Bits('0111010')
    >>> gamma_encode([1, 4], code="delta"), gamma_encode([1, 4], code="omega")
    (Bits('101100'), Bits('0101000'))
    """
    return codes.gamma_encode(Workspace(), checked_code(code), _checked_values(values))


def gamma_decode(bits: Bits, *, code: str = "elias") -> NDArray[Any]:
    """The numbers, as an array of uint64, or of Python integers if any is 2^64 or more.

    Here and in sorting and ranking, a code that is cut short raises `InputError` with its position.

    >>> gamma_decode(Bits("1010011"))
    array([1, 2, 3], dtype=uint64)
    >>> gamma_decode(gamma_encode([1, 2**64]))
    array([1, 18446744073709551616], dtype=object)
    """
    numbers = codes.decode_whole_codes(Workspace(), checked_code(code), checked_bits(bits))
    return np.fromiter(numbers, object) if isinstance(numbers, Iterator) else numbers


def gamma_sort(bits: Bits, *, code: str = "elias") -> Bits:
    """The same codes in nondecreasing order.

    Sorting and ranking take N ≤ 2^35 bits, or 2^34 of delta or omega codes, and work in 3N bits plus at most
    631 KiB.

    >>> gamma_decode(gamma_sort(gamma_encode([30, 1, 1, 7]))).tolist()
    [1, 1, 7, 30]
    """
    return sort.gamma_sort(Workspace(), checked_code(code), checked_bits(bits))


def gamma_argsort(bits: Bits, *, code: str = "elias") -> NDArray[Any]:
    """The numbers' indices in stable sorted order. Like ranks, they are int32, or int64 if they must be.

    >>> gamma_argsort(gamma_encode([30, 1, 1, 7])).tolist()
    [1, 2, 3, 0]
    """
    return sort.gamma_argsort(Workspace(), checked_code(code), checked_bits(bits))


def dense_rank(bits: Bits, *, code: str = "elias") -> NDArray[Any]:
    """For each number, how many distinct numbers are smaller.

    >>> dense_rank(gamma_encode([30, 1, 1, 7])).tolist()
    [2, 0, 0, 1]
    """
    return _dense_rank(Workspace(), checked_code(code), checked_bits(bits))


def competitive_rank(bits: Bits, *, code: str = "elias") -> NDArray[Any]:
    """For each number, how many numbers are smaller.

    >>> competitive_rank(gamma_encode([30, 1, 1, 7])).tolist()
    [3, 0, 0, 2]
    """
    return _competitive_rank(Workspace(), checked_code(code), checked_bits(bits))


def checked_code(code: str) -> str:
    load_input(_CODE, code, "code")
    return code


def checked_bits(bits: Bits) -> Bits:
    if not isinstance(bits, Bits):
        raise InputError(f"bits is {brief(bits)}, not a Bits; see Bits(text), from_words and from_bytes")
    return bits


def _checked_values(values: Any) -> codes.Values:
    if isinstance(values, np.ndarray):
        if values.ndim != 1:
            raise InputError(f"values has {values.ndim} dimensions, not 1")
        if np.ma.is_masked(values):
            raise InputError(f"values[{np.ma.getmaskarray(values).argmax()}] is masked, not an integer")
        if values.dtype.kind in "iu":
            return np.asarray(values)
    if not isinstance(values, Iterable):
        raise InputError(f"values is {brief(values)}, not a sequence of integers")
    if type(values) is list and set(map(type, values)) <= {int}:
        return values
    return [_checked_integer(index, value) for index, value in enumerate(values)]


def _checked_integer(index: int, value: Any) -> int:
    if not isinstance(value, bool | np.bool_):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise InputError(f"values[{index}] is {brief(value)}, not an integer")
