"""Rank-select and parentheses, each with one fault."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import accumulate

from bitwitness.impls.faulty.support.traces import Ops
from bitwitness.model.bits import Bits
from bitwitness.model.implementation import unknown_op

_WORD_BITS = 64
_BLOCK_BITS = 512

_Results = Iterator[int | None]


def _counts(text: str, step: int) -> list[int]:
    """The ones before each multiple of `step`."""
    return list(accumulate((text.count("1", at, at + step) for at in range(0, len(text), step)), initial=0))


def _ones(text: str) -> list[int]:
    return [at for at, bit in enumerate(text) if bit == "1"]


def _rank_select(ops: Ops, rank: Callable[[int], int], ones: list[int]) -> _Results:
    for op in ops:
        match op:
            case ["rank", j]:
                yield rank(j)
            case ["select", k]:
                yield ones[k - 1] if k <= len(ones) else None
            case _:
                raise unknown_op(op)


def whole_word_mask(bits: Bits, ops: Ops) -> _Results:
    """Shifts a word by 64 - j % 64, and a shift by 64 moves nothing. Only rank 0 is a special case."""
    text = str(bits)
    counts = _counts(text, _WORD_BITS)

    def rank(j: int) -> int:
        word, offset = divmod(j, _WORD_BITS)
        end = j if offset else j + _WORD_BITS
        return 0 if j == 0 else counts[word] + text.count("1", j - offset, end)

    return _rank_select(ops, rank, _ones(text))


def short_block_counts(bits: Bits, ops: Ops) -> _Results:
    """Keeps the ones before each block in 16 bits."""
    text = str(bits)
    counts = [count & 0xFFFF for count in _counts(text, _BLOCK_BITS)]
    return _rank_select(
        ops, lambda j: counts[j // _BLOCK_BITS] + text.count("1", j - j % _BLOCK_BITS, j), _ones(text)
    )


def short_sample_offsets(bits: Bits, ops: Ops) -> _Results:
    """Samples every 64th one, and keeps each other's distance from its sample in 16 bits."""
    text = str(bits)
    ones = _ones(text)
    samples = ones[::64]
    kept = [samples[k // 64] + (at - samples[k // 64]) % (1 << 16) for k, at in enumerate(ones)]
    return _rank_select(ops, lambda j: bisect_left(ones, j), kept)


def byte_gaps(bits: Bits, ops: Ops) -> _Results:
    """Keeps the distance from each one to the next in 8 bits."""
    ones = _ones(str(bits))
    gaps = [(ones[k] - ones[k - 1]) & 0xFF for k in range(1, len(ones))]
    return _rank_select(ops, lambda j: bisect_left(ones, j), list(accumulate(ones[:1] + gaps)))


def _navigate(bits: Bits, ops: Ops, excess_mask: int = -1) -> _Results:
    """Pairs positions of equal excess. With every bit of the excess kept, this has no fault."""
    latest: dict[int, int] = {}
    mate: dict[int, int] = {}
    parent: dict[int, int | None] = {}
    excess = 0
    for at, bit in enumerate(str(bits)):
        if bit == "1":
            parent[at] = latest[(excess - 1) & excess_mask] if excess else None
            latest[excess & excess_mask] = at
            excess += 1
        else:
            excess -= 1
            mate[at] = latest[excess & excess_mask]
            mate.setdefault(mate[at], at)
    for op in ops:
        match op:
            case ["findclose" | "findopen", at]:
                yield mate.get(at, 0)
            case ["enclose", at]:
                yield parent[at]
            case _:
                raise unknown_op(op)


def byte_excess(bits: Bits, ops: Ops) -> _Results:
    """Keeps the excess in 8 bits."""
    return _navigate(bits, ops, 0xFF)


def near_parent(bits: Bits, ops: Ops) -> _Results:
    """Looks for the enclosing pair in its own block and the one before, and no farther."""
    for found, (name, at) in zip(_navigate(bits, ops), ops, strict=True):
        far = name == "enclose" and found is not None and at // _BLOCK_BITS - found // _BLOCK_BITS > 1
        yield None if far else found


def short_offsets(bits: Bits, ops: Ops) -> _Results:
    """Keeps the distance to the closing parenthesis in 16 bits."""
    for found, (name, at) in zip(_navigate(bits, ops), ops, strict=True):
        yield at + ((found - at) & 0xFFFF) if name == "findclose" and found is not None else found
