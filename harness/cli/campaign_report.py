"""The report of a campaign."""

from bitwitness.engine.notes import Unfinished
from bitwitness.reports.report import Report


class CampaignReport(Report):
    """Unfinished work on any candidate rules out a pass."""

    @property
    def why_inconclusive(self) -> str | None:
        unfinished = [note.why for result in self.results for note in result.records.of_type(Unfinished)]
        return unfinished[0] if unfinished and not self.findings else super().why_inconclusive
