"""Numbering the vertices of an edge list from the words that stand for them."""

import re
from collections.abc import Iterable, Sequence

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.edge_table import BLANKS, NUMBER, SPREADSHEET_ERRORS, Layout
from bitwitness.model.formats.whole_floats import whole_float

Labels = Sequence[int] | Sequence[str]

_INTEGER = re.compile(r"[-+]?\d{1,100}")
_GROUPED_DIGITS = re.compile(r"[-+]?[0-9]+(?:[\s,'’][0-9]+)+(?:[.,][0-9]+)?|[0-9]{1,3}(?:\.[0-9]{3}){2}")
_PUNCTUATION = re.compile(r"[-<>=→:|]+|[0-9]+[:,;]|[(\[{][^)\]}]*|[^(\[{]*[)\]}]")
_MISSING = {"NA", "N/A", "NULL", "null", "None", "\\N"}


def numbered(
    rows: Iterable[tuple[int, str, str]], layout: Layout, declared: range | None
) -> tuple[list[int], Labels]:
    """The ends of all edges, two by two, and each vertex's label."""
    index: dict[str, int] = {}
    first_lines, ends = [], []
    for number, source, target in rows:
        for word in source, target:
            if word not in index:
                index[word] = len(index)
                first_lines.append(number)
            ends.append(index[word])
    lines = dict(zip(index, first_lines, strict=True))
    ids = {word: value for word in index if (value := _integer(word)) is not None}
    if declared is not None:
        for word, number in lines.items():
            if word not in ids or ids[word] not in declared:
                raise InputError(f"line {number}: {brief(word)} is not among the vertices declared above")
    if len(ids) < len(index):
        _check_names({word: number for word, number in lines.items() if word not in ids}, len(ids) > 1)
        _check_words_above_ids([word in ids for word in index], ends, layout)
        _check_first_rows(index, ends, layout)
        return ends, list(index)
    _check_spellings(ids, lines)
    if declared is not None:
        vertices = [value - declared.start for value in ids.values()]
        return [vertices[end] for end in ends], declared
    labels = sorted(set(ids.values()))
    vertex_of = {label: v for v, label in enumerate(labels)}
    vertices = [vertex_of[value] for value in ids.values()]
    return [vertices[end] for end in ends], labels


def _integer(word: str) -> int | None:
    return int(word) if _INTEGER.fullmatch(word) else whole_float(word)


def _check_spellings(ids: dict[str, int], lines: dict[str, int]) -> None:
    spelling: dict[int, str] = {}
    for word, value in ids.items():
        if word.isascii() and word.isdigit() and spelling.setdefault(value, word) != word:
            raise InputError(
                f"line {lines[word]}: {brief(word)} and {brief(spelling[value])} may be one vertex or two; "
                "spell each id one way"
            )


def _check_names(names: dict[str, int], among_ids: bool) -> None:
    """Refuse words that are more likely damaged ids, or the syntax of another format, than names."""
    for name, number in names.items():
        if _PUNCTUATION.fullmatch(name) or name in SPREADSHEET_ERRORS:
            raise InputError(
                f"line {number}: {brief(name)} is not a vertex; write each edge as 'u v' or 'u,v'"
            )
    name, number = next(iter(names.items()))
    if all(NUMBER.fullmatch(word) or _GROUPED_DIGITS.fullmatch(word) or word in _MISSING for word in names):
        raise InputError(f"line {number}: {brief(name)} is neither a plain integer id nor a name")
    # One letter is a name, as the s and t of a flow network are.
    if among_ids and len(name) > 1 and set(names.values()) == {number}:
        raise InputError(
            f"line {number}: only this line brings a name, {brief(name)}, among integer ids; "
            "start it with # if it is no edge, or give the vertex a number"
        )


def _check_words_above_ids(is_id: list[bool], ends: list[int], layout: Layout) -> None:
    first_id = next((at for at, end in enumerate(ends) if is_id[end]), 0)
    if first_id and first_id % 2 == 0 and all(is_id[end] for end in ends[first_id:]):
        raise InputError(
            f"line {layout.first_line}: rows of words stand above rows of integer ids; "
            "start each title or header line with #"
        )


def _check_first_rows(index: dict[str, int], ends: list[int], layout: Layout) -> None:
    """Among names, a header looks like an edge. Refuse a row that the rest of the file puts in doubt."""
    for number, line in layout.skipped:
        words = re.findall(r'[^\s,;"]+', line)
        if len(words) <= 2 and any(word in index for word in words):
            raise InputError(
                f"line {number}: {brief(line.strip())} stands as a title or header, but names a vertex; "
                "start the line with # if it is no edge"
            )
    if layout.header or layout.separator == BLANKS:
        return
    first = list(index)[:2]
    apart = ends[1] == 1 and min(ends[2:], default=0) > 1 and len(index) < len(ends)
    if apart and all(len(name) > 1 and not name[-1].isdigit() for name in first):
        raise InputError(
            f"line {layout.first_line}: {brief(first[0])} and {brief(first[1])} occur nowhere else, so this "
            "may be a header or an edge; start it with #, or put the header 'source,target' above it"
        )
