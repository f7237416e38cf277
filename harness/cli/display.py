"""Shows a check as it runs: a progress bar and colour on a terminal, plain lines in a pipe."""

import os
import sys
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Self

from bitwitness.cli.compiling import COMPILING
from bitwitness.engine.results import Finding, Result
from bitwitness.reports.saving import Saver
from bitwitness.reports.text import finding_lines, printable, result_lines
from bitwitness.reports.verdicts import status

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID


def _progress_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )


class Display(Saver):
    """Prints each finding and result as it comes, after saving it."""

    def __init__(self, save_to: Path | None, bar: "Progress | None" = None) -> None:
        super().__init__(save_to)
        self._bar = _progress_bar() if bar is None and sys.stderr.isatty() else bar
        self._task: TaskID | None = None
        self._title = ""
        self._has_said_compiling = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        if self._bar is not None and self._bar.task_ids:
            self._bar.stop()

    def beside(self) -> "Display":
        return Display(self._folder, self._bar)

    def started(self, result: Result, planned: int | None) -> None:
        self._clear_bar()
        self._title = printable(f"{result.problem}  {result.candidate[:40]}")
        self._has_said_compiling = False
        if self._bar is not None:
            self._task = self._bar.add_task(self._title, total=planned)
            self._bar.start()

    def advanced(self, cases: int) -> None:
        self._update("", cases)

    def compiling(self, busy: bool) -> None:
        self._update(f": {COMPILING}" if busy else "")
        if busy and self._task is None and not self._has_said_compiling:
            print(f"{self._title}: {COMPILING}".removeprefix(": "), file=sys.stderr, flush=True)
            self._has_said_compiling = True

    def shrinking(self, rule: str) -> None:
        self._update(f": shrinking {rule}")

    def found(self, finding: Finding) -> None:
        super().found(finding)
        self._print([*finding_lines(finding), ""], "red")

    def finished(self, result: Result) -> None:
        super().finished(result)
        self._clear_bar()
        is_whole_pass = status(result) == "PASS" and not result.unjudged
        self._print(
            result_lines(result), "red" if result.findings else "green" if is_whole_pass else "yellow"
        )

    def _update(self, activity: str, cases: int = 0) -> None:
        if self._bar is not None and self._task is not None:
            self._bar.update(self._task, description=self._title + activity, advance=cases)

    def _clear_bar(self) -> None:
        if self._bar is not None and self._task is not None:
            if len(self._bar.task_ids) == 1:
                self._bar.stop()
            self._bar.remove_task(self._task)
            self._task = None

    def _print(self, lines: list[str], colour: str) -> None:
        if sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
            from typer import style

            lines = [style(lines[0], fg=colour, bold=True), *lines[1:]]
        bar = self._bar if self._bar is not None and self._bar.task_ids else None
        if bar is not None:
            bar.stop()
        print("\n".join(lines), flush=True)
        if bar is not None:
            bar.start()
