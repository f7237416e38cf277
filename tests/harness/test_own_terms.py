"""Classes, fewer and more ops, widths and conventions, from the options to the report."""

import json
import runpy
import shlex
import sys
from pathlib import Path

import pytest
from commands import EXAMPLES, run

from bitwitness import InputError, check, solve, verify

TERMS = runpy.run_path(str(EXAMPLES / "own_terms.py"))
RankOnly, Set32, distances = TERMS["RankOnly"], TERMS["Set32"], TERMS["distances"]


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class ShortCounts(RankOnly):
    def rank(self, count):
        return super().rank(count) % 256


def shallow(graph, source):
    return [min(each, 255) for each in distances(graph, source)]


class SignedRank(Set32):
    def rank(self, x):
        def signed(value):
            return value - ((value >> 31) << 32)

        return (
            super().rank(x) if len(self.members) > 50 else sum(signed(m) <= signed(x) for m in self.members)
        )


THREE = pytest.mark.parametrize(
    ("problem", "right", "wrong", "options"),
    [
        ("rank-select", RankOnly, ShortCounts, {}),
        ("bfs", distances, shallow, {"convention": "distances"}),
        ("ordered-set", Set32, SignedRank, {"convention": "inclusive-rank", "int_bits": 32}),
    ],
    ids=["only-rank", "distances", "32-bit-set"],
)


@THREE
@pytest.mark.parametrize("cases", [400, pytest.param(None, marks=pytest.mark.long)])
def test_right_code_passes_with_no_glue_and_nothing_unjudged(problem, right, wrong, options, cases):
    (result,) = check(problem, right, strict=True, cases=cases, **options).results
    assert {row.kind for row in result.coverage} >= {"exhaustive", "random", "boundary"}


@THREE
@pytest.mark.long
def test_a_planted_fault_is_found_and_its_right_answer_is_in_the_same_terms(problem, right, wrong, options):
    finding = check(problem, wrong, shrink_time=0.5, **options).findings[0]
    terms = {"convention": options.get("convention", ())}
    assert verify(problem, finding.instance, finding.answer, **terms).rule == finding.rule
    assert verify(problem, finding.instance, finding.expected, **terms) is None
    assert "cases tried" not in finding.message


@pytest.mark.long
def test_a_class_in_a_file_is_asked_for_its_methods_and_replays_with_no_flags():
    text = (EXAMPLES / "own_terms.py").read_text().replace("return bisect_right", "return 2 * bisect_right")
    Path("mine.py").write_text(text)
    options = (
        "--python",
        "mine.py:Set32",
        "--convention",
        "inclusive-rank",
        "--int-bits",
        32,
        "--cases",
        200,
    )
    done = run("check", "ordered-set", *options, cwd=".")
    assert "ops, from its methods: insert, contains, rank; not checked: delete, next, finger" in done.stdout
    assert (done.returncode, run("replay", "bitwitness-findings", cwd=".").returncode) == (1, 1)
    Path("mine.py").write_text((EXAMPLES / "own_terms.py").read_text())
    assert run("replay", "bitwitness-findings", cwd=".").returncode == 0
    assert run("replay", "bitwitness-findings", "--impl", "naive", cwd=".").returncode == 0


class Reusing:
    """It takes its parameter under another name, returns itself from updates, and reuses its list."""

    def __init__(self, slots):
        self.members = []

    def insert(self, x):
        self.members += [x] * (x not in self.members)
        return self

    def iterate(self):
        return self.members


def test_a_class_need_not_bend_to_the_protocol():
    assert check("choice-dict", Reusing, cases=300, strict=True).verdict == "pass"


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"add": len}, "needs a method named after an op: insert"),
        ({"insert": len}, "no op of choice-dict that gives a result is left"),
        ({"contains": len, "__init__": lambda self, a, b: None}, r"constructor must take \(size\)"),
    ],
)
def test_a_class_that_cannot_be_checked_is_refused(members, message):
    with pytest.raises(InputError, match=message):
        check("choice-dict", type("Mine", (), members), cases=5)


def without_enclose(bits, ops):
    if any(op[0] == "enclose" for op in ops):
        raise NotImplementedError
    return solve("parens", bits=bits, ops=ops)


def test_declined_cases_point_to_the_op_that_gives_the_full_plan():
    assert "--without enclose gives the full plan" in str(check("parens", without_enclose, cases=400))
    assert check("parens", without_enclose, cases=400, without="enclose", strict=True).verdict == "pass"


def test_an_optional_op_is_sent_only_when_asked_for_even_if_a_saved_finding_has_it():
    def standard_only(bits, ops):
        return [solve("rank-select", bits=bits, ops=[op])[0] if op[0] != "get" else 1 / 0 for op in ops]

    options = {"cases": 60, "max_size": 9, "findings": "saved"}
    assert check("rank-select", standard_only, include="get", **options).findings[0].include == ["get"]
    report = check("rank-select", standard_only, **options)
    assert report.verdict == "pass"
    assert "1 saved finding left out by lack of --include get" in str(report)


