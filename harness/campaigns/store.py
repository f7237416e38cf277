"""A campaign's state in SQLite. A shard's totals, findings and kept instances are one transaction."""

import fcntl
import os
import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from bitwitness.campaigns.tasks import Harvest, Pair
from bitwitness.engine.coverage import Covered
from bitwitness.engine.notes import Notes
from bitwitness.engine.results import Finding, Result
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError

FORMAT = 1
FILE_NAME = "campaign.sqlite"

_MOST_KEPT = 1_000
_SCHEMA = f"""
BEGIN;
CREATE TABLE plan (json TEXT NOT NULL);
CREATE TABLE totals (problem TEXT, candidate TEXT, json TEXT NOT NULL, PRIMARY KEY (problem, candidate));
CREATE TABLE shards (problem TEXT, candidate TEXT, shard INTEGER, cases INTEGER NOT NULL,
                     PRIMARY KEY (problem, candidate, shard)) WITHOUT ROWID;
CREATE TABLE findings (problem TEXT, candidate TEXT, rule TEXT, shard INTEGER NOT NULL,
                       shrunk INTEGER NOT NULL, json TEXT NOT NULL, PRIMARY KEY (problem, candidate, rule));
CREATE TABLE branches (problem TEXT, candidate TEXT, branch INTEGER, shard INTEGER NOT NULL,
                       place INTEGER NOT NULL, instance TEXT NOT NULL,
                       PRIMARY KEY (problem, candidate, branch));
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_OF_PAIR = "problem = ? AND candidate = ?"


def _key(pair: Pair) -> tuple[str, str]:
    # A command may hold bytes that are no text, which SQLite refuses.
    return pair.problem, jsontext.dumps(pair.candidate)


class Store:
    """Where shards disagree, the lowest one wins, so the order in which they finish does not show."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def _column(self, query: str, *values: Any) -> list[Any]:
        return [row[0] for row in self._database.execute(query, values)]

    def plan(self) -> dict[str, Any] | None:
        return next(map(jsontext.loads, self._column("SELECT json FROM plan")), None)

    def set_plan(self, plan: dict[str, Any]) -> None:
        with self._database:
            self._database.execute("INSERT INTO plan VALUES (?)", (jsontext.dumps(plan),))

    def finished_shards(self, pair: Pair) -> tuple[int, set[int]]:
        """The first shard that is not finished, and the later ones that are."""
        frontier, later = 0, set()
        for (shard,) in self._database.execute(
            f"SELECT shard FROM shards WHERE {_OF_PAIR} ORDER BY 1", _key(pair)
        ):
            if shard == frontier:
                frontier += 1
            else:
                later.add(shard)
        return frontier, later

    def kept(self, pair: Pair, before: int) -> list[str]:
        """The latest instances that reached a branch first, in shards below `before`; oldest first."""
        query = f"SELECT instance FROM branches WHERE {_OF_PAIR} AND shard < ? GROUP BY shard, place"
        return self._column(
            f"{query} ORDER BY shard DESC, place DESC LIMIT ?", *_key(pair), before, _MOST_KEPT
        )[::-1]

    def branch_count(self, pair: Pair) -> int:
        return int(self._column(f"SELECT count(*) FROM branches WHERE {_OF_PAIR}", *_key(pair))[0])

    def known_rules(self, pair: Pair, before: int) -> list[str]:
        return self._column(f"SELECT rule FROM findings WHERE {_OF_PAIR} AND shard < ?", *_key(pair), before)

    def record(self, pair: Pair, shard: int, harvest: Harvest) -> None:
        key, result, run = _key(pair), harvest.result, self._database.execute
        with self._database:
            if not run(
                "INSERT OR IGNORE INTO shards VALUES (?, ?, ?, ?)", (*key, shard, result.cases)
            ).rowcount:
                return
            totals = _stored(_merged(self.totals(pair), result))
            run("INSERT OR REPLACE INTO totals VALUES (?, ?, ?)", (*key, jsontext.dumps(totals)))
            for finding in result.findings:
                run(
                    "INSERT INTO findings VALUES (?, ?, ?, ?, 0, ?) ON CONFLICT (problem, candidate, rule) "
                    "DO UPDATE SET shard = excluded.shard, shrunk = 0, json = excluded.json "
                    "WHERE excluded.shard < shard",
                    (*key, finding.rule, shard, jsontext.dumps(vars(finding))),
                )
            self._database.executemany(
                "INSERT INTO branches VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (problem, candidate, branch) "
                "DO UPDATE SET shard = excluded.shard, place = excluded.place, instance = excluded.instance "
                "WHERE excluded.shard < shard",
                (
                    (*key, branch, shard, place, instance)
                    for place, (instance, branches) in enumerate(harvest.discoveries)
                    for branch in branches
                ),
            )

    def unshrunk(self, pair: Pair) -> list[tuple[int, Finding]]:
        rows = self._database.execute(
            f"SELECT shard, json FROM findings WHERE {_OF_PAIR} AND NOT shrunk", _key(pair)
        )
        return [(shard, Finding(**jsontext.loads(text))) for shard, text in rows]

    def record_shrunk(self, pair: Pair, shard: int, finding: Finding) -> bool:
        """False if a lower shard's finding has taken its place meanwhile."""
        with self._database:
            return bool(
                self._database.execute(
                    f"UPDATE findings SET shrunk = 1, json = ? WHERE {_OF_PAIR} AND rule = ? AND shard = ?",
                    (jsontext.dumps(vars(finding)), *_key(pair), finding.rule, shard),
                ).rowcount
            )

    def totals(self, pair: Pair) -> Result:
        """Over all runs, without the findings."""
        stored = self._column(f"SELECT json FROM totals WHERE {_OF_PAIR}", *_key(pair))
        if not stored:
            return Result(problem=pair.problem, candidate=pair.candidate)
        fields = jsontext.loads(stored[0])
        fields.pop("notes", None)
        fields.setdefault("right", fields["cases"] - sum(fields["accepted"].values()))
        coverage = [Covered(**row) for row in fields["coverage"]]
        return Result(
            **fields | {"coverage": coverage, "records": Notes.from_json(fields.get("records", ()))}
        )

    def findings(self, pair: Pair | None = None) -> list[dict[str, Any]]:
        where, key = ("", ()) if pair is None else (f"WHERE {_OF_PAIR}", _key(pair))
        texts = self._column(f"SELECT json FROM findings {where} ORDER BY problem, candidate, rule", *key)
        return list(map(jsontext.loads, texts))


