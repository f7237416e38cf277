"""Adds a shard's result to a campaign's totals, with the same sum in any order."""

from collections import Counter
from dataclasses import replace

from bitwitness.engine.coverage import Covered
from bitwitness.engine.notes import Notes
from bitwitness.engine.results import Result


def merged(totals: Result, shard: Result) -> Result:
    rows = {(row.kind, row.label): row for row in totals.coverage}
    for row in shard.coverage:
        old = rows.get((row.kind, row.label), Covered(row.kind, row.label, 0, 0, 0))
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
        records=Notes(sorted([*totals.records, *shard.records], key=lambda note: repr(note.key()))),
        unsupported=totals.unsupported + shard.unsupported,
        accepted=_added(totals.accepted, shard.accepted),
        split=_added(totals.split, shard.split),
        coverage=sorted(rows.values(), key=lambda row: (row.kind, row.label)),
        reach=max((reach for reach in (totals.reach, shard.reach) if reach is not None), default=None),
        seconds=round(totals.seconds + shard.seconds, 3),
    )


def _added(first: dict[str, int], second: dict[str, int]) -> dict[str, int]:
    return dict(sorted((Counter(first) + Counter(second)).items()))
