"""NumPy's sorting and searching."""

from __future__ import annotations

from typing import Any

import numpy as np
from gamma_codes import decode, encode
from number_arrays import as_array, whole_numbers


def _array(code: str, bits: str, presentation: str) -> Any:
    array = as_array(decode(code, bits), presentation)
    if presentation == "byte-swapped":
        return array.astype(array.dtype.newbyteorder())
    if presentation == "strided":
        return np.repeat(array[::-1], 2)[::-2]
    return array


def sort(code: str, bits: str, presentation: str) -> Any:
    return encode(code, whole_numbers(np.sort(_array(code, bits, presentation))))


def argsort(code: str, bits: str, presentation: str) -> Any:
    return np.argsort(_array(code, bits, presentation), kind="stable")


def lexsort(code: str, bits: str, presentation: str) -> Any:
    return np.lexsort([_array(code, bits, presentation)])


def unique(code: str, bits: str, presentation: str) -> Any:
    return np.unique(_array(code, bits, presentation), return_inverse=True)[1]


def searchsorted(code: str, bits: str, presentation: str) -> Any:
    array = _array(code, bits, presentation)
    return np.searchsorted(np.sort(array), array, side="left")
