"""The `serve` command."""

import sys
from typing import Annotated

from typer import Option


def serve(
    impl: Annotated[str, Option(metavar="NAME", help="A built-in, or a tier for its first ones.")],
    wire: Annotated[str, Option(metavar="json|plain", help="How to read and write.")] = "json",
) -> None:
    """Run a built-in behind the --exec protocol."""
    from bitwitness.candidates import wires
    from bitwitness.candidates.builtin_worker import builtin_solver
    from bitwitness.catalog.builtins import problems_solved_by
    from bitwitness.catalog.names import unknown_name
    from bitwitness.worker import serving

    if wire not in wires.WIRES:
        raise unknown_name("wire", wire, wires.WIRES)
    problems_solved_by(impl)
    loop = wires.serve_plain if wire == "plain" else serving.serve
    loop(builtin_solver(impl), sys.stdin.buffer, sys.stdout.buffer)
