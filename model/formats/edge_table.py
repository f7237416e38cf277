"""An edge list as a table: its separator, its title and header rows, and the two ends in each row."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import dropwhile, islice
from typing import NamedTuple

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.text import Line, numbered_lines

BLANKS = " "
"""The separator that stands for any run of spaces and tabs."""
NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?|(?i:nan|[-+]?inf)")
SPREADSHEET_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")

_SAMPLE_ROWS = 50
_MAX_TITLE_ROWS = 5
_QUOTED_OR_ATTRIBUTES = re.compile(r'"[^"]*"|(?<=\s)\{.*')
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NUMBERS_THEN_REMARK = re.compile(r"[0-9\s,;.+-]+\s(?=[#%])")
_COLUMN_AFFIX = re.compile(r"node|vertex|name|label|id$|[^a-z]")
_NOT_AN_END = re.compile(r"(?i)(edge|row)?[ _]?(id|index|no\.?)?|weight|cost|length|time(stamp)?")
_COLUMN_PAIRS = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("origin", "destination"),
    ("tail", "head"),
    ("start", "end"),
    ("parent", "child"),
)


class Layout(NamedTuple):
    separator: str
    first_line: int
    """The number of the line that holds the first edge."""
    width: int
    filled: int
    """That line's columns, with and without the empty ones at its end."""
    columns: tuple[int, int]
    header: list[str] | None
    skipped: list[Line]
    """The title and header rows."""


def layout_of(text: str) -> Layout | None:
    """How the edges are laid out, judged by the first rows. None if there are only comments."""
    sample = list(islice(_rows(text), _SAMPLE_ROWS))
    if not sample:
        return None
    # Counted from the end, so that a title loses a tie.
    separator = Counter(_separator(line) for _, line in reversed(sample)).most_common(1)[0][0]
    table = [_cells(number, line, separator) for number, line in sample]
    start, header = _preamble(sample, table, separator)
    if start == len(sample):
        raise InputError(f"line {sample[-1][0]}: no edge follows the header {brief(sample[-1][1])}")
    columns = (header and _named_columns(header)) or (0, 1)
    if header and not _named_columns(header):
        _require_ends_first(sample[start - 1][0], header, table[start:])
    first = table[start]
    return Layout(separator, sample[start][0], len(first), _filled(first), columns, header, sample[:start])


def is_title(line: str) -> bool:
    """Whether a line is words, other than the header of an edge list."""
    words = re.findall(r'[^\s,;"]+', line[:500])
    return any(map(str.isalpha, line[:500])) and not _named_columns(words)


def edge_rows(text: str, layout: Layout) -> Iterator[tuple[int, str, str]]:
    """The line number and the two ends of each edge."""
    separator, first_line, width, _, (source, target), header, _ = layout
    for number, line in dropwhile(lambda row: row[0] < first_line, _rows(text)):
        cells = _cells(number, line, separator)
        if header and cells == header:
            continue
        if len(cells) <= max(source, target) or not (cells[source] and cells[target]):
            raise InputError(f"line {number}: expected the two ends of an edge, not {brief(line.strip())}")
        if len(cells) != 2 or width != 2:
            _check_other_columns(number, cells, layout)
        yield number, cells[source], cells[target]


def _check_other_columns(number: int, cells: list[str], layout: Layout) -> None:
    header, by_blanks = layout.header, layout.separator == BLANKS
    if header and _filled(cells) > len(header) and _named_columns(header):
        raise InputError(f"line {number}: {len(cells)} columns, but the header names {len(header)}")
    fits = _filled(cells) <= len(header) if header else _filled(cells) == layout.filled
    if len(cells) != layout.width and (by_blanks or not fits):
        raise InputError(
            f"line {number}: {len(cells)} columns, but line {layout.first_line} has {layout.width}; "
            "an edge list has one edge on each line"
        )
    if by_blanks and not header:
        for cell in cells[2:]:
            if not NUMBER.fullmatch(cell):
                raise InputError(
                    f"line {number}: {brief(cell)} follows the two ends but is not a weight; "
                    "quote names that hold spaces, or add a header such as 'source target kind'"
                )


def _rows(text: str) -> Iterator[Line]:
    for number, line in numbered_lines(text):
        if not line.isascii():
            # Names that look the same are one vertex.
            line = unicodedata.normalize("NFC", re.sub(r"[^\S\t]", " ", line))
        # Spreadsheets save an empty row as its separators, and quote a comment that holds one.
        trimmed = line.strip()
        comment = trimmed.startswith(("#", "%", '"# ', '"% ')) and not trimmed.startswith(SPREADSHEET_ERRORS)
        if not comment and trimmed.strip(',;" \t'):
            yield number, line


