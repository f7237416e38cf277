"""A campaign's state in SQLite. A shard's totals, findings and kept instances are one transaction."""

import fcntl
import os
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from bitwitness.campaigns import rows, schema
from bitwitness.campaigns.damage import require_sound
from bitwitness.campaigns.fingerprints import Fingerprint
from bitwitness.campaigns.inspection import StoredFinding
from bitwitness.campaigns.tasks import Pair, ShardResult
from bitwitness.campaigns.totals import merged
from bitwitness.engine.notes import Note
from bitwitness.engine.results import Finding, Result, SlowCase
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError

FILE_NAME = "campaign.sqlite"

_MOST_KEPT = 1_000
_OF_PAIR = "problem = ? AND candidate = ?"


def _key(pair: Pair) -> tuple[str, str]:
    # A command may hold bytes that are no text, which SQLite refuses.
    return pair.definition or pair.problem, jsontext.dumps(pair.candidate)


class Store:
    """Where shards disagree, the lowest one wins, so the order in which they finish does not show.

    All that is stored for a pair, but its seeds and earlier findings, speaks of the code in its fingerprint.
    """

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def _column(self, query: str, *values: Any) -> list[Any]:
        return [row[0] for row in self._database.execute(query, values)]

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """The writes in the block are stored together or not at all. An inner block joins the outer one."""
        if self._database.in_transaction:
            yield
            return
        with self._database:
            self._database.execute("BEGIN IMMEDIATE")
            yield

    def _delete(self, pair: Pair, *tables: str) -> None:
        for table in tables:
            self._database.execute(f"DELETE FROM {table} WHERE {_OF_PAIR}", _key(pair))

    def plan(self) -> rows.Plan | None:
        return next((rows.load(rows.Plan, text) for text in self._column("SELECT json FROM plan")), None)

    def set_plan(self, plan: rows.Plan) -> None:
        with self.transaction():
            self._database.execute("INSERT INTO plan VALUES (?)", (rows.to_text(plan),))

    def code(self, pair: Pair) -> tuple[Fingerprint, float | None]:
        """The fingerprint; or an empty one, and the time at which cases were last stored without one."""
        query = f"SELECT json, unidentified_at FROM code WHERE {_OF_PAIR}"
        text, unidentified_at = self._database.execute(query, _key(pair)).fetchone() or (None, None)
        return Fingerprint() if text is None else rows.load(Fingerprint, text), unidentified_at

    def set_code(self, pair: Pair, code: Fingerprint) -> None:
        if (code, None) != self.code(pair):
            with self.transaction():
                self._database.execute(
                    "INSERT OR REPLACE INTO code VALUES (?, ?, ?, NULL)", (*_key(pair), rows.to_text(code))
                )

    def restart_counts(self, pair: Pair, *notes: Note) -> None:
        """Have every shard run again, with totals that hold only these notes."""
        with self.transaction():
            self._delete(pair, "shards", "totals", "slow_cases")
            self.add_notes(pair, *notes)

    def restart_branches(self, pair: Pair) -> None:
        """Branches mean nothing in other code, but the instances that reached them still seed it."""
        with self.transaction():
            seeds = self.kept(pair, sys.maxsize)
            self._delete(pair, "branches", "seeds")
            self._database.executemany(
                "INSERT INTO seeds VALUES (?, ?, ?)", ((*_key(pair), instance) for instance in seeds)
            )

    def add_notes(self, pair: Pair, *notes: Note) -> None:
        with self.transaction():
            totals = self.totals(pair)
            totals.records.add(*notes)
            self._set_totals(pair, totals)

    def _set_totals(self, pair: Pair, totals: Result) -> None:
        self._database.execute(
            "INSERT OR REPLACE INTO totals VALUES (?, ?, ?)", (*_key(pair), rows.to_text(totals))
        )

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
        """The latest of the seeds, and of the instances kept in shards below `before`; oldest first."""
        query = f"SELECT instance FROM branches WHERE {_OF_PAIR} AND shard < ? GROUP BY shard, place"
        latest = self._column(
            f"{query} ORDER BY shard DESC, place DESC LIMIT ?", *_key(pair), before, _MOST_KEPT
        )
        latest += self._column(
            f"SELECT instance FROM seeds WHERE {_OF_PAIR} ORDER BY rowid DESC", *_key(pair)
        )
        return list(dict.fromkeys(latest))[:_MOST_KEPT][::-1]

    def branch_count(self, pair: Pair) -> int:
        return int(self._column(f"SELECT count(*) FROM branches WHERE {_OF_PAIR}", *_key(pair))[0])

    def known_rules(self, pair: Pair, before: int) -> list[str]:
        return self._column(f"SELECT rule FROM findings WHERE {_OF_PAIR} AND shard < ?", *_key(pair), before)

    def record(self, pair: Pair, shard: int, outcome: ShardResult) -> None:
        key, result, run = _key(pair), outcome.result, self._database.execute
        with self.transaction():
            if not run(
                "INSERT OR IGNORE INTO shards VALUES (?, ?, ?, ?)", (*key, shard, result.cases)
            ).rowcount:
                return
            self._set_totals(pair, merged(self.totals(pair), result))
            for slow in result.slow_cases:
                source = jsontext.dumps([slow.reach.source_kind, slow.reach.source, slow.reach.unit])
                run(
                    "INSERT INTO slow_cases VALUES (?, ?, ?, ?, ?, ?) "
                    "ON CONFLICT (problem, candidate, source) "
                    "DO UPDATE SET size = excluded.size, shard = excluded.shard, json = excluded.json "
                    "WHERE (excluded.size, excluded.shard) < (size, shard)",
                    (*key, source, slow.reach.failed_at, shard, rows.to_text(slow)),
                )
            for finding in result.findings:
                run(
                    "INSERT INTO findings VALUES (?, ?, ?, ?, 0, ?) ON CONFLICT (problem, candidate, rule) "
                    "DO UPDATE SET shard = excluded.shard, shrunk = 0, json = excluded.json "
                    "WHERE excluded.shard < shard",
                    (*key, finding.full_rule, shard, jsontext.dumps(vars(finding))),
                )
            self._database.executemany(
                "INSERT INTO branches VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (problem, candidate, branch) "
                "DO UPDATE SET shard = excluded.shard, place = excluded.place, instance = excluded.instance "
                "WHERE excluded.shard < shard",
                (
                    (*key, branch, shard, place, instance)
                    for place, (instance, branches) in enumerate(outcome.discoveries)
                    for branch in branches
                ),
            )

    def unshrunk(self, pair: Pair) -> list[tuple[int, Finding]]:
        found = self._database.execute(
            f"SELECT shard, json FROM findings WHERE {_OF_PAIR} AND NOT shrunk", _key(pair)
        )
        return [(shard, rows.load_finding(text)) for shard, text in found]

    def record_shrunk(self, pair: Pair, shard: int, finding: Finding) -> bool:
        """False if a lower shard's finding has taken its place meanwhile."""
        with self.transaction():
            return bool(
                self._database.execute(
                    f"UPDATE findings SET shrunk = 1, json = ? WHERE {_OF_PAIR} AND rule = ? AND shard = ?",
                    (jsontext.dumps(vars(finding)), *_key(pair), finding.full_rule, shard),
                ).rowcount
            )

    def totals(self, pair: Pair) -> Result:
        """Over all runs on the present code, without the findings and slow cases."""
        stored = self._column(f"SELECT json FROM totals WHERE {_OF_PAIR}", *_key(pair))
        return replace(rows.load(Result, stored[0]), unit=pair.unit) if stored else pair.empty_result()

    def slow_cases(self, pair: Pair) -> list[SlowCase]:
        texts = self._column(f"SELECT json FROM slow_cases WHERE {_OF_PAIR} ORDER BY source", *_key(pair))
        return [rows.load(SlowCase, text) for text in texts]

    def present_findings(self, pair: Pair) -> list[Finding]:
        """Those of the present code, one for each rule."""
        texts = self._column(f"SELECT json FROM findings WHERE {_OF_PAIR} ORDER BY rule", *_key(pair))
        return list(map(rows.load_finding, texts))

    def stored_findings(self, pair: Pair) -> list[StoredFinding]:
        """The present findings, then the earlier ones."""
        queries = (
            f"SELECT json, 'fails', shrunk FROM findings WHERE {_OF_PAIR} ORDER BY rule",
            f"SELECT json, state, shrunk FROM earlier_findings WHERE {_OF_PAIR} ORDER BY rowid",
        )
        return [
            StoredFinding(rows.load_finding(text), state, bool(shrunk))
            for query in queries
            for text, state, shrunk in self._database.execute(query, _key(pair))
        ]

    def replace_findings(self, pair: Pair, findings: list[StoredFinding]) -> None:
        """The first that fails under each rule becomes its present finding. A case is stored once a rule."""
        run, seen = self._database.execute, set()
        with self.transaction():
            self._delete(pair, "findings", "earlier_findings")
            for each in findings:
                finding = each.finding
                case = jsontext.dumps([finding.full_rule, finding.instance, finding.after, finding.options])
                if case in seen:
                    continue
                seen.add(case)
                values = (each.is_shrunk, rows.to_text(finding))
                present = "INSERT OR IGNORE INTO findings VALUES (?, ?, ?, -1, ?, ?)"
                if (
                    each.state != "fails"
                    or not run(present, (*_key(pair), finding.full_rule, *values)).rowcount
                ):
                    run(
                        "INSERT INTO earlier_findings VALUES (?, ?, ?, ?, ?)",
                        (*_key(pair), each.state, *values),
                    )

    def findings(self) -> list[dict[str, Any]]:
        """Every pair's, present and earlier, as JSON. This alone also reads format 1."""
        texts = self._column("SELECT json FROM findings ORDER BY problem, candidate, rule")
        if self._column("PRAGMA user_version") != [1]:
            texts += self._column("SELECT json FROM earlier_findings ORDER BY problem, candidate, rowid")
        with rows.reading("a finding"):
            found = [vars(rows.load_finding(text)) for text in texts]
        return [{name: value for name, value in row.items() if name != "path"} for row in found]


def _prepare(store: Store, database: sqlite3.Connection, modified: float, *, writing: bool) -> None:
    """Check all that will be read. A damaged database is left as it is, in its own format."""
    (version,) = database.execute("PRAGMA user_version").fetchone()
    is_new = version == 0 and writing and not database.execute("SELECT 1 FROM sqlite_master").fetchone()
    if not is_new and version not in (1, schema.FORMAT):
        raise InputError(f"it has format {version}, and this release reads formats 1 and {schema.FORMAT}")
    if not writing:
        store.findings()
        return
    with store.transaction():
        if version != schema.FORMAT:
            schema.upgrade(database, version, modified)
        require_sound(database)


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
            store = Store(database)
            try:
                _prepare(store, database, path.stat().st_mtime, writing=writing)
            except InputError as error:
                raise InputError(f"{path}: {error}") from None
            yield store
    except sqlite3.Error as error:
        advice = "; what was recorded is safe, and the same command resumes" if writing else ""
        raise InputError(f"{path}: {error}{advice * isinstance(error, sqlite3.OperationalError)}") from None
    finally:
        if lock is not None:
            os.close(lock)
