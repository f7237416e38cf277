"""Saves what a run turns up as it goes."""

from pathlib import Path

from bitwitness.engine.notes import NotSaved, SlowCasesSaved
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.model.errors import InputError
from bitwitness.reports.storage import save_finding, save_slow_case

# Later checks read the findings in a folder, but not those below it.
SLOW_FOLDER = "slow"


class Saver(Observer):
    """Saves each finding at once, so that an interrupted run loses none. A failure to save hides nothing."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._errors: list[NotSaved] = []

    def beside(self) -> "Saver":
        return Saver(self._folder)

    def found(self, finding: Finding) -> None:
        self.save(finding)

    def save(self, finding: Finding) -> None:
        try:
            if self._folder is not None:
                save_finding(finding, self._folder)
        except InputError as error:
            self._errors.append(NotSaved(str(error)))

    def finished(self, result: Result) -> None:
        try:
            if self._folder is not None:
                for slow_case in result.slow_cases:
                    save_slow_case(result, slow_case, self._folder / SLOW_FOLDER)
                    result.records.add(SlowCasesSaved(str(self._folder / SLOW_FOLDER)))
        except InputError as error:
            self._errors.append(NotSaved(str(error)))
        result.records.add(*self._errors)
        self._errors.clear()
