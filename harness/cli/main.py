"""The entry point: the table of commands, and the exit status of every way a run can end."""

import io
import os
import signal
import sys
from typing import Annotated

import typer

from bitwitness.cli import (
    answers,
    certifying,
    checks,
    fuzzing,
    graphs,
    listing,
    profiling,
    reproducing,
    serving,
    starters,
    vectors,
)
from bitwitness.model.collector import rare_collections
from bitwitness.model.errors import InputError

BAD_INPUT = 2
OWN_FAULT = 3

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"bitwitness {version('bitwitness')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Check an implementation, and get the smallest input that breaks it.

    Exit status: 0 passed; 1 a finding; 2 bad usage or input, a candidate that cannot start, or an
    inconclusive run; 3 a fault in bitwitness itself.
    """


app.command("list")(listing.list_catalog)
for _command in (
    checks.check,
    fuzzing.fuzz,
    certifying.certify,
    checks.replay,
    reproducing.reproduce,
    profiling.profile,
    answers.solve,
    answers.verify,
    serving.serve,
    starters.init,
    graphs.generate,
    graphs.convert,
    vectors.vectors,
):
    app.command()(_command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Unwind as for Ctrl-C, so that workers are stopped.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with rare_collections():
            app(prog_name="bitwitness")
    except InputError as error:
        from bitwitness.reports.text import printable

        print("error:", "\n  ".join(map(printable, str(error).split("\n"))), file=sys.stderr)
        sys.exit(BAD_INPUT)
    except SystemExit as end:
        # Typer turns a closed pipe into status 1, which here would claim a finding.
        if isinstance(end.__context__, BrokenPipeError):
            os._exit(128 + signal.SIGPIPE)
        raise
    except Exception:
        import traceback

        traceback.print_exc()
        print("This is a fault in bitwitness itself, not in the code under test.", file=sys.stderr)
        sys.exit(OWN_FAULT)
