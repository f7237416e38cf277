"""Slow is not wrong, but a hang on a small case and a crash on any case are."""

import pytest

import bitwitness

SIZES = [2, 32, 33, 40]


def test_a_timeout_past_32_vertices_is_a_reach(bench, way):
    bench.write("print('thinking', flush=True)\ntime.sleep(600)", when="len(adj) > 32")
    report = bench.check(way, SIZES, timeout=0.5)
    assert (report.verdict, report.results[0].reach, report.results[0].cases) == ("pass", 32, 2)


def test_a_reach_ends_the_climb_of_a_generated_plan(bench):
    bench.write("time.sleep(600)", when="len(adj) > 32")
    report = bitwitness.check("bfs", **bench.selection("python"), cases=4000, max_size=100, timeout=0.5)
    (result,) = report.results
    assert report.verdict == "pass"
    assert result.reach == max(row.largest for row in result.coverage) <= 32


@pytest.mark.parametrize("way", ["python", pytest.param("exec", marks=pytest.mark.long)])
def test_a_timeout_on_32_vertices_is_a_finding(bench, way):
    bench.write("print('thinking', flush=True)\ntime.sleep(600)", when="len(adj) == 32")
    (finding,) = bench.check(way, SIZES, timeout=0.5, shrink_time=0.01).findings
    assert (finding.kind, finding.rule, finding.size) == ("timeout", "timeout", 32)
    assert "flush" not in finding.message


def test_after_a_finding_a_large_case_gets_less_time(bench):
    bench.write("return [[0], [0]] if len(adj) == 1 else time.sleep(600)", when="not 1 < len(adj) <= 32")
    report = bitwitness.check("bfs", **bench.selection("python"), cases=4000, max_size=100, timeout=5)
    assert [finding.kind for finding in report.findings] == ["wrong"]
    (note,) = [note for note in report.results[0].notes if "reach" in note]
    assert float(note.split("no reply within ")[1].split()[0]) < 5


@pytest.mark.parametrize("size", [3, 40])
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


def test_text_in_place_of_a_large_reply_is_no_reach(bench):
    bench.write("return print('too large', flush=True)", when="len(adj) == 40")
    (finding,) = bench.check("exec", [2, 40], timeout=0.5, shrink_time=0.01).findings
    assert (finding.kind, finding.rule, finding.size) == ("malformed", "protocol.not-json", 40)


def test_memory_that_a_matrix_would_need_is_a_reach(bench):
    bench.write("raise MemoryError", when="len(adj) > 1024")
    report = bench.check("python", [1, 2, 3, 4, 1025, 1030], memory="64M")
    assert (report.verdict, report.results[0].reach) == ("pass", 4)
    assert "on 1,025" in report.results[0].notes[0]


def test_no_case_within_reach_is_no_pass(bench):
    bench.write("time.sleep(600)", when="True")
    with pytest.raises(bitwitness.InputError, match="no case was judged"):
        bench.check("python", [40], timeout=0.2)


def test_a_slow_replay_of_a_large_case_is_no_finding(bench, replay):
    bench.write("return [[0]]", when="len(adj) == 40")
    (finding,) = bench.check("python", [40], shrink_time=0.01).findings
    bench.write("time.sleep(600)", when="True")
    result = replay(finding, seconds=0.2)
    assert (result.findings, result.cases) == ([], 0)


def test_kernel_notices_pause_the_clock_and_never_wind_it_back(bench):
    loop = "while True:\n    for busy in (True, False):\n        reply(numba='loading', busy=busy)\n"
    bench.write(loop + "        time.sleep(0.02)", when="len(adj) > 32")
    assert bench.check("exec", [2, 40], timeout=0.5).results[0].reach == 2
