"""Cuts out of a module the definitions that some of its names need, as source without annotations."""

import ast
import symtable
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)


@dataclass
class Code:
    """Top-level source. The imports are kept apart, so that a file can gather them."""

    imports: set[str] = field(default_factory=set)
    blocks: list[str] = field(default_factory=list)

    def __add__(self, other: "Code") -> "Code":
        return Code(self.imports | other.imports, self.blocks + other.blocks)

    def import_lines(self) -> str:
        return "\n".join(sorted(self.imports, key=lambda line: (line.startswith("from"), line)))


class _WithoutAnnotations(ast.NodeTransformer):
    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if node.value is None:
            return ast.Pass()
        return ast.Assign([node.target], self.visit(node.value), lineno=node.lineno)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        # The annotations in a class's own body may be the fields of a dataclass.
        node.body = [each if isinstance(each, ast.AnnAssign) else self.visit(each) for each in node.body]
        return node


def statements_of(path: str | Path) -> list[ast.stmt]:
    """The file's top-level statements, with one name in each import."""
    statements: list[ast.stmt] = []
    for node in _WithoutAnnotations().visit(ast.parse(Path(path).read_bytes())).body:
        if isinstance(node, ast.Import):
            statements += [ast.Import([name]) for name in node.names]
        elif isinstance(node, ast.ImportFrom):
            statements += [ast.ImportFrom(node.module, [name], node.level) for name in node.names]
        else:
            statements.append(node)
    return statements


def _top_scope(node: ast.stmt) -> symtable.SymbolTable:
    return symtable.symtable(ast.unparse(node), "<excerpt>", "exec")


def names_bound(node: ast.stmt) -> set[str]:
    if isinstance(node, DEFINITIONS):
        return {node.name}
    symbols = _top_scope(node).get_symbols()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned() or symbol.is_imported()}


def names_used(node: ast.stmt) -> set[str]:
    """The global names that the statement reads, at any depth."""
    scopes = [_top_scope(node)]
    for scope in scopes:
        scopes += scope.get_children()
    symbols = [symbol for scope in scopes for symbol in scope.get_symbols()]
    return {symbol.get_name() for symbol in symbols if symbol.is_referenced() and symbol.is_global()}


def needed_by(names: Iterable[str], statements: list[ast.stmt]) -> list[ast.stmt]:
    """The statements that bind these names, and those that they need in turn, in their order."""
    wanted, bound = set(names), [names_bound(node) for node in statements]
    kept: set[int] = set()
    while more := {index for index, each in enumerate(bound) if each & wanted} - kept:
        kept |= more
        wanted.update(*(names_used(statements[index]) for index in more))
    return [statements[index] for index in sorted(kept)]


def as_code(statements: list[ast.stmt]) -> Code:
    return Code(
        {ast.unparse(node) for node in statements if isinstance(node, IMPORTS)},
        [ast.unparse(node) for node in statements if not isinstance(node, IMPORTS)],
    )


def excerpt(path: str | Path, *names: str) -> Code:
    return as_code(needed_by(names, statements_of(path)))
