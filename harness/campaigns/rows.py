"""The JSON in a campaign's rows. Whatever is read is checked, and damage raises `InputError`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import MISSING, asdict, dataclass, field, fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from bitwitness.candidates.selection import STORED_OPTIONS
from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.notes import NOTE_TYPES, Notes
from bitwitness.engine.results import Finding, Result
from bitwitness.engine.settings import read_variant
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.model.signature import Signature

_Record = TypeVar("_Record")
_annotations = cache(get_type_hints)


@dataclass(frozen=True)
class Plan:
    """The options that decide which cases a shard's number stands for."""

    seed: int
    ties: str
    without: list[str]
    max_size: int | None
    include: list[str] = field(default_factory=list)
    convention: list[str] = field(default_factory=list)
    int_bits: int | None = None
    thorough: bool = False
    constants: list[int] = field(default_factory=list)
    opt_in: list[str] = field(default_factory=list)
    """The opt-in problems that there were when the campaign began. It is no option, and is not compared."""


@contextmanager
def reading(what: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{what} is damaged: {error}") from None


def to_text(record: Any) -> str:
    values = asdict(record)
    if isinstance(record, Result):
        values["records"] = record.records.to_json()
    return jsontext.dumps(values)


def parsed(text: object) -> Any:
    return jsontext.loads(typed(str, text, "its JSON"))


def load(record_type: type[_Record], text: object) -> _Record:
    record: _Record = typed(record_type, parsed(text), record_type.__name__.lower())
    return record


def is_key_of(key: str, problem: str) -> bool:
    """Rows are keyed by a built-in problem's name, or by the `FILE.py:NAME` of a user's."""
    return key == problem or ":" in key


def built_in_signature(problem: str) -> Signature:
    if problem not in PROBLEMS:
        raise unknown_name("problem", problem, PROBLEMS)
    return PROBLEMS[problem].signature


def load_finding(text: object) -> Finding:
    """A user's problem is not loaded for this, so its cases are checked only when they are run."""
    finding = load(Finding, text)
    if finding.definition is None:
        finding.unit = built_in_signature(finding.problem).unit
        finding.instances_for(PROBLEMS[finding.problem])
    read_variant(finding.ties, finding.conventions)
    if not (0 < finding.timeout < 1 << 62 and 0 < finding.memory_bytes < 1 << 62):
        raise InputError("its limits are out of range")
    if unknown := finding.options.keys() - STORED_OPTIONS:
        raise InputError(f"it has the unknown option {brief(min(unknown))}")
    return finding


def typed(annotation: Any, value: Any, place: str) -> Any:
    """A JSON value as the type that an annotation names."""
    kind, arguments = get_origin(annotation) or annotation, get_args(annotation)
    if kind is Any or (kind is float and type(value) is int):
        return value
    if kind is UnionType:
        return typed(next((each for each in arguments if type(value) is each), arguments[0]), value, place)
    if kind in (str, int, float, bool, NoneType) and type(value) is kind:
        return value
    if kind in (list, tuple) and type(value) is list:
        return kind(typed(arguments[0], item, f"{place}[{index}]") for index, item in enumerate(value))
    if kind is dict and type(value) is dict:
        return {name: typed(arguments[1], item, f"{place}.{name}") for name, item in value.items()}
    if kind is Notes:
        return Notes(_note(row, place) for row in typed(list[dict[str, Any]], value, place))
    if issubclass(kind, Enum) and value in [member.value for member in kind]:
        return kind(value)
    if is_dataclass(kind) and type(value) is dict:
        return _record(kind, value, place)
    raise InputError(f"{place} cannot be {brief(value)}")


def _record(record_type: Any, values: dict[str, Any], place: str) -> Any:
    annotations = _annotations(record_type)
    if unknown := values.keys() - annotations.keys():
        raise InputError(f"{place} has the unknown field {brief(min(unknown))}")
    for each in fields(record_type):
        if each.name not in values and each.default is MISSING and each.default_factory is MISSING:
            raise InputError(f"{place} lacks the field {each.name}")
    return record_type(**{name: typed(annotations[name], values[name], f"{place}.{name}") for name in values})


def _note(row: dict[str, Any], place: str) -> Any:
    name = typed(str, row.pop("type", None), f"a type in {place}")
    if name not in NOTE_TYPES:
        raise InputError(f"{place} has the unknown type {brief(name)}")
    return _record(NOTE_TYPES[name], row, f"{place}.{name}")


def require_fields(value: Any, *names: str) -> dict[str, Any]:
    """For fields whose defaults would hide their loss."""
    values: dict[str, Any] = typed(dict[str, Any], value, "its JSON")
    if missing := [name for name in names if name not in values]:
        raise InputError(f"it lacks the field {missing[0]}")
    return values
