"""Guided and blind search for a planted fault, in the same time: python benchmarks/guidance.py"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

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


def main() -> None:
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


if __name__ == "__main__":
    main()
