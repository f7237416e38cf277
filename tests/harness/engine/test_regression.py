"""Saved findings, accepted rules and a project's defaults."""

import ctypes
import json
import os
import re
import time
from pathlib import Path

import pytest
from commands import EXAMPLES, run

from bitwitness import InputError, check
from bitwitness.engine import reach
from bitwitness.engine.settings import read_settings
from bitwitness.reports.storage import load_findings, save_finding

WRONG = f"{EXAMPLES / 'wrong_bfs.py'}:bfs"


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def bfs(graph, source):
    seen, layer, layers = {source}, {source}, []
    while layer:
        layers.append(sorted(layer))
        layer = {v for u in layer for v in graph["adj"][u]} - seen
        seen |= layer
    return layers


def shallow(graph, source):
    return bfs(graph, source)[:2]


def files(folder="saved"):
    return {path.name: path.read_text() for path in Path(folder).iterdir()}


def configure(text):
    Path("pyproject.toml").write_text(f"[tool.bitwitness]\n{text}\n")


def test_a_saved_case_runs_first_and_its_file_stays_as_it_is():
    assert check("bfs", shallow, cases=1).verdict == "pass"
    check("bfs", shallow, cases=300, findings="saved")
    before = files()
    (finding,) = check("bfs", shallow, cases=1, seed=5, findings="saved").findings
    assert (finding.rule, finding.origin) == ("bfs.missing-vertex", "3 vertices (saved findings)")
    assert "1 case from saved findings" in str(check("bfs", bfs, cases=1, findings="saved"))
    narrowed = check("bfs", shallow, cases=1, max_size=2, findings="saved")
    assert "1 saved finding left out by --max-size 2" in str(narrowed)
    assert files() == before


def test_the_command_saves_accepts_and_overrides_the_file(tmp_path):
    def status(*more):
        return run("check", "bfs", "--python", WRONG, *more, cwd=tmp_path).returncode

    configure('cases = 300\nfindings = "saved"')
    assert status() == 1
    configure('cases = 1\nfindings = "saved"\naccept = ["bfs.skipped-layer"]')
    assert status("--json", "report.json") == 0
    assert json.loads(Path("report.json").read_text())["results"][0]["accepted"] == {"bfs.skipped-layer": 1}
    assert status("--accept", "timeout") == 1


def test_two_checkouts_save_the_same_bytes(tmp_path, monkeypatch):
    saved = []
    for name in ("one", "another place"):
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        Path("mine.py").write_text(
            "import json\ndef bfs(graph, source):\n    print(object())\n    json.loads(object())\n"
        )
        check("bfs", python=f"{Path.cwd()}/mine.py:bfs", cases=1, findings="saved")
        saved.append(files())
    assert saved[0] == saved[1]
    (finding,) = load_findings(Path("saved"))
    assert (finding.candidate, finding.options) == ("mine.py:bfs", {"python": "./mine.py:bfs"})
    assert "mine.py:4 in bfs" in finding.stderr
    assert "/" not in finding.stderr


def test_a_crash_dump_has_no_harness_frames():
    (finding,) = check("bfs", lambda graph, source: ctypes.string_at(0), cases=1).findings
    assert "in <lambda>" in finding.stderr
    assert "worker/" not in finding.stderr


def test_a_file_stays_small_and_a_damaged_one_is_rewritten():
    (finding,) = check("bfs", lambda graph, source: [[0] * 9_000], cases=1, findings="saved").findings
    before = files()
    assert os.path.getsize(finding.path) < 1_000
    Path(finding.path).write_text("{")
    save_finding(finding, Path("saved"))
    assert files() == before


def test_a_folder_that_cannot_be_written_hides_no_finding():
    Path("saved").write_text("")
    report = check("bfs", lambda graph, source: [], cases=1, findings="saved")
    assert report.verdict == "fail"
    assert "not saved: cannot write" in str(report)


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        ("bfs.first-layer", lambda: [[]]),
        ("crash.ZeroDivisionError", lambda: 1 // 0),
        ("crash.exit", lambda: os._exit(3)),
        ("timeout", lambda: time.sleep(60)),
    ],
)
def test_an_accepted_rule_is_counted_and_hides_no_other(rule, fault, monkeypatch):
    monkeypatch.setattr(reach, "_FREE_ACCEPTED_LOSSES", 2)

    def known(graph, source):
        return fault() if len(graph["adj"]) in (2, 40) else bfs(graph, source)

    def also_unknown(graph, source):
        return {}[0] if len(graph["adj"]) == 50 else known(graph, source)

    for n in (2, 40, 50):
        Path(f"{n}.json").write_text(json.dumps({"graph": {"directed": True, "adj": [[]] * n}, "source": 0}))
    options = {"input": ["2.json", "40.json", "50.json"], "accept": rule, "timeout": 0.5, "shrink_time": 0.01}
    report = check("bfs", known, **options)
    assert report.verdict == "pass"
    assert list(report.results[0].accepted) == [rule]
    assert f"broke the accepted rule {rule}" in str(report)
    assert [finding.rule for finding in check("bfs", also_unknown, **options).findings] == ["crash.KeyError"]


def test_a_common_accepted_crash_thins_the_plan_but_does_not_end_it(monkeypatch):
    monkeypatch.setattr(reach, "_FREE_ACCEPTED_LOSSES", 2)

    def candidate(graph, source):
        if len(graph["adj"]) == 2:
            os._exit(3)
        return bfs(graph, source) if len(graph["adj"]) < 12 else {}[0]

    report = check("bfs", candidate, cases=600, accept="crash.exit", shrink_time=0.01)
    assert [finding.rule for finding in report.findings] == ["crash.KeyError"]
    assert "kept losing the process" in str(report)


def test_given_options_win_over_the_file(tmp_path, monkeypatch):
    configure('seed = 4\ntime = "2m"\nmax-size = 9\nwithout = ["loops"]\nfindings = "tests/saved"')
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir("inner")
    settings = read_settings()
    assert (settings.seed, settings.seconds, settings.domain.max_size) == (4, 120, 9)
    assert settings.findings.resolve() == tmp_path / "tests/saved"
    settings = read_settings(seed=0, cases=5, without=[])
    assert (settings.seed, settings.cases, settings.seconds, settings.domain.without) == (0, 5, None, set())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sede = 1", "Did you mean 'seed'"),
        ('seed = "1"', "must be an integer"),
        ('accept = ["bfs.skiped-layer"]', "Did you mean 'bfs.skipped-layer'"),
        ('accept = ["crash.SIGSEV"]', "Did you mean 'crash.SIGSEGV'"),
        ('accept = ["protocol.wrongid"]', "Did you mean 'protocol.wrong-id'"),
        ('accept = ["bsf.skipped-layer"]', "takes a rule"),
        ("accept = 3", "takes a rule"),
        ('cases = 1\ntime = "1s"', "not both"),
        ("findings = 3", "path of a folder"),
        ('findings = "a\\u0000"', "path of a folder"),
        ("ties = []", "no --ties rule"),
        ("seed = ", "line 2"),
    ],
)
def test_a_mistake_is_refused_with_the_files_name(text, message):
    configure(text)
    with pytest.raises(InputError, match=rf"pyproject\.toml: .*{re.escape(message)}"):
        read_settings()


def test_every_rule_in_the_manual_can_be_accepted():
    page = (EXAMPLES.parent / "docs/candidates.md").read_text()
    rules = set(re.findall(r"`((?:protocol|crash)\.[\w-]+)`", page))
    assert len(rules) > 5
    assert read_settings(accept=rules).accepted == rules
