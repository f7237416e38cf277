import copy
import re
import shutil
import subprocess
import textwrap
from dataclasses import replace
from pathlib import Path

import awkward_problems
import pytest
from commands import EXAMPLES, run
from own_problems import SOLVED
from samples import solved_samples
from starter_bodies import BASE_ARRAY, BFS, NO_QUERY, STRINGS

import bitwitness
from bitwitness.candidates.wires import PlainWire
from bitwitness.catalog.loading import find_problem
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import jsontext, plain, shapes
from bitwitness.model.problems.isomorphism import VERDICT
from bitwitness.starters.example import worked_example
from bitwitness.starters.languages import LANGUAGES
from bitwitness.starters.starter import UNFILLED, make_starter


@pytest.fixture(params=LANGUAGES)
def language(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = LANGUAGES[request.param]
    for command in (found.build, found.run):
        if command and command[0] != "{" and not shutil.which(command.split()[0]):
            pytest.skip(f"no {command.split()[0]}")
    return found


def shell(command, stdin=""):
    return subprocess.run(command, shell=True, input=stdin, capture_output=True, text=True, timeout=300)


def built(problem, language, body=None):
    """The command that runs a starter, which has built without a word of warning."""
    file = Path(f"my {problem.name}{language.suffixes[0]}")
    starter = make_starter(problem, language, file)
    text = starter.text
    if body:
        text, count = re.subn(
            f".*{UNFILLED}.*", lambda _: textwrap.indent(textwrap.dedent(body), "    "), text
        )
        assert count == 1
    file.write_text(text)
    if starter.build:
        done = shell(starter.build)
        assert (done.returncode, done.stdout + done.stderr) == (0, "")
    return starter.run


def echo(language):
    return {"rust": "Ok(given)", "python": "return given"}.get(language.name, "return given;")


def assert_reads_its_instances(problem, language):
    with pytest.raises(bitwitness.InputError, match=f"30 cases unsupported: '{UNFILLED}'"):
        bitwitness.check(
            problem, exec=built(problem, language), wire="plain", cases=30, max_size=9, timeout=60
        )


@pytest.mark.long
def test_awkward_names_and_text_do_no_harm(language):
    assert_reads_its_instances(awkward_problems.names, language)


@pytest.mark.long
def test_any_word_of_the_template_can_name_a_field_or_an_op(language):
    words, digit = awkward_problems.words_of_template(language.name), awkward_problems.DIGIT
    ops = {word: bitwitness.shapes.op(result=digit) for word in words if word.islower()}
    # A Java method takes at most 255 words of parameters.
    for start in range(0, len(words), 120):
        fields = dict.fromkeys(words[start : start + 120], digit)
        problem = awkward_problems.problem({**fields, "ops": bitwitness.shapes.ops(**ops)})
        done = shell(built(problem, language), f"1 awkward {'7 ' * len(fields)} 1 solve\n")
        assert done.stdout == f"1 unsupported {UNFILLED}\n"


@pytest.mark.long
@pytest.mark.parametrize("problem", [*SOLVED, "toposort", "min_stack"], ids=str)
def test_an_own_starter_builds_and_reads_its_instances(problem, language):
    if isinstance(problem, str):
        problem = find_problem(f"{EXAMPLES}/own_problem.py:{problem}")
    assert_reads_its_instances(problem, language)


@pytest.mark.long
@pytest.mark.parametrize("name", awkward_problems.ECHOED)
def test_an_own_shape_comes_back_unchanged(name, language):
    shape = awkward_problems.ECHOED[name]
    problem = bitwitness.Problem(name, fields={"given": shape}, answer=shape, reference=lambda given: given)
    program = built(problem, language, echo(language))
    report = bitwitness.check(problem, exec=program, wire="plain", cases=80, max_size=60, timeout=60)
    assert (report.verdict, report.results[0].unsupported) == ("pass", 0)


@pytest.mark.long
def test_a_trace_with_no_query_is_answered(language):
    program = built(awkward_problems.no_query, language, NO_QUERY[language.name])
    assert shell(program, "1 awkward 3 clear add 4 name 2 01 1 1\n").stdout == "1 answer 3\n"


def test_only_indices_get_the_narrow_integer():
    def solve(answer, **more):
        problem = awkward_problems.problem({"graph": bitwitness.shapes.graph(), **more}, answer)
        return re.search(r".* solve\(.*", make_starter(problem, LANGUAGES["c"], Path("a.c")).text)[0]

    vertex, number = bitwitness.shapes.vertex(), bitwitness.shapes.integer(0, 2**40)
    assert solve(vertex) == "int solve(Graph graph) {"
    assert solve(bitwitness.shapes.integer()) == "int64_t solve(Graph graph) {"
    assert solve(vertex, maxLoad=number) == "int64_t solve(Graph graph, int64_t max_load) {"


def test_a_python_starter_does_not_hide_a_standard_module(tmp_path, monkeypatch):
    from bitwitness.cli.starters import init

    monkeypatch.chdir(tmp_path)
    init("own_problems:numbers", "python")
    assert [file.name for file in tmp_path.iterdir()] == ["numbers_solver.py"]


def test_a_filled_in_bfs_passes(language):
    program = built(PROBLEMS["bfs"], language, BFS[language.name])
    report = bitwitness.check("bfs", exec=program, wire="plain", cases=60, max_size=40, timeout=60, seed=1)
    assert (report.verdict, report.results[0].unsupported) == ("pass", 0)


@pytest.mark.long
def test_ops_and_the_limits_of_integers(language):
    program = built(PROBLEMS["base-array"], language, BASE_ARRAY[language.name])
    largest = {"js": 2**53 - 1, "python": 10**40}.get(language.name, 2**63 - 1)
    requests = [
        f"1 base-array 2 {largest} 3 set 1 {largest - 1} get 0 get 1",
        f"2 base-array 2 {largest + 1} 1 get 0",
        "",
        "3 bfs 0 1 0 0 0",
        "4 base-array 0 2 0",
        '{"id":5,"problem":"base-array"}',
    ]
    done = shell(program, "\n".join(requests))
    first, second, *rest = done.stdout.splitlines()
    assert first == f"1 answer 3 0 {largest - 1}"
    assert second.startswith("2 answer 1 0" if language.int_bits is None else "2 unsupported a number does")
    assert rest == ["3 unsupported this program solves only base-array", "4 answer 0"]
    assert done.returncode != 0
    assert "--wire plain" in done.stderr


@pytest.mark.long
def test_every_kind_of_value_comes_back_unchanged(language):
    integer, numbers = shapes.INTEGER, shapes.ListOf(shapes.INTEGER)
    parts = {
        "graph": (shapes.GRAPH, {"directed": True, "adj": [[1], []], "colors": [4, 5]}),
        "verdict": (VERDICT, False),
        "code": (shapes.Choice(("elias", "zero")), "zero"),
        "words": (shapes.ListOf(shapes.Nullable(shapes.WORD)), ["", None, "010"]),
        "rows": (shapes.ListOf(shapes.Row((integer, shapes.Nullable(integer)))), [[-1, None], [2, 0]]),
        "lists": (shapes.ListOf(shapes.Nullable(numbers)), [None, [], list(range(50_000))]),
        "events": (
            shapes.ListOf(shapes.Tagged({"none": (), "two": (integer, shapes.BITS), "many": (numbers,)})),
            [["two", 1, "1"], ["none"], ["many", [3]]],
        ),
    }

    class EverythingShape(shapes.Formed):
        form = shapes.Record({name: part for name, (part, _) in parts.items()})
        load = form.load

    shape = EverythingShape()
    problem = copy.copy(PROBLEMS["min-rotation"])
    problem.signature = replace(problem.signature, fields=shapes.Record({"given": shape}), answer=shape)
    tokens = " ".join(plain.to_tokens(shape, {name: value for name, (_, value) in parts.items()}))
    assert (
        shell(built(problem, language, echo(language)), f"1 min-rotation {tokens}\n").stdout
        == f"1 answer {tokens}\n"
    )


@pytest.mark.long
def test_any_strings_are_written_as_distinct_tokens(language):
    problem = PROBLEMS["tree-canon"]
    reply = shell(built(problem, language, STRINGS[language.name]), "1 tree-canon 0\n").stdout.split()
    *usual, other = plain.from_tokens(problem.signature.answer, reply[2:])
    assert usual == ["", "a%20b", "a%2520b"]
    assert other.upper() in ("%C3%A9", "%U20AC", "%E2%82%AC")


@pytest.mark.long
@pytest.mark.parametrize("name", PROBLEMS)
def test_every_starter_builds_and_reads_real_instances(name, language):
    instances = [instance for instance, _ in solved_samples(name)]
    requests = "".join(
        PlainWire(PROBLEMS[name].signature).request(1, jsontext.dumps(instance)) for instance in instances
    )
    done = shell(built(PROBLEMS[name], language), requests)
    replies = done.stdout.splitlines()
    assert (done.returncode, done.stderr, len(replies)) == (0, "", len(instances))
    for request, reply in zip(requests.splitlines(), replies, strict=True):
        if reply != f"1 unsupported {UNFILLED}":
            assert "does not fit" in reply
            assert re.search(r"\d{16}", request)
    assert f"1 unsupported {UNFILLED}" in replies


@pytest.mark.long
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_worked_example_is_short_and_right(name):
    instance, answer = worked_example(PROBLEMS[name])
    assert len(instance) < 250
    assert bitwitness.verify(name, jsontext.loads(instance), jsontext.loads(answer)) is None


def test_the_suggested_check_gives_the_languages_width_where_it_matters():
    def check(name, language):
        file = Path("a" + LANGUAGES[language].suffixes[0])
        return make_starter(PROBLEMS[name], LANGUAGES[language], file).check

    assert check("gamma-decode", "c").endswith("--int-bits 63")
    assert check("ordered-set", "rust").endswith("--int-bits 63")
    assert "--int-bits" not in check("gamma-decode", "python") + check("bfs", "c") + check("vld", "c")


@pytest.mark.parametrize(
    ("name", "terms", "claim"),
    [("rank-select", " --without select", "0.1*N + 4096"), ("bfs", "", "64*n + 4096")],
)
def test_init_shows_the_way_to_a_certificate(name, terms, claim, tmp_path):
    done = run("init", name, "--lang", "cpp", "--output", "a.cpp", *terms.split(), cwd=tmp_path)
    subject = f"{name} --exec ./a --wire plain{terms}"
    assert f"  bitwitness profile {subject}\n" in done.stdout
    assert f"  bitwitness certify {subject} --max-bits '{claim}' --output " in done.stdout
    assert make_starter(PROBLEMS[name], LANGUAGES["js"], Path("a.js")).space == []


def test_init_writes_a_file_once_and_its_check_is_no_pass(tmp_path):
    done = run("init", "tree-iso", "--lang", "python", cwd=tmp_path)
    file, command = tmp_path / "tree_iso.py", done.stdout.splitlines()[-1].strip()
    assert command == "bitwitness check tree-iso --exec 'python3 tree_iso.py' --wire plain"
    assert f"# Check: {command}\n" in file.read_text()
    assert (
        run("init", "tree-iso", "--lang", "python", "--output", "-", cwd=tmp_path).stdout == file.read_text()
    )
    with pytest.raises(bitwitness.InputError, match=UNFILLED):
        bitwitness.check("tree-iso", exec=f"python3 {file}", wire="plain", cases=5)
    file.write_text("mine")
    assert "exists already" in run("init", "tree-iso", "--lang", "python", cwd=tmp_path).stderr
    assert file.read_text() == "mine"


@pytest.mark.parametrize(
    ("lang", "output", "complaint"),
    [
        ("go", None, "no language"),
        ("c", "bfs", "must end in .c"),
        ("c", "a\nb.c", "control character"),
        ("c", "absent/a.c", "cannot be written"),
    ],
)
def test_init_refuses(lang, output, complaint, tmp_path, monkeypatch):
    from bitwitness.cli.starters import init

    monkeypatch.chdir(tmp_path)
    with pytest.raises(bitwitness.InputError, match=complaint):
        init("bfs", lang, output)
    assert list(tmp_path.iterdir()) == []
