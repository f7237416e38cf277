"""Rows of numbers about the vertices 1..n, as DIMACS, METIS and Matrix Market have them."""

import re
from collections.abc import Iterator
from itertools import dropwhile

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.building import Ends, is_large
from bitwitness.model.formats.edge_table import NUMBER
from bitwitness.model.formats.text import content_lines

Words = tuple[int, list[str]]
"""A line's number and its words."""


def words_of(line: str) -> list[str]:
    """Split at blanks or semicolons, or at commas where they cannot be decimal commas."""
    line = line.replace('"', " ").strip()
    if "," in line and ";" not in line and len(line.split(None, 1)) == 1:
        return line.replace(",", " ").split()
    return line.replace(";", " ").replace(", ", " ").split()


def word_rows(text: str, comments: tuple[str, ...], after: int = 0) -> Iterator[Words]:
    """The lines below line `after` that are neither empty nor comments."""
    for number, line in dropwhile(lambda row: row[0] <= after, content_lines(text, comments)):
        if (words := words_of(line)) and not words[0].startswith(comments):
            yield number, words


def is_natural(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= 100


def vertex(number: int, word: str, n: int) -> int:
    if not is_natural(word.removeprefix("+")) or not 1 <= int(word) <= n:
        raise InputError(f"line {number}: {brief(word)} is not among the vertices 1..{n}")
    return int(word) - 1


def require_numbers(number: int, words: list[str]) -> None:
    for word in words:
        # Fortran writes 1.5D+00.
        if not NUMBER.fullmatch(word.upper().replace("D", "E")):
            raise InputError(f"line {number}: {brief(word)} is not a number")


def ends_below(
    text: str, header: int, n: int, skipped: tuple[str, ...], widths: range, tag: str = ""
) -> Ends:
    """The ends in the rows `[tag] u v [weights]` below line `header`; `widths` excludes the tag."""
    if is_large(len(text)):
        from bitwitness.model.formats import edge_arrays

        body = edge_arrays.body_below(text, header, skipped)
        if (quick := edge_arrays.tagged_ends(body, tag, widths, n)) is not None:
            return quick
    ends: list[int] = []
    for number, words in word_rows(text, skipped, header):
        cells = words[1:] if tag else words
        if len(cells) not in widths or (tag and words[0] != tag):
            shape = " ".join([tag, "u v", *["value"] * (widths[0] - 2)]).strip()
            raise InputError(f"line {number}: expected '{shape}', not {brief(' '.join(words))}")
        ends += vertex(number, cells[0], n), vertex(number, cells[1], n)
        require_numbers(number, cells[2:])
    return ends


def states_its_vertices(text: str) -> bool:
    """Whether a comment counts the vertices, which only an edge list needs."""
    return bool(re.match(r"\s*#", text) and re.search(r"(?im)^#\s*(vertices|nodes):", text[:4096]))
