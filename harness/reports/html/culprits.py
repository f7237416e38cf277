"""What a finding's sentence points at. Oracles name their culprits as "vertex 5", "op 3" and so on."""

import re

_VERTEX = re.compile(
    r"\b(?:vertex|neighbour|parent|root|source|unvisited|follows|rooted at|starts with|holds|comes before"
    r"|puts) (\d{1,9})\b"
)
_EDGE = re.compile(r"\b(?:edge|arc|tree|nontree|retreat) (\d{1,9})(?:-| |->|→)(\d{1,9})\b")
_EVENT_VERTEX = re.compile(r"'(?:label|scan) (\d{1,9})'")
_ITEM = re.compile(r"\b(?:op|number|index) (\d{1,9})\b")


def named_vertices(message: str) -> list[int]:
    ends = [end for edge in _EDGE.findall(message) for end in edge]
    return list(dict.fromkeys(map(int, [*_VERTEX.findall(message), *ends, *_EVENT_VERTEX.findall(message)])))


def named_items(message: str) -> list[int]:
    """Indices of ops or numbers."""
    return list(dict.fromkeys(map(int, _ITEM.findall(message))))
