"""The `profile` command."""

import sys
from dataclasses import replace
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
    from bitwitness.catalog.names import unknown_name
    from bitwitness.cli.compiling import COMPILING
    from bitwitness.engine.settings import read_settings
    from bitwitness.profiling import curves
    from bitwitness.profiling.claims import Claim
    from bitwitness.reports.outputs import Outputs
    from bitwitness.reports.profiles import curve_lines, profile_verdict

    found = find_problem(problem)
    settings = read_settings(
        [found], seed=seed, ties=ties, without=without, max_size=max_size, **terms, **limits
    )
    # A project's cap on its checks is no wish to climb that far.
    settings = replace(settings, domain=replace(settings.domain, max_size=max_size))
    if max_size is not None and not curves.SMALLEST <= max_size <= curves.MOST:
        raise InputError(f"--max-size of a profile must be from {curves.SMALLEST} to {curves.MOST:,}")
    selection = select_any(candidate)
    candidates = selection.candidates(*selection.problems([found]))
    claim = None if max_bits is None else Claim(max_bits, ["n", *found.signature.measures])
    for name in family or ():
        if name not in found.supply.workloads:
            raise unknown_name(f"{found.name} family", name, found.supply.workloads)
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
    families = list(dict.fromkeys(family or found.supply.workloads))
    try:
        for curve in curves.profile(found, candidates, families, settings, claim, show_step, show_compiling):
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
