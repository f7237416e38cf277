"""The sorting and ranking of a pandas `Series`."""

from __future__ import annotations

from typing import Any

import pandas as pd
from gamma_codes import decode, encode
from number_arrays import as_array, order_of, whole_numbers


def _series(code: str, bits: str, presentation: str) -> Any:
    array = as_array(decode(code, bits), presentation)
    if presentation == "nullable":
        return pd.Series(array, dtype="UInt64")
    if presentation == "categorical":
        return pd.Series(pd.Categorical(array, ordered=True))
    return pd.Series(array)


def sort_values(code: str, bits: str, presentation: str) -> Any:
    return encode(code, whole_numbers(_series(code, bits, presentation).sort_values()))


def sorted_index(code: str, bits: str, presentation: str) -> Any:
    return _series(code, bits, presentation).sort_values(kind="stable").index.tolist()


def argsort(code: str, bits: str, presentation: str) -> Any:
    return _series(code, bits, presentation).argsort(kind="stable").tolist()


def factorize(code: str, bits: str, presentation: str) -> Any:
    return pd.factorize(_series(code, bits, presentation), sort=True)[0]


def dense_rank(code: str, bits: str, presentation: str) -> Any:
    return whole_numbers(_series(code, bits, presentation).rank(method="dense"))


def competitive_rank(code: str, bits: str, presentation: str) -> Any:
    return whole_numbers(_series(code, bits, presentation).rank(method="min"))


def first_rank_order(code: str, bits: str, presentation: str) -> Any:
    return order_of(whole_numbers(_series(code, bits, presentation).rank(method="first")))
