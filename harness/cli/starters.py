"""The `init` command."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from bitwitness.cli import options
from bitwitness.model.errors import InputError


@options.with_groups
def init(
    problem: options.ProblemName,
    lang: Annotated[str, Option(metavar="c|cpp|rust|java|js|python", help="The starter's language.")],
    output: Annotated[
        str | None,
        Option(metavar="FILE", help="A new file, by default named after the problem; - is stdout."),
    ] = None,
    without: Annotated[
        list[str] | None, Option(metavar="OP,OP", help="Ops that the program will lack.")
    ] = None,
    solve: Annotated[
        Path | None,
        Option(metavar="FILE", help="A C, C++ or Rust file with your solve, for the starter to include."),
    ] = None,
    *,
    terms: options.Group,
) -> None:
    """Write a program that leaves one function to fill in."""
    from bitwitness.catalog.loading import find_problem
    from bitwitness.engine.settings import read_settings
    from bitwitness.starters.example import worked_example
    from bitwitness.starters.languages import find_language
    from bitwitness.starters.starter import make_starter

    found, language = find_problem(problem), find_language(lang)
    found = found.under(read_settings([found], without=without, **terms).variant)
    stem = found.name.replace("-", "_")
    if language.name == "python" and stem in sys.stdlib_module_names:
        stem += "_solver"  # A heapq.py would be imported in place of Python's own.
    usual_name = stem + language.suffixes[0]
    file = Path(usual_name if output is None or output == "-" else output)
    starter = make_starter(found, language, file, worked_example(found), solve)
    step = "Fill in solve, then run:" if solve is None else f"It includes {solve}. Run:"
    commands = [f"  {command}" for command in (starter.build, starter.check) if command]
    if starter.space:
        commands.append("To measure its space, and to certify it with your own claim in --max-bits:")
        commands += [f"  {command}" for command in starter.space]
    for label, command in starter.other_builds.items():
        commands += [f"To build it with {label} instead:", f"  {command}"]
    if output == "-":
        print(starter.text, end="", flush=True)
        print(f"Save this as {file}. {step}", *commands, sep="\n", file=sys.stderr)
        return
    try:
        with file.open("x", encoding="utf-8") as stream:
            stream.write(starter.text)
    except FileExistsError:
        raise InputError(f"{file} exists already; name another file with --output") from None
    except OSError as error:
        raise InputError(f"{file} cannot be written: {error.strerror}") from None
    print(f"Wrote {file}. {step}", *commands, sep="\n", flush=True)
