"""GML: nested lists of keys and values, as in `graph [ node [ id 1 ] edge [ source 1 target 1 ] ]`.

networkx's parser would refuse repeated arcs without `multigraph 1`, lose their order, and recurse.
"""

import html
import re
from collections.abc import Iterator
from itertools import islice

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.named_graph import NamedGraph, require_shallow
from bitwitness.model.formats.text import COMMENTS, content_lines
from bitwitness.model.graph import Graph

_OPENING = re.compile(r'(?i)(?:[a-z]\w*\s+(?:"[^"]*"|[^\s"\[]+)\s+)*graph\s*\[\s*(?:[a-z_\]]|$)')
_TOKEN = re.compile(r'(\n)|[#%].*|("[^"]*"|[\[\]"]|[^\s\[\]"]+)')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
_REFERENCE = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z]\w{1,30});")
_WANTED = {
    ("graph",): ("directed",),
    ("graph", "node"): ("id", "label"),
    ("graph", "edge"): ("source", "target"),
}

Record = tuple[int, str, dict[str, int | str]]
"""Where a graph, node or edge opens, which of them it is, and its wanted fields."""


def recognises(text: str) -> bool:
    head = "\n".join(line[:500] for _, line in islice(content_lines(text, COMMENTS), 8))
    return bool(_OPENING.match(_TOKEN.sub(lambda found: found[1] or found[2] or "", head)))


def read(text: str, directed: bool | None) -> list[Graph]:
    graphs = []
    members: list[Record] = []
    for record in _records(text):
        if record[1] == "graph":
            graphs.append(_graph(record, members, directed))
            members = []
        else:
            members.append(record)
    if not graphs:
        raise InputError("the file holds no GML list 'graph [ ... ]'")
    return graphs


def _graph(record: Record, members: list[Record], directed: bool | None) -> Graph:
    stated = record[2].get("directed", 0)
    if stated not in (0, 1):
        raise InputError(f"line {record[0]}: this graph's 'directed' is {brief(stated)}, not 0 or 1")
    named, labels = NamedGraph(), []
    for line, kind, fields in members:
        if kind == "node":
            named.add_node(line, fields.get("id"))
            labels.append(fields.get("label"))
        else:
            named.add_edge(line, fields.get("source"), fields.get("target"), bool(stated))
    distinct = len(set(labels) - {None, ""}) == len(labels)
    return named.graph(bool(stated), directed, labels if distinct else None)


def _records(text: str) -> Iterator[Record]:
    """Each node, edge and graph as its list closes."""
    path: tuple[str, ...] = ()
    opened: list[Record] = []
    tokens = _tokens(text)
    for line, key in tokens:
        if key == "]" and opened:
            record = opened.pop()
            if path in _WANTED:
                yield record
            path = path[:-1]
            continue
        if not _KEY.fullmatch(key):
            raise InputError(f"line {line}: expected a GML key, not {brief(key)}")
        key, (_, value) = key.lower(), next(tokens, (line, "]"))
        if value == "]":
            raise InputError(f"line {line}: the key {brief(key)} has no value")
        if value == "[":
            path += (key,)
            opened.append((line, key, {}))
            require_shallow(line, len(path))
            if path in (("node",), ("edge",)):
                raise InputError(f"line {line}: this {key} is outside any graph")
        elif key in _WANTED.get(path, ()):
            if key in opened[-1][2]:
                raise InputError(f"line {line}: this {path[-1]} has a second {brief(key)}")
            opened[-1][2][key] = _value(value)
        elif (*path, key) in _WANTED or (value[0] != '"' and value in ("node", "edge")):
            raise InputError(f"line {line}: a value or '[' is missing after {brief(key)}")
    if opened:
        raise InputError(f"line {opened[-1][0]}: the list {brief(path[-1])} is never closed")


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for found in _TOKEN.finditer(text):
        if found[1]:
            line += 1
        elif token := found[2]:
            if token == '"':
                raise InputError(f"line {line}: a quotation mark is not closed")
            yield line, token
            line += token.count("\n")


def _value(token: str) -> int | str:
    if token.startswith('"'):
        return _REFERENCE.sub(lambda found: html.unescape(found[0]), token[1:-1])
    return int(token) if _INTEGER.fullmatch(token) else token
