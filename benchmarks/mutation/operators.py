"""The places in a piece of code that can be mutated, and the edits that each allows."""

import ast
from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

OTHER_OPERATORS: dict[type[ast.AST], tuple[type[ast.AST], ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Add, ast.FloorDiv),
    ast.Div: (ast.Mult,),
    ast.FloorDiv: (ast.Mult, ast.Mod),
    ast.Mod: (ast.FloorDiv,),
    ast.Pow: (ast.Mult,),
    ast.LShift: (ast.RShift,),
    ast.RShift: (ast.LShift,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitOr: (ast.BitAnd, ast.BitXor),
    ast.BitXor: (ast.BitAnd, ast.BitOr),
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
}

# Which argument of each of these functions is a type.
_TYPE_ARGUMENT = {"cast": 0, "isinstance": 1}


class Place(NamedTuple):
    """One operator, constant or condition of `node`, and the nodes that may stand in for `node`."""

    kind: str
    node: ast.AST
    replacements: list[ast.AST]


def working_nodes(root: ast.AST) -> Iterator[ast.AST]:
    """The nodes under `root`, parents first, without types and error messages."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Raise):
            continue
        yield node
        skipped = [getattr(node, field, None) for field in ("annotation", "returns", "msg")]
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in _TYPE_ARGUMENT:
            skipped.append(node.args[_TYPE_ARGUMENT[node.func.id]])
        waiting += reversed([child for child in ast.iter_child_nodes(node) if child not in skipped])


def places(root: ast.AST) -> Iterator[Place]:
    for node in working_nodes(root):
        yield from _operators(node)
        if isinstance(node, ast.Constant) and type(node.value) is int:
            yield Place("constant", node, [ast.Constant(node.value + step) for step in (1, -1)])
        for test in _tests(node):
            # Dropping a `not` is an edit of that operator already.
            if not (isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not)):
                yield Place("condition", test, [ast.UnaryOp(ast.Not(), test)])
        if isinstance(node, ast.BoolOp):
            yield Place("condition", node, [_without_clause(node, clause) for clause in node.values])


def _operators(node: ast.AST) -> Iterator[Place]:
    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        if others := OTHER_OPERATORS.get(type(node.op)):
            yield Place("operator", node, [_with(node, op=other()) for other in others])
    elif isinstance(node, ast.Compare):
        for index, operator in enumerate(node.ops):
            before, after = node.ops[:index], node.ops[index + 1 :]
            others = OTHER_OPERATORS[type(operator)]
            yield Place("operator", node, [_with(node, ops=[*before, other(), *after]) for other in others])
    elif isinstance(node, ast.UnaryOp) and not isinstance(node.op, ast.UAdd):
        yield Place("operator", node, [node.operand])


def _tests(node: ast.AST) -> list[ast.expr]:
    if isinstance(node, ast.If | ast.While | ast.IfExp):
        return [node.test]
    if isinstance(node, ast.match_case) and node.guard:
        return [node.guard]
    return node.ifs if isinstance(node, ast.comprehension) else []


def _without_clause(node: ast.BoolOp, clause: ast.expr) -> ast.AST:
    rest = [value for value in node.values if value is not clause]
    return _with(node, values=rest) if len(rest) > 1 else rest[0]


def _with(node: ast.AST, **fields: object) -> ast.AST:
    changed = copy(node)
    vars(changed).update(fields)
    return changed


def edited(source: str, node: ast.AST, replacement: ast.AST) -> str:
    """`source` with `replacement` in the place of `node`, and all other text as it was."""
    text = ast.unparse(replacement)
    if isinstance(replacement, ast.expr) and not text.isdigit():
        text = f"({text})"
    # A node's columns count bytes.
    lines = source.encode().splitlines(keepends=True)
    before = [*lines[: node.lineno - 1], lines[node.lineno - 1][: node.col_offset]]
    after = [lines[node.end_lineno - 1][node.end_col_offset :], *lines[node.end_lineno :]]
    return b"".join([*before, text.encode(), *after]).decode()
