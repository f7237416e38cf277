"""A reproducer fails while the fault is there, and passes once it is fixed."""

import ast
import json
import shlex
import shutil
import subprocess
import sys
import venv

import pytest
from commands import EXAMPLES, ROOT, run
from reproducers import finding_of, status_of, text_of

long = pytest.mark.long
FORK = {"graph": {"directed": True, "adj": [[1, 2], [], []]}, "source": 0}
RELEASED = ROOT / "tests/released/format-1"


def test_a_released_finding_runs_where_bitwitness_is_absent(tmp_path):
    venv.create(tmp_path / "bare", symlinks=True)
    python = tmp_path / "bare/bin/python"
    assert subprocess.run([python, "-I", "-c", "import bitwitness"], capture_output=True).returncode == 1
    # There is no mine.py yet, so this cannot have run it.
    assert run("reproduce", RELEASED / "finding.json", "--output", "test_it.py", cwd=tmp_path).returncode == 0
    ast.parse((tmp_path / "test_it.py").read_text(), feature_version=(3, 8))
    source = (RELEASED / "mine.py").read_text()
    for text, status in ((source, 1), (source + "wrong = right\n", 0)):
        (tmp_path / "mine.py").write_text(text)
        assert (
            subprocess.run([python, "-E", "test_it.py"], cwd=tmp_path, capture_output=True).returncode
            == status
        )


@long
def test_from_a_check_to_pytest(tmp_path):
    shutil.copy(EXAMPLES / "wrong_bfs.py", tmp_path / "mine.py")
    run("check", "bfs", "--python", "mine:bfs", "--cases", 300, "--json", "report.json", cwd=tmp_path)
    run("reproduce", "report.json", "--number", 1, "--output", "test_it.py", cwd=tmp_path)
    for status in (1, 0):
        done = subprocess.run(
            [sys.executable, "-m", "pytest", "test_it.py"], cwd=tmp_path, capture_output=True
        )
        assert done.returncode == status
        shutil.copy(EXAMPLES / "right_bfs.py", tmp_path / "mine.py")


@pytest.mark.parametrize(
    ("body", "more"),
    [
        ("return [[0], [1]]", {"rule": "bfs.missing-vertex"}),
        ("os._exit(0)", {}),
        *(
            pytest.param(*row, marks=long)
            for row in [
                ("return [[False], [True, 2]]", {"rule": "bfs.malformed"}),
                ("os.abort()", {"rule": "crash.SIGABRT"}),
                ("raise SystemExit", {"rule": "crash.SystemExit"}),
                ("return itertools.count()", {"rule": "protocol.no-json-form"}),
                ("time.sleep(60)", {"rule": "timeout", "timeout": 1}),
                ("b'x' * 2**28", {"rule": "memory", "memory_bytes": 2**27}),
                ("assert next(calls) < 30", {"kind": "flaky", "after": [FORK] * 30}),
            ]
        ),
    ],
)
def test_faults_of_a_function(body, more, tmp_path):
    finding = finding_of("bfs", FORK, {"python": "mine.py:bfs"}, **more)
    for first, status in ((body, 1), ("pass", 0)):
        (tmp_path / "mine.py").write_text(
            "import itertools, os, time\ncalls = itertools.count()\n"
            f"def bfs(graph, source):\n    {first}\n    return iter([{{0}}, (2, 1)])\n"
        )
        assert status_of(finding, tmp_path) == status


@long
@pytest.mark.parametrize(("form", "row"), [("adj", "graph[0]"), ("networkx", "graph.successors(0)")])
def test_graph_forms(form, row, tmp_path):
    pytest.importorskip("networkx")
    (tmp_path / "mine.py").write_text(f"def bfs(graph, source):\n    return [[0], {row}]\n")
    assert status_of(finding_of("bfs", FORK, {"python": "mine.py:bfs", "graph_as": form}), tmp_path) == 0
    assert status_of(finding_of("bfs", FORK, {"python": "mine.py:bfs"}), tmp_path) == 1


@long
@pytest.mark.parametrize("parameters", ["", "n", "size"])
def test_a_class(parameters, tmp_path):
    ops = [["insert", 1], ["insert", 2], ["choice"]]
    finding = finding_of("choice-dict", {"size": 3, "ops": ops}, {"python": "mine.py:Set"})
    for choice, status in ((0, 1), (1, 0), (2, 0)):
        (tmp_path / "mine.py").write_text(
            f"class Set:\n  def __init__(self, {parameters}): pass\n"
            f"  def insert(self, x): return self\n  def choice(self): return {choice}\n"
        )
        assert status_of(finding, tmp_path) == status