def _stored(totals: Result) -> dict[str, Any]:
    return vars(totals) | {
        "coverage": list(map(asdict, totals.coverage)),
        "records": totals.records.to_json(),
    }


def _merged(totals: Result, shard: Result) -> Result:
    rows = {(row.kind, row.label): row for row in totals.coverage}
    for row in shard.coverage:
        old = rows.get((row.kind, row.label), replace(row, cases=0, planned=0))
        rows[row.kind, row.label] = Covered(
            row.kind,
            row.label,
            old.cases + row.cases,
            old.planned + row.planned,
            max(old.largest, row.largest),
            old.failed + row.failed,
        )
    return replace(
        totals,
        cases=totals.cases + shard.cases,
        right=totals.right + shard.right,
        records=Notes([*totals.records, *shard.records]),
        unsupported=totals.unsupported + shard.unsupported,
        accepted=dict(Counter(totals.accepted) + Counter(shard.accepted)),
        split=dict(Counter(totals.split) + Counter(shard.split)),
        coverage=sorted(rows.values(), key=lambda row: (row.kind, row.label)),
        reach=max((reach for reach in (totals.reach, shard.reach) if reach is not None), default=None),
        seconds=round(totals.seconds + shard.seconds, 3),
    )


@contextmanager
def opened(folder: Path, *, writing: bool) -> Iterator[Store]:
    """One process writes at a time; any may read. Every failure of the disk becomes an `InputError`."""
    path, lock = folder / FILE_NAME, None
    try:
        if writing:
            folder.mkdir(parents=True, exist_ok=True)
            # The kernel drops this lock however its holder dies.
            lock = os.open(folder / "lock", os.O_WRONLY | os.O_CREAT, 0o666)
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if lock is not None:
            os.close(lock)
        reason = "another campaign is running in it" if isinstance(error, BlockingIOError) else error.strerror
        raise InputError(f"cannot use the folder {folder}: {reason}") from None
    try:
        with closing(sqlite3.connect(path, timeout=60)) as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version == 0 and writing and not database.execute("SELECT 1 FROM sqlite_master").fetchone():
                database.executescript(_SCHEMA)
            elif version != FORMAT:
                raise InputError(f"{path} has format {version}, and this release reads format {FORMAT}")
            yield Store(database)
    except sqlite3.Error as error:
        advice = "; what was recorded is safe, and the same command resumes" if writing else ""
        raise InputError(f"{path}: {error}{advice * isinstance(error, sqlite3.OperationalError)}") from None
    finally:
        if lock is not None:
            os.close(lock)
