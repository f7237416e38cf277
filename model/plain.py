"""JSON values as whitespace-separated tokens that `scanf` reads, derived from their shapes."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from bitwitness.model import jsontext, shapes
from bitwitness.model.errors import InputError, brief
from bitwitness.model.shapes import Shape

_INTEGER = re.compile(r"-?[0-9]+")
_VISIBLE = re.compile(r"[!-~]*")
_ESCAPED = re.compile(r"[^!-$&-~]")


def to_tokens(shape: Shape, value: Any, ops: Sequence[Sequence[Any]] = ()) -> list[str]:
    """The tokens of a well-typed JSON value. `ops` gives the types of a list of results.

    >>> " ".join(to_tokens(shapes.GRAPH, {"directed": True, "adj": [[1], []]}))
    '1 2 1 1 0 0'
    """
    tokens: list[str] = []
    with jsontext.long_integers():
        _write(shape, value, ops, tokens)
    return tokens


def _write(shape: Shape, value: Any, ops: Sequence[Sequence[Any]], tokens: list[str]) -> None:
    parts: Iterator[tuple[Shape, Any]] | list[tuple[Shape, Any]] = []
    match shape:
        case shapes.ListOf(shapes.Integer()):
            tokens += _decimals((len(value), *value))
        case shapes.Integer():
            tokens += _decimals((value,))
        case shapes.ListOf(item):
            tokens.append(str(len(value)))
            parts = ((item, each) for each in value)
        case shapes.Results(by_op):
            tokens.append(str(len(value)))
            parts = ((by_op[op[0]], result) for op, result in zip(ops, value, strict=True))
        case shapes.Nullable(inner):
            parts = [(shapes.ListOf(inner), [] if value is None else [value])]
        case shapes.Row(items):
            parts = zip(items, value, strict=True)
        case shapes.Tagged():
            tokens.append(value[0])
            parts = zip(shape.arguments[value[0]], value[1:], strict=True)
        case shapes.Record(fields):
            parts = [(field_shape(shape, name), _present(shape, name, value)) for name in fields]
        case shapes.Formed():
            parts = [(shape.form, shape.as_record(value))]
        case shapes.BitsShape() | shapes.WordShape():
            tokens += [str(len(value)), value] if value else ["0"]
        case shapes.TEXT:
            token = escaped(value)
            tokens += [str(len(token)), token] if token else ["0"]
        case shapes.BOOLEAN:
            tokens.append(str(int(value)))
        case shapes.NULL:
            pass
        case _:
            tokens.append(str(value))
    for part_shape, part in parts:
        _write(part_shape, part, ops, tokens)


def escaped(text: str) -> str:
    """In visible ASCII. Strings are only ever compared, and different ones stay so: none is unescaped.

    >>> escaped("(a b) 5%")
    '(a%20b)%205%25'
    """
    return _ESCAPED.sub(lambda char: "%" + char[0].encode(errors="surrogatepass").hex("%").upper(), text)


def _decimals(numbers: tuple[int, ...]) -> list[str]:
    try:
        return list(map(str, numbers))
    except ValueError:
        raise InputError(f"a number has more than {jsontext.MAX_DIGITS:,} digits, too many to send") from None


def field_shape(record: shapes.Record, name: str) -> Shape:
    """An optional field is a list, and travels as an empty one if it is absent or null."""
    shape = record.fields[name]
    return shape.inner if name in record.optional and isinstance(shape, shapes.Nullable) else shape


def _present(record: shapes.Record, name: str, value: dict[str, Any]) -> Any:
    return (value.get(name) or []) if name in record.optional else value[name]


def from_tokens(shape: Shape, tokens: Sequence[str], ops: Sequence[Sequence[Any]] = ()) -> Any:
    """The JSON value that takes up all the tokens, or `InputError` naming the token at fault."""
    reader = _Reader(tokens, ops)
    with jsontext.long_integers():
        value = reader.read(shape)
    if reader.taken < len(tokens):
        raise InputError(
            f"the value ends at token {reader.taken}, but {len(tokens) - reader.taken} more follow"
        )
    return value


class _Reader:
    def __init__(self, tokens: Sequence[str], ops: Sequence[Sequence[Any]]) -> None:
        self._tokens, self._ops = tokens, ops
        self.taken = 0

    def read(self, shape: Shape) -> Any:
        match shape:
            case shapes.Integer():
                return self._integer("an integer")
            case shapes.ListOf(shapes.Integer()):
                return self._integers(self._length())
            case shapes.ListOf(item):
                return [self.read(item) for _ in range(self._length())]
            case shapes.Results(by_op):
                self._word(f"{len(self._ops)}, the number of ops", [str(len(self._ops))])
                return [self.read(by_op[op[0]]) for op in self._ops]
            case shapes.Nullable(inner):
                return self.read(inner) if self._word("0 for null, or 1", ["0", "1"]) == "1" else None
            case shapes.Row(items):
                return [self.read(item) for item in items]
            case shapes.Tagged():
                name = self.read(shapes.Choice(tuple(shape.arguments)))
                return [name, *[self.read(argument) for argument in shape.arguments[name]]]
            case shapes.Record(fields):
                values = {name: self.read(field_shape(shape, name)) for name in fields}
                return {name: value for name, value in values.items() if value or name not in shape.optional}
            case shapes.Formed():
                return self.read(shape.form)
            case shapes.Choice(words):
                return self._word("one of " + ", ".join(words), words)
            case shapes.BOOLEAN:
                return self._word("0 or 1", ["0", "1"]) == "1"
            case shapes.NULL:
                return None
            case shapes.TEXT:
                return self._text()
        length = self._length()
        wanted = f"a string of {brief(length)} bits"
        bits = self._next(wanted) if length else ""
        if len(bits) != length or bits.strip("01"):
            raise self._refusal(wanted)
        return bits

    def _text(self) -> str:
        length = self._length()
        wanted = f"a string of {brief(length)} visible ASCII characters, with no space"
        text = self._next(wanted) if length else ""
        if len(text) != length or not _VISIBLE.fullmatch(text):
            raise self._refusal(wanted)
        return text

    def _next(self, wanted: str) -> str:
        if self.taken == len(self._tokens):
            raise InputError(f"the line ends after {self.taken} token(s), where {wanted} is due")
        self.taken += 1
        return self._tokens[self.taken - 1]

    def _refusal(self, wanted: str) -> InputError:
        return InputError(f"token {self.taken} is {brief(self._tokens[self.taken - 1])}, not {wanted}")

    def _word(self, wanted: str, words: Sequence[str]) -> str:
        token = self._next(wanted)
        if token not in words:
            raise self._refusal(wanted)
        return token

    def _integer(self, wanted: str) -> int:
        token = self._next(wanted)
        if len(token) > jsontext.MAX_DIGITS or not _INTEGER.fullmatch(token):
            raise self._refusal(wanted)
        return int(token)

    def _integers(self, count: int) -> list[int]:
        tokens = self._tokens[self.taken : self.taken + count]
        digits = "".join(tokens)
        if len(tokens) == count and digits.isascii() and digits.isdigit():
            with suppress(ValueError):
                numbers = list(map(int, tokens))
                self.taken += count
                return numbers
        # A sign, or a fault whose place must be found.
        return [self._integer("an integer") for _ in range(count)]

    def _length(self) -> int:
        length = self._integer("a length")
        if length < 0:
            raise self._refusal("a length")
        return length
