"""The default check on mechanical mutants of the built-ins: python benchmarks/mutants.py --results FILE

A mutant has one edit: an operator swapped (or a unary one dropped), an integer constant moved by 1, a
condition negated, or one of its clauses dropped. The seed draws the places, with equal chances, from the
function bodies and the constants of modules and classes. The naive, compact and packed tiers give a third
each. These rules leave code out, before any check is run:

- types: annotations, aliases, and the type arguments of `cast` and `isinstance`;
- error messages: `raise` statements and the messages of `assert`, but not the conditions that lead to them;
- each `__init__.py` that declares built-ins and states their bounds;
- kernel caching and pickling, which mutation/draw.py names;
- code that no built-in's function reaches by static references, such as the formulas of bounds and the
  methods that only the packed library offers. A method is reached if its class is, and either reached code
  names it or it is a special method.

A mutant gets the default check of the nearest built-in that reaches its function, up to the first finding.
Outside the packed tier it also gets the first cases of the checks of up to seven more. It keeps the
built-in's `max_size` and `includes`, and has a user's time limit. As for any built-in, its constants are not
read. A finding counts only if a copy without the edit passes the same case. A mutant that fails at import or
compilation is not counted, and the next draw takes its place.

The score is caught / (all - equivalent). A survivor is equivalent if mutant_labels.json says that the oracle
gives it the same verdict on every valid instance, and no campaign has caught it. Any other is missed.

Survivors take most of the time, so only those labelled missed get the whole checks of further built-ins:
run, read the survivors with `--show`, label them, and run again. Time limits go by the clock, so on a busy
machine a mutant that is only slow may be caught.
"""

import argparse
import statistics
from collections import Counter
from functools import partial
from itertools import islice
from pathlib import Path

from mutation import judging
from mutation.draw import Mutation, drawn
from mutation.records import (
    BROKEN,
    CAUGHT,
    EQUIVALENT,
    MISSED,
    SURVIVED,
    Record,
    append_record,
    read_labels,
    read_records,
    verdict,
)
from mutation.workers import Task, run_tasks

from bitwitness.catalog.builtins import TIERS
from bitwitness.engine.scheduling import cores

LABELS = Path(__file__).with_name("mutant_labels.json")


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.records = read_records(options.results)
        published_seed, self.labels = read_labels(options.labels)
        self.seed = published_seed if options.seed is None else options.seed
        self.failed: set[str] = set()
        """The mutants on which the benchmark itself broke down in this run."""

    def sample(self, tier: str) -> list[Mutation]:
        """The tier's draws, until its share of the count is filled with mutants not known to be broken."""
        wanted = len(range(TIERS.index(tier), self.options.count, len(TIERS)))
        mutations, draws = [], iter(drawn(tier, self.seed))
        while more := list(islice(draws, wanted)):
            mutations += more
            wanted = sum(self.outcome(mutation) == BROKEN for mutation in more)
        return mutations

    def mutations(self) -> list[Mutation]:
        return [mutation for tier in self.options.tiers for mutation in self.sample(tier)]

    def survivors(self) -> list[Mutation]:
        return [mutation for mutation in self.mutations() if self.outcome(mutation) == SURVIVED]

    def outcome(self, mutation: Mutation) -> str | None:
        return self.records[mutation.id].outcome if mutation.id in self.records else None

    def nearest(self, mutation: Mutation) -> int:
        """How many built-ins' whole checks it gets."""
        is_missed = self.labels.get(mutation.id, {}).get("label") == MISSED
        return self.options.nearest if is_missed else 1

    def needs_check(self, mutation: Mutation) -> bool:
        if mutation.id in self.failed:
            return False
        record = self.records.get(mutation.id)
        return record is None or (
            record.outcome == SURVIVED
            and bool(judging.unchecked_users(mutation, record, self.nearest(mutation)))
        )

    def run_checks(self) -> None:
        while due := list(filter(self.needs_check, self.mutations())):
            tasks = {}
            for each in due:
                record = self.records.get(
                    each.id, Record(each.id, each.place, each.edit, each.kind, each.tier)
                )
                tasks[each.id] = partial(judging.check, each, record, nearest=self.nearest(each))
            self.run(tasks)

    def run_campaigns(self, seconds: float) -> None:
        tasks = {}
        for mutation in self.survivors():
            record = self.records[mutation.id]
            earlier = record.campaign
            if earlier is None or (earlier["seconds"] < seconds and not earlier["finding"]):
                tasks[mutation.id] = partial(judging.campaign, mutation, record, seconds=seconds)
        self.run(tasks)

    def run(self, tasks: dict[str, Task]) -> None:
        for name, record in run_tasks(tasks, self.options.jobs):
            if record is None:
                self.failed.add(name)
                print(
                    f"{name}\n    its control failed or its worker died, so nothing is recorded", flush=True
                )
                continue
            self.records[name] = record
            append_record(self.options.results, record)
            print(f"{name}\n    {in_words(record)}", flush=True)

    def show_survivors(self) -> None:
        for mutation in self.survivors():
            record, entry = self.records[mutation.id], self.labels.get(mutation.id)
            print(f"\n{mutation.id}\n    {mutation.place}: {in_words(record)}")
            print(f"    built-ins not checked: {len(mutation.users) - len(record.passed)}")
            print(f"    {entry['label']}: {entry['reason']}" if entry else "    no label")
            print(mutation.diff(self.options.context))

    def column(self, mutations: list[Mutation]) -> dict[str, object]:
        judged = [self.records[each.id] for each in mutations if self.outcome(each) in (CAUGHT, SURVIVED)]
        verdicts = Counter(verdict(record, self.labels) for record in judged)
        survivors = [(each, self.records[each.id]) for each in mutations if self.outcome(each) == SURVIVED]
        missed = [(each, record) for each, record in survivors if verdict(record, self.labels) == MISSED]
        faults = len(judged) - verdicts[EQUIVALENT]
        column = {
            "mutants": len(judged),
            "caught": verdicts[CAUGHT],
            "of those, by a timeout": sum(
                record.finding["rule"] == "timeout" for record in judged if record.finding
            ),
            "equivalent (model-labelled)": verdicts[EQUIVALENT],
            "missed": verdicts[MISSED],
            "caught, of those not equivalent": f"{verdicts[CAUGHT] / faults:.1%}" if faults else "",
            "missed, with no label": sum(record.id not in self.labels for _, record in missed),
            "missed, with built-ins not checked": sum(
                len(record.passed) < len(each.users) for each, record in missed
            ),
            "survivors that had a campaign": sum(bool(record.campaign) for _, record in survivors),
            "survivors that it caught": sum(
                bool(record.campaign and record.campaign["finding"]) for _, record in survivors
            ),
            "survivors with unjudged cases": sum(bool(record.unjudged) for _, record in survivors),
            "not counted: broken": sum(self.outcome(each) == BROKEN for each in mutations),
            "not counted: not run": sum(self.outcome(each) is None for each in mutations),
        }
        for outcome in (CAUGHT, SURVIVED):
            seconds = [record.cpu_seconds for record in judged if record.outcome == outcome]
            column[f"mean CPU time, {outcome}"] = f"{statistics.mean(seconds):.1f} s" if seconds else ""
        seconds = [self.records[each.id].cpu_seconds for each in mutations if each.id in self.records]
        return column | {"CPU time of all checks": f"{sum(seconds):.0f} s"}

    def print_summary(self) -> None:
        columns = {tier: self.column(self.sample(tier)) for tier in self.options.tiers}
        columns["all"] = self.column(self.mutations())
        print(f"\n| seed {self.seed} | {' | '.join(columns)} |\n|---|{'---|' * len(columns)}")
        for row in columns["all"]:
            print(f"| {row} | {' | '.join(str(column[row]) for column in columns.values())} |")
        if unlabelled := [each.id for each in self.survivors() if each.id not in self.labels]:
            print("\nSurvivors with no label:", *unlabelled, sep="\n    ")


