"""What is known of each mutant: the results file, and the labels."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

CAUGHT, SURVIVED, BROKEN = "caught", "survived", "broken"
EQUIVALENT, MISSED = "equivalent", "missed"
LABELS_FORMAT = 1


@dataclass(frozen=True)
class Record:
    """One line of the results file. A mutant's last line holds all that is known of it."""

    id: str
    place: str
    edit: str
    kind: str
    tier: str
    outcome: str = SURVIVED
    """A broken mutant fails at import or compilation."""
    error: str = ""
    """Why it is broken."""
    finding: dict[str, Any] | None = None
    passed: list[str] = field(default_factory=list)
    """The built-ins whose whole default check found nothing."""
    unjudged: list[str] = field(default_factory=list)
    """What those checks left unjudged, and why."""
    cpu_seconds: float = 0.0
    """Of all its checks, with compilation."""
    campaign: dict[str, Any] | None = None
    """The seconds that it was given, its cases, and its finding or None."""


def read_records(path: Path) -> dict[str, Record]:
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {record.id: record for record in (Record(**json.loads(line)) for line in lines)}


def append_record(path: Path, record: Record) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.write(json.dumps(asdict(record)) + "\n")


def read_labels(path: Path) -> tuple[int, dict[str, dict[str, str]]]:
    """The published seed, and the `label` and `reason` for each id."""
    stored = json.loads(path.read_text(encoding="utf-8"))
    if stored.get("format") != LABELS_FORMAT:
        raise SystemExit(f"{path}: the format must be {LABELS_FORMAT}")
    for name, entry in stored["labels"].items():
        if entry.get("label") not in (EQUIVALENT, MISSED) or not entry.get("reason"):
            raise SystemExit(f"{path}: {name} needs a label, {EQUIVALENT} or {MISSED}, and a reason")
    return stored["seed"], stored["labels"]


def verdict(record: Record, labels: dict[str, dict[str, str]]) -> str:
    """Caught, equivalent or missed. A finding overrules a label."""
    if record.outcome == CAUGHT:
        return CAUGHT
    if record.campaign and record.campaign["finding"]:
        return MISSED
    return labels.get(record.id, {}).get("label", MISSED)
