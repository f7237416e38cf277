"""Time the same shards on one local worker and on two: python benchmarks/campaign.py [--shards N]"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RIGHT_BFS = Path(__file__).resolve().parents[1] / "examples" / "right_bfs.py"


def seconds(jobs: int, shards: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "bitwitness", "fuzz", "bfs", "--python", f"{RIGHT_BFS}:bfs"]
        command += ["--dir", folder, "--jobs", str(jobs), "--shards", str(shards)]
        start = time.perf_counter()
        subprocess.run(command, capture_output=True, check=True)
        return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shards", type=int, default=24)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    ratios = []
    for _ in range(options.rounds):
        one, two = seconds(1, options.shards), seconds(2, options.shards)
        ratios.append(one / two)
        print(f"{one:.1f} s on one worker, {two:.1f} s on two: {one / two:.2f}x", flush=True)
    print(f"median on {options.shards} shards: {statistics.median(ratios):.2f}x")


if __name__ == "__main__":
    main()
