"""Each misbehaviour is pinned on the one case that sets it off."""

import pytest

LAST_WORDS = "print('last words', file=sys.stderr, flush=True)\n"


def assert_pinned(bench, report, kind, rule):
    assert [(f.kind, f.rule, f.instance) for f in report.findings] == [(kind, rule, bench.culprit)]
    assert "last words" in report.findings[0].stderr
    assert len(report.findings[0].stderr) < 3000
    assert report.results[0].cases == 9


@pytest.mark.parametrize(
    ("fault", "rule"),
    [
        ("import ctypes; ctypes.string_at(0)", "crash.SIGSEGV"),
        ("os._exit(0)", "crash.exit"),
        pytest.param("os._exit(3)", "crash.exit", marks=pytest.mark.long),
    ],
)
def test_death(bench, way, fault, rule):
    bench.write(LAST_WORDS + fault)
    assert_pinned(bench, bench.check(way), "crash", rule)


@pytest.mark.parametrize("way", ["python", "callable"])
def test_a_segfault_shows_its_python_line(bench, way):
    bench.write("import ctypes; ctypes.string_at(0)")
    assert 'mine.py", line' in str(bench.check(way, [5]))


@pytest.mark.parametrize("way", [pytest.param("python", marks=pytest.mark.long), "callable"])
@pytest.mark.parametrize(
    ("fault", "kind", "rule"),
    [
        ("sys.exit(0)", "crash", "crash.SystemExit"),
        ("raise KeyboardInterrupt", "crash", "crash.KeyboardInterrupt"),
        ("adj[99]", "crash", "crash.IndexError"),
        ("raise MemoryError", "memory", "memory"),
        ("return ([0] * 50 for _ in iter(int, 1))", "malformed", "protocol.no-json-form"),
        ("answer.append(answer)", "malformed", "protocol.no-json-form"),
        ("return object()", "malformed", "protocol.no-json-form"),
    ],
)
def test_a_function_that_raises_or_returns_no_json(bench, way, fault, kind, rule):
    bench.write(LAST_WORDS + fault)
    assert_pinned(bench, bench.check(way), kind, rule)


@pytest.mark.parametrize(
    "way", ["exec", *(pytest.param(way, marks=pytest.mark.long) for way in ("python", "callable"))]
)
def test_a_hang_with_endless_stderr(bench, way):
    bench.write("while True:\n    " + LAST_WORDS)
    assert_pinned(bench, bench.check(way, timeout=0.5), "timeout", "timeout")


@pytest.mark.long
@pytest.mark.parametrize("way", ["python", "callable"])
def test_endless_stdout_of_a_function_is_a_hang(bench, way):
    bench.write("while True: print('last words')")
    assert_pinned(bench, bench.check(way, timeout=0.5), "timeout", "timeout")


def test_memory_over_the_limit(bench, way):
    # The harness's own large libraries must not raise a forked candidate's limit.
    pytest.importorskip("numba")
    bench.write(LAST_WORDS + "hoard = b'x' * (120 << 20)\ntime.sleep(600)")
    assert_pinned(bench, bench.check(way, memory="64M"), "memory", "memory")


@pytest.mark.parametrize(
    ("fault", "rule"),
    [
        ("while True: print('y\\n' * 1000)", "endless-output"),
        ("while True: sys.stdout.write('y' * 10000)", "endless-output"),
        ("print('{oops', flush=True)", "not-json"),
        ("os.write(1, b'{\\xff\\n')", "not-json"),
        ("print('{\"a\":' + '[' * 100000, flush=True)", "not-json"),
        ("return reply(id=request['id'])", "fields"),
        ("return reply(id=request['id'], answer=answer, error='both')", "fields"),
        ("return reply(id=request['id'] + 1, answer=answer)", "wrong-id"),
        ("return reply(id=request['id'] - 1, answer=answer)", "wrong-id"),
        ("return reply(id=str(request['id']), answer=answer)", "wrong-id"),
        ("reply(debug=1)", "wrong-id"),
    ],
)
def test_a_program_that_breaks_the_protocol(bench, fault, rule):
    bench.write(LAST_WORDS + fault)
    assert_pinned(bench, bench.check("exec"), "malformed", f"protocol.{rule}")


def test_a_program_that_reports_an_error(bench):
    bench.write(LAST_WORDS + "return reply(id=request['id'], answer=None, error='no luck')")
    assert_pinned(bench, bench.check("exec"), "crash", "crash.error")


@pytest.mark.long
def test_text_in_place_of_a_reply(bench):
    bench.write(LAST_WORDS + "return print('0 1 2', flush=True)")
    assert_pinned(bench, bench.check("exec", timeout=0.5), "malformed", "protocol.not-json")


@pytest.mark.parametrize("sizes", [range(1, 10), range(3, 12)], ids=["mid-batch", "end-of-batch"])
def test_a_duplicate_reply_is_pinned_on_its_own_case_and_replays(bench, replay, sizes):
    bench.write(LAST_WORDS + "print('chatter')\nreply(id=request['id'], answer=answer)\nprint('chatter')")
    report = bench.check("exec", sizes)
    assert_pinned(bench, report, "malformed", "protocol.wrong-id")
    assert "second" in replay(report.findings[0]).findings[0].message


def test_a_fixed_id_is_not_taken_for_chance(bench):
    bench.write("return reply(id=1, answer=answer)", when="True")
    assert [(f.kind, f.rule, f.size) for f in bench.check("exec", [1, 2]).findings] == [
        ("malformed", "protocol.wrong-id", 1)
    ]


def test_a_mutated_input_does_not_change_the_question(bench, way):
    bench.write(LAST_WORDS + "adj[3].remove(4)\nadj.pop()\nreturn layers(adj, source)")
    assert_pinned(bench, bench.check(way), "wrong", "bfs.missing-vertex")


def test_a_right_answer_may_use_up_its_input(bench, way):
    bench.write("adj.clear()\ngraph.clear()", when="True")
    assert bench.check(way).verdict == "pass"


@pytest.mark.parametrize("way", ["python", "callable"])
def test_a_function_cannot_reach_the_protocol(bench, way):
    fault = "reply(id=len(seen), answer=[])\nos.write(1, b'{\"id\": 1')\nassert sys.stdin.read() == ''"
    bench.write(fault, when="True")
    report = bench.check(way)
    assert (report.verdict, report.results[0].cases) == ("pass", 9)


def test_stray_lines_of_a_program_are_counted(bench):
    bench.write("print('visiting', source)\nprint([[0]])\nprint()", when="True")
    report = bench.check("exec")
    assert report.verdict == "pass"
    assert "18 stray lines on its standard output ignored" in report.results[0].notes


def test_a_program_that_forgets_to_flush_is_told_so(bench):
    bench.write(flush=False)
    (finding,) = bench.check("exec", [1], timeout=1).findings
    assert finding.rule == "timeout"
    assert "flush" in finding.message
