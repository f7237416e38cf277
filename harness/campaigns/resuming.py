"""Decides what a campaign's earlier runs are worth, given the present code and options."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bitwitness.campaigns.inspection import InspectionResult, StoredFinding
from bitwitness.campaigns.store import Store
from bitwitness.campaigns.tasks import Pair
from bitwitness.engine import notes
from bitwitness.engine.results import Result
from bitwitness.engine.settings import Settings


def bring_up_to_date(
    store: Store, pair: Pair, inspected: InspectionResult, settings: Settings
) -> list[notes.Note]:
    """Make what is stored speak of the inspected code, in one transaction. Tells why counts began again."""
    totals, findings = store.totals(pair), store.stored_findings(pair)
    frontier, later = store.finished_shards(pair)
    reasons: list[notes.Note] = []
    with store.transaction():
        store.set_code(pair, inspected.fingerprint)
        if inspected.reruns:
            rerun = [stored for stored, _ in inspected.reruns]
            others = [stored for stored in findings if stored not in rerun]
            store.replace_findings(pair, others + [_as_it_is_now(*each) for each in inspected.reruns])
        if inspected.changes is not None:
            if frontier or later or findings or totals.records.of_type(notes.CodeChanged):
                reasons = [notes.CodeChanged(tuple(inspected.changes))]
            store.restart_counts(pair, *reasons)
            store.restart_branches(pair)
            if inspected.first_shard is not None:
                store.record(pair, 0, inspected.first_shard)
        elif dropped := sorted(totals.accepted.keys() - settings.accepted):
            # Accepted cases are only counted. With the branches kept, the same shards meet them again.
            shards = max(later, default=frontier - 1) + 1
            reasons = [notes.AcceptDropped(rule, shards, totals.cases) for rule in dropped]
            earlier = [n for n in totals.records if isinstance(n, notes.CodeChanged | notes.AcceptDropped)]
            store.restart_counts(pair, *earlier, *reasons)
        elif inspected.first_shard is not None:
            store.add_notes(pair, notes.UnidentifiedCode(count=totals.cases))
    return reasons


def _as_it_is_now(stored: StoredFinding, rerun: Result) -> StoredFinding:
    if rerun.findings:
        return replace(stored, finding=rerun.findings[0], state="fails")
    return replace(stored, state="passes" if rerun.right else "unjudged")


def result_of(store: Store, pair: Pair, settings: Settings, run_notes: Sequence[notes.Note]) -> Result:
    """What is stored, as this run's options judge it."""
    result = store.totals(pair)
    frontier, later = store.finished_shards(pair)
    result.shards = frontier + len(later)
    result.slow_cases = store.slow_cases(pair)
    result.records = notes.Notes([*run_notes, *result.records])
    for finding in store.present_findings(pair):
        if finding.full_rule in settings.accepted:
            result.records.add(notes.FindingAccepted(finding.full_rule))
        else:
            result.findings.append(finding)
    for stored in store.stored_findings(pair):
        if stored.state == "passes":
            result.records.add(notes.FindingsNowPass(stored.finding.full_rule))
    if outputs := store.code(pair)[0].outputs:
        result.records.add(notes.OutputFiles(outputs))
    if branches := store.branch_count(pair):
        result.records.add(notes.Branches(count=branches))
    if not result.findings:
        result.records.add(*map(notes.Unfinished, _still_to_run(result, frontier, settings)))
    return result


def _still_to_run(result: Result, frontier: int, settings: Settings) -> Iterator[str]:
    if result.records.of_type(notes.CodeChanged) and not result.shards:
        yield "no shard has run since the candidate changed"
    met = result.cases + sum(result.unjudged.values())
    for dropped in result.records.of_type(notes.AcceptDropped):
        if dropped.rule not in settings.accepted and (frontier < dropped.shards or met < dropped.cases):
            yield (
                f"cases broke {dropped.rule} under --accept, and the campaign is not yet back at "
                f"{dropped.shards:,} shards and {dropped.cases:,} cases"
            )