def test_a_convention_is_named_but_never_assumed():
    finding = check("bfs", distances, cases=20).findings[0]
    assert finding.message.endswith("cases tried with --convention distances")
    finding = check("ordered-set", Set32, cases=200, int_bits=32).findings[0]
    assert finding.message.endswith("with --convention inclusive-rank")


def test_without_huge_points_to_int_bits():
    assert "--int-bits" in str(check("ordered-set", Set32, cases=1, without="huge,rank"))


def test_a_starter_on_other_terms_has_just_those_ops_and_prints_its_options():
    terms = ("--without", "select", "--include", "rank0", "--convention", "inclusive-rank")
    printed = run("init", "rank-select", "--lang", "python", *terms, cwd=".").stdout.splitlines()[-1]
    source = Path("rank_select.py").read_text()
    assert shlex.split(printed)[-6:] == list(terms)
    assert ('"rank0"' in source, '"select"' in source) == (True, False)


RIGHT, WRONG = f"{EXAMPLES}/right_bfs.py:bfs", f"{EXAMPLES}/wrong_bfs.py:bfs"
PROGRAM = shlex.join([sys.executable, str(EXAMPLES / "wrong_bfs_program.py")])


def test_several_candidates_get_the_same_cases_and_each_others_findings():
    mixed = ("--exec", PROGRAM, "--python", RIGHT, "--impl", "naive.queue", "--exec", PROGRAM)
    done = run("check", "bfs", *mixed, "--cases", 200, "--json", "r.json", "--html", "r.html", cwd=".")
    results = json.loads(Path("r.json").read_text())["results"]
    finding = results[0]["findings"][0]
    assert (done.returncode, [result["cases"] for result in results]) == (1, [200] * 4)
    assert finding["others"] == {f"{PROGRAM} (2)": finding["rule"], RIGHT: "right", "naive.queue": "right"}
    assert "SIDE BY SIDE" in done.stdout
    assert "naive.queue: right" in Path("r.html").read_text()


def test_a_shrunk_case_of_one_candidate_can_be_a_finding_of_another():
    def bfs(graph, source):
        return solve("bfs", graph=graph, source=source)

    Path("star.json").write_text(
        json.dumps({"graph": {"directed": True, "adj": [[1, 2], [], []]}, "source": 0})
    )
    candidates = [
        lambda graph, source: [[source]],
        lambda **fields: bfs(**fields)[: len(fields["graph"]["adj"]) - 1],
    ]
    first, second = check("bfs", candidates, input="star.json").results
    assert [each.instance for each in second.findings] == [first.findings[0].instance]


def test_one_candidate_that_judges_nothing_spoils_the_pass():
    def declines(graph, source):
        raise NotImplementedError

    with pytest.raises(InputError, match="no case was judged"):
        check("bfs", declines, impl="naive.queue", cases=9)


def test_another_option_is_given_once_or_once_for_each():
    with pytest.raises(InputError, match="give --wire once, or once for each of the 3"):
        check("bfs", exec=["a", "b", "c"], wire=["json", "plain"])
    report = check("bfs", python=RIGHT, interpreter=[sys.executable, "python3"], cases=5)
    assert [result.candidate for result in report.results][1] == f"{RIGHT} --interpreter python3"


@pytest.mark.long
def test_a_campaign_takes_several():
    options = ("--python", RIGHT, "--python", WRONG, "--dir", "c", "--shards", 1, "--max-size", 4)
    done = run("fuzz", "bfs", *options, "--json", "r.json", cwd=".")
    right, wrong = json.loads(Path("r.json").read_text())["results"]
    assert (done.returncode, right["findings"], wrong["findings"][0]["others"]) == (1, [], {RIGHT: "right"})


def test_a_profile_gives_ratios_to_the_first_on_the_command_line():
    mixed = ("--python", RIGHT, "--impl", "naive.queue", "--family", "star", "--max-size", 256)
    done = run("profile", "bfs", *mixed, "--json", "p.json", cwd=".")
    first, second = json.loads(Path("p.json").read_text())["results"]
    assert (first["candidate"], first["ratios"], second["ratios"]["to"]) == (RIGHT, None, RIGHT)
    assert second["ratios"]["bits"] == round(second["points"][-1]["bits"] / first["points"][-1]["bits"], 4)
    assert f"x the bits of {RIGHT}" in done.stdout


def test_vectors_are_in_the_given_terms_and_say_which_other_answers_are_right():
    document = json.loads(run("vectors", "bfs", "--convention", "parents", "--cases", 5, cwd=".").stdout)
    assert (document["convention"], document["comparison"][:10]) == (["parents"], "Any parent")
    for vector in document["vectors"]:
        assert verify("bfs", vector["instance"], vector["answer"], convention="parents") is None
