"""Checks every row of a campaign's database before a run relies on it."""

import sqlite3
from collections.abc import Iterator
from typing import Any

from bitwitness.campaigns import rows
from bitwitness.campaigns.fingerprints import Fingerprint
from bitwitness.engine.results import Result, SlowCase
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.model.shapes import load_input

_COLUMN_TYPES = {"TEXT": "text", "INTEGER": "integer", "REAL": "real"}
_TABLES = ("totals", "shards", "findings", "branches", "code", "earlier_findings", "seeds", "slow_cases")


def require_sound(database: sqlite3.Connection) -> None:
    """Raises an `InputError` that names the first damaged row."""
    for table in _TABLES:
        _require_column_types(database, table)
    with rows.reading("the plan"):
        plans = [rows.load(rows.Plan, text) for (text,) in database.execute("SELECT json FROM plan")]
        if len(plans) > 1 or (not plans and database.execute("SELECT 1 FROM code").fetchone()):
            raise InputError(f"it has {len(plans)} rows")
    for table, columns, check in (
        ("totals", "json", _check_totals),
        ("code", "json, unidentified_at", _check_code),
        ("findings", "json, rule", _check_finding),
        ("earlier_findings", "json, state", _check_earlier_finding),
        ("branches", "instance", _check_instance),
        ("seeds", "instance", _check_instance),
        ("slow_cases", "json", _check_slow_case),
    ):
        for row in database.execute(f"SELECT DISTINCT problem, candidate, {columns} FROM {table}"):
            with rows.reading(f"the {table} row of {row[0]}, {row[1]}"):
                check(row)
    for problem, candidate, cause in _mismatches(database):
        raise InputError(f"the totals row of {problem}, {candidate} is damaged: {cause}")


def _require_column_types(database: sqlite3.Connection, table: str) -> None:
    for _, column, declared, *_ in database.execute(f"PRAGMA table_info({table})").fetchall():
        query = f"SELECT {column} FROM {table} WHERE typeof({column}) NOT IN (?, ?)"
        may_be_null = table == "code" and column in ("json", "unidentified_at")
        if row := database.execute(query, (_COLUMN_TYPES.get(declared, ""), "null" * may_be_null)).fetchone():
            raise InputError(f"a {table} row is damaged: its {column} cannot be {brief(row[0])}")


def _check_totals(row: Any) -> None:
    problem, candidate, text = row
    rows.require_fields(rows.parsed(text), "cases", "right", "accepted", "unsupported", "coverage", "records")
    totals = rows.load(Result, text)
    if not rows.is_key_of(problem, totals.problem) or jsontext.dumps(totals.candidate) != candidate:
        raise InputError("it names another problem or candidate")
    if totals.findings or totals.slow_cases or not 0 <= totals.right <= totals.cases:
        raise InputError("its fields do not fit together")


def _check_code(row: Any) -> None:
    *_, text, unidentified_at = row
    if unidentified_at is None and not rows.load(Fingerprint, text).digests:
        raise InputError("it holds no digest")
    if unidentified_at is not None and text is not None:
        raise InputError("its fields do not fit together")


def _check_finding(row: Any) -> None:
    problem, _, text, rule = row
    finding = rows.load_finding(text)
    if not rows.is_key_of(problem, finding.problem) or finding.full_rule != rule:
        raise InputError("it names another problem or rule")


def _check_earlier_finding(row: Any) -> None:
    problem, _, text, state = row
    is_its_own = rows.is_key_of(problem, rows.load_finding(text).problem)
    if not is_its_own or state not in ("fails", "passes", "unjudged"):
        raise InputError("it names another problem or an unknown state")


def _check_instance(row: Any) -> None:
    key, _, text = row
    instance = rows.parsed(text)
    if ":" not in key:
        # Whether it is valid depends on the conventions, but its types do not.
        load_input(rows.built_in_signature(key).fields, instance, "instance")


def _check_slow_case(row: Any) -> None:
    rows.parsed(rows.load(SlowCase, row[2]).payload)


def _mismatches(database: sqlite3.Connection) -> Iterator[tuple[str, str, str]]:
    """Rows that are sound alone, but show that another is lost."""
    counted = {
        (problem, candidate): rows.load(Result, text).cases
        for problem, candidate, text in database.execute("SELECT problem, candidate, json FROM totals")
    }
    query = "SELECT problem, candidate, sum(cases) FROM shards GROUP BY 1, 2"
    in_shards = {(problem, candidate): cases for problem, candidate, cases in database.execute(query)}
    with_code = set(database.execute("SELECT problem, candidate FROM code"))
    for problem, candidate in sorted(counted.keys() | in_shards.keys()):
        if counted.get((problem, candidate)) != in_shards.get((problem, candidate), 0):
            yield problem, candidate, "it does not count the cases of its shards"
        if (problem, candidate) not in with_code:
            yield problem, candidate, "its row in the table of code is missing"