@long
@pytest.mark.parametrize("first", ["", "sys.setrecursionlimit(1100)"])
def test_a_case_that_only_just_overflows_the_stack(first, tmp_path):
    source = (
        "import sys\n{}\ndef sort(code, bits):\n"
        "    down = lambda n: n and down(n - 1)\n    down(len(bits))\n    raise NotImplementedError\n"
    )
    (tmp_path / "mine.py").write_text(source.format(first))
    arguments = ["--python", "mine.py:sort", "--input", "case.json"]
    (tmp_path / "case.json").write_text(json.dumps({"code": "elias", "bits": "1" * 1200}))
    assert run("check", "gamma-sort", *arguments, cwd=tmp_path).returncode == 1
    run("reproduce", "bitwitness-findings", "--output", "test_it.py", cwd=tmp_path)
    done = subprocess.run([sys.executable, "test_it.py"], cwd=tmp_path, capture_output=True, text=True)
    assert "RecursionError: maximum" in done.stderr


def test_fields_keep_the_order_of_the_problem_in_a_file_with_sorted_keys():
    finding = finding_of("base-array", {"base": 3, "ops": [], "size": 2}, {"python": "mine.py:Digits"})
    assert "INSTANCE = {'size': 2, 'base': 3, 'ops': []}" in text_of(finding)


@long
def test_a_giant_number(tmp_path):
    instance = {"code": "elias", "bits": "0" * 20_000 + "1" + "0" * 20_000}
    for power, status in ((19_999, 1), (20_000, 0)):
        (tmp_path / "mine.py").write_text(f"def decode(code, bits):\n    return [2**{power}]\n")
        assert (
            status_of(finding_of("gamma-decode", instance, {"python": "mine.py:decode"}), tmp_path) == status
        )


@long
def test_a_library(tmp_path):
    pytest.importorskip("networkx")
    finding = finding_of("bfs", FORK, {"lib": "networkx.bfs_layers", "presentation": "tuples"})
    assert status_of(finding, tmp_path) == 0
    (tmp_path / "networkx.py").write_text(
        "import sys\ndel sys.path[0], sys.modules['networkx']\nimport networkx\n"
        "networkx.bfs_layers = lambda graph, source: [[source]]\n"
    )
    assert status_of(finding, tmp_path) == 1


@pytest.mark.parametrize(
    ("table", "statuses"),
    [
        ("ODD = {1, 3}", {0: 1, 1: 0, 2: 1, 3: 0, -1: 1}),
        ("ODD = set()\nODD.update([1, 3])", {0: 1, 1: 0, 2: 0, 3: 0, -1: 1}),
    ],
)
def test_an_own_certifier_is_copied_or_the_check_says_that_it_is_weak(table, statuses, tmp_path):
    (tmp_path / "odd.py").write_text(
        f"from bitwitness import Problem, Violation, shapes\n{table}\n"
        "odd = Problem('odd', fields={'values': shapes.list_of(shapes.integer(0, 3))},\n"
        "  answer=shapes.index('values'), valid=lambda values: 1 in values,\n"
        "  certify=lambda at, values: None if values[at] in ODD else Violation('even', 'it is even'))\n"
    )
    more = {"rule": "odd.even", "answer": 0, "definition": f"{tmp_path}/odd.py:odd"}
    text = text_of(finding_of("odd", {"values": [0, 1, 2, 3]}, {"python": "mine.py:f"}, **more))
    assert ("WEAK CHECK" in text) == (statuses[2] == 0)
    exec(text, namespace := {"__name__": "case"})
    for answer, status in statuses.items():
        if status:
            with pytest.raises(AssertionError):
                namespace["judge_answer"](answer)
        else:
            namespace["judge_answer"](answer)


def replying(*lines, before=":", after=":"):
    printed = f"printf '%s\\n' {shlex.join(lines)}"
    return f"read -r request; {before}; {printed}; cat >/dev/null; {after}"


ORDER = '{"answer": [0, 1, 2], "error": null, "id": 1}'


