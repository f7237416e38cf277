"""Time the harness itself: python benchmarks/harness.py

Commands are timed from outside, start-up included, each on three seeds. The rate on small cases is set
beside plain Hypothesis checking the same function against networkx.
"""

import runpy
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

import bitwitness

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SMALL = 8
ROUNDS = 3
WRONG_PROGRAM = shlex.join([sys.executable, str(EXAMPLES / "wrong_bfs_program.py")])
COMMANDS = {
    "--help": (0, ["check", "--help"]),
    "default check, right Python BFS": (0, ["check", "bfs", "--python", f"{EXAMPLES}/right_bfs.py:bfs"]),
    "default check, wrong Python BFS": (1, ["check", "bfs", "--python", f"{EXAMPLES}/wrong_bfs.py:bfs"]),
    "default check, wrong program": (1, ["check", "bfs", "--exec", WRONG_PROGRAM]),
    "check of every built-in": (0, ["check"]),
}


def command_seconds(status: int, arguments: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-m", "bitwitness", *arguments], cwd=folder, capture_output=True
        )
        if done.returncode != status:
            raise SystemExit(f"{arguments} ended with status {done.returncode}")
        return time.perf_counter() - start


def our_rate() -> float:
    start = time.perf_counter()
    report = bitwitness.check("bfs", python=f"{EXAMPLES}/right_bfs.py:bfs", max_size=SMALL)
    report.raise_for_findings()
    return report.results[0].cases / (time.perf_counter() - start)


def hypothesis_rate() -> float:
    bfs = runpy.run_path(str(EXAMPLES / "right_bfs.py"))["bfs"]
    vertex = st.integers(0, SMALL - 1)
    sources = []

    @settings(max_examples=2_000, deadline=None, database=None, derandomize=True)
    @given(st.lists(st.tuples(vertex, vertex), max_size=2 * SMALL), vertex)
    def agrees(arcs: list[tuple[int, int]], source: int) -> None:
        graph = nx.empty_graph(SMALL, nx.DiGraph)
        graph.add_edges_from(arcs)
        layers = bfs({"adj": [list(graph[v]) for v in graph]}, source)
        assert list(map(set, layers)) == list(map(set, nx.bfs_layers(graph, source)))
        sources.append(source)

    start = time.perf_counter()
    agrees()
    return len(sources) / (time.perf_counter() - start)


def main() -> None:
    rounds = [(our_rate(), hypothesis_rate()) for _ in range(ROUNDS)]
    ours, theirs = map(max, zip(*rounds, strict=True))
    print(
        f"cases a second, up to {SMALL} vertices: {ours:,.0f}; Hypothesis {theirs:,.0f}; {ours / theirs:.1f}x"
    )
    for label, (status, arguments) in COMMANDS.items():
        times = [command_seconds(status, [*arguments, "--seed", str(seed)]) for seed in range(ROUNDS)]
        each = ", ".join(f"{seconds:.2f}" for seconds in times)
        print(f"{label:<36}{statistics.median(times):.2f} s ({each})", flush=True)


if __name__ == "__main__":
    main()
