"""Built-ins that run side by side give what they give in turn."""

import os
import signal
from pathlib import Path

import pytest

import bitwitness
from bitwitness.engine import scheduling
from bitwitness.model.errors import InputError


@pytest.fixture(autouse=True)
def _three_cores(monkeypatch):
    monkeypatch.setattr(scheduling, "cores", lambda: 3)


def checked(folder):
    names = ["bds-hs", "tree-center", "bds-jiang"]
    return bitwitness.check(names, impl="faulty", cases=150, max_size=8, findings=folder)


def outline(report):
    return [
        (result.candidate, result.cases, result.coverage, [(f.rule, f.instance) for f in result.findings])
        for result in report.results
    ]


@pytest.mark.long
def test_results_come_in_order_and_findings_are_saved(tmp_path, monkeypatch):
    side_by_side = checked(tmp_path / "a")
    monkeypatch.setattr(scheduling, "cores", lambda: 1)
    assert outline(side_by_side) == outline(checked(tmp_path / "b"))
    assert len(side_by_side.findings) >= 4
    assert all(Path(finding.path).is_file() for finding in side_by_side.findings)


def test_outside_code_runs_in_turn(monkeypatch):
    monkeypatch.setattr(scheduling, "ForkedJob", None)
    report = bitwitness.check(["bfs-order", "dfs-order"], lambda graph, source: [source], cases=20)
    assert [result.problem for result in report.results] == ["bfs-order", "dfs-order"]


def refuse(*_):
    raise InputError("not like this")


@pytest.mark.parametrize(
    ("job", "error", "message"),
    [
        (refuse, InputError, "not like this"),
        (lambda *_: 1 / 0, RuntimeError, "ZeroDivisionError"),
        (lambda *_: os.kill(os.getpid(), signal.SIGKILL), RuntimeError, "was killed"),
    ],
)
def test_a_job_that_breaks_down_is_no_pass(monkeypatch, job, error, message):
    monkeypatch.setattr(scheduling, "run_job", job)
    with pytest.raises(error, match=message):
        bitwitness.check("parens", impl="compact")
