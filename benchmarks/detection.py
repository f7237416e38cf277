"""The default check and plain Hypothesis on the faulty built-ins: python benchmarks/detection.py

Each check runs to its first shrunk finding. Hypothesis then gets as long, and at least a second, to tell
the fault from the naive built-in. Where the two differ the oracle decides, since both may be right.
"""

import argparse
import json
import multiprocessing
import resource
import statistics
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

import hypothesis
import psutil
from plain_strategies import STRATEGIES

import bitwitness
from bitwitness.candidates.selection import select
from bitwitness.catalog.builtins import FAULTY, builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.jobs import plan_jobs
from bitwitness.engine.results import Finding, Observer
from bitwitness.engine.scheduling import cores, run_jobs
from bitwitness.engine.settings import read_settings
from bitwitness.impls.faulty.support.declaring import Mutant
from bitwitness.model.jsontext import exchange_form

LEAST_BASELINE_SECONDS = 1.0
MOST_BASELINE_BYTES = 2 << 30
FORK = multiprocessing.get_context("fork")
# The rest give right answers in too much space, which is for `profile` to find.
FAULTS = [
    fault
    for problem in PROBLEMS.values()
    for fault in builtins_for(problem, FAULTY)
    if not str(fault.breaks).startswith("profile.")
]


class Run(NamedTuple):
    """Without a finding, `size` is None."""

    seconds: float
    size: int | None


class Found(Exception):
    pass


class FirstFinding(Observer):
    def found(self, finding: Finding) -> None:
        raise Found(finding.size)


def our_run(index: int, seed: int) -> Run:
    fault, size = FAULTS[index], None
    start = time.perf_counter()
    try:
        jobs = plan_jobs([PROBLEMS[fault.problem]], select(impl=fault.name), (), read_settings(seed=seed))
        run_jobs(jobs, read_settings(seed=seed), FirstFinding())
    except Found as found:
        (size,) = found.args
    return Run(time.perf_counter() - start, size)


def hypothesis_search(index: int, seed: int, failing_sizes: Connection) -> None:
    fault = FAULTS[index]
    problem = PROBLEMS[fault.problem]
    reference, load = builtins_for(problem)[0], problem.signature.load
    # Nothing else stops a fault that allocates without end.
    limit = psutil.Process().memory_info().vms + MOST_BASELINE_BYTES
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=10**9,
        deadline=None,
        database=None,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(STRATEGIES[problem.name])
    def agrees(fields: dict[str, object]) -> None:
        instance = load(fields)
        expected = exchange_form(run_builtin(reference, instance))
        try:
            answer = exchange_form(run_builtin(fault, load(exchange_form(fields))))
            assert answer == expected or problem.oracle.judge(instance, answer) is None
        except NotImplementedError:
            pass
        except Exception as error:
            failing_sizes.send(problem.signature.size(instance))
            raise Found from error

    with suppress(Found):
        agrees()


def baseline_run(index: int, seed: int, seconds: float) -> Run:
    receiver, sender = FORK.Pipe(duplex=False)
    search = FORK.Process(target=hypothesis_search, args=(index, seed, sender))
    start, sizes = time.perf_counter(), []
    search.start()
    sender.close()
    with suppress(EOFError):
        while (left := start + seconds - time.perf_counter()) > 0 and receiver.poll(left):
            sizes.append(receiver.recv())
    elapsed = time.perf_counter() - start
    search.kill()
    search.join()
    if search.exitcode == 1:
        raise SystemExit(f"the baseline broke down on {FAULTS[index].problem}")
    return Run(elapsed, min(sizes, default=None))


def measure(index: int, seeds: int) -> tuple[list[Run], list[Run]]:
    fault = FAULTS[index]
    # Imports and compilation stay off both clocks.
    bitwitness.check(fault.problem, impl=fault.name, cases=60, max_size=8, shrink_time="1ms")
    ours = [our_run(index, seed) for seed in range(seeds)]
    allowed = [max(LEAST_BASELINE_SECONDS, run.seconds) for run in ours]
    return ours, [baseline_run(index, seed, allowed[seed]) for seed in range(seeds)]


def caught(runs: Iterable[Run]) -> list[Run]:
    return [run for run in runs if run.size is not None]


def brief(runs: Sequence[Run]) -> str:
    found = caught(runs)
    if not found:
        return f"0 of {len(runs)}"
    seconds, sizes = statistics.median(run.seconds for run in found), [run.size or 0 for run in found]
    return f"{len(found)} of {len(runs)} in {seconds:.2f} s, size {min(sizes):,} to {max(sizes):,}"


def print_summary(ours: list[list[Run]], theirs: list[list[Run]]) -> None:
    flat = [[run for runs in side for run in runs] for side in (ours, theirs)]
    both = [(a.size or 0, b.size or 0) for a, b in zip(*flat, strict=True) if len(caught((a, b))) == 2]
    times = [sorted(run.seconds for run in caught(runs)) for runs in flat]
    rows = {
        "runs that caught the fault": [f"{len(caught(runs)):,} of {len(runs):,}" for runs in flat],
        "faults caught on every seed": [
            f"{sum(caught(runs) == runs for runs in side)} of {len(side)}" for side in (ours, theirs)
        ],
        "time to a shrunk finding: median": [f"{statistics.median(each):.2f} s" for each in times],
        "nine in ten within": [f"{each[9 * len(each) // 10]:.2f} s" for each in times],
        "longest": [f"{each[-1]:.1f} s" for each in times],
        "median size, where both caught it": [
            f"{statistics.median(sizes):g}" for sizes in zip(*both, strict=True)
        ],
        "the smaller case of the two": [f"{sum(a < b for a, b in both)}", f"{sum(b < a for a, b in both)}"],
    }
    print("\n| | bitwitness | Hypothesis |\n|---|---|---|")
    print("\n".join(f"| {label} | {' | '.join(cells)} |" for label, cells in rows.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", help="all by default")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--jobs", type=int, default=cores())
    parser.add_argument("--json", type=Path, help="write every run here")
    options = parser.parse_args()
    chosen = [index for index, fault in enumerate(FAULTS) if fault.problem in (options.problems or PROBLEMS)]
    mutants = sum(isinstance(FAULTS[index], Mutant) for index in chosen)
    print(f"{len(chosen)} faults, {mutants} of them mutants, on {options.seeds} seeds", flush=True)
    runs = {}
    with ProcessPoolExecutor(options.jobs, FORK) as pool:
        for index, (ours, theirs) in zip(
            chosen, pool.map(measure, chosen, [options.seeds] * len(chosen)), strict=True
        ):
            label = f"{FAULTS[index].problem} {FAULTS[index].name}"
            runs[label] = ours, theirs
            print(f"{label}: {brief(ours)}; Hypothesis {brief(theirs)}", flush=True)
    if options.json:
        options.json.write_text(json.dumps(runs))
    print_summary(*map(list, zip(*runs.values(), strict=True)))


if __name__ == "__main__":
    main()
