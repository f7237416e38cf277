"""The benchmark of mechanical mutants draws valid edits, and counts only real findings."""

import ast
from dataclasses import replace
from functools import partial

import pytest
from commands import ROOT

# Only for these imports: the names of the other benchmarks would shadow modules of other tests.
with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT / "benchmarks")
    from mutation import judging, loading
    from mutation.draw import drawn
    from mutation.records import BROKEN, CAUGHT, EQUIVALENT, MISSED, Record, read_labels, verdict
    from mutation.workers import run_tasks

BLANK = Record("id", "place", "edit", "kind", "naive")


def judged(code):
    """The record of the naive `tree-center` with this expression for the test of its loop."""
    mutation = next(
        each
        for each in drawn("naive", 1)
        if each.id.startswith("naive/isomorphism/center.py:centers: left > 2")
    )
    mutation = replace(mutation, replacement=ast.Name(code))
    ((_, record),) = run_tasks({"only": partial(judging.check, mutation, BLANK, nearest=1)}, jobs=1)
    return record


def test_the_seed_draws_distinct_edits_that_change_the_code():
    mutations = drawn("naive", 1)
    assert len({each.id for each in mutations}) == len(mutations)
    assert {each.kind for each in mutations} == {"operator", "constant", "condition"}
    assert [each.id for each in drawn.__wrapped__("naive", 1)] == [each.id for each in mutations]
    for mutation in mutations[:30]:
        old, new = (ast.dump(ast.parse(source)) for source in mutation.sources())
        assert old != new


def test_a_wrong_mutant_is_caught():
    record = judged("left > 3")
    assert record.outcome == CAUGHT
    assert record.finding["rule"].startswith("tree-center.")


def test_a_mutant_that_does_not_import_is_not_counted():
    assert judged("left >").outcome == BROKEN


def test_a_finding_does_not_count_if_the_control_fails_too(monkeypatch):
    monkeypatch.setattr(judging, "load_control", lambda *given, recompile: loading.load(*given))
    assert judged("left > 3") is None


def test_an_error_of_the_harness_is_no_finding(monkeypatch):
    monkeypatch.setattr(judging, "run_jobs", None)
    assert judged("left > 3") is None


@pytest.mark.parametrize(
    ("changes", "label", "expected"),
    [
        ({}, None, MISSED),
        ({}, EQUIVALENT, EQUIVALENT),
        ({"outcome": CAUGHT}, EQUIVALENT, CAUGHT),
        ({"campaign": {"finding": {"rule": "timeout"}}}, EQUIVALENT, MISSED),
    ],
)
def test_a_survivor_is_equivalent_only_by_a_label_that_no_finding_refutes(changes, label, expected):
    assert verdict(replace(BLANK, **changes), {"id": {"label": label}} if label else {}) == expected


def test_each_label_names_an_edit_and_has_a_reason():
    _, labels = read_labels(ROOT / "benchmarks" / "mutant_labels.json")
    assert all(" -> " in name and entry["reason"] for name, entry in labels.items())
