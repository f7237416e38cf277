"""The `list` command."""

from typing import Annotated, Any

from typer import Option


def list_catalog(as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False) -> None:
    """Show the problems, built-ins, graph families and libraries."""
    import json

    catalog = _catalog()
    print(json.dumps(catalog, indent=1) if as_json else "\n".join(_lines(catalog)), flush=True)


def _catalog() -> dict[str, Any]:
    from bitwitness.catalog.builtins import FAULTY, builtins_for
    from bitwitness.catalog.problems import PROBLEMS
    from bitwitness.generators.support.graphs.families import FAMILIES
    from bitwitness.libraries.catalog import libraries

    problems = {
        name: {
            "summary": problem.signature.summary,
            "fields": list(problem.signature.fields.fields),
            "ops": problem.signature.narrowed().op_names,
            "include": {word: list(names) for word, names in problem.signature.optional.items()},
            "conventions": {word: each.summary for word, each in problem.signature.conventions.items()},
            "impls": [builtin.name for builtin in builtins_for(problem)],
            "bounds": {
                builtin.name: {"source": builtin.source, "time": builtin.time, "space": builtin.space}
                for builtin in builtins_for(problem)
            },
            "impls_parameters": {
                builtin.name: {name: [values[0], values[-1]] for name, values in builtin.parameters.items()}
                for builtin in builtins_for(problem)
            },
            "impls_include": {builtin.name: list(builtin.includes) for builtin in builtins_for(problem)},
            "faulty": [builtin.name for builtin in builtins_for(problem, FAULTY)],
            "rules": {f"{name}.{rule}": demand for rule, demand in (problem.oracle.rules or {}).items()},
        }
        for name, problem in PROBLEMS.items()
    }
    families = {
        name: {"summary": family.summary, "shapes": list(family.shapes)} for name, family in FAMILIES.items()
    }
    adapted: dict[str, dict[str, list[str]]] = {name: {} for name in libraries()}
    for library in libraries().values():
        for adapter in library.adapters:
            adapted[library.name].setdefault(adapter.problem, []).append(f"{library.name}.{adapter.name}")
    return {"format": 1, "problems": problems, "families": families, "libraries": adapted}


def _lines(catalog: dict[str, Any]) -> list[str]:
    lines = ["Problems, with their built-ins"]
    for name, problem in catalog["problems"].items():
        lines += ["", f"{name} ({', '.join(problem['fields'])}): {problem['summary']}"]
        lines += [
            f"  --{option.removesuffix('s')} {', '.join(problem[option])}"
            for option in ("include", "conventions")
            if problem[option]
        ]
        for builtin, facts in problem["bounds"].items():
            lines += [
                f"  {builtin:<26} time {facts['time']}; space {facts['space']}",
                f"  {'':<26} {facts['source']}",
            ]
    lines += ["", "Graph families, with their shapes", ""]
    for name, family in catalog["families"].items():
        lines += [f"{name}: {family['summary']}", f"  {', '.join(family['shapes'])}"]
    lines += ["", "Libraries, with their functions"]
    for name, solved in catalog["libraries"].items():
        lines += ["", name, *(f"  {problem:<26} {', '.join(names)}" for problem, names in solved.items())]
    return lines