def _separator(line: str) -> str:
    bare = _QUOTED_OR_ATTRIBUTES.sub("x", _without_remark(line)).strip()
    if "\t" in re.sub(r"[,;]\s+|\s[,;]", ",", bare):
        # Tabs matter as such only where a name might hold a space.
        return BLANKS if all(map(NUMBER.fullmatch, bare.split())) else "\t"
    return ";" if ";" in bare else "," if "," in bare else BLANKS


def _without_remark(line: str) -> str:
    numbers = ("#" in line or "%" in line) and _NUMBERS_THEN_REMARK.match(line)
    return numbers[0] if numbers else line


def _cells(number: int, line: str, separator: str) -> list[str]:
    line = _without_remark(line)
    quoted = '"' in line
    if quoted and line.count('"') % 2:
        raise InputError(f"line {number}: a quotation mark is not closed in {brief(line.strip())}")
    if separator == BLANKS:
        cells = [inner.strip() or word for inner, word in _WORD.findall(line)] if quoted else line.split()
        # A remark may follow the ends, and so may the attributes that networkx writes.
        for at in range(2, len(cells)):
            if cells[at].startswith(("#", "%", "{")):
                return cells[:at]
        return cells
    try:
        reader = csv.reader([line], delimiter=separator, skipinitialspace=True) if quoted else None
        return [cell.strip() for cell in (next(reader) if reader else line.split(separator))]
    except csv.Error as error:
        raise InputError(f"line {number}: not CSV ({error})") from None


def _filled(cells: list[str]) -> int:
    """The number of columns up to the last that is not empty."""
    return max((at for at, cell in enumerate(cells, 1) if cell), default=0)


def _preamble(sample: list[Line], table: list[list[str]], separator: str) -> tuple[int, list[str] | None]:
    """How many rows come before the first edge, and the header if the last of them is one."""
    titles = 0
    for at, (number, line) in enumerate(sample[: _MAX_TITLE_ROWS + 1]):
        cells, below = table[at], table[at + 1 :]
        if not any(map(str.isalpha, line)) or (cells and NUMBER.fullmatch(cells[0])):
            break
        heading = _cells(number, line, "\t") if separator == BLANKS and "\t" in line else cells
        if _named_columns(heading):
            # Rows of names above it may be edges, unless the ids below are numbers.
            if titles == at or _numbered(below) or _filled(table[at - 1]) != _filled(cells):
                return at + 1, heading
        elif titles == at and below:
            above_header = bool(_named_columns(below[0]))
            if _filled(cells) < 2 or (_filled(cells) != _filled(below[0]) and _numbered(below[1:] or below)):
                if len(heading) == len(below[0]) and _filled(heading) >= 2 and not above_header:
                    return at + 1, heading
                titles += 1
            elif len(heading) >= 2 and not above_header and _is_header(heading, below):
                return at + 1, heading
    return titles, None


def _numbered(table: list[list[str]]) -> bool:
    return all(NUMBER.fullmatch(cell) for cells in table for cell in cells[:2])


def _named_columns(cells: list[str]) -> tuple[int, int] | None:
    words = [_COLUMN_AFFIX.sub("", cell.lower()) for cell in cells]
    for source, target in _COLUMN_PAIRS:
        if source in words and target in words:
            return words.index(source), words.index(target)
    return None


def _is_header(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a row of unknown words differs in kind from the rows below it."""
    first, second = cells[:2]
    names = {cell for row in below for cell in row[:2]}
    if first in names or second in names or NUMBER.fullmatch(second):
        return False
    if _numbered(below):
        return True
    if (first, second) == ("u", "v"):
        return any(len(name) > 1 for name in names)
    stem = first[:-1]
    if stem and second[:-1] == stem and (first[-1] + second[-1]).lower() in ("12", "ab"):
        return not any(name.startswith(stem) or name[-1:].isdigit() for name in names)
    return _filled(cells) > 2 and any(
        cell[:1].isalpha() and not NUMBER.fullmatch(cell) and _holds_numbers(below, at)
        for at, cell in enumerate(cells)
    )


def _holds_numbers(table: list[list[str]], column: int) -> bool:
    return all(column < len(cells) and NUMBER.fullmatch(cells[column]) for cells in table)


def _require_ends_first(number: int, header: list[str], table: list[list[str]]) -> None:
    unlike = _holds_numbers(table, 0) != _holds_numbers(table, 1)
    if _filled(table[0]) > 2 and (unlike or any(map(_NOT_AN_END.fullmatch, header[:2]))):
        raise InputError(
            f"line {number}: the first two columns may not be the ends of the edges; "
            "name the right ones 'source' and 'target'"
        )
