"""The `reproduce` command."""

import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bitwitness.model.errors import InputError

if TYPE_CHECKING:
    from bitwitness.engine.results import Finding

_MOST_LISTED = 30


def reproduce(
    path: Annotated[
        Path, Argument(metavar="FINDING.json", help="A saved finding, a JSON report, or a folder of them.")
    ],
    output: Annotated[
        str, Option(metavar="FILE", help="A new file; by default, standard output.", show_default=False)
    ] = "-",
    number: Annotated[int | None, Option(metavar="N", help="Which of several findings, from 1.")] = None,
    python: Annotated[
        str | None, Option(metavar="FILE.py:NAME", help="Test this function or class, not the recorded one.")
    ] = None,
    command: Annotated[
        str | None, Option("--exec", metavar="COMMAND", help="Test this program, not the recorded one.")
    ] = None,
    graph_as: Annotated[
        str | None, Option(metavar="json|adj|networkx", help="How the function takes a graph.")
    ] = None,
    wire: Annotated[str | None, Option(metavar="json|plain", help="What the program speaks.")] = None,
) -> None:
    """Write a test of one finding that runs without bitwitness.

    It is a Python file for a function, class or library, and a shell script for a program.
    """
    from bitwitness.candidates.selection import KINDS, takes_option
    from bitwitness.reports.storage import fitted, load_findings, problem_of
    from bitwitness.reports.text import printable
    from bitwitness.reproducers.reproducer import make_reproducer

    finding = _chosen(load_findings(path), number, path)
    problem = problem_of(finding)
    finding = fitted(finding, problem)
    given = {"python": python, "exec": command, "graph_as": graph_as, "wire": wire}
    options = {name: value for name, value in given.items() if value is not None}
    kind = next((name for name in KINDS if name in options), None)
    recorded = {
        name: value for name, value in finding.options.items() if not kind or takes_option(kind, name)
    }
    try:
        reproducer = make_reproducer(finding, problem, recorded | options)
        content = reproducer.text.encode(errors="surrogateescape")
    except (InputError, UnicodeEncodeError) as error:
        raise InputError(f"{finding.path}: {error}") from None
    if output == "-":
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    _write_new(Path(output), content)
    run = shlex.join([reproducer.runner, f"./{output}" if output.startswith("-") else output])
    print(printable(f"Wrote {output}. It fails while the fault is there:"), f"  {printable(run)}", sep="\n")


def _chosen(findings: "list[Finding]", number: int | None, path: Path) -> "Finding":
    if not findings:
        raise InputError(f"{path} holds no finding to reproduce")
    if number is None and len(findings) == 1:
        return findings[0]
    if number is not None and 1 <= number <= len(findings):
        return findings[number - 1]
    rows = [
        f"{index}  {each.full_rule}  {each.candidate}"
        for index, each in enumerate(findings[:_MOST_LISTED], 1)
    ]
    raise InputError("\n".join([f"{path} holds {len(findings)} finding(s); choose with --number:", *rows]))


def _write_new(file: Path, content: bytes) -> None:
    try:
        stream = file.open("xb")
        try:
            with stream:
                stream.write(content)
        except OSError:
            file.unlink()
            raise
    except FileExistsError:
        raise InputError(f"{file} exists already; name another file with --output") from None
    except OSError as error:
        raise InputError(f"{file} cannot be written: {error.strerror}") from None
