"""A signature's shapes as named types, which a template declares, reads and writes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from bitwitness.model import plain, shapes
from bitwitness.model.shapes import Shape
from bitwitness.starters.identifiers import pascal

_PLACES = ("first", "second", "third", "fourth", "fifth", "sixth")

Members = Mapping[str, "DataType"]


@dataclass(frozen=True)
class DataType:
    kind: str
    """int, bool, bits, text, choice, list, maybe, row, record, tagged or outcome."""
    name: str
    item: "DataType | None" = None
    """What a list or a maybe holds, or the choice that tells tagged values apart."""
    members: Members = field(default_factory=dict)
    cases: Mapping[str, Members] = field(default_factory=dict)
    """The words of a choice, or the members that go with each tag or op."""
    optional: tuple[str, ...] = ()

    @property
    def snake(self) -> str:
        return re.sub(r"(?<=.)([A-Z])", r"_\1", self.name).lower()

    def parts(self) -> Iterator["DataType"]:
        """Every type in this one, each after those that it needs."""
        for part in (self.item, *self.members.values()):
            if part is not None:
                yield from part.parts()
        yield self


def distinct_parts(roots: Iterable[DataType]) -> list[DataType]:
    return list({part.name: part for root in roots for part in root.parts()}.values())


class Namer:
    """Derives types, and keeps different ones from sharing a name."""

    def __init__(self, choice_suffix: str) -> None:
        self._choice_suffix = choice_suffix
        self._named: dict[str, DataType] = {}
        self._choice_names: dict[tuple[str, ...], str] = {}

    def derive(self, shape: Shape, place: str) -> DataType:
        """`place` is the field that holds the value, and names a type that has no better name."""
        made = wanted = self._derive(shape, place)
        number = 1
        while self._named.setdefault(made.name, made) != made:
            number += 1
            made = replace(wanted, name=f"{wanted.name}{number}")
        return made

    def _derive(self, shape: Shape, place: str) -> DataType:
        match shape:
            case shapes.Integer():
                return DataType("int", "Int")
            case shapes.BOOLEAN:
                return DataType("bool", "Bool")
            case shapes.BitsShape() | shapes.WordShape():
                return DataType("bits", "Bits")
            case shapes.TEXT:
                return DataType("text", "Text")
            case shapes.Choice(words):
                # The same words are one type, so that solve can hand on what it was given.
                name = self._choice_names.setdefault(words, pascal(place) + self._choice_suffix)
                return DataType("choice", name, cases={word: {} for word in words})
            case shapes.Trace(op):
                return DataType("list", "OpList", self._tagged(op, "Op"))
            case shapes.ListOf(inner):
                item = self.derive(inner, place)
                return DataType("list", f"{item.name}List", item)
            case shapes.Nullable(inner):
                item = self.derive(inner, place)
                return DataType("maybe", f"Maybe{item.name}", item)
            case shapes.Row(items):
                return DataType("row", "Row", members=self._by_place(items))
            case shapes.Record():
                members = {name: self.derive(plain.field_shape(shape, name), name) for name in shape.fields}
                return DataType("record", pascal(place), members=members, optional=shape.optional)
            case shapes.Formed():
                return self._derive(shape.form, type(shape).__name__.removesuffix("Shape"))
            case shapes.Tagged():
                return self._tagged(shape, "Event")
            case shapes.Results(by_op):
                members = {op: self.derive(each, op) for op, each in by_op.items() if each != shapes.NULL}
                cases = {op: {op: members[op]} if op in members else {} for op in by_op}
                return DataType("list", "OutcomeList", DataType("outcome", "Outcome", None, members, cases))
        raise TypeError(f"{shape} has no plain form")

    def _by_place(self, items: Iterable[Shape]) -> Members:
        return {_PLACES[index]: self.derive(item, _PLACES[index]) for index, item in enumerate(items)}

    def _tagged(self, shape: shapes.Tagged, name: str) -> DataType:
        """Tags share the member for a place, unless their types there differ."""
        members: dict[str, DataType] = {}
        cases: dict[str, dict[str, DataType]] = {}
        for tag, arguments in shape.arguments.items():
            cases[tag] = {}
            for place, argument in self._by_place(arguments).items():
                member = place if members.get(place, argument) == argument else f"{place}_{argument.snake}"
                members[member] = cases[tag][member] = argument
        kind = DataType("choice", f"{name}Kind", cases={tag: {} for tag in cases})
        return DataType("tagged", name, kind, members, cases)
