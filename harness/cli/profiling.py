"""The `profile` command."""

import sys
from typing import Annotated

import typer
from typer import Option

from bitwitness.cli import options
from bitwitness.model.errors import InputError


@options.with_groups
def profile(
    problem: options.ProblemName,
    *,
    candidate: options.Group,
    max_bits: Annotated[
        str | None, Option(metavar="FORMULA", help="Check your own claim, such as '4*n + 4096'.")
    ] = None,
    max_time: Annotated[
        str | None, Option(metavar="FORMULA", help="Check how you claim that time grows, such as 'n + m'.")
    ] = None,
    family: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only this family of instances; may be repeated.")
    ] = None,
    max_size: Annotated[
        int | None, Option(metavar="N", help="Climb to this size, however long it takes.")
    ] = None,
    seed: options.Seed = None,
    ties: options.Ties = None,
    without: options.Without = None,
    terms: options.Group,
    limits: options.Group,
    reports: options.Group,
) -> None:
    """Measure working bits against the stated bound, and how time grows."""
    from rich.console import Console
    from rich.text import Text

    from bitwitness.candidates.several import select_any
    from bitwitness.catalog.loading import find_problem
    from bitwitness.cli.compiling import COMPILING
    from bitwitness.engine.settings import read_settings
    from bitwitness.profiling.requests import ProfileRequest
    from bitwitness.reports.outputs import Outputs
    from bitwitness.reports.profiles import curve_lines, profile_verdict

    found = find_problem(problem)
    settings = read_settings(
        [found], seed=seed, ties=ties, without=without, max_size=max_size, **terms, **limits
    )
    request = ProfileRequest(
        found,
        max_bits=max_bits,
        max_time=max_time,
        families=family or (),
        max_size=max_size,
        variant=settings.variant,
    )
    selection = select_any(candidate)
    candidates = selection.candidates(*selection.problems([found]))
    outputs = Outputs(**reports)

    status = Console(stderr=True, quiet=not sys.stderr.isatty()).status("")

    def show_step(name: str, size: int) -> None:
        status.update(Text(f"{found.name} on {name}: {size:,} {found.signature.unit}"))
        status.start()

    announced: set[str] = set()

    def show_compiling(name: str, busy: bool) -> None:
        if busy and name not in announced:
            announced.add(name)
            print(f"{name}: {COMPILING}", file=sys.stderr)

    results = []
    try:
        for curve in request.run(candidates, settings, show_step, show_compiling):
            status.stop()
            print("\n".join(curve_lines(curve)), end="\n\n", flush=True)
            results.append(curve)
    finally:
        status.stop()
    outputs.write_profile(results, settings.seed)
    verdict = profile_verdict(results)
    if verdict == "inconclusive":
        if any(curve.unmeasured for curve in results):
            raise InputError("a bound was neither broken nor shown to hold, so this is not a pass")
        raise InputError("a candidate answered no instance, so this is not a pass")
    raise typer.Exit(int(verdict == "fail"))
