"""What the benchmarks share: timing rivals within one run, and printing a table row by row."""

import time
from collections.abc import Callable


def best_seconds(*rivals: Callable[[], object], repeats: int = 5) -> list[float]:
    """Each rival's least CPU time. They take turns, so a busy spell on the machine slows all alike.

    Call each once beforehand, to check its answer and to keep compilation out of the figures.
    """
    best = [float("inf")] * len(rivals)
    for _ in range(repeats):
        for index, rival in enumerate(rivals):
            start = time.process_time()
            rival()
            best[index] = min(best[index], time.process_time() - start)
    return best


def print_row(label: str, *cells: str) -> None:
    print(f"{label:<20}" + "".join(f"{cell:>13}" for cell in cells), flush=True)
