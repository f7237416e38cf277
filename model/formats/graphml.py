"""GraphML, streamed through expat. No DTD is fetched and no entity is expanded."""

import re
from typing import NoReturn
from xml.parsers import expat

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.named_graph import NamedGraph, require_shallow
from bitwitness.model.graph import Graph

_CHUNK = 1 << 24
_STRUCTURE = {
    "": ("graphml",),
    "graphml": ("graph",),
    "graph": ("node", "edge", "hyperedge", "locator"),
    "node": ("graph", "locator"),
    "edge": ("graph",),
}
_DIRECTIONS = {
    "edgedefault": {"directed": True, "undirected": False},
    "directed": {"true": True, "1": True, "false": False, "0": False},
}
# Below an external DTD, expat drops an unknown entity from an attribute without a word.
_ENTITY_IN_ID = re.compile(
    r"""\s(?:id|source|target)\s*=\s*(?:"[^"<]*|'[^'<]*)&(?!#|(?:amp|lt|gt|quot|apos);)"""
)


def recognises(text: str) -> bool:
    head = text[: 1 << 16].lstrip()
    return head.startswith("<") and bool(re.search(r"<(\w+:|!DOCTYPE\s+)?graphml[\s/>]", head))


def read(text: str, directed: bool | None) -> list[Graph]:
    return _Reader(text, directed).graphs()


class _Reader:
    def __init__(self, text: str, directed: bool | None) -> None:
        # XML allows nothing before its declaration, not even a blank line.
        self._text = text.lstrip()
        self._lines_above = text.count("\n", 0, len(text) - len(self._text))
        self._directed = directed
        self._parser = expat.ParserCreate()
        self._open = [""]
        self._defaults: list[bool | None] = []
        self._current = NamedGraph()
        self._graphs: list[Graph] = []

    def graphs(self) -> list[Graph]:
        parser = self._parser
        parser.specified_attributes = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.EntityDeclHandler = self._refuse_entity
        parser.StartDoctypeDeclHandler = self._check_ids
        try:
            for at in range(0, len(self._text), _CHUNK):
                parser.Parse(self._text[at : at + _CHUNK], False)
            parser.Parse("", True)
        except expat.ExpatError as error:
            raise InputError(
                f"line {error.lineno + self._lines_above}, column {error.offset + 1}: "
                f"not well-formed XML ({expat.ErrorString(error.code)})"
            ) from None
        if not self._graphs:
            raise InputError("the XML holds no <graph> inside <graphml>")
        return self._graphs

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._lines_above

    def _refuse_entity(self, name: str, *_: object) -> NoReturn:
        raise InputError(f"line {self._line}: the entity {brief(name)} is declared, but none is expanded")

    def _check_ids(self, *_: object) -> None:
        if "&" in self._text and (found := _ENTITY_IN_ID.search(self._text)):
            line = self._text.count("\n", 0, found.end()) + 1 + self._lines_above
            raise InputError(f"line {line}: an id holds an entity, but none is expanded")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        line, name = self._line, name.rpartition(":")[2]
        require_shallow(line, len(self._open))
        if name not in _STRUCTURE.get(self._open[-1], ()):
            if self._open[-1] in _STRUCTURE and name in ("graph", "node", "edge"):
                raise InputError(f"line {line}: <{name}> is out of place in GraphML")
            name = "data"
        self._open.append(name)
        if name == "graph":
            inherited = self._defaults[-1] if self._defaults else None
            self._defaults.append(self._direction(attributes, "edgedefault", inherited))
        elif name == "node":
            self._current.add_node(line, attributes.get("id"))
        elif name == "edge":
            is_arc = self._direction(attributes, "directed", self._defaults[-1])
            if is_arc is None and self._directed is None:
                raise InputError(
                    f"line {line}: neither this edge nor an edgedefault tells its direction; "
                    "give --directed or --undirected"
                )
            source, target = attributes.get("source"), attributes.get("target")
            self._current.add_edge(line, source, target, is_arc is not False)
        elif name in ("hyperedge", "locator"):
            raise InputError(f"line {line}: <{name}> is not read; only nodes and edges in this file are")

    def _end(self, _: str) -> None:
        if self._open.pop() == "graph":
            stated = self._defaults.pop()
            if not self._defaults:
                self._graphs.append(self._current.graph(bool(stated), self._directed))
                self._current = NamedGraph()

    def _direction(self, attributes: dict[str, str], key: str, default: bool | None) -> bool | None:
        if key not in attributes:
            return default
        known, word = _DIRECTIONS[key], attributes[key].strip().lower()
        if word not in known:
            raise InputError(f"line {self._line}: {key} is {brief(word)}, not {' or '.join(known)}")
        return known[word]