def in_words(record: Record) -> str:
    def caught(finding: dict[str, object]) -> str:
        return "caught on {builtin} by {rule} ({source_kind}: {source_label})".format(**finding)

    if record.outcome == SURVIVED:
        words = f"survived {', '.join(record.passed)}"
        words += f" (unjudged: {', '.join(record.unjudged)})" if record.unjudged else ""
    else:
        words = caught(record.finding) if record.finding else f"broken: {record.error}"
    words += f"; {record.cpu_seconds:.1f} s of CPU"
    if record.campaign:
        finding, cases = record.campaign["finding"], record.campaign["cases"]
        words += f"; campaign: {caught(finding) if finding else f'nothing in {cases:,} cases'}"
    return words


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("--results", type=Path, required=True, metavar="FILE", help="JSON Lines; a run resumes from it")
    add("--seed", type=int, help="of the draw; by default the published one, which the labels name")
    add("--count", type=int, default=210, help="mutants in the three tiers together")
    add("--tiers", nargs="+", choices=TIERS, default=TIERS, help="run only their shares of the count")
    add("--jobs", type=int, default=cores())
    add("--nearest", type=int, default=8, metavar="N", help="whole checks of a mutant labelled missed")
    add("--campaign", type=float, nargs="?", const=10.0, metavar="SECONDS", help="then fuzz each survivor")
    add("--labels", type=Path, default=LABELS, metavar="FILE")
    add("--show", action="store_true", help="run nothing, and print each survivor's diff")
    add("--context", type=int, default=10, metavar="LINES", help="for --show")
    options = parser.parse_args()
    for name in ("count", "jobs", "nearest", "campaign"):
        if (value := getattr(options, name)) is not None and value <= 0:
            parser.error(f"--{name} must be positive")
    benchmark = Benchmark(options)
    if options.show:
        benchmark.show_survivors()
    else:
        benchmark.run_checks()
        if options.campaign:
            benchmark.run_campaigns(options.campaign)
    benchmark.print_summary()
    if benchmark.failed:
        raise SystemExit(
            f"{len(benchmark.failed)} mutants were not judged; the same command tries them again"
        )


if __name__ == "__main__":
    main()
