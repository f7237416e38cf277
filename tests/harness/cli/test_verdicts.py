"""What is a pass, how a thin one shows, and the commands that a finding prints."""

import json
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from commands import EXAMPLES, run

from bitwitness import InputError, check

RIGHT = ("--python", f"{EXAMPLES}/right_bfs.py:bfs")
SOURCE = """
def dfs(graph, source, turn=reversed):
    order, stack = {}, [source]
    while stack:
        if (u := stack.pop()) not in order:
            order[u] = None
            stack += turn(graph["adj"][u])
    return list(order)

def backwards(graph, source):
    return dfs(graph, source, list)

def also_backwards(graph, source):
    return backwards(graph, source)

def picky(graph, source):
    if graph["directed"]:
        raise NotImplementedError("undirected only")
    return dfs(graph, source)

def broken(graph, source):
    return {}[0]

def two_faults(graph, source):
    has_loop = any(u in row for u, row in enumerate(graph["adj"]))
    return [] if has_loop or len(graph["adj"]) > 9 else dfs(graph, source)
"""


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(SOURCE)


def checked(function, *more):
    return run("check", "dfs-order", "--python", f"mine.py:{function}", "--cases", 200, *more, cwd=".")


def test_a_thin_pass_says_so_in_every_report():
    done = checked("picky", "--json", "r.json", "--junit", "r.xml", "--html", "r.html")
    (result,) = json.loads(Path("r.json").read_text())["results"]
    declined = result["unjudged"]["unsupported"]
    gap = f"{declined} of 200 unjudged ({declined / 2:.0f}%): {declined} unsupported"
    assert done.returncode == 0
    assert done.stdout.splitlines()[0].endswith(gap)
    assert ElementTree.parse("r.xml").find(".//skipped").get("message") == gap
    assert gap in Path("r.html").read_text().partition("</table>")[0]


def test_strict_refuses_it_unless_the_user_left_those_cases_out():
    done = checked("picky", "--strict", "--junit", "r.xml")
    assert (done.returncode, done.stdout.split()[0]) == (2, "INCONCLUSIVE")
    assert "--strict" in ElementTree.parse("r.xml").find(".//error").get("message")
    assert checked("picky", "--strict", "--without", "directed").returncode == 0
    Path("pyproject.toml").write_text("[tool.bitwitness]\nstrict = true\n")
    assert checked("picky", "--no-strict").returncode == 0
    with pytest.raises(InputError, match="--strict") as refusal:
        check("dfs-order", python="mine.py:picky", cases=50)
    assert refusal.value.report.verdict == "inconclusive"


def test_a_finding_of_a_strict_check_replays_strictly():
    checked("two_faults", "--strict")
    checked("backwards", "--strict", "--without", "directed")
    done = run("replay", "bitwitness-findings", "--python", "mine.py:picky", cwd=".")
    assert (done.returncode, "--strict" in done.stderr) == (2, True)


def test_a_run_with_no_right_answer_is_no_pass():
    done = checked("broken", "--accept", "crash.KeyError")
    assert (done.returncode, done.stdout.split()[0]) == (2, "INCONCLUSIVE")
    assert "no answer was right" in done.stderr


def test_every_is_not_said_of_accepted_failures():
    report = check("dfs-order", python="mine.py:backwards", max_size=3, accept="dfs-order.tie-order")
    assert report.verdict == "pass"
    assert "every digraph" not in str(report)


@pytest.mark.parametrize("accepting", [False, True])
def test_a_second_fault_under_one_rule_is_pointed_out(accepting):
    options = {"python": "mine.py:two_faults", "cases": 400}
    report = check("dfs-order", **options)
    if accepting:
        report = check("dfs-order", **options, accept=report.findings[0].rule)
    assert "another shape" in str(report)
    assert "that --without loops keeps, from 10 vertices" in str(report)
    assert "another shape" not in str(check("dfs-order", **options, max_size=9))


@pytest.mark.long
def test_any_ties_is_reported_and_excuses_no_finding_of_the_same_candidate():
    assert "note: --ties any" in checked("backwards", "--ties", "any").stdout
    assert checked("backwards").returncode == 1
    done = checked("backwards", "--ties", "any")
    assert (done.returncode, "judged under --ties adjacency" in done.stdout) == (1, True)
    assert checked("also_backwards", "--ties", "any").returncode == 0


def test_replayed_findings_have_distinct_test_names():
    checked("two_faults", "--json", "a.json")
    Path("bitwitness-findings/again.json").write_text(Path("a.json").read_text())
    checked("backwards")
    run("replay", "bitwitness-findings", "--junit", "r.xml", cwd=".")
    names = [case.get("name") for case in ElementTree.parse("r.xml").iter("testcase")]
    assert len(set(names)) == len(names) >= 3


@pytest.mark.parametrize(
    "path", ["/proc/report.xml", "x" * 300, "mine.py/report.xml"], ids=["proc", "long", "file"]
)
def test_a_report_that_cannot_be_written_is_refused_before_the_run(path):
    done = checked("dfs", "--junit", path)
    assert (done.returncode, done.stdout) == (2, "")
    assert "cannot write" in done.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device that is always full")
def test_a_report_that_fails_late_does_not_lose_the_others():
    done = checked("dfs", "--json", "/dev/full", "--junit", "r.xml", "--html", "r.html")
    assert (done.returncode, "cannot write /dev/full" in done.stderr) == (2, True)
    assert Path("r.xml").exists()
    assert Path("r.html").exists()


def test_the_replay_command_of_a_two_line_program_works():
    program = "set -e\n" + shlex.join([sys.executable, str(EXAMPLES / "wrong_bfs_program.py")])
    done = run("check", "bfs", "--exec", program, "--cases", 300, cwd=".")
    line = next(line for line in done.stdout.splitlines() if line.startswith("  replay"))
    assert run(*shlex.split(line)[2:], cwd=".").returncode == 1


def test_a_closure_is_given_no_command_that_cannot_work():
    text = str(check("bfs", lambda graph, source: [], cases=1, findings="saved"))
    assert "bitwitness replay" not in text
    assert "saved/bfs-" in text


@pytest.mark.parametrize(("spoken", "given"), [("plain", "json"), ("json", "plain")])
def test_a_program_on_the_other_wire_is_no_finding(spoken, given):
    program = shlex.join([sys.executable, "-m", "bitwitness", "serve", "--impl", "naive", "--wire", spoken])
    done = run("check", "bfs", "--exec", program, "--wire", given, "--timeout", 1, cwd=".")
    assert (done.returncode, f"give --wire {spoken}" in done.stderr) == (2, True)
    assert not Path("bitwitness-findings").exists()
