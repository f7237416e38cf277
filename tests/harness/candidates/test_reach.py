"""Slow is not wrong, but a hang and a crash are, at any size."""

import json
import subprocess
import sys
from contextlib import ExitStack
from xml.etree import ElementTree

import networkx
import pytest

import bitwitness
from bitwitness.engine import hangs

SIZES = [2, 32, 33, 40]
HANG = "while True: pass"
# 0.01 s on 40 vertices, and 1 s on 400.
QUADRATIC = "time.sleep((len(adj) / 400) ** 2)"


@pytest.fixture(autouse=True)
def _shorter_last_wait(monkeypatch):
    monkeypatch.setattr(hangs, "_LEAST_WAIT_SECONDS", 1.0)


def generated(bench, **options):
    return bitwitness.check("bfs", **bench.selection("python") | {"shrink_time": 0.5} | options)


@pytest.mark.parametrize(
    "way", ["callable", *(pytest.param(way, marks=pytest.mark.long) for way in ("python", "exec"))]
)
def test_a_hang_past_32_vertices_is_a_shrunk_finding(bench, way):
    bench.write(f"print('thinking', flush=True)\n{HANG}", when="len(adj) > 34")
    (finding,) = bench.check(way, SIZES, timeout=0.5, shrink_time=0.01).findings
    assert (finding.kind, finding.rule, finding.size) == ("timeout", "timeout", 35)


@pytest.mark.long
def test_an_8_bit_counter_fails_the_default_plan_in_every_report_and_in_replay(bench, replay):
    bench.write("i = 0\nwhile i < len(adj): i = (i + 1) % 256", when="True")
    (finding,) = generated(bench, timeout=0.5, max_size=258, cases=9000, junit="r.xml").findings
    assert (finding.rule, finding.size) == ("timeout", 256)
    assert ElementTree.parse("r.xml").find(".//failure").get("type") == "timeout"
    assert [again.rule for again in replay(finding).findings] == ["timeout"]


@pytest.mark.long
def test_the_end_of_the_budget_does_not_hide_a_hang(bench):
    bench.write(HANG, when="len(adj) == 2")
    assert generated(bench, time="100ms", timeout=0.6, max_size=2).findings[0].rule == "timeout"


@pytest.mark.long
def test_a_hang_on_digraphs_hides_no_wrong_answer(bench):
    bench.write("while graph['directed']: pass\nif len(adj) > 40: return [[source]]", when="len(adj) > 32")
    report = generated(bench, timeout=0.5, max_size=66, cases=1500)
    assert {finding.rule for finding in report.findings} == {"timeout", "bfs.missing-vertex"}


@pytest.mark.long
def test_a_slow_source_hides_no_crash_in_another_and_its_case_is_saved(bench):
    slow_on_stars = "time.sleep(max(0, max(map(len, adj)) - 500) / 500)"
    bench.write(f"{slow_on_stars}\nif len(answer) > 1100: raise RecursionError", when="len(adj) > 500")
    report = generated(bench, timeout=0.3, max_size=1200, without="directed", findings="found")
    assert [finding.rule for finding in report.findings] == ["crash.RecursionError"]
    assert any("its reach is" in note and "(degrees)" in note for note in report.results[0].notes)
    slow = next((bench.folder / "found/slow").glob("bfs-degrees-*.json"))
    assert bitwitness.check("bfs", impl="naive.queue", input=slow).results[0].cases == 1


def assert_thin_pass(report):
    (result,) = report.results
    assert report.verdict == "pass"
    assert 32 <= result.reach < 400
    assert "timed out" in str(report).splitlines()[0]


@pytest.mark.long
def test_quadratic_time_is_a_thin_pass_and_its_saved_cases_do_not_fail_the_next(bench):
    bench.write("time.sleep((len(answer) / 400) ** 2)", when="len(answer) > 130")
    options = {"timeout": 0.3, "max_size": 257, "findings": "found", "without": "directed", "cases": 8000}
    assert_thin_pass(generated(bench, **options))
    assert generated(bench, **options | {"cases": 1}).verdict == "pass"


