"""Matrix Market: a square matrix whose entry (u, v) is an arc, or an edge if one triangle stands for both."""

import re
from itertools import islice

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.building import Ends, graph_of, is_large, require_declarable
from bitwitness.model.formats.id_rows import ends_below, is_natural, require_numbers, word_rows, words_of
from bitwitness.model.formats.text import COMMENTS, content_lines
from bitwitness.model.graph import Graph

_BANNER = re.compile(r'(?i)"?%+\s*MatrixMarket')
_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
# How far below the diagonal each column of an array starts; None for the whole column.
_BELOW_DIAGONAL = {"general": None, "symmetric": 0, "hermitian": 0, "skew-symmetric": 1}
_NONZERO = re.compile(r"[-+0.,]*[1-9iInN]")


def recognises(text: str) -> bool:
    return _banner(text) is not None


def read(text: str, directed: bool | None) -> list[Graph]:
    dense, values, below = _qualifiers(text)
    header, sizes = next(word_rows(text, COMMENTS), (text.count("\n") + 1, []))
    if len(sizes) != 3 - dense or not all(map(is_natural, sizes)):
        shape = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
        raise InputError(f"line {header}: expected '{shape}', not {brief(' '.join(sizes))}")
    n, columns = int(sizes[0]), int(sizes[1])
    if n != columns:
        raise InputError(f"line {header}: the matrix is {n:,} by {columns:,}, but that of a graph is square")
    require_declarable(header, n, text)
    if dense:
        ends = _array_ends(text, header, n, values, below)
    else:
        # Some collections keep a weight in a file that they call a pattern.
        ends = ends_below(text, header, n, COMMENTS, range(2 + values, 3 + max(values, 1)))
        _require_count(header, int(sizes[2]), len(ends) // 2)
    return [graph_of(n, ends, range(1, n + 1), arcs=below is None, directed=directed, merge=True)]


def _banner(text: str) -> tuple[int, str] | None:
    for number, line in islice(content_lines(text), 50):
        if found := _BANNER.match(line):
            return number, line[found.end() :]
        if words_of(line) and not line.startswith(COMMENTS):
            break
    return None


def _qualifiers(text: str) -> tuple[bool, int, int | None]:
    """Whether the matrix is an array, the numbers in a value, and where its stored triangle starts."""
    number, line = _banner(text) or (1, "")
    words = words_of(line.lower())
    if len(words) != 4:
        raise InputError(
            f"line {number}: expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY'"
            + (f", but the words are {brief(words)}" if words else "")
        )
    choices = (["matrix"], ["coordinate", "array"], list(_VALUES), list(_BELOW_DIAGONAL))
    for word, known in zip(words, choices, strict=True):
        if word not in known:
            raise InputError(f"line {number}: expected {' or '.join(known)}, not {brief(word)}")
    if words[1:3] == ["array", "pattern"]:
        raise InputError(f"line {number}: an array has values, so it cannot be a pattern")
    return words[1] == "array", _VALUES[words[2]], _BELOW_DIAGONAL[words[3]]


def _require_count(header: int, declared: int, found: int) -> None:
    if declared != found:
        raise InputError(f"line {header}: {declared:,} entries are declared, but {found:,} follow")


def _array_ends(text: str, header: int, n: int, values: int, below: int | None) -> Ends:
    """The entries that are not zero. An array runs column by column."""
    count = n * n if below is None else n * (n + 1) // 2 - below * n
    if is_large(len(text)):
        from bitwitness.model.formats import edge_arrays

        body = edge_arrays.body_below(text, header, COMMENTS)
        if (quick := edge_arrays.array_ends(body, n, (count, values), below)) is not None:
            return quick
    nonzero = []
    for number, words in word_rows(text, COMMENTS, header):
        if len(words) != values:
            raise InputError(f"line {number}: expected one entry of the array, not {brief(' '.join(words))}")
        require_numbers(number, words)
        nonzero.append(any(map(_NONZERO.match, words)))
    _require_count(header, count, len(nonzero))
    cells = ((u, v) for v in range(n) for u in range(0 if below is None else v + below, n))
    return [end for cell, present in zip(cells, nonzero, strict=True) if present for end in cell]
