"""`data`, `long` and `high-dimensions`: they work when they are asked for, and reach no one otherwise."""

import json
from pathlib import Path

import pytest
from commands import run

from bitwitness import InputError, check, solve, verify
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.json_schema import schema_of
from bitwitness.model.variant import Variant
from bitwitness.profiling.requests import ProfileRequest

LONG = "01" * 40
SIMPLEX = [0, 1, 2, 3, 4]
EXAMPLES = {
    "vla": ("long", {"size": 1, "ops": [["set", 0, LONG], ["get", 0]]}, [None, LONG]),
    "vld": ("long", {"ops": [["put", LONG, "1"], ["get", LONG], ["get", LONG[:64]]]}, [None, "1", None]),
    "mesh": (
        "high-dimensions",
        {"dimension": 4, "size": 5, "ops": [["insert", SIMPLEX], ["find", SIMPLEX[1:]]]},
        [None, [0]],
    ),
    "ordered-set": (
        "data",
        {"universe": 2, "ops": [["get", 1], ["insert", 1], ["get", 1], ["put", 1, "01"], ["get", 1]]},
        [None, None, "", None, "01"],
    ),
    "cardinal-tree": (
        "data",
        {"slots": [1, 0], "root": 0, "ops": [["get", 0], ["put", 0, "1"], ["get", 0], ["get", 1]]},
        ["", None, "1", None],
    ),
}
every_problem = pytest.mark.parametrize("problem", EXAMPLES)


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Members(set):
    insert = set.add
    delete = set.discard
    contains = set.__contains__

    def __init__(self, universe):
        pass


class WithOtherMeanings(Members):
    def put(self, *arguments):
        raise RuntimeError

    get = put


class OneWord(dict):
    def put(self, key, data):
        self[key] = data[:64]

    def delete(self, key):
        self.pop(key, None)


def notes_of(report):
    return "\n".join(report.results[0].notes)


@every_problem
def test_solve_and_verify_take_the_instance(problem):
    _, instance, answer = EXAMPLES[problem]
    assert solve(problem, **instance) == answer
    assert verify(problem, instance, answer) is None
    wrong = [] if problem == "mesh" else "0"
    assert verify(problem, instance, [*answer[:-1], wrong]).rule == f"{problem}.{instance['ops'][-1][0]}"


def test_a_long_result_is_malformed_unless_the_instance_has_a_long_string():
    assert verify("vla", {"size": 1, "ops": [["get", 0]]}, [LONG]).rule == "vla.malformed"
    assert verify("vla", EXAMPLES["vla"][1], [None, LONG + "0"]).rule == "vla.get"


def test_a_sentence_says_where_long_strings_differ():
    message = verify("vla", EXAMPLES["vla"][1], [None, LONG[:40] + "1" * 41]).message
    assert message.endswith("their lengths are 81 and 80, and they differ from position 40")


def test_a_class_whose_only_query_is_get_is_told_the_word():
    with pytest.raises(InputError, match="need --include data"):
        check("ordered-set", type("OnlyData", (WithOtherMeanings,), {"contains": None}))


@pytest.mark.parametrize(
    ("problem", "content"), [("vla", 80), ("mesh", 4 * 13), ("ordered-set", 2 + 2), ("cardinal-tree", 1)]
)
def test_the_content_counts_it(problem, content):
    assert PROBLEMS[problem].signature.measures["content"](EXAMPLES[problem][1]) == content


def test_methods_named_put_and_get_are_called_only_on_request():
    report = check("ordered-set", WithOtherMeanings, cases=150)
    assert not report.findings
    assert "from its methods: insert, delete, contains; not checked: next, finger" in notes_of(report)
    assert "put and get are checked only with --include data" in notes_of(report)
    assert check("ordered-set", WithOtherMeanings, include="data", cases=150, shrink_time=0.1).findings


def test_a_class_without_them_is_told_that_they_were_not_checked():
    assert "finger, put, get" in notes_of(check("ordered-set", Members, include="data", cases=20))


def test_a_class_gets_long_strings_only_on_request():
    Path("long.json").write_text(json.dumps({"ops": [["put", "", LONG], ["get", ""]]}))
    unasked = check("vld", OneWord, input="long.json", cases=150)
    assert not unasked.findings
    assert "lack of --include long" in notes_of(unasked)
    (finding,) = check("vld", OneWord, include="long", cases=300).findings
    assert (finding.include, finding.instance) == (["long"], {"ops": [["put", "", "0" * 65], ["get", ""]]})


def test_a_schema_limits_strings_only_without_the_word():
    for include, is_limited in (((), True), (("long",), False)):
        signature = PROBLEMS["vld"].under(Variant(include=frozenset(include))).signature.narrowed()
        for shape in (signature.fields, signature.answer):
            assert ("maxLength" in json.dumps(schema_of(shape))) == is_limited


@every_problem
def test_a_profile_gains_families_with_the_word(problem):
    word, found = EXAMPLES[problem][0], PROBLEMS[problem]
    usual = ProfileRequest(found).families
    families = ProfileRequest(found, variant=Variant(include=frozenset({word}))).families
    assert families[: len(usual)] == usual
    with pytest.raises(InputError, match=f"needs --include {word}"):
        ProfileRequest(found, families=families[-1:])


@pytest.mark.long
def test_solve_gives_it_to_a_user_s_code_only_on_request():
    Path("mine.py").write_text("def lengths(size, ops):\n    return [len(str(op[-1])) for op in ops]\n")
    Path("long.json").write_text(json.dumps(EXAMPLES["vla"][1]))
    command = ("solve", "vla", "long.json", "--python", "mine.py:lengths")
    refused = run(*command, cwd=".")
    assert (refused.returncode, "only with --include long" in refused.stderr) == (2, True)
    assert run(*command, "--include", "long", cwd=".").stdout == "[80, 1]\n"
