"""A mistake in a definition is named at once, and a fault in its functions is never the candidate's."""

import re

import pytest
from commands import run

from bitwitness import InputError, Problem, Violation, check, shapes
from bitwitness.catalog import user_code

VALUES = shapes.list_of(shapes.integer(0, 9))


def total(**changes):
    sound = {
        "fields": {"values": VALUES},
        "answer": shapes.integer(),
        "reference": lambda values: sum(values),
    }
    return Problem(changes.pop("name", "total"), **sound | changes)


@pytest.mark.parametrize(
    ("define", "message"),
    [
        (lambda: total(name="my total"), "its name must be a word"),
        (lambda: total(name="crash"), "none of crash"),
        (lambda: total(fields={}), "fields is a dict"),
        (lambda: total(fields={"values": list}), "the field values needs a shape"),
        (lambda: total(fields={"values": shapes.bits}), "the field values needs a shape"),
        (lambda: total(fields={"my-values": VALUES}), "cannot be a function's parameter"),
        (lambda: total(answer=None), "the answer needs a shape"),
        (lambda: total(answer=shapes.vertex()), "refers to 'graph'"),
        (lambda: total(fields={"at": shapes.index("values"), "values": VALUES}), "must be an earlier field"),
        (lambda: total(fields={"steps": shapes.ops(x=shapes.op())}), "a field called ops"),
        (lambda: total(reference=None), "give certify, reference or both"),
        (lambda: total(reference=lambda numbers: 0), "the reference must take (values)"),
        (lambda: total(certify=lambda values: True), "the certifier must take (answer, values)"),
        (lambda: total(valid=True), "cannot be called"),
        (lambda: total(sources=[len]), "sources is a dict"),
        (lambda: total(sources={"mine": lambda size: {}}), "must take (size, random)"),
        (lambda: total(moves=len), "moves is a list"),
        (lambda: total(max_size=0), "positive integer"),
        (
            lambda: total(fields={"ops": shapes.ops(pop=shapes.op())}, answer=None, reference=tuple),
            "no method for pop",
        ),
        (lambda: shapes.graph("trees"), "Did you mean 'tree'"),
        (lambda: shapes.integer(9, 0), "the least first"),
        (lambda: shapes.list_of(int), "takes shapes"),
        (lambda: shapes.list_of(shapes.graph()), "a whole field"),
        (lambda: shapes.ops(pop=shapes.integer()), "takes op(...) for pop"),
        (lambda: shapes.choice("two words"), "takes names"),
    ],
)
def test_a_mistake_is_refused_where_it_is_made(define, message):
    with pytest.raises(InputError, match=re.escape(message)):
        define()


def spin(*_, **__):
    while True:
        pass


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"certify": lambda answer, values: values[0] is None}, "certifier raised IndexError"),
        ({"certify": lambda answer, values: 1}, "certifier returned 1"),
        ({"certify": lambda answer, values: Violation("two words", "")}, "a rule is one word"),
        ({"certify": lambda answer, values: Violation("a", "", items=3)}, "culprits are lists of int"),
        ({"certify": spin}, "no result after 1 s"),
        ({"certify": lambda answer, values: "never right"}, "it rejects its reference"),
        ({"reference": lambda values: str(values)}, "reference gave a malformed answer"),
        ({"valid": lambda values: values[0] > 0}, "validity test raised IndexError"),
        ({"valid": lambda values: None}, "validity test returned None"),
        (
            {"sources": {"mine": lambda size, random: {"values": [10]}}},
            "source mine gave an invalid instance",
        ),
    ],
)
def test_a_fault_of_the_problem_is_no_finding(changes, message, tmp_path, monkeypatch):
    monkeypatch.setattr(user_code, "_MOST_CPU_SECONDS", 1)
    with pytest.raises(InputError, match=f"the problem total is at fault.*{message}"):
        check(total(**changes), lambda values: sum(values), cases=50, findings=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_certifier_is_spared_malformed_answers_and_cannot_change_the_question():
    def certify(answer, values):
        is_right = values[answer] == max(values)
        values.clear()
        return is_right

    problem = total(
        answer=shapes.index("values"), reference=None, certify=certify, valid=lambda values: bool(values)
    )
    assert check(problem, lambda values: values.index(max(values)), cases=99).verdict == "pass"
    (finding,) = check(problem, lambda values: len(values), cases=9).findings
    assert (finding.rule, finding.instance) == ("total.malformed", {"values": [0]})


@pytest.mark.parametrize(
    ("source", "named", "message"),
    [
        ("", "gone.py:p", "there is no file gone.py"),
        ("", "mine.py", "as in mine.py:NAME"),
        ("", "mine.py:p", "defines no p"),
        ("p = 3", "mine.py:p", "not a bitwitness.Problem"),
        ("\np = 1 / 0", "mine.py:p", "mine.py:2"),
        ("import bitwitness\n\np = bitwitness.Problem('p', fields=3)", "mine.py:p", "mine.py:3"),
    ],
)
def test_a_file_that_defines_no_problem_is_refused_with_the_place(tmp_path, source, named, message):
    (tmp_path / "mine.py").write_text(source)
    done = run("check", named, "--exec", "cat", cwd=tmp_path)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


def test_a_validity_test_that_starves_the_plan_is_pointed_out():
    starved = total(
        valid=lambda values: len(values) == 0,
        max_size=9,
        fields={"values": shapes.bits()},
        reference=lambda values: 0,
    )
    assert "planned cases could be drawn" in str(check(starved, lambda values: 0))
    assert "planned cases" not in str(check(total(max_size=9), lambda values: sum(values)))
