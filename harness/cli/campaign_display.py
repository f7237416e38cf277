"""Shows a campaign as it runs: a live table on a terminal, an occasional line in a pipe."""

import sys
import time
from collections import deque
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType
from typing import Self

from rich.console import Console, Group
from rich.live import Live
from rich.table import Table
from rich.text import Text

from bitwitness.campaigns.campaign import Campaign
from bitwitness.campaigns.tasks import Pair
from bitwitness.cli.display import Display
from bitwitness.engine.notes import Note
from bitwitness.engine.results import Finding, Result
from bitwitness.reports.notes import sentence
from bitwitness.reports.text import printable

_ROWS = 12
_LINE_SECONDS = 30.0
_RATE_TICKS = 80


class CampaignDisplay:
    def __init__(self, campaign: Campaign, findings: Path) -> None:
        self._campaign = campaign
        self._lines = Display(save_to=findings)
        self._shown: set[tuple[str, str, str]] = set()
        self._began = self._last_line = time.monotonic()
        self._counts = deque([(self._began, 0)], maxlen=_RATE_TICKS)
        console = Console(stderr=True)
        self._live = (
            Live(console=console, transient=True, auto_refresh=False, redirect_stdout=False)
            if sys.stderr.isatty()
            else None
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._clear()

    def _clear(self) -> None:
        if self._live is not None:
            self._live.stop()

    def _cases(self) -> int:
        return sum(progress.totals.cases for progress in self._campaign.progress.values())

    def tick(self) -> None:
        now, cases = time.monotonic(), self._cases()
        pairs = self._campaign.progress.values()
        # Earlier runs' cases are no part of the rate.
        judged = cases - sum(pair.earlier_cases for pair in pairs)
        then, before = self._counts[0]
        self._counts.append((now, judged))
        branches, findings = sum(pair.branches for pair in pairs), sum(pair.findings for pair in pairs)
        status = (
            f"{now - self._began:,.0f} s: {cases:,} cases in all, {(judged - before) / (now - then):,.0f} "
            f"a second, {branches:,} branches, {findings} findings"
        )
        if self._live is not None:
            self._live.start()
            self._live.update(Group(self._table(), Text(status)), refresh=True)
        elif now - self._last_line >= _LINE_SECONDS:
            self._last_line = now
            print(status, file=sys.stderr, flush=True)

    def _table(self) -> Table:
        table = Table("problem", "candidate", "shards", "cases", "largest", "branches", "findings", box=None)
        for column in table.columns[2:]:
            column.justify = "right"
        for progress in sorted(
            self._campaign.progress.values(), key=lambda p: (not p.running, not p.findings)
        )[:_ROWS]:
            largest = max((row.largest for row in progress.totals.coverage), default=0)
            counts = (progress.shards, progress.totals.cases, largest, progress.branches, progress.findings)
            cells = (
                progress.pair.problem,
                printable(progress.pair.candidate[:40]),
                *(f"{count:,}" for count in counts),
            )
            table.add_row(*map(Text, cells), style="red" if progress.findings else None)
        return table

    def found(self, finding: Finding) -> None:
        self._clear()
        self._shown.add((finding.problem, finding.candidate, finding.full_rule))
        self._lines.found(finding)

    def restarted(self, pair: Pair, why: Note) -> None:
        self._clear()
        line = f"{pair.problem}  {pair.candidate}: {sentence(why, unit='')}"
        print(printable(line), file=sys.stderr, flush=True)

    def interrupted(self) -> None:
        self._clear()
        print("Stopped. The same command resumes.", file=sys.stderr)

    def summarise(self, results: Sequence[Result]) -> None:
        """Findings of earlier runs too."""
        for result in results:
            for finding in result.findings:
                if (finding.problem, finding.candidate, finding.full_rule) in self._shown:
                    self._lines.save(finding)
                else:
                    self.found(finding)
        for result in results:
            self._lines.finished(result)
