"""METIS: `n m [fmt [ncon]]`, then the neighbours of each of the vertices 1..n on a line of its own.

The three digits of `fmt` say whether a line opens with a size, whether `ncon` weights come next, and
whether a weight follows each neighbour.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.building import is_large, require_declarable
from bitwitness.model.formats.id_rows import (
    is_natural,
    require_numbers,
    states_its_vertices,
    vertex,
    word_rows,
    words_of,
)
from bitwitness.model.formats.text import COMMENTS, Line, numbered_lines
from bitwitness.model.graph import Adjacency, Graph, trusted_csr_graph, trusted_graph

_SAMPLE_ROWS = 200
_CODES = (0, 1, 10, 11, 100, 101, 110, 111)


class _Header(NamedTuple):
    line: int
    width: int
    n: int
    m: int
    first: int
    step: int
    """The neighbours on a line are `words[first::step]`."""


def recognises(text: str) -> bool:
    """Whether a header stands above at most n lists that are symmetric, or too ragged for an edge list."""
    header = _header(text)
    if header is None or states_its_vertices(text):
        return False
    sample = [words for _, words in islice(word_rows(text, COMMENTS, header.line), _SAMPLE_ROWS)]
    if len(sample) > header.n or not all(is_natural(words[0]) for words in sample):
        return False
    in_range = all(_lists_vertices(words, header) for words in sample)
    if all(len(words) == header.width for words in sample):
        return in_range and _is_symmetric(text, header)
    filled = sum(1 for _, line in _lines(text, header) if line)
    return filled == header.n or (filled < header.n and in_range)


def doubt(text: str) -> str | None:
    """Why a file that is recognised may yet be something else."""
    header = _header(text)
    if header is None or any(len(words) != header.width for _, words in word_rows(text, COMMENTS)):
        return None
    return (
        f"line {header.line}: this may be a METIS header or the first edge of an edge list, since every "
        f"line has {header.width} numbers; name the format (--from metis or --from edges)"
    )


def read(text: str, directed: bool | None) -> list[Graph]:
    header = _header(text)
    if header is None:
        number, words = next(word_rows(text, COMMENTS), (1, []))
        raise InputError(
            f"line {number}: expected the METIS header 'n m [fmt [ncon]]', where fmt is up to three digits "
            f"0 or 1, not {brief(' '.join(words))}"
        )
    n, labels = header.n, range(1, header.n + 1)
    require_declarable(header.line, n, text)
    rows = _vertex_rows(text, header)
    if is_large(max(len(text), n)):
        from bitwitness.model.formats import edge_arrays

        csr = edge_arrays.csr_of_lists([line for _, line in rows], n, header.first, header.step)
        if csr is not None:
            entries, loops = len(csr.indices), int((csr.sources() == csr.indices).sum())
            if (directed and entries == header.m) or (
                2 * header.m in (entries, entries + loops) and csr.looks_symmetric()
            ):
                return [trusted_csr_graph(csr, bool(directed), labels)]
    adj = [_neighbours(row, header) for row in rows]
    # PACE lists the arcs of a digraph in this format, and counts each once.
    if not (directed and sum(map(len, adj)) == header.m):
        _require_edges(adj, rows, header)
    adj += ([] for _ in range(n - len(adj)))
    return [trusted_graph(adj, bool(directed), labels=labels)]


def _header(text: str) -> _Header | None:
    number, words = next(word_rows(text, COMMENTS), (1, []))
    if not 2 <= len(words) <= 4 or not all(map(is_natural, words)):
        return None
    n, m, code, weights = [*map(int, words), *[0, 1][len(words) - 2 :]]
    if code not in _CODES:
        return None
    return _Header(number, len(words), n, m, code // 100 + code // 10 % 10 * (weights or 1), 1 + code % 10)


def _lines(text: str, header: _Header) -> Iterator[Line]:
    for number, line in islice(numbered_lines(text), header.line, None):
        if not (line := line.strip().strip(",;")).startswith(COMMENTS):
            yield number, line


def _vertex_rows(text: str, header: _Header) -> list[Line]:
    """The line of each vertex, up to the last that is not blank."""
    rows = list(_lines(text, header))
    filled = [row for row in rows if row[1]]
    # With a line for every vertex, the blank ones can only be spacing.
    if len(filled) == header.n:
        return filled
    while rows and not rows[-1][1]:
        rows.pop()
    if len(rows) > header.n:
        number = next(number for number, line in rows[header.n :] if line)
        raise InputError(
            f"line {number}: more lists than the {header.n:,} vertices that line {header.line} declares; "
            "in METIS a blank line is an isolated vertex"
        )
    if header.first and len(rows) < header.n:
        raise InputError(f"line {header.line}: {header.n:,} vertices are declared, but {len(rows):,} follow")
    return rows


def _neighbours(row: Line, header: _Header) -> list[int]:
    number, words = row[0], words_of(row[1])
    if len(words) < header.first or (len(words) - header.first) % header.step:
        raise InputError(
            f"line {number}: a weight or size is missing, by the METIS fmt on line {header.line}"
        )
    if header.first or header.step > 1:
        require_numbers(number, words)
    return [vertex(number, word, header.n) for word in words[header.first :: header.step]]


def _require_edges(adj: Adjacency, rows: list[Line], header: _Header) -> None:
    arcs = Counter((u, v) for u, row in enumerate(adj) for v in row)
    entries, loops = arcs.total(), sum(row.count(u) for u, row in enumerate(adj))
    for (u, v), count in arcs.items():
        if count > arcs[v, u]:
            hint = "; give --directed if these are arcs" if entries == header.m else ""
            raise InputError(
                f"line {rows[u][0]}: as METIS, vertex {u + 1} lists {v + 1} {count} time(s), "
                f"but vertex {v + 1} lists {u + 1} {arcs[v, u]} time(s){hint}"
            )
    if 2 * header.m not in (entries, entries + loops):
        raise InputError(
            f"line {header.line}: as METIS, {header.m:,} edges are declared, "
            f"but the lists hold {(entries + loops) // 2:,}"
        )


def _lists_vertices(words: list[str], header: _Header) -> bool:
    return all(is_natural(word) and 1 <= int(word) <= header.n for word in words[header.first :: header.step])


def _is_symmetric(text: str, header: _Header) -> bool:
    """Whether the lists are symmetric, with blank lines taken either as vertices or as spacing."""
    u = filled = entries = balance = balance_without_blanks = 0
    has_loop = False
    for u, (_, line) in enumerate(_lines(text, header), 1):
        words = words_of(line)
        filled += bool(words)
        # The second test ends the search early in a long edge list.
        if filled > header.n or entries > 4 * header.m + _SAMPLE_ROWS or not _lists_vertices(words, header):
            return False
        for v in map(int, words[header.first :: header.step]):
            entries += 1
            has_loop |= u == v
            balance += hash((u, v)) - hash((v, u))
            balance_without_blanks += hash((filled, v)) - hash((v, filled))
    if entries == 0:
        return header.m == 0 and u >= header.n > 0
    if filled == header.n:
        balance = balance_without_blanks
    # Symmetry without loops is no accident, even where the header miscounts the edges.
    return balance == 0 and (entries == 2 * header.m or not has_loop)
