"""JSON: one value or one a line, each a graph, some other object, or a list of these."""

import re
from collections.abc import Iterator
from typing import Any

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.direction import with_direction
from bitwitness.model.formats.text import content_lines
from bitwitness.model.graph import Graph
from bitwitness.model.jsontext import dumps, loads
from bitwitness.model.shapes import GRAPH, load_input

Document = Graph | dict[str, Any]


def recognises(text: str) -> bool:
    _, first = next(content_lines(text, ("#", "//", "/*", "```")), (0, ""))
    # In graph6, "[" and "{" open the long lines of graphs on 28 and 60 vertices.
    return bool(re.match(r"[\[{](?![?-~]{16})", first))


def read(text: str, directed: bool | None) -> list[Document]:
    documents = []
    for place, value in _values(text):
        if type(value) is list:
            documents += [_document(item, f"{place}item {at}: ", directed) for at, item in enumerate(value)]
        else:
            documents.append(_document(value, place, directed))
    if not documents:
        raise InputError("the JSON list is empty")
    return documents


def write(graph: Graph) -> str:
    return dumps(graph)


def graphs_inside(document: dict[str, Any], directed: bool | None) -> list[Graph]:
    """The graph fields of an instance, or of the instance in a saved finding."""
    fields = document["instance"] if type(document.get("instance")) is dict else document
    return [
        with_direction(load_input(GRAPH, value, f"field {brief(name)}: graph"), directed)
        for name, value in fields.items()
        if _claims_to_be_graph(value)
    ]


def _claims_to_be_graph(value: Any) -> bool:
    return type(value) is dict and ("adj" in value or "directed" in value)


def _document(value: Any, place: str, directed: bool | None) -> Document:
    if _claims_to_be_graph(value):
        return with_direction(load_input(GRAPH, value, f"{place}graph"), directed)
    if type(value) is not dict:
        example = '{"directed": false, "adj": [[1], [0]]}'
        raise InputError(f"{place}{brief(value)} is not a JSON object; a graph looks like {example}")
    return value


def _values(text: str) -> Iterator[tuple[str, Any]]:
    if not _is_json_lines(text):
        yield "", loads(text)
        return
    for number, line in content_lines(text):
        try:
            value = loads(line)
        except InputError as error:
            cause = str(error)
            joined = cause.removeprefix("line 1") if cause.startswith("line 1,") else f": {cause}"
            raise InputError(f"line {number}{joined}") from None
        yield f"line {number}: ", value


def _is_json_lines(text: str) -> bool:
    lines = content_lines(text)
    first, second = next(lines, None), next(lines, None)
    if first is None or second is None:
        return False
    try:
        loads(first[1])
    except InputError:
        return all(line.startswith("{") and line.endswith("}") for _, line in (first, second))
    return True
