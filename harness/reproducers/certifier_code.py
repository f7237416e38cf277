"""The certifier of a user's own problem, copied from its file if it can stand without bitwitness."""

import ast
import builtins
import sys

from bitwitness.catalog.problem import Problem
from bitwitness.reproducers.excerpts import (
    DEFINITIONS,
    IMPORTS,
    Code,
    as_code,
    names_bound,
    names_used,
    needed_by,
    statements_of,
)

CERTIFIER = "own_certifier"
_VIOLATION = "def Violation(rule, message='', *more, **culprits):\n    return f'{rule}: {message}'"
# Any other module may be the user's own, which need not travel with the reproducer.
_USUAL_MODULES = sys.stdlib_module_names | {"networkx", "numpy", "scipy"}
# The reproducer's own names, which a copied definition must not replace.
_TAKEN = {
    *("INSTANCE", "EXPECTED", "EARLIER", "PASSED", "SECONDS", "judge_answer", "ask", "run_case", "load_file"),
    *("as_json", "construct", "run_ops", "watch_memory", "token", "tokens", "replies", "_as_networkx"),
    *("signature_of", "REPORTED"),
}


def certifier_code(problem: Problem) -> Code | None:
    """It defines CERTIFIER. None unless the file's text alone says all that the certifier needs."""
    try:
        statements = [each for each in map(_without_bitwitness, statements_of(problem.source_file)) if each]
        definitions = [(node, found) for node in statements if (found := _certifier_in(node, problem.name))]
        if len(definitions) != 1:
            return None
        [(definition, certifier)] = definitions
        statements[statements.index(definition)] = ast.Assign([ast.Name(CERTIFIER)], certifier, lineno=0)
        needed = needed_by([CERTIFIER], statements)
        return as_code(needed) if _stands_alone(needed, statements) else None
    except (OSError, SyntaxError, ValueError, RecursionError):
        return None


def _without_bitwitness(node: ast.stmt) -> ast.stmt | None:
    if not isinstance(node, IMPORTS) or _package(node) != "bitwitness":
        return ast.parse(ast.unparse(node).replace("bitwitness.Violation(", "Violation(")).body[0]
    return ast.parse(_VIOLATION).body[0] if names_bound(node) & {"Violation", "bitwitness"} else None


def _package(node: ast.Import | ast.ImportFrom) -> str:
    name = node.names[0].name if isinstance(node, ast.Import) else "." * node.level + (node.module or "")
    return name.partition(".")[0]


def _certifier_in(node: ast.stmt, name: str) -> ast.expr | None:
    if not isinstance(node, ast.Assign) or not isinstance(node.value, ast.Call):
        return None
    keywords = {keyword.arg: keyword.value for keyword in node.value.keywords}
    named = node.value.args[0] if node.value.args else keywords.get("name")
    return keywords.get("certify") if isinstance(named, ast.Constant) and named.value == name else None


def _stands_alone(needed: list[ast.stmt], statements: list[ast.stmt]) -> bool:
    bound = {name for node in needed for name in names_bound(node)}
    variables = {name for node in needed if isinstance(node, ast.Assign) for name in names_bound(node)}
    used = {name for node in needed for name in names_used(node)}
    imports = [each for node in needed for each in ast.walk(node) if isinstance(each, IMPORTS)]
    # A loop or call that is left behind may fill a table that the certifier reads.
    left = [node for node in statements if node not in needed and not _only_defines(node)]
    run_by_them = needed_by({name for node in left for name in names_used(node)}, statements)
    may_change = {name for node in left + run_by_them if node not in needed for name in names_used(node)}
    return (
        used <= bound | (vars(builtins).keys() - {"__name__", "open"})
        and all(_package(node) in _USUAL_MODULES for node in imports)
        and not bound & _TAKEN
        and not variables & may_change
    )


def _only_defines(node: ast.stmt) -> bool:
    if isinstance(node, ast.Assign):
        return all(isinstance(target, ast.Name) for target in node.targets)
    return isinstance(node, (*DEFINITIONS, *IMPORTS))
