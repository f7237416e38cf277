"""Tests for formats that have no reader, so that none of them is taken for an edge list."""

import re
from collections.abc import Callable
from itertools import dropwhile, islice

from bitwitness.model.formats.text import content_lines, numbered_lines

_COMMENTS = ("#", "%")
_NATURALS = re.compile(r"[0-9]{1,18}")


def _opens_with(pattern: str, comments: tuple[str, ...] = ()) -> Callable[[str], bool]:
    def recognises(text: str) -> bool:
        head = "\n".join(line[:500] for _, line in islice(content_lines(text, comments), 6))
        return bool(re.match(pattern, head))

    return recognises


is_sparse6 = _opens_with(r">>sparse6<<|:[?-~]+(\n|$)")
is_digraph6 = _opens_with(r">>digraph6<<|&[?-~]+(\n|$)")
is_matrix_market = _opens_with(r"(?i)%+\s*MatrixMarket")
is_graphml = _opens_with(r"(?s)<(?=[?!]|graphml).*graphml")
is_xml = _opens_with(r"<(\?xml|!|[\w:]+(>(\n|<|$)|\s+[\w:]+=))")
is_gml = _opens_with(r"(?i)((creator|version|comment)\s.*\n)*graph\s*\[", _COMMENTS)
is_dot = _opens_with(r'(?i)(strict\s+)?(di)?graph(\s+(\w+|".*"))?\s*\{', ("#", "//", "/*", "*"))
is_pajek = _opens_with(r"(?i)\*(vertices|network)\b", _COMMENTS)


def is_dimacs(text: str) -> bool:
    lines = (line for _, line in content_lines(text, _COMMENTS))
    head = list(islice(dropwhile(lambda line: line[0] == "c", lines), 5))
    if head and re.fullmatch(r"p\s+[A-Za-z]\S*(\s+\d+){2,}", head[0]):
        return True
    return bool(head) and all(re.fullmatch(r"[ea](\s+\d+){2}(\s+\S+)?", line) for line in head)


def is_metis(text: str) -> bool:
    """Whether `n m [fmt [ncon]]` stands above at most n symmetric lists of the vertices 1..n."""
    lines = (line for _, line in numbered_lines(text) if not line.lstrip().startswith("%"))
    header = _naturals(next((line for line in lines if line.strip()), ""))
    if header is None or not 2 <= len(header) <= 4:
        return False
    n, m, code, weights = header + [0, 1][len(header) - 2 :]
    if code not in (0, 1, 10, 11, 100, 101, 110, 111):
        return False
    first, step = code // 100 + (code // 10 % 10) * weights, 1 + code % 10
    u = entries = balance = 0
    has_loop = False
    for u, line in enumerate(lines, 1):
        row = _naturals(line)
        if row is None or (row and u > n):
            return False
        for v in row[first::step]:
            if not 1 <= v <= n:
                return False
            entries += 1
            has_loop |= u == v
            balance += hash((u, v)) - hash((v, u))
    if entries == 0:
        return m == 0 and u >= n > 0
    # Symmetry without loops is no accident, even where the header miscounts the edges.
    return balance == 0 and (entries == 2 * m or not has_loop)


def is_counted_edge_list(text: str) -> bool:
    """Whether `n m` or `n n m` stands above exactly m edges on the vertices 0..n-1 or 1..n."""
    if re.match(r"\s*#", text) and re.search(r"(?im)^#\s*(vertices|nodes):", text[:4096]):
        return False
    lines = (line for _, line in content_lines(text, _COMMENTS))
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
    for count, (_, line) in enumerate(content_lines(text, _COMMENTS), 1):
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
