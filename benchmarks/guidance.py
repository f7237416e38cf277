"""Guided and blind search for planted faults: python benchmarks/guidance.py [python | FAULT...]"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from planted import BLIND, FAULTS, GCC, Fault, build

SEEDS = 3
MOST_SHARDS = 80


def least_rotation(values: list[int]) -> int:
    return min(range(len(values)), key=lambda start: values[start:] + values[:start])


def locked(values: list[int]) -> int:
    """Right, but for one combination of seven values."""
    if len(values) < 7 or values[0] % 8 != 5:
        return least_rotation(values)
    if values[1] % 8 != 2:
        return least_rotation(values)
    if values[2] % 8 != 7:
        return least_rotation(values)
    if values[3] % 8 != 1:
        return least_rotation(values)
    if values[4] % 8 != 6:
        return least_rotation(values)
    if values[5] % 8 != 3:
        return least_rotation(values)
    if values[6] % 8 != 4:
        return least_rotation(values)
    return -1


def run(folder: str, command: str, *options: object) -> tuple[dict[str, object], float]:
    candidate = ["min-rotation", "--python", f"{Path(__file__).resolve()}:locked", "--max-size", "12"]
    arguments = [command, *candidate, "--json", "report.json", *map(str, options)]
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "bitwitness", *arguments], cwd=folder, capture_output=True)
    seconds = time.perf_counter() - start
    return json.loads(Path(folder, "report.json").read_text())["results"][0], seconds


def python_fault() -> None:
    for seed in range(SEEDS):
        with tempfile.TemporaryDirectory() as folder:
            seconds = 0.0
            for shards in range(4, MOST_SHARDS + 1, 4):
                options = ("--seed", seed, "--dir", "campaign", "--jobs", 1, "--shards", shards)
                guided, spent = run(folder, "fuzz", *options)
                seconds += spent
                if guided["findings"]:
                    break
            blind, _ = run(folder, "check", "--seed", seed, "--time", f"{seconds:.1f}s")
        outcomes = [
            f"{name} {'finds' if result['findings'] else 'misses'} it in {result['cases']:,} cases"
            for name, result in (("guided", guided), ("blind", blind))
        ]
        print(f"seed {seed}, {seconds:.1f} s each: {'; '.join(outcomes)}", flush=True)


def child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def native_campaign(fault: Fault, compiler: str, seed: int, seconds: float) -> str:
    """Resumes a few shards at a time, until there is a finding or the CPU seconds are spent."""
    with tempfile.TemporaryDirectory() as folder:
        build(Path(folder), fault, compiler)
        fuzz = [sys.executable, "-m", "bitwitness", "fuzz", fault.problem, "--exec", "./planted"]
        options = f"--dir campaign --jobs 1 --seed {seed} --shrink-time 1ms --json report.json".split()
        start, shards = child_seconds(), 0
        while True:
            shards += 2 + shards // 4
            command = [*fuzz, *fault.options, *options, "--shards", str(shards)]
            subprocess.run(command, cwd=folder, capture_output=True)
            result = json.loads(Path(folder, "report.json").read_text())["results"][0]
            spent = child_seconds() - start
            if result["findings"] or spent >= seconds:
                verb = "finds" if result["findings"] else "misses"
                return f"{verb} it in {spent:.0f} s and {result['cases']:,} cases"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("faults", nargs="*", default=["python", *FAULTS], help=" | ".join(FAULTS))
    parser.add_argument("--blind-seconds", type=float, default=60, help="of CPU, for each native fault")
    parser.add_argument("--seed", type=int, default=0, help="for the native faults")
    arguments = parser.parse_args()
    for name in arguments.faults:
        if name == "python":
            python_fault()
            continue
        guided = native_campaign(FAULTS[name], GCC, arguments.seed, 60)
        blind = native_campaign(FAULTS[name], BLIND, arguments.seed, arguments.blind_seconds)
        print(f"{name}: guided {guided}; blind {blind}", flush=True)


if __name__ == "__main__":
    main()
