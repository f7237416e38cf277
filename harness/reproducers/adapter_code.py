"""A library's adapter, cut down to what one case runs, so that the library's maintainer can read it."""

import ast
from collections.abc import Collection

from bitwitness.libraries.library import Adapter, Library
from bitwitness.reproducers.excerpts import DEFINITIONS, Code, as_code, needed_by, statements_of

_PRESENTATION = "presentation"
# Helpers that look a name up in the library, in order to skip releases that lack it.
_LOOKUPS = ("_find", "_function", "_class", "_method")


def adapter_code(
    library: Library, adapter: Adapter, presentation: str | None, unused_ops: Collection[str]
) -> Code:
    """It defines `adapter.function`, which then takes just the instance's fields."""
    statements = []
    for node in statements_of(library.adapter_file):
        helper = library.adapter_file.with_name(f"{getattr(node, 'module', '')}.py")
        if isinstance(node, ast.ImportFrom) and helper.is_file():
            statements += statements_of(helper)
        else:
            statements.append(node)
    statements = list({ast.dump(node): node for node in statements}.values())
    module = ast.Module(needed_by([adapter.function], statements), [])
    imported = (name for node in module.body if isinstance(node, ast.Import) for name in node.names)
    alias = next((name.asname or name.name for name in imported if name.name == library.name), library.name)
    tables = {
        ast.unparse(node.targets[0]): node.value
        for node in module.body
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Dict)
    }
    if presentation is not None:
        for node in module.body:
            _fix_parameter(module, node, _PRESENTATION, presentation)
    _fix_constant_arguments(module)
    module = _Simplifier(alias, tables, unused_ops).visit(module)
    return as_code(needed_by([adapter.function], module.body))


def _parameters(node: ast.stmt) -> list[ast.arg]:
    """The list itself, for a function or for a class's constructor."""
    if isinstance(node, ast.ClassDef):
        return next((_parameters(each) for each in node.body if getattr(each, "name", "") == "__init__"), [])
    return node.args.args if isinstance(node, ast.FunctionDef) else []


def _calls(module: ast.Module, name: str) -> list[ast.Call]:
    return [n for n in ast.walk(module) if isinstance(n, ast.Call) and getattr(n.func, "id", "") == name]


def _fix_parameter(module: ast.Module, node: ast.stmt, name: str, value: str) -> None:
    """Drop the parameter from the definition and its calls, and write its value in its place."""
    parameters = _parameters(node)
    names = [parameter.arg for parameter in parameters]
    if not isinstance(node, DEFINITIONS) or name not in names:
        return
    del parameters[names.index(name)]
    place = names.index(name) - isinstance(node, ast.ClassDef)
    for call in _calls(module, node.name):
        del call.args[place : place + 1]
    _Substitution(name, value).visit(node)


def _fix_constant_arguments(module: ast.Module) -> None:
    """A helper that is called once, with the name of a library's function, gets that name written in."""
    for node in reversed(module.body):
        if isinstance(node, ast.FunctionDef) and node.name not in _LOOKUPS:
            calls = _calls(module, node.name)
            pairs = list(zip(node.args.args, calls[0].args, strict=False)) if len(calls) == 1 else []
            for parameter, argument in pairs:
                if isinstance(argument, ast.Constant) and isinstance(argument.value, str):
                    _fix_parameter(module, node, parameter.arg, argument.value)


class _Substitution(ast.NodeTransformer):
    def __init__(self, name: str, value: str) -> None:
        self._name, self._value = name, value

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Constant(self._value) if node.id == self._name else node


class _Simplifier(ast.NodeTransformer):
    """Drops the branches that constants rule out, and turns look-ups by name into attributes."""

    def __init__(self, alias: str, tables: dict[str, ast.Dict], unused_ops: Collection[str]) -> None:
        self._alias, self._tables, self._unused_ops = alias, tables, unused_ops

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        self.generic_visit(node)
        try:
            left, right = map(ast.literal_eval, (node.left, *node.comparators))
        except ValueError:
            return node
        match node.ops[0]:
            case ast.Eq() | ast.NotEq():
                return ast.Constant((left == right) == isinstance(node.ops[0], ast.Eq))
            case ast.In():
                return ast.Constant(left in right)
        return node

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        self.generic_visit(node)
        deciding = isinstance(node.op, ast.Or)
        first = node.values[0]
        if isinstance(first, ast.Constant) and isinstance(first.value, bool):
            if first.value is deciding:
                return first
            del node.values[0]
        return node if len(node.values) > 1 else node.values[0]

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        if isinstance(node.test, ast.Constant):
            return node.body if node.test.value else node.orelse
        return node

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.test, ast.Constant):
            return node.body if node.test.value else node.orelse
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        self.generic_visit(node)
        ends = [index for index, each in enumerate(node.body) if isinstance(each, ast.Return)]
        node.body = node.body[: ends[0] + 1] if ends else node.body
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        table = self._tables.get(ast.unparse(node.value))
        entries = zip(table.keys, table.values, strict=True) if table else ()
        return next((value for key, value in entries if key and ast.dump(key) == ast.dump(node.slice)), node)

    def visit_Dict(self, node: ast.Dict) -> ast.AST:
        self.generic_visit(node)
        used = [i for i, key in enumerate(node.keys) if getattr(key, "value", None) not in self._unused_ops]
        return ast.Dict([node.keys[i] for i in used], [node.values[i] for i in used])

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        match node:
            case ast.Call(ast.Name("getattr" | "_method"), [owner, ast.Constant(str(name))]):
                return ast.Attribute(owner, name)
            case ast.Call(ast.Name(helper), [ast.Constant(str(name))]) if helper in _LOOKUPS:
                return ast.Attribute(ast.Name(self._alias), name)
            case ast.Call(ast.Lambda(ast.arguments(args=[parameter]), ast.Name(result)), [argument]):
                return argument if result == parameter.arg else node
        return node
