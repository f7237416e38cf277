"""bitarray's counting, searching and conversion of integers. The presentation is the bit-endianness."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from bitarray import __version__, bitarray, util

_RELEASE = tuple(int(part) for part in __version__.split(".") if part.isdigit())


def _require(release: tuple[int, ...], feature: str) -> None:
    if release > _RELEASE:
        raise NotImplementedError(f"bitarray {__version__} has no {feature}")


def _select(array: Any, k: int, bit: int) -> Any:
    try:
        # It gives the length of the shortest prefix that has k such bits.
        return util.count_n(array, k, bit) - 1
    except ValueError:
        return None


def _position(found: int) -> int | None:
    return None if found == -1 else found


def rank_select(bits: str, ops: list[list[Any]], presentation: str) -> Iterator[Any]:
    _require((2, 3, 6), "count_n for zeros")
    array = bitarray(bits, endian=presentation)
    methods: dict[str, Any] = {
        "get": lambda i: array[i],
        "rank": lambda j: array.count(1, 0, j),
        "rank0": lambda j: array.count(0, 0, j),
        "select": lambda k: _select(array, k, 1),
        "select0": lambda k: _select(array, k, 0),
    }
    for name, argument in ops:
        yield methods[name](argument)


def ordered_set(universe: int, ops: list[list[Any]], presentation: str) -> Iterator[Any]:
    _require((2, 9), "find from the right")
    array = util.zeros(universe, presentation)
    methods: dict[str, Any] = {
        "insert": lambda x: array.__setitem__(x, 1),
        "delete": lambda x: array.__setitem__(x, 0),
        "contains": lambda x: bool(array[x]),
        "next": lambda x: _position(array.find(1, x + 1)),
        "prev": lambda x: _position(array.find(1, 0, x, right=True)),
        "size": array.count,
        "rank": lambda x: array.count(1, 0, x),
        "select": lambda k: _select(array, k, 1),
    }
    for name, *arguments in ops:
        yield methods[name](*arguments)


def choice_dict(size: int, ops: list[list[Any]], presentation: str) -> Iterator[Any]:
    array, one = util.zeros(size, presentation), bitarray("1")
    methods: dict[str, Any] = {
        "insert": lambda x: array.__setitem__(x, 1),
        "remove": lambda x: array.__setitem__(x, 0),
        "contains": lambda x: bool(array[x]),
        "choice": lambda: next(iter(array.search(one)), None),  # Before 3.0, it gives a list.
        "iterate": lambda: list(array.search(one)),
    }
    for name, *arguments in ops:
        yield methods[name](*arguments)


def base_array(size: int, base: int, ops: list[list[Any]], presentation: str) -> Iterator[Any]:
    width = (base - 1).bit_length()
    array = util.zeros(size * width, presentation)

    def get(i: int) -> Any:
        return util.ba2int(array[i * width : (i + 1) * width])

    def put(i: int, digit: int) -> None:
        array[i * width : (i + 1) * width] = util.int2ba(digit, width, presentation)

    methods: dict[str, Any] = {"get": get, "set": put}
    for name, *arguments in ops:
        yield methods[name](*arguments)
