"""The files in `stored` were written by a release. They never change, and must always open."""

import json
from pathlib import Path

import pytest
from commands import run

from bitwitness import InputError
from bitwitness.reports.storage import load_findings, save_finding
from bitwitness.reports.text import finding_lines

STORED = Path(__file__).parent / "stored"
FINDING = STORED / "finding-1.json"


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.name)
def test_a_stored_file_replays(path, tmp_path):
    (finding,) = load_findings(path)
    assert finding.rule == "bfs.skipped-layer"
    assert finding.instance == {"graph": {"directed": True, "adj": [[1, 2], [2], []]}, "source": 0}
    assert run("replay", path, "--impl", "naive.queue", cwd=tmp_path).returncode == 0


def test_saving_keeps_every_field(tmp_path):
    (finding,) = load_findings(FINDING)
    save_finding(finding, tmp_path)
    assert load_findings(tmp_path) == [finding]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 99}, "it has format 99"),
        ({"problem": "bsf"}, "there is no problem 'bsf'"),
        ({"instance": {"source": 0}}, "lacks the field 'graph'"),
        ({"timeout": -1}, "finding.timeout is -1"),
    ],
)
def test_a_damaged_file_is_refused_by_name(tmp_path, change, message):
    path = tmp_path / "damaged.json"
    path.write_text(json.dumps(json.loads(FINDING.read_text()) | change))
    with pytest.raises(InputError, match=f"damaged.json: .*{message}"):
        load_findings(path)


def test_a_candidates_control_characters_stay_text():
    (finding,) = load_findings(FINDING)
    finding.candidate = finding.message = finding.stderr = "\x1b[2J\r\x9b\u202e"
    assert all(line.isprintable() for line in finding_lines(finding))
