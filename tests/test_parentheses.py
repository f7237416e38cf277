"""Few readers know how tightly shifts and masks bind, so their operands are parenthesised."""

import ast

import pytest
from commands import ROOT

FOLDERS = ("model", "impls", "oracles", "generators", "harness", "benchmarks")

SHIFTS = (ast.LShift, ast.RShift)
MASKS = (ast.BitAnd, ast.BitOr, ast.BitXor)


def needs_parentheses(operand, operator):
    """Any binary operation does, except a power and a chain such as `a | b | c`."""
    if not isinstance(operand, ast.BinOp) or isinstance(operand.op, ast.Pow):
        return False
    return isinstance(operator, SHIFTS) or type(operand.op) is not type(operator)


def start(node):
    return node.lineno, node.col_offset


def end(node):
    return node.end_lineno, node.end_col_offset


def unparenthesised(source):
    """The lines where an operand of a shift or mask lacks its parentheses."""
    lines = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.BinOp) and isinstance(node.op, SHIFTS + MASKS):
            # An operand's parentheses lie outside its own span, but inside that of the operation.
            if needs_parentheses(node.left, node.op) and start(node.left) == start(node):
                lines.add(node.left.lineno)
            if needs_parentheses(node.right, node.op) and end(node.right) == end(node):
                lines.add(node.right.lineno)
    return sorted(lines)


@pytest.mark.parametrize(
    ("bare", "plain"),
    [
        ("1 << width - 1", "1 << (width - 1)"),
        ("x & size - 1", "x & (size - 1)"),
        ("a ^ 1 << k", "a ^ (1 << k)"),
        ("(a) + b >> 6", "(a + b) >> 6"),
        ("a >> k << k", "(a >> k) << k"),
        ("a | b & c | d", "a | (b & c) | d"),
    ],
)
def test_only_the_bare_form_is_found(bare, plain):
    assert (unparenthesised(bare), unparenthesised(plain)) == ([1], [])


@pytest.mark.parametrize("folder", FOLDERS)
def test_operands_of_shifts_and_masks_are_parenthesised(folder):
    paths = sorted((ROOT / folder).rglob("*.py"))
    assert paths
    assert [f"{path}:{line}" for path in paths for line in unparenthesised(path.read_text())] == []
