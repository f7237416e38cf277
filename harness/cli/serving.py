"""The `serve` command."""

import sys
from typing import Annotated

from typer import Option


def serve(
    impl: Annotated[str, Option(metavar="NAME", help="A built-in, or a tier for its first ones.")],
) -> None:
    """Run a built-in behind the --exec protocol."""
    from bitwitness.candidates import worker
    from bitwitness.candidates.builtin_worker import builtin_solver
    from bitwitness.catalog.builtins import problems_solved_by

    problems_solved_by(impl)
    worker.serve(builtin_solver(impl), sys.stdin.buffer, sys.stdout.buffer)
