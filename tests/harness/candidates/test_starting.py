"""A candidate that cannot start, or supports no case, is bad input and never a pass."""

import pytest

import bitwitness
from bitwitness.candidates import session


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (None, "there is no file"),
        ("def bfs(graph, source:", "SyntaxError"),
        ("def bfs(g, s): pass", "keyword arguments graph, source"),
        ("def other(): pass", "defines no bfs"),
        ("bfs = 3", "not a function"),
        ("import no_such_module", "no_such_module"),
        ("raise SystemExit(0)", "SystemExit"),
        ("import os; os._exit(0)", "status 0"),
        ("import os; os.abort()", "Abort"),
    ],
)
def test_a_python_file_that_cannot_start(bench, source, cause):
    if source is not None:
        bench.file.write_text(source)
    with pytest.raises(bitwitness.InputError, match=f"(?s)cannot start.*{cause}"):
        bench.check("python")


@pytest.mark.parametrize(("command", "cause"), [("./missing", "missing"), ("true", "status 0"), ("'", "")])
def test_a_command_that_cannot_start(bench, command, cause):
    with pytest.raises(bitwitness.InputError, match=f"cannot start.*{cause}"):
        bitwitness.check("bfs", exec=command, cases=5)


def test_a_callable_with_the_wrong_parameters():
    with pytest.raises(bitwitness.InputError, match="keyword arguments graph, source"):
        bitwitness.check("bfs", lambda g, s: [], cases=5)


def test_a_program_that_never_reads(monkeypatch):
    monkeypatch.setattr(session, "_LEAST_START_SECONDS", 0.2)
    with pytest.raises(bitwitness.InputError, match="read no request"):
        bitwitness.check("bfs", exec="sleep 600", cases=5, timeout=0.05)


def test_starting_is_not_charged_to_the_first_case(bench):
    bench.write()
    report = bench.check("exec", exec=f"sleep 1; {bench.selection('exec')['exec']}", timeout=0.8)
    assert (report.verdict, report.results[0].notes) == ("pass", [])


def declining(way):
    return (
        "return reply(id=request['id'], unsupported='no')" if way == "exec" else "raise NotImplementedError"
    )


def test_no_supported_case(bench, way):
    bench.write(declining(way), when="True")
    with pytest.raises(bitwitness.InputError, match="no case was judged"):
        bench.check(way)


def test_unsupported_cases_are_not_counted_as_judged(bench, way):
    bench.write(declining(way))
    report = bench.check(way)
    assert (report.verdict, report.results[0].cases, report.results[0].unsupported) == ("pass", 8, 1)


@pytest.mark.parametrize(
    "candidate", [("--python", "gone.py:bfs"), ("--exec", "./gone"), ("--python", "mine.py:bfs")]
)
def test_the_command_exits_with_status_2(bench, candidate):
    bench.write(declining("python"), when="True")
    done = bench.command("check", "bfs", *candidate, "--cases", 5)
    assert done.returncode == 2
    assert done.stderr.startswith("error:")
    assert "PASS" not in done.stdout
