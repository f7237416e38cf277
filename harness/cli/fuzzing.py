"""The `fuzz` command."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bitwitness.cli import options
from bitwitness.model.errors import InputError

_DEFAULT_SECONDS = 3600.0


@options.with_groups
def fuzz(
    problems: Annotated[list[str] | None, Argument(metavar="[PROBLEM]...", help="With none: all.")] = None,
    *,
    candidate: options.Group,
    folder: Annotated[
        Path, Option("--dir", metavar="DIR", help="The campaign's state; the same command resumes.")
    ],
    time: Annotated[str | None, Option(metavar="1h", help="How long this run goes on.")] = None,
    shards: Annotated[
        int | None,
        Option(metavar="N", min=1, help="Stop when each candidate has had this many shards in all."),
    ] = None,
    jobs: Annotated[
        int | None, Option(metavar="N", min=1, max=1024, help="Local workers; one a core by default.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run the shards on this Dask scheduler.")
    ] = None,
    plan: options.Group,
    effort: options.Group,
    terms: options.Group,
    limits: options.Group,
    on_finding: options.Group,
    strict: options.Strict = None,
    reports: options.Group,
) -> None:
    """Run a long campaign that can be stopped and resumed."""
    from bitwitness.campaigns.campaign import Campaign, later_problems, require_same_plan
    from bitwitness.campaigns.store import opened
    from bitwitness.campaigns.tasks import Pair
    from bitwitness.campaigns.workers import ClusterWorkers, LocalWorkers, Workers
    from bitwitness.candidates.candidate import Program, PythonFunction
    from bitwitness.candidates.several import Several, select_any
    from bitwitness.catalog.loading import find_problems
    from bitwitness.cli.campaign_display import CampaignDisplay
    from bitwitness.cli.checks import conclude
    from bitwitness.engine.comparison import compare
    from bitwitness.engine.jobs import plan_jobs
    from bitwitness.engine.results import Observer
    from bitwitness.engine.scheduling import cores
    from bitwitness.engine.settings import read_settings
    from bitwitness.pipeline import needs_every_problem
    from bitwitness.reports.outputs import Outputs
    from bitwitness.reports.report import Report

    named = find_problems(problems or ())
    settings = read_settings(
        named, time=time, strict=strict, **plan, **effort, **terms, **limits, **on_finding
    )
    if time is None:
        # A project's budget is meant for its checks.
        settings = replace(settings, cases=None, seconds=None if shards else _DEFAULT_SECONDS)
    if jobs is not None and scheduler is not None:
        raise InputError("give --jobs or --scheduler, not both")
    outputs = Outputs(**reports)
    selection = select_any(candidate)
    planned = plan_jobs(named, selection, (), settings)
    pairs = [
        Pair(
            job.problem.name,
            job.problem.definition,
            job.problem.signature.unit,
            job.candidate.name,
            tuple(job.candidate.options.items()),
            job.candidate.volunteers,
            isinstance(job.candidate, PythonFunction | Program),
            job.candidate.constants,
        )
        for job in planned
    ]
    with opened(folder, writing=True) as store:
        require_same_plan(store, settings)
        if not named and (later := later_problems(store)) and {pair.problem for pair in pairs} - later:
            pairs = [pair for pair in pairs if pair.problem not in later]
            planned = [job for job in planned if job.problem.name not in later]
        campaign = Campaign(store, pairs, settings, shards)
        workers: Workers = ClusterWorkers(scheduler) if scheduler else LocalWorkers(jobs or cores())
        with closing(workers), CampaignDisplay(campaign, folder / "findings") as display:
            try:
                campaign.run(workers, display)
            except KeyboardInterrupt:
                display.interrupted()
        campaign.compare_with_this_machine(ran_here=scheduler is None)
        results = [
            replace(result, is_compared=isinstance(selection, Several)) for result in campaign.results()
        ]
        # A cluster's workers may be the only ones to hold the candidates.
        if isinstance(selection, Several) and scheduler is None:
            compare(planned, results, settings, Observer())
        display.summarise(results)
    conclude(Report(results, settings, needs_every_problem(named, selection)), outputs, named)
