"""Tests for formats that have no reader, so that none of them is taken for an edge list."""

import re
from collections.abc import Callable
from itertools import islice

from bitwitness.model.formats.id_rows import states_its_vertices
from bitwitness.model.formats.text import COMMENTS, content_lines

_NATURALS = re.compile(r"[0-9]{1,18}")


def _opens_with(pattern: str, comments: tuple[str, ...] = ()) -> Callable[[str], bool]:
    def recognises(text: str) -> bool:
        head = "\n".join(line[:500] for _, line in islice(content_lines(text, comments), 6))
        return bool(re.match(pattern, head))

    return recognises


is_xml = _opens_with(r"<(\?xml|!|[\w:]+(>(\n|<|$)|\s+[\w:]+=))")
is_dot = _opens_with(r'(?i)(strict\s+)?(di)?graph(\s+(\w+|".*"))?\s*\{', ("#", "//", "/*", "*"))
is_pajek = _opens_with(r"(?i)\*(vertices|network)\b", COMMENTS)
is_steinlib = _opens_with(r"(?i)33D32945|SECTION\s+(Graph|Comment)\n")


def is_counted_edge_list(text: str) -> bool:
    """Whether `n m` or `n n m` stands above exactly m edges on the vertices 0..n-1 or 1..n."""
    if states_its_vertices(text):
        return False
    lines = (line for _, line in content_lines(text, COMMENTS))
    header = _naturals(next(lines, ""))
    if header is None or len(header) not in (2, 3) or header[0] != header[-2]:
        return False
    n, m = header[0], header[-1]
    if m > text.count("\n"):
        return False
    count = 0
    extremes: set[int] = set()
    for count, line in enumerate(lines, 1):
        ends = _naturals(" ".join(line.split()[:2]))
        if count > m or ends is None or max(ends) > n:
            return False
        extremes.update(end for end in ends if end in (0, n))
    return count == m and len(extremes) < 2 and (n > 1 or (n, m) == (1, 0))


def is_adjacency_matrix(text: str) -> bool:
    """Whether the file is a square of numbers, at least 3 wide, all 0 or 1 or with a zero diagonal."""
    count = width = 0
    binary = hollow = True
    for count, (_, line) in enumerate(content_lines(text, COMMENTS), 1):
        try:
            row = [float(cell) for cell in re.split(r"[\s,;]+", line)]
        except ValueError:
            return False
        width = width or len(row)
        if len(row) != width or count > width:
            return False
        binary &= set(row) <= {0, 1}
        hollow &= row[count - 1] == 0
    return count == width >= 3 and (binary or hollow)


def _naturals(line: str) -> list[int] | None:
    words = line.split()
    return list(map(int, words)) if all(map(_NATURALS.fullmatch, words)) else None
