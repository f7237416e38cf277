"""The command that exports test vectors: `vectors`."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from bitwitness.cli import options

_CASES = 100
# Just past 128, so that the boundary cases fill two 64-bit words.
_MAX_SIZE = 130


@options.with_groups
def vectors(
    problem: options.ProblemName,
    cases: Annotated[int, Option(metavar="N", help="How many vectors.")] = _CASES,
    seed: options.Seed = None,
    max_size: Annotated[
        int | None, Option(metavar="N", help=f"Cap vertices, numbers or ops; {_MAX_SIZE} by default.")
    ] = None,
    without: options.Without = None,
    schema: Annotated[bool, Option("--schema", help="Give the file's JSON Schema instead.")] = False,
    output: Annotated[Path | None, Option(metavar="FILE", help="Write here, not to standard output.")] = None,
    *,
    terms: options.Group,
) -> None:
    """Print instances with certified answers, for suites that cannot call the harness."""
    from bitwitness.catalog.builtins import has_right_answers
    from bitwitness.catalog.loading import find_problem
    from bitwitness.engine.settings import read_settings
    from bitwitness.model.domain import Domain
    from bitwitness.reports.files import require_writable, write_whole
    from bitwitness.reports.vectors import make_vectors, vectors_schema, vectors_text

    found = find_problem(problem)
    settings = read_settings([found], seed=seed, cases=cases, max_size=max_size, without=without, **terms)
    found = found.under(replace(settings.variant, ties="adjacency"))
    if output is not None:
        require_writable(output)
    if schema:
        text = json.dumps(vectors_schema(found), indent=1) + "\n"
    else:
        domain = Domain(settings.domain.without, settings.domain.max_size or _MAX_SIZE, found.variant)
        document = make_vectors(found, settings.seed, cases, domain)
        if (count := len(document["vectors"])) < cases:
            print(
                f"note: only {count:,} of {cases:,} vectors, since further instances repeat", file=sys.stderr
            )
        if not has_right_answers(found):
            print(f"note: {found.name} has no reference, so the vectors have no answers", file=sys.stderr)
        text = vectors_text(document)
    if output is None:
        print(text, end="", flush=True)
    else:
        write_whole(output, text)
