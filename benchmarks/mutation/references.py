"""Which functions, methods and constants of a tier each built-in can reach, read from the source alone."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from bitwitness import impls
from bitwitness.impls.declarations import declared
from bitwitness.model.implementation import Implementation
from mutation.operators import working_nodes

IMPLS = Path(impls.__file__).parent
PACKAGE = "bitwitness.impls."


@dataclass(eq=False)
class Definition:
    """A function, class or constant of a module, or a member of such a class."""

    file: str
    """Under impls/."""
    name: str
    """A member's is `Class.member`."""
    node: ast.stmt
    owner: "Definition | None" = None
    named: list["Definition"] = field(default_factory=list)
    """The definitions that it refers to by their names."""
    attributes: set[str] = field(default_factory=set)
    """What it asks of objects whose class is unknown."""

    @property
    def module(self) -> str:
        return _module_of(self.file)

    @property
    def short_name(self) -> str:
        return self.name.rpartition(".")[2]


def _module_of(file: str) -> str:
    return file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def _names_defined_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    if not isinstance(statement, ast.Assign | ast.AnnAssign):
        return []
    targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
    return [node.id for target in targets for node in ast.walk(target) if isinstance(node, ast.Name)]


def _own_nodes(statement: ast.stmt) -> Iterator[ast.AST]:
    """A class's members are definitions of their own."""
    is_class = isinstance(statement, ast.ClassDef)
    for part in [*statement.bases, *statement.decorator_list] if is_class else [statement]:
        yield from working_nodes(part)


class Tier:
    """Where a reference is in doubt it counts, so a built-in may seem to reach more than it does."""

    def __init__(self, name: str) -> None:
        self.sources = {
            path.relative_to(IMPLS).as_posix(): path.read_text(encoding="utf-8")
            for path in sorted((IMPLS / name).rglob("*.py"))
        }
        self.definitions: list[Definition] = []
        self._members: dict[Definition, list[Definition]] = defaultdict(list)
        self._globals: dict[tuple[str, str], Definition] = {}
        self._imports: dict[tuple[str, str], tuple[str, str]] = {}
        for file, source in self.sources.items():
            self._read(file, ast.parse(source))
        for definition in self.definitions:
            self._link(definition)
        self._distances = [(builtin, self._distances_from(builtin.target)) for builtin in declared(name)]

    def _read(self, file: str, tree: ast.Module) -> None:
        module = _module_of(file)
        for statement in tree.body:
            if isinstance(statement, ast.ImportFrom) and statement.module.startswith(PACKAGE):
                for alias in statement.names:
                    origin = statement.module.removeprefix(PACKAGE), alias.name
                    self._imports[module, alias.asname or alias.name] = origin
            elif names := _names_defined_by(statement):
                definition = Definition(file, names[0], statement)
                self._globals |= {(module, name): definition for name in names}
                members = [
                    Definition(file, f"{definition.name}.{member_names[0]}", member, owner=definition)
                    for member in (statement.body if isinstance(statement, ast.ClassDef) else [])
                    if (member_names := _names_defined_by(member))
                ]
                self._members[definition] = members
                self.definitions += [definition, *members]

    def find(self, module: str, name: str) -> Definition | None:
        """What a global name of a module stands for."""
        key = module, name
        # A package that imports its own module refers to itself.
        while self._imports.get(key, key) != key:
            key = self._imports[key]
        return self._globals.get(key)

    def _link(self, definition: Definition) -> None:
        module = definition.module
        for node in _own_nodes(definition.node):
            found = None
            if isinstance(node, ast.Name):
                found = self.find(module, node.id)
                if definition.owner and not isinstance(definition.node, ast.FunctionDef):
                    # A class's constant names its fellow members without a dot.
                    definition.attributes.add(node.id)
            elif isinstance(node, ast.Attribute):
                definition.attributes.add(node.attr)
                if isinstance(node.value, ast.Name) and (module, node.value.id) in self._imports:
                    found = self.find(".".join(self._imports[module, node.value.id]), node.attr)
            if found:
                definition.named.append(found)

    def _distances_from(self, target: str) -> dict[Definition, int]:
        """A member is reached once its class is, if reached code asks for its name or Python may call it."""
        distances: dict[Definition, int] = {}
        attributes: set[str] = set()
        members: list[Definition] = []
        level, distance = {self.find(*target.split(":"))}, 0
        while level:
            for definition in level:
                distances[definition] = distance
                attributes |= definition.attributes
                members += self._members[definition]
            asked = {each for each in members if each.short_name in attributes or each.name.endswith("__")}
            level = (asked | {other for each in level for other in each.named}) - distances.keys()
            distance += 1
        return distances

    def users(self, definition: Definition) -> list[Implementation]:
        """The built-ins that reach it, by the fewest references first, then as they are declared."""
        reaching = [(reach[definition], builtin) for builtin, reach in self._distances if definition in reach]
        return [builtin for _, builtin in sorted(reaching, key=lambda pair: pair[0])]

    def dependents(self, changed: Iterable[Definition]) -> set[Definition]:
        """These, and all that name them or have them as members, directly or not."""
        found: set[Definition] = set()
        level = set(changed)
        while level:
            found |= level
            owners = {each.owner for each in level if each.owner}
            level = (owners | {each for each in self.definitions if not level.isdisjoint(each.named)}) - found
        return found


@cache
def read_tier(name: str) -> Tier:
    return Tier(name)
