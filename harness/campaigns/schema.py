"""The tables of a campaign's database, and the migration from format 1."""

import sqlite3
from dataclasses import replace

from bitwitness.campaigns import rows
from bitwitness.engine.notes import FAILURES_UNKNOWN, Reason, Unjudged
from bitwitness.engine.results import Result

FORMAT = 2

_PAIR = "problem TEXT, candidate TEXT"
_FORMAT_1_TABLES = (
    "plan (json TEXT NOT NULL)",
    f"totals ({_PAIR}, json TEXT NOT NULL, PRIMARY KEY (problem, candidate))",
    f"""shards ({_PAIR}, shard INTEGER, cases INTEGER NOT NULL,
        PRIMARY KEY (problem, candidate, shard)) WITHOUT ROWID""",
    # The shard is -1 for a finding that earlier code gave, and the present code gives too.
    f"""findings ({_PAIR}, rule TEXT, shard INTEGER NOT NULL, shrunk INTEGER NOT NULL, json TEXT NOT NULL,
        PRIMARY KEY (problem, candidate, rule))""",
    f"""branches ({_PAIR}, branch INTEGER, shard INTEGER NOT NULL, place INTEGER NOT NULL,
        instance TEXT NOT NULL, PRIMARY KEY (problem, candidate, branch))""",
)
_FORMAT_2_TABLES = (
    # A fingerprint, or else the time at which cases were last stored without one.
    f"code ({_PAIR}, json TEXT, unidentified_at REAL, PRIMARY KEY (problem, candidate))",
    # Findings of earlier code that do not fail now, or whose rule has another finding.
    f"earlier_findings ({_PAIR}, state TEXT NOT NULL, shrunk INTEGER NOT NULL, json TEXT NOT NULL)",
    # The instances that were kept for earlier code.
    f"seeds ({_PAIR}, instance TEXT NOT NULL)",
    f"""slow_cases ({_PAIR}, source TEXT, size INTEGER NOT NULL, shard INTEGER NOT NULL, json TEXT NOT NULL,
        PRIMARY KEY (problem, candidate, source))""",
)


def upgrade(database: sqlite3.Connection, version: int, modified: float) -> None:
    """Bring an empty or format-1 database to the present format, within the caller's transaction."""
    for table in _FORMAT_2_TABLES if version else _FORMAT_1_TABLES + _FORMAT_2_TABLES:
        database.execute(f"CREATE TABLE {table}")
    database.execute("""UPDATE plan SET json = replace(json, '"max-size"', '"max_size"')""")
    database.execute("INSERT INTO code SELECT problem, candidate, NULL, ? FROM totals", (modified,))
    failing = set(database.execute("SELECT problem, candidate FROM findings"))
    for problem, candidate, text in database.execute(
        "SELECT problem, candidate, json FROM totals"
    ).fetchall():
        with rows.reading(f"the totals row of {problem}, {candidate}"):
            totals = _upgraded_totals(text, has_findings=(problem, candidate) in failing)
        database.execute(
            "UPDATE totals SET json = ? WHERE problem = ? AND candidate = ?",
            (rows.to_text(totals), problem, candidate),
        )
    database.execute(f"PRAGMA user_version = {FORMAT}")


def _upgraded_totals(text: object, *, has_findings: bool) -> Result:
    fields = rows.require_fields(rows.parsed(text), "cases", "accepted", "unsupported", "coverage")
    fields.pop("notes", None)
    totals: Result = rows.typed(Result, fields, "result")
    totals.right = totals.cases - sum(totals.accepted.values())
    if totals.unsupported:
        totals.records.add(Unjudged(Reason.UNSUPPORTED, count=totals.unsupported))
    if totals.reach is not None:
        # At least one case met a limit. Format 1 does not say how many.
        totals.records.add(Unjudged(Reason.BEYOND_REACH))
    if totals.accepted or has_findings:
        totals.coverage = [
            replace(row, failed=FAILURES_UNKNOWN) if row.kind == "exhaustive" else row
            for row in totals.coverage
        ]
    return totals
