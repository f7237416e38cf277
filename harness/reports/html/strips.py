"""Sequences, gamma codes and op traces as rows of cells, with the first difference marked."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from bitwitness.model.errors import brief
from bitwitness.model.problems.codes import coded_numbers

_WINDOW = 14
_LONGEST_BITS = 28


@dataclass(frozen=True)
class Cell:
    index: str
    text: str
    note: str = ""
    is_marked: bool = False


@dataclass(frozen=True)
class Strip:
    caption: str
    cells: list[Cell]


@dataclass(frozen=True)
class TraceRow:
    index: str
    op: str
    given: str = ""
    right: str = ""
    is_marked: bool = False


def shortened(bits: str) -> str:
    half = _LONGEST_BITS // 2
    return bits if len(bits) <= _LONGEST_BITS else f"{bits[:half]}…{bits[-half:]} ({len(bits):,} bits)"


def code_items(code: str, bits: str, lsb_first: bool) -> list[tuple[str, str]]:
    """Each code and the number that it stands for."""
    return [
        (bits[start:stop], "cut short" if number is None else brief(number))
        for start, stop, number in coded_numbers(code, bits, lsb_first)
    ]


def first_difference(given: Sequence[Any], right: Sequence[Any]) -> int:
    pairs = enumerate(zip(given, right, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(given), len(right)))


def strip(
    caption: str, items: Sequence[tuple[str, str]], marked: Collection[int], window: int = _WINDOW
) -> Strip:
    """The items round the marked ones, and the first few."""
    centres = [index for index in marked if index <= len(items)][:2] or [0]
    near = {
        index for centre in centres for index in range(max(0, centre - window // 2), centre + window // 2 + 1)
    }
    cells, previous = [], -1
    for index in range(len(items)) if len(items) <= 2 * window else sorted(near & set(range(len(items)))):
        if index > previous + 1:
            cells.append(Cell("", "…"))
        cells.append(Cell(str(index), shortened(items[index][0]), items[index][1], index in marked))
        previous = index
    if previous < len(items) - 1:
        cells.append(Cell("", "…", f"{len(items):,} in all"))
    return Strip(caption, cells or [Cell("", "empty")])


def trace_rows(ops: list[list[Any]], given: Any, right: Any, failing: int | None) -> list[TraceRow]:
    """The first ops, and those that lead up to the failing one."""

    def result(results: Any, index: int) -> str:
        return brief(results[index]) if isinstance(results, list) and index < len(results) else ""

    last = len(ops) - 1 if failing is None else min(failing, len(ops) - 1)
    rows: list[TraceRow] = []
    previous = -1
    for index in sorted({*range(min(4, last + 1)), *range(max(0, last - _WINDOW), last + 1)}):
        if index > previous + 1:
            rows.append(TraceRow("", f"… {index - previous - 1:,} more"))
        op = " ".join([ops[index][0], *map(brief, ops[index][1:])])
        rows.append(TraceRow(str(index), op, result(given, index), result(right, index), index == failing))
        previous = index
    return rows