@pytest.mark.parametrize(
    ("problem", "wire", "rule", "command", "status"),
    [
        ("bfs-order", "json", "bfs-order.x", replying("noise", ORDER), 0),
        ("bfs-order", "json", "bfs-order.x", replying('{"id": 1, "answer": [0, 2, 1]}'), 1),
        ("bfs-order", "plain", "bfs-order.x", replying("1  answer 3 0 1 2 \r"), 0),
        ("bfs-order", "plain", "bfs-order.x", replying("1 answer 3 0 2 1"), 1),
        ("bfs", "json", "bfs.x", replying('{"id": 1, "answer": [[0], [2, 1]]}'), 0),
        ("bfs", "json", "bfs.x", replying('{"id": 1, "answer": [[0], [2], [1]]}'), 1),
        ("bfs", "plain", "bfs.x", replying("1 answer 2 1 0 2 2 1"), 0),
        ("bfs", "plain", "bfs.x", replying("1 answer 2 1 0 2 2 1 7"), 1),
        ("bfs-order", "json", "crash.SIGSEGV", replying(ORDER), 0),
        ("bfs-order", "json", "crash.SIGSEGV", replying(ORDER, before="kill -SEGV $$"), 1),
        ("bfs-order", "json", "crash.exit", replying(ORDER, after='[ -z "$request" ]'), 1),
        ("bfs-order", "json", "crash.exit", replying(ORDER, after="exit 1"), 0),
        ("bfs-order", "json", "crash.exit:at-end", replying(ORDER, after="exit 23"), 1),
        ("bfs-order", "json", "crash.x", replying(ORDER, after="echo 'a.c:1:2: runtime error: x' >&2"), 1),
        ("bfs-order", "json", "protocol.not-json", replying(ORDER + "}"), 1),
        ("bfs-order", "json", "protocol.wrong-id", replying(ORDER, ORDER), 1),
        ("bfs-order", "json", "protocol.wrong-id", replying(ORDER, ORDER.replace("1}", "2}")), 0),
        ("bfs-order", "json", "crash.exit", "./missing", 2),
        pytest.param("bfs-order", "json", "timeout", replying(ORDER, before="cat >/dev/null"), 1, marks=long),
        pytest.param("bfs-order", "json", "timeout", replying(ORDER), 0, marks=long),
    ],
)
def test_programs(problem, wire, rule, command, status, tmp_path):
    finding = finding_of(problem, FORK, {"exec": command, "wire": wire}, rule, timeout=1)
    assert status_of(finding, tmp_path) == status


@long
@pytest.mark.skipif(not shutil.which("ps"), reason="needs ps")
@pytest.mark.parametrize(("size", "status"), [(2**28, 1), (1, 0)])
def test_the_memory_of_a_program(size, status, tmp_path):
    hog = shlex.join([sys.executable, "-c", f"import time; held = b'x' * {size}; time.sleep(1)"])
    options = {"exec": replying(ORDER, before=hog)}
    assert status_of(finding_of("bfs-order", FORK, options, "memory", memory_bytes=2**27), tmp_path) == status


@pytest.mark.parametrize("kind", ["python", "exec"])
def test_text_from_a_finding_stays_text(kind, tmp_path):
    text = 'coding: utf-16 \'""" {x} $(touch made) `touch made`'
    text += " \\\nEND\rtouch made\nopen('made', 'w')\n\u2028é"
    name = 'it\'s "a" $(name)\n.py'
    (tmp_path / name).write_text("def bfs(graph, source):\n    return [[0], [1, 2]]\n")
    command = replying('{"id": 1, "answer": [[0], [1, 2]]}')
    options = {"python": f"{name}:bfs", "interpreter": text} if kind == "python" else {"exec": command}
    finding = finding_of("bfs", FORK, options, f"bfs.{text}", message=text, stderr=text, answer=text + "\0")
    finding.candidate = text
    assert status_of(finding, tmp_path) == 0
    assert {path.name for path in tmp_path.iterdir()} == {name, "case"}


@pytest.mark.parametrize(
    ("change", "arguments", "complaint"),
    [
        ({}, ["--output", "finding.json"], "exists already"),
        *(
            pytest.param(*row, marks=long)
            for row in [
                ({"options": {"impl": "naive.x"}}, [], "is a built-in"),
                ({"options": {}}, [], "name the code to test with --python or --exec"),
                ({"options": {"lib": "networkx"}}, [], "does not name one adapter"),
                ({"expected": 1}, [], "expected is not a right answer"),
                ({"instance": {"values": "x"}}, [], "instance.values"),
                ({}, ["--number", "2"], "1  min-rotation.not-least"),
                ({}, ["--output", "no/folder.py"], "cannot be written"),
                ({}, ["--wire", "plain"], "--wire goes with --exec"),
            ]
        ),
    ],
)
def test_refusals(change, arguments, complaint, tmp_path):
    stored = json.dumps(json.loads((RELEASED / "finding.json").read_text()) | change)
    (tmp_path / "finding.json").write_text(stored)
    done = run("reproduce", "finding.json", *arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr
    assert (tmp_path / "finding.json").read_text() == stored
