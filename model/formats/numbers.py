"""Lists of whole numbers: one a line, one row, one column of a table, or a JSON list."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.text import Line, numbered_lines
from bitwitness.model.formats.whole_floats import whole_float

FORMAT = "numbers"

_MOST_HEADINGS = 20
_INTEGER = re.compile(r"[-+]?[0-9]+")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}+(?:[,.'’_ \xa0\u202f\u2009][0-9]{3})++(?:[.,][0-9]+)?")
_FRACTION = re.compile(r"[-+]?[0-9]*+[.,][0-9]+")
_EXPONENT = re.compile(r"[-+]?[0-9.,]++[eE][-+]?[0-9]+")
_MISSING = re.compile(r"(?i)n/?a|nan|null|none|inf|infinity|#n/a|#[a-z/0]+[!?]")
_NUMBER_LIKE = re.compile(r"\W*+\d[\W\d]*+(?:[eE][-+]?\d+)?")
_TOTAL = re.compile(r"(?i)(?:grand |sub)?totals?:?|sum:?")
_WORD = re.compile(r"(?<!\w)[^\W\d]")
_QUOTED = re.compile(r'"[^"]*"')
_DIGIT = re.compile(r"\d")
_COMMENTS = ("#", "%", "//", "```")
_PADDING = ' \t,;"'


class Numbers(NamedTuple):
    values: list[int]
    line_of: Callable[[int], int]
    """The line on which the value at an index stands."""


def holds_json_objects(text: str) -> bool:
    return bool(re.match(r"\s*+(?:\[\s*+)?\{", text))


def read_numbers(text: str) -> Numbers:
    """The one list of numbers in a text. Whatever could be read in two ways is refused with its line."""
    with jsontext.long_integers():
        if re.match(r"\s*+\[\s*+[-0-9]", text):
            return _json_list(text)
        lines = _filled_lines(text)
        heading, first = _first_row(lines)
        if first[1].lstrip().startswith("["):
            return _json_list("\n" * (first[0] - 1) + _from_line(text, first[0]))
        second = next(lines, None)
        if second is None:
            return _row(first, heading)
        return _plain_column(text, first) or _column(chain((first, second), lines))


def _from_line(text: str, number: int) -> str:
    return text.split("\n", number - 1)[-1]


def _integer(word: str, line: int) -> int:
    plain = word.replace("−", "-")
    if _INTEGER.fullmatch(plain):
        if len(plain) > jsontext.MAX_DIGITS:
            raise InputError(f"line {line}: a number has more than {jsontext.MAX_DIGITS:,} digits")
        return int(plain)
    if (value := whole_float(plain)) is not None:
        return value
    if not word:
        raise InputError(f"line {line}: a cell is empty where a number should be")
    if _GROUPED.fullmatch(plain):
        raise _ambiguous(word, line)
    if _MISSING.fullmatch(plain):
        cause = "stands for a missing number; fill it in or take it out"
    elif _FRACTION.fullmatch(plain):
        cause = "is not written as a whole number"
    elif _EXPONENT.fullmatch(plain):
        cause = "has an exponent, and may have been rounded; write all its digits"
    else:
        cause = "is not a number; start the line with # if it is a remark"
    raise InputError(f"line {line}: {brief(word)} {cause}")


def _ambiguous(word: str, line: int) -> InputError:
    return InputError(
        f"line {line}: {brief(word)} may be one number with grouped digits, a fraction or several numbers; "
        "write plain digits, one number a line"
    )


def _line_finder(text: str, first_line: int, token: str) -> Callable[[int], int]:
    def line_of(index: int) -> int:
        match = next(islice(re.finditer(token, text), index, None))
        return first_line + text.count("\n", 0, match.start())

    return line_of


def _json_list(text: str) -> Numbers:
    text = text.rstrip().removesuffix("```")
    values = jsontext.loads(text)
    token = r"[^\s,\[\]]+"
    if not set(map(type, values)) <= {int}:
        inner = text.index("[") + 1
        if nested := re.compile(r"[\[{]").search(text, inner):
            line = 1 + text.count("\n", 0, nested.start())
            raise InputError(f"line {line}: the JSON list holds a list or an object, not only numbers")
        # From the text, since a float has lost digits.
        values = [
            _integer(word.strip('"'), number)
            for number, line in numbered_lines(text)
            for word in re.findall(r'"[^"]*"|' + token, line)
        ]
    return Numbers(values, _line_finder(text, 1, token))


def _filled_lines(text: str) -> Iterator[Line]:
    for number, line in numbered_lines(text):
        content = line.strip(_PADDING).strip()
        # A spreadsheet's #N/A is no comment.
        if content and (not content.startswith(_COMMENTS) or _MISSING.match(content)):
            yield number, line


def _separator(line: str) -> str:
    bare = _QUOTED.sub("", line) if '"' in line else line
    return next((mark for mark in ";\t," if mark in bare), " ")


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.strip(" ")
    if '"' in line:
        cells = re.findall(f'((?:"[^"]*"|[^{separator}])*+){separator}', line + separator)
    else:
        cells = line.split(separator)
    return [cell.strip().strip('"').strip() for cell in cells if cell or separator != " "]


def _is_heading(line: str) -> bool:
    """Words outweigh numbers, and no cell is a number or the mark of a missing one."""
    if not _WORD.search(line):
        return False
    cells = (cell.strip(' "') for cell in re.split(r"[;\t,]", line))
    if any(_NUMBER_LIKE.fullmatch(cell) or _MISSING.fullmatch(cell) for cell in cells):
        return False
    return len(_WORD.findall(line)) >= sum(bool(_NUMBER_LIKE.fullmatch(word)) for word in line.split())


def _is_damaged_row(line: str, heading: str) -> bool:
    """Whether the line has the columns of a full header above it, but a cell is empty."""
    separator = _separator(line)
    above, cells = _cells(heading, separator), _cells(line, separator)
    return separator != " " and len(above) == len(cells) and all(above) and not all(cells)


def _first_row(lines: Iterator[Line]) -> tuple[str, Line]:
    """The last title or header, and the line below it."""
    heading = ""
    doubtful: Line | None = None
    for number, line in islice(lines, _MOST_HEADINGS + 1):
        if heading and re.fullmatch(r"[-=\s]{3,}", line):
            continue
        if not _is_heading(line) or _is_damaged_row(line, heading):
            if doubtful is not None and doubtful[0] == number - 1:
                raise InputError(
                    f"line {doubtful[0]}: {brief(doubtful[1].strip())} may be a header or a number; "
                    "start it with # if it is a header"
                )
            return heading, (number, line)
        doubtful = (number, line) if heading and any(map(_NUMBER_LIKE.fullmatch, line.split())) else None
        heading = line
    found = f", only text such as {brief(heading.strip())}" if heading else ""
    raise InputError(f"expected a list of numbers, but the file starts with none{found}")


def _row(row: Line, heading: str) -> Numbers:
    number, line = row
    separator = _separator(line)
    bare = line.strip(" \t,;")
    if separator == "," and _GROUPED.fullmatch(bare) and " " not in bare:
        raise _ambiguous(bare, number)
    if separator in ", " and (group := re.search(rf"{separator}(?<=[0-9].)0[0-9]{{2}}\b", bare)):
        raise _ambiguous(bare[bare.rfind(separator, 0, group.start()) + 1 : group.end()], number)
    if separator != " " and sum(map(bool, _cells(heading, separator))) > 1:
        return _column(iter([row]))
    values = _plain_integers(bare, separator, f"{separator} ")
    if values is None:
        values = [_integer(cell, number) for cell in _cells(bare, separator)]
    return Numbers(values, lambda index: number)


def _plain_integers(text: str, separator: str | None, blanks: str) -> list[int] | None:
    """The quick way, for a text that needs no interpretation."""
    if not re.search(f"[^-+0-9{blanks}]", text):
        with suppress(ValueError):
            return list(map(int, text.split(separator)))
    return None


def _plain_column(text: str, first: Line) -> Numbers | None:
    """Lines that are padded like the first, and hold an integer each."""
    number, line = first
    padded = re.fullmatch(f"([{_PADDING}]*+)[-+0-9]++([{_PADDING}]*+)", line)
    if padded is None:
        return None
    body = "\n" + _from_line(text, number) + "\n"
    body = body.replace("\n" + padded[1], "\n").replace(padded[2] + "\n", "\n")
    if " " in body and re.search(r"[^ \n] ++[^ \n]", body):
        return None
    values = _plain_integers(body, None, " \n")
    return None if values is None else Numbers(values, _line_finder(body, number - 1, r"\S+"))


def _column(rows: Iterator[Line]) -> Numbers:
    """The one column that holds digits. Others may hold names."""
    values, lines = [], []
    place = None
    for number, line in rows:
        separator = _separator(line)
        cells = _cells(line, separator)
        numeric = [at for at, cell in enumerate(cells) if _DIGIT.search(cell)]
        if len(numeric) > 1:
            if _GROUPED.fullmatch(line.strip()):
                raise _ambiguous(line.strip(), number)
            raise InputError(
                f"line {number}: {brief(line.strip())} has digits in {len(numeric):,} columns; "
                "keep one column, or one row, of whole numbers"
            )
        if place is None:
            place, first, width = (numeric or [len(cells) - 1])[0], number, sum(map(bool, cells))
        if numeric and (numeric[0] != place or (width == 1) != (sum(map(bool, cells)) == 1)):
            raise InputError(
                f"line {number}: {brief(line.strip())} has other columns than line {first}; "
                "start a title or a total with #"
            )
        if width > 1 and any(map(_TOTAL.fullmatch, cells)):
            raise InputError(f"line {number}: {brief(line.strip())} looks like a total; start it with #")
        values.append(_integer(cells[place] if place < len(cells) else "", number))
        lines.append(number)
    return Numbers(values, lines.__getitem__)