@pytest.mark.long
@pytest.mark.parametrize(("fault", "verdict"), [(QUADRATIC, "pass"), (HANG, "fail")])
def test_a_busy_machine_changes_no_verdict(bench, fault, verdict):
    bench.write(fault, when="len(adj) >= 256" if fault == HANG else "True")
    with ExitStack() as stack:
        for _ in range(6):
            spinner = stack.enter_context(subprocess.Popen([sys.executable, "-c", HANG]))
            stack.callback(spinner.kill)
        assert generated(bench, timeout=1, max_size=600, cases=12_000).verdict == verdict


@pytest.mark.long
def test_a_backtracking_matcher_is_only_slow():
    def matcher(a, b):
        return networkx.vf2pp_is_isomorphic(a, b)

    options = {"graph_as": "networkx", "without": "colors", "timeout": 2}
    report = bitwitness.check("biconnected-outerplanar-iso", matcher, **options)
    assert report.verdict == "pass"
    assert "timed out" in str(report).splitlines()[0]


@pytest.mark.parametrize("way", ["python", pytest.param("exec", marks=pytest.mark.long)])
def test_a_timeout_on_32_vertices_is_a_finding(bench, way):
    bench.write("print('thinking', flush=True)\ntime.sleep(600)", when="len(adj) == 32")
    (finding,) = bench.check(way, SIZES, timeout=0.5, shrink_time=0.01).findings
    assert (finding.kind, finding.rule, finding.size) == ("timeout", "timeout", 32)
    assert "flush" not in finding.message


@pytest.mark.parametrize("size", [3, 40])
@pytest.mark.long
def test_after_a_finding_a_small_or_given_case_still_gets_the_whole_timeout(bench, size):
    bench.write(
        "return [[0], [0]] if len(adj) == 1 else time.sleep(1.2) or answer", f"len(adj) in (1, {size})"
    )
    (result,) = bench.check("python", [1, size], timeout=5, shrink_time=0.01).results
    assert ([finding.kind for finding in result.findings], result.cases, result.notes) == (["wrong"], 2, [])


def test_a_crash_is_a_finding_at_any_size(bench, way):
    bench.write("os.abort()", when="len(adj) >= 3000")
    (finding,) = bench.check(way, [2, 3000], shrink_time=0.01).findings
    assert (finding.kind, finding.rule, finding.size) == ("crash", "crash.SIGABRT", 3000)


@pytest.mark.long
def test_text_in_place_of_a_large_reply_is_no_reach(bench):
    bench.write("return print('too large', flush=True)", when="len(adj) == 40")
    (finding,) = bench.check("exec", [2, 40], timeout=0.5, shrink_time=0.01).findings
    assert (finding.kind, finding.rule, finding.size) == ("malformed", "protocol.not-json", 40)


def test_memory_that_a_matrix_would_need_is_a_reach(bench):
    bench.write("raise MemoryError", when="len(adj) > 1024")
    report = bench.check("python", [1, 2, 3, 4, 1025, 1030], memory="64M")
    assert (report.verdict, report.results[0].reach) == ("pass", 4)
    assert "2 over the memory limit" in str(report)


@pytest.mark.parametrize(("sizes", "cause"), [([400], "no case was judged"), ([2, 400], "from --input")])
def test_an_input_that_times_out_is_no_pass(bench, sizes, cause):
    bench.write(QUADRATIC, when="True")
    with pytest.raises(bitwitness.InputError, match=cause):
        bench.check("python", sizes, timeout=0.2)


@pytest.mark.long
def test_a_saved_finding_that_times_out_is_no_pass_in_check_or_replay(bench):
    for size in (2, 400):
        bench.write("return [[0]]", when=f"len(adj) == {size}")
        bench.check("python", [size], shrink_time=0.01)
    bench.write(QUADRATIC, when="True")
    with pytest.raises(bitwitness.InputError, match="saved finding timed out"):
        generated(bench, cases=5, timeout=0.2, findings="found")
    assert bench.command("replay", "found", "--timeout", 0.2, "--json", "r.json").returncode == 2
    assert json.loads((bench.folder / "r.json").read_text())["verdict"] == "inconclusive"


def test_kernel_notices_pause_the_clock_and_never_wind_it_back(bench):
    loop = "while True:\n    for busy in (True, False):\n        reply(numba='loading', busy=busy)\n"
    bench.write(loop + "        time.sleep(0.02)", when="len(adj) > 32")
    assert bench.check("exec", [2, 40], timeout=0.5, accept="timeout").results[0].accepted == {"timeout": 1}
