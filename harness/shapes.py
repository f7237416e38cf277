"""The types of a problem's fields and of its answer. See `bitwitness.Problem`.

A shape says how a value travels, which values are valid, and how they are generated and shrunk.
"""

import re
from collections.abc import Sequence

from bitwitness.catalog.names import unknown_name
from bitwitness.model import shapes
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph_classes import GRAPH_CLASSES
from bitwitness.model.problems.traces import Op
from bitwitness.model.shapes import Shape

__all__ = [
    "bits",
    "boolean",
    "choice",
    "graph",
    "index",
    "integer",
    "list_of",
    "nullable",
    "op",
    "ops",
    "row",
    "vertex",
]

_MOST_PLACES = 6


def integer(least: int = -(1 << 31), most: int = (1 << 31) - 1) -> Shape:
    """From `least` to `most`, both included. In an answer, any integer is well-formed."""
    if type(least) is not int or type(most) is not int or least > most:
        raise InputError(
            f"integer() takes two integers, the least first, not {brief(least)} and {brief(most)}"
        )
    return shapes.Integer(least=least, most=most)


def boolean() -> Shape:
    """True or false."""
    return shapes.BOOLEAN


def choice(*words: str) -> Shape:
    """One of some words."""
    return shapes.Choice(_names("choice", words))


def bits() -> Shape:
    """A string of the characters 0 and 1."""
    return shapes.BITS


def graph(kind: str = "any") -> Shape:
    """A graph of one class, such as "dag" or "tree", as `{"directed": ..., "adj": ...}`."""
    if not isinstance(kind, str) or kind not in GRAPH_CLASSES:
        raise unknown_name("class of graphs", kind, GRAPH_CLASSES)
    return shapes.GraphShape(kind)


def vertex(of: str = "graph") -> Shape:
    """A vertex of the graph in an earlier field."""
    return shapes.Vertex(of=of)


def index(of: str, *, past_end: bool = False) -> Shape:
    """A place, from 0, in an earlier list or bits, or below an earlier number. `past_end` adds one."""
    return shapes.Index(of=of, past_end=bool(past_end))


def list_of(item: Shape) -> Shape:
    """A list of any length."""
    return shapes.ListOf(*_parts("list_of", [item]))


def row(*items: Shape) -> Shape:
    """A list with a shape for each of its one to six places."""
    if not items:
        raise InputError("row() takes at least one shape")
    return shapes.Row(_parts("row", items))


def nullable(inner: Shape) -> Shape:
    """A value, or None."""
    return inner if isinstance(inner, shapes.Nullable) else shapes.Nullable(*_parts("nullable", [inner]))


def op(*arguments: Shape, result: Shape | None = None) -> Op:
    """An op of a data structure. With no `result` it is an update, which gives None."""
    return Op(_parts("op", arguments), shapes.NULL if result is None else _parts("op", [result])[0])


def ops(**by_name: Op) -> Shape:
    """A list of `[name, arguments...]`, for a field called `ops`. The answer is then one result for each."""
    for name in _names("ops", list(by_name)):
        if not isinstance(by_name[name], Op):
            raise InputError(f"ops() takes op(...) for {name}, not {brief(by_name[name])}")
    arguments = shapes.Tagged({name: each.arguments for name, each in by_name.items()})
    return shapes.Trace(arguments, {name: each.result for name, each in by_name.items()})


def _parts(function: str, parts: Sequence[Shape]) -> tuple[Shape, ...]:
    if len(parts) > _MOST_PLACES:
        raise InputError(f"{function}() takes at most {_MOST_PLACES} shapes")
    for part in parts:
        if not isinstance(part, Shape):
            raise InputError(f"{function}() takes shapes, such as shapes.integer(), not {brief(part)}")
        if isinstance(part, shapes.GraphShape | shapes.Trace):
            raise InputError(f"a graph or ops must be a whole field, so it cannot go inside {function}()")
    return tuple(parts)


def _names(function: str, names: Sequence[str]) -> tuple[str, ...]:
    """They become identifiers in the starters."""
    if not names or len(set(map(str, names))) < len(names):
        raise InputError(f"{function}() takes one or more different names")
    for name in names:
        if not isinstance(name, str) or not re.fullmatch(r"[a-z][a-z0-9_]*", name):
            raise InputError(f"{function}() takes names of small letters, digits and _, not {brief(name)}")
    return tuple(names)
