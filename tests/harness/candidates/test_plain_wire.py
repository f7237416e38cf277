import shlex
import sys

import pytest
from commands import run
from samples import solved_samples

import bitwitness
from bitwitness.candidates.wires import PlainWire
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import jsontext

# Right for the paths that the bench supplies.
_PROGRAM = """\
import sys
for line in sys.stdin:
    id, _, _, n, *_ = line.split()
    id, n = int(id), int(n)
    answer = f"answer {{n}} " + " ".join(f"1 {{v}}" for v in range(n))
    if n == 5:
        {fault}
    print(id, answer, {ending})
"""


def check(bench, fault="pass", ending="flush=True", **options):
    bench.file.write_text(_PROGRAM.format(fault=fault, ending=ending))
    return bench.check("exec", wire="plain", **options)


@pytest.mark.parametrize(
    ("fault", "rule"),
    [
        ("answer += ' 7'", "protocol.not-plain"),
        ("answer = 'answer 2 1 0'", "protocol.not-plain"),
        ("print('[[0]]'); break", "protocol.not-plain"),
        ("id += 1", "protocol.wrong-id"),
        ("print(id, answer)", "protocol.wrong-id"),
        ("answer = 'error no luck'", "crash.error"),
        ("answer = 'answer 1 1 0'", "bfs.missing-vertex"),
    ],
)
def test_a_bad_reply_is_pinned_on_its_case(bench, fault, rule):
    (finding,) = check(bench, fault, shrink_time=0.01).findings
    assert (finding.rule, len(finding.instance["graph"]["adj"])) == (rule, 5)
    assert finding.options["wire"] == "plain"


def test_stray_prints_and_carriage_returns_do_no_harm(bench):
    report = check(bench, "print('5 answers\\n{}\\n7\\n')", ending="end='\\r\\n', flush=True")
    assert (report.verdict, report.results[0].cases) == ("pass", 9)


def test_unsupported_is_counted(bench):
    (result,) = check(bench, "answer = 'unsupported'").results
    assert (result.cases, result.unsupported, result.findings) == (8, 1, [])


@pytest.mark.parametrize("ending", ["flush=False", "end='', flush=True"])
@pytest.mark.long
def test_a_missing_flush_or_newline_gets_the_hint(bench, ending):
    (finding,) = check(bench, ending=ending, sizes=[1], timeout=0.3, shrink_time=0.01).findings
    assert "end each reply with a newline and flush it" in finding.message


def test_serve_answers_every_problem(tmp_path):
    cases = [(name, instance) for name in PROBLEMS for instance, _ in solved_samples(name)[-3:]]
    requests = [
        PlainWire(PROBLEMS[name].signature).request(7, jsontext.dumps(instance)) for name, instance in cases
    ]
    done = run("serve", "--impl", "naive", "--wire", "plain", cwd=tmp_path, stdin="".join(requests))
    for (name, instance), line in zip(cases, done.stdout.splitlines(), strict=True):
        reply = PlainWire(PROBLEMS[name].signature).reply(line.encode(), 7, jsontext.dumps(instance))
        assert bitwitness.verify(name, instance, reply.value) is None


def test_serve_goes_on_after_bad_requests(tmp_path):
    lines = ["{}", "", "1 nothing", "2 bfs 0 1", "3 bfs 0 1 0 0 5", "4 min-rotation 1 0", "5 bfs 0 1 0 0 0"]
    done = run("serve", "--impl", "naive.queue", "--wire", "plain", cwd=tmp_path, stdin="\n".join(lines))
    heads = [" ".join(line.split()[:2]) for line in done.stdout.splitlines()]
    assert heads == ["0 error", "1 unsupported", "2 error", "3 error", "4 unsupported", "5 answer"]
    assert run("serve", "--impl", "naive", "--wire", "xml", cwd=tmp_path).returncode == 2


@pytest.mark.long
def test_a_served_built_in_passes_a_check():
    serve = shlex.join([sys.executable, "-m", "bitwitness", "serve", "--impl", "naive", "--wire", "plain"])
    assert bitwitness.check("vld", exec=serve, wire="plain", cases=200, max_size=50).verdict == "pass"
