"""A failure that needs earlier cases or luck is called flaky, and replays."""

import pytest

# Counts calls across processes, which stands in for chance and keeps the tests repeatable.
TICK = "(os.write(f := os.open('ticks', os.O_CREAT | os.O_WRONLY | os.O_APPEND), b'.'), os.close(f))"
TICKS = f"{TICK} and os.path.getsize('ticks')"


@pytest.mark.parametrize(
    ("fault", "rule"), [("return [[0]]", "bfs.missing-vertex"), ("os._exit(1)", "crash.exit")]
)
def test_a_failure_that_needs_an_earlier_case(bench, way, replay, fault, rule):
    bench.write(fault, when="len(adj) == 5 and 2 in seen")
    (finding,) = bench.check(way).findings
    assert (finding.kind, finding.rule, finding.instance) == ("flaky", rule, bench.culprit)
    assert [len(earlier["graph"]["adj"]) for earlier in finding.after] == [2]
    if way != "callable":
        assert [again.rule for again in replay(finding).findings] == [rule]


@pytest.mark.long
def test_the_replay_command_fails_until_the_fault_is_mended(bench):
    bench.write("return [[0]]", when="len(adj) == 5 and 2 in seen")
    (finding,) = bench.check("exec").findings
    replayed = bench.command("replay", finding.path)
    assert (replayed.returncode, replayed.stdout.split()[0]) == (1, "FLAKY")
    bench.write()
    assert bench.command("replay", finding.path).returncode == 0


@pytest.mark.parametrize(
    "fault", ["return [[0]]", "os._exit(1)", pytest.param("time.sleep(600)", marks=pytest.mark.long)]
)
def test_a_failure_that_repeats_only_now_and_then(bench, replay, fault):
    bench.write(f"if {TICKS} % 4: {fault}")
    (finding,) = bench.check("python", timeout=0.5 if "sleep" in fault else 60).findings
    assert (finding.kind, finding.instance) == ("flaky", bench.culprit)
    assert [again.rule for again in replay(finding).findings] == [finding.rule]


def test_a_failure_that_never_repeats_is_still_reported(bench, way):
    bench.write(f"if {TICKS} == 1: return [[0]]")
    (finding,) = bench.check(way).findings
    assert (finding.kind, finding.instance, finding.answer) == ("flaky", bench.culprit, [[0]])


def test_luck_drawn_once_a_process_replays(bench, replay):
    bench.write(f"if len(seen) == 1: seen[0] = {TICKS}\nif seen[0] % 2: return [[0]]", when="len(adj) == 5")
    (finding,) = bench.check("python", [5]).findings
    (bench.folder / "ticks").write_text(".")
    assert [again.kind for again in replay(finding).findings] == ["flaky"]


def test_one_stall_on_a_small_case_is_a_note(bench):
    bench.write(f"if {TICKS} == 1: time.sleep(600)")
    report = bench.check("python", timeout=0.5)
    assert report.verdict == "pass"
    assert "timed out once, then passed" in report.results[0].notes[0]


@pytest.mark.parametrize("depth", ["40 if len(seen) == 1 else 44", "44 if len(seen) == 1 else 40"])
def test_a_stack_limit_that_moves_as_the_runtime_warms_up_is_not_flaky(bench, replay, depth):
    bench.write("raise RecursionError", when=f"len(adj) >= ({depth})")
    (finding,) = bench.check("python", [400]).findings
    assert (finding.kind, finding.rule) == ("crash", "crash.RecursionError")
    assert 44 <= finding.size < 100
    assert [again.rule for again in replay(finding).findings] == [finding.rule]


def test_a_limit_that_moves_with_every_call_is_not_flaky(bench):
    bench.write("raise RecursionError", when="len(adj) >= 40 + 4 * (len(seen) % 2 == 0)")
    (finding,) = bench.check("python", [400]).findings
    assert finding.kind == "crash"
    assert 44 <= finding.size < 100


def test_a_large_case_that_crashes_by_chance_is_flaky(bench):
    bench.write(f"if {TICKS} % 4: raise RecursionError", when="len(adj) >= 40")
    (finding,) = bench.check("python", [400]).findings
    assert (finding.kind, finding.rule) == ("flaky", "crash.RecursionError")


def test_a_crash_with_a_sharp_threshold_is_shrunk_to_it(bench):
    bench.write("raise RecursionError", when="len(adj) >= 40")
    (finding,) = bench.check("python", [400]).findings
    assert (finding.kind, finding.size, finding.shrunk_fully) == ("crash", 40, True)
