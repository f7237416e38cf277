"""`--constants`, `--thorough` and the constants in the code reach faults that the plan would miss."""

import json

import pytest
from commands import EXAMPLES, run

SLIP = """
import runpy

right = runpy.run_path({right!r})["bfs"]


def bfs(graph, source):
    n = len(graph["adj"])
    return [] if {condition} else right(graph, source)
"""


def bfs_that_slips(folder, condition):
    (folder / "mine.py").write_text(SLIP.format(right=str(EXAMPLES / "right_bfs.py"), condition=condition))
    return "--python", "mine.py:bfs"


def first_finding(folder, *arguments):
    done = run(*arguments, "--json", "report.json", cwd=folder)
    assert done.returncode == 1, done.stdout + done.stderr
    return json.loads((folder / "report.json").read_text())["results"][0]["findings"][0]


def vertex_count(finding):
    return len(finding["instance"]["graph"]["adj"])


def test_a_size_in_the_candidates_code_is_tried_unasked(tmp_path):
    candidate = bfs_that_slips(tmp_path, "n == 7_919")
    finding = first_finding(tmp_path, "check", "bfs", *candidate, "--shrink-time", "0.1", "--max-size", 8_000)
    assert vertex_count(finding) == 7_919


@pytest.mark.long
def test_a_size_that_cannot_be_read_is_tried_once_it_is_named(tmp_path):
    check = "check", "bfs", *bfs_that_slips(tmp_path, "n == int('7919')"), "--shrink-time", "0.1"
    assert run(*check, cwd=tmp_path).returncode == 0
    finding = first_finding(tmp_path, *check, "--constants", "7918")
    assert (vertex_count(finding), finding["constants"]) == (7_919, [7_918])
    assert run("replay", "report.json", cwd=tmp_path).returncode == 1


@pytest.mark.long
def test_only_the_thorough_plan_reaches_a_million_vertices(tmp_path):
    check = "check", "bfs", *bfs_that_slips(tmp_path, "len(str(n)) > len('999999')"), "--shrink-time", "1"
    assert run(*check, cwd=tmp_path).returncode == 0
    finding = first_finding(tmp_path, *check, "--thorough")
    assert vertex_count(finding) >= 10**6
    assert finding["thorough"] is True


@pytest.mark.long
def test_a_campaign_tries_the_candidates_constants(tmp_path):
    candidate = bfs_that_slips(tmp_path, "n == 1_237")
    options = "--dir", "campaign", "--shards", 2, "--shrink-time", "0.1"
    assert vertex_count(first_finding(tmp_path, "fuzz", "bfs", *candidate, *options)) == 1_237


@pytest.mark.parametrize("word", ["1.5", "ten", "1,,x"])
def test_a_constant_must_be_a_whole_number(tmp_path, word):
    done = run("check", "bfs", "--impl", "naive", "--constants", word, cwd=tmp_path)
    assert done.returncode == 2
    assert "--constants takes whole numbers" in done.stderr


def test_a_case_that_stays_huge_is_reported_without_being_solved(tmp_path):
    length = 1_100_000
    (tmp_path / "big.json").write_text(json.dumps({"bits": "1" * length, "ops": [["rank", length]]}))
    (tmp_path / "mine.py").write_text(
        "def ranks(bits, ops):\n"
        "    print(file=open('calls', 'a'))\n"
        "    return [min(j, 1 << 20) for _, j in ops]\n"
    )
    options = "--input", "big.json", "--shrink-time", "0.001", "--html", "report.html"
    finding = first_finding(tmp_path, "check", "rank-select", "--python", "mine.py:ranks", *options)
    assert (finding["answer"], finding["expected"], finding["shrunk_fully"]) == ([1 << 20], None, False)
    assert len((tmp_path / "calls").read_text()) == 2
    replayed = run("replay", "bitwitness-findings", cwd=tmp_path)
    assert replayed.returncode == 1
    assert "a right one" not in replayed.stdout
