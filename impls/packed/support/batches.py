"""The arguments and answers of every packed structure: each is one integer, or a batch of them.

The kernels trust their arguments, so each argument passes through `checked`, which tests a private copy.
"""

from math import inf
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from bitwitness.impls.packed.support.words import WordArray, kernel, leading_zeros
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError, brief

Batch: TypeAlias = NDArray[Any]
Integer: TypeAlias = int | np.integer[Any]

MAX_WORD = (1 << 64) - 1

MAX_STRING_BITS = 1 << 32

ABSENT = -1
"""What a batch holds where a single query gives None."""


def words_of(bits: object) -> Batch:
    if not isinstance(bits, Bits):
        raise InputError(f"bits must be a Bits, not {brief(bits)}")
    return bits.array


def integer(value: Any, name: str, least: int, most: int | None = None) -> int:
    """One integer within its limits."""
    if not isinstance(value, int | np.integer) or isinstance(value, bool | np.timedelta64):
        raise InputError(f"{name} must be an integer, not {brief(value)}")
    number = int(value)
    if number < least:
        raise InputError(f"{name} is {brief(number)}, but must be at least {least}")
    if most is not None and number > most:
        limit = f"must be at most {brief(most)}" if most >= least else "the structure is empty"
        raise InputError(f"{name} is {brief(number)}, but {limit}")
    return number


def checked(
    values: object, name: str, least: int, most: int, dtype: DTypeLike = np.int64, *, saturate: bool = False
) -> Batch:
    """One integer or a batch, as a new flat array. With `saturate`, what exceeds `most` becomes `most`."""
    limit = None if saturate else most
    if not isinstance(values, np.ndarray):
        if isinstance(values, list | tuple | range):
            raise InputError(f"{name} must be an integer or a NumPy array, not {brief(values)}")
        return np.array([min(integer(values, name, least, limit), most)], dtype)
    if values.ndim != 1:
        raise InputError(f"{name} must have one dimension, not {values.ndim}")
    if hasattr(values, "mask"):
        raise InputError(f"{name} must not be a masked array")
    if values.dtype.kind == "O":
        listed = values.tolist()
        # Several times as fast as the test of each item, which names the culprit.
        if set(map(type, listed)) == {int} and least <= min(listed) and max(listed) <= most:
            return np.array(listed, dtype)
        items = (integer(value, f"{name}[{slot}]", least, limit) for slot, value in enumerate(values))
        return np.array([min(item, most) for item in items], dtype)
    if values.dtype.kind not in "iu":
        raise InputError(f"{name} must hold integers, not {values.dtype}")
    batch = np.array(values)
    if len(batch) and (int(batch.min()) < least or int(batch.max()) > most):
        wrong = batch < least if saturate else (batch < least) | (batch > most)
        slot = int(wrong.argmax())
        integer(batch[slot], f"{name}[{slot}]", least, limit)
        batch[batch > most] = most
    return batch.astype(dtype, copy=False)


def checked_long(values: object, name: str) -> Batch:
    """As `checked`, for integers of any length from 0 up. The array holds Python integers."""
    return checked(values, name, 0, cast(int, inf), object)


def checked_strings(
    value: tuple[str, object], length: tuple[str, object], *, long: bool = False
) -> tuple[Batch, Batch]:
    """Bit strings as uint64 and int8, or as Python integers and int64 if they may be `long` and one is.

    Each argument comes with its name. `require_fit` completes the check, once they are aligned.
    """
    if long:
        lengths = checked(length[1], length[0], 0, MAX_STRING_BITS)
        if (lengths > 64).any():
            return checked_long(value[1], value[0]), lengths
    return checked(value[1], value[0], 0, MAX_WORD, np.uint64), checked(length[1], length[0], 0, 64, np.int8)


def shaped_like(argument: object, answers: Batch) -> Any:
    """The batch for a batch, and a plain value for one integer."""
    if isinstance(argument, np.ndarray):
        return answers
    answer = answers.item()
    return None if answer == ABSENT else answer


def first_batch(*arguments: object) -> Batch | None:
    return next((argument for argument in arguments if isinstance(argument, np.ndarray)), None)


def aligned(**columns: tuple[object, Batch]) -> list[Batch]:
    """Each argument's checked form, with single integers repeated to the length that the batches share."""
    sizes = {name: len(batch) for name, (given, batch) in columns.items() if isinstance(given, np.ndarray)}
    if len(set(sizes.values())) > 1:
        listed = ", ".join(f"{name} has {size}" for name, size in sizes.items())
        raise InputError(f"the batches must be equally long, but {listed}")
    size = max(sizes.values(), default=1)
    return [batch if len(batch) == size else batch.repeat(size) for _, batch in columns.values()]


def item_name(name: str, argument: object, item: int) -> str:
    return f"{name}[{item}]" if isinstance(argument, np.ndarray) else name


def require_batch_index(index: object, **stored: object) -> None:
    """Refuse a batch that would all be stored at one index."""
    for name, argument in stored.items():
        if isinstance(argument, np.ndarray) and not isinstance(index, np.ndarray):
            raise InputError(f"{name} is an array, so index must be one too")


def require_fit(
    value: tuple[str, object], length: tuple[str, object], values: WordArray, lengths: Batch
) -> None:
    """Refuse a bit string whose value is too long. Each argument comes with its name, and then aligned."""
    if values.dtype.kind == "O":
        pairs = enumerate(zip(values.tolist(), lengths.tolist(), strict=True))
        item = next((slot for slot, (number, bits) in pairs if number.bit_length() > bits), ABSENT)
    else:
        item = _first_too_long(values, lengths)
    if item != ABSENT:
        number = int(values[item])
        raise InputError(
            f"{item_name(*value, item)} is {brief(number)}, which takes {number.bit_length()} bit(s), "
            f"but {item_name(*length, item)} is {lengths[item]}"
        )


@kernel
def _first_too_long(values: WordArray, lengths: Batch) -> int:
    for item in range(len(values)):
        if 64 - leading_zeros(values[item]) > lengths[item]:
            return item
    return ABSENT
