"""Between an instance's numbers and NumPy arrays, for NumPy, pandas and SciPy."""

from __future__ import annotations

from typing import Any

import numpy as np


def as_array(values: list[int], presentation: str) -> Any:
    """As `uint64`, unless the presentation names another type that holds every number exactly."""
    largest = max(values, default=0)
    array = np.array(values, np.uint64)
    if presentation == "narrowest":
        return array.astype(np.min_scalar_type(largest))
    if presentation == "int64" and largest < 2**63:
        return array.astype(np.int64)
    if presentation == "float64" and largest < 2**53:
        return array.astype(np.float64)
    if presentation == "object":
        return array.astype(object)
    return array


def whole_numbers(array: Any) -> list[Any]:
    """A float that is not whole stays as it is, for the oracle to reject."""
    return [int(number) if number % 1 == 0 else number for number in array.tolist()]


def order_of(ranks: list[Any]) -> list[int]:
    """The indices in the order of their ranks, which should be 1 to n. A missing rank gives -1."""
    indices = {rank: index for index, rank in enumerate(ranks)}
    return [indices.get(rank, -1) for rank in range(1, len(ranks) + 1)]
