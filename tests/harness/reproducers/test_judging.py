"""A reproducer's check accepts just what the oracle accepts, for every problem and on both wires."""

import ast
import copy
import json
import random

import pytest
from reproducers import finding_of
from samples import solved_samples

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import jsontext, plain
from bitwitness.reproducers.copied import tokens
from bitwitness.reproducers.excerpts import Code
from bitwitness.reproducers.judging import case_constants, has_one_answer, judge_code
from bitwitness.reproducers.shape_code import token_reader
from bitwitness.reproducers.subject import Subject

TERMS = [
    pytest.param(name, ties, conventions, id="-".join([name, ties, *conventions]))
    for name, problem in PROBLEMS.items()
    for ties in (["adjacency", "any"] if problem.oracle.certify_any_ties else ["adjacency"])
    for conventions in ([], *([each] for each in problem.signature.conventions))
]


def subjects(name, ties, conventions, count):
    problem = PROBLEMS[name]
    samples = [instance for instance, _ in solved_samples(name) if len(jsontext.dumps(instance)) < 600]
    for instance in random.Random(0).sample(samples, min(count, len(samples))):
        finding = finding_of(name, instance, {}, ties=ties, conventions=conventions)
        posed = problem.under(finding.variant).signature.posed(problem.signature.load(instance))
        finding.instance = jsontext.exchange_form(posed)
        yield Subject.of(finding, problem)


def changed(answer, rng):
    """With one list shuffled, turned or cut, or one value replaced."""
    holder = [copy.deepcopy(answer)]
    places = [(holder, 0)]
    for owner, key in places:
        if isinstance(part := owner[key], list | dict):
            places += [(part, each) for each in (part if isinstance(part, dict) else range(len(part)))]
    owner, key = rng.choice(places[: rng.choice([1, 4, len(places)])])
    part = owner[key]
    if isinstance(part, list) and part:
        at = rng.randrange(len(part))
        swapped = part[:at] + part[at : at + 2][::-1] + part[at + 2 :]
        owner[key] = rng.choice(
            [swapped, swapped, part[at:] + part[:at], part[::-1], part[:at], part + part[at:]]
        )
    else:
        owner[key] = rng.choice([None, -1, 0, 1, 2, 3, True, False, 1.0, [], "0", rng.randrange(12)])
    return holder[0]


def other_answers(subject, rng):
    """Answers for the same graph with its lists in other orders."""
    for _ in range(3 if "graph" in subject.instance else 0):
        finding = copy.deepcopy(subject.finding)
        for row in finding.instance["graph"]["adj"]:
            rng.shuffle(row)
        yield Subject.of(finding, subject.problem).expected


def compare_with_oracle(subject, rng, tries):
    code = Code({"import json"}) + case_constants(subject) + judge_code(subject)
    source = "\n".join([code.import_lines(), *code.blocks])
    ast.parse(source, feature_version=(3, 8))
    assert "WEAK" not in source
    exec(source, namespace := {})
    right, answers = [subject.expected], [subject.expected, *other_answers(subject, rng)]
    for index in range(tries):
        answer = answers[index] if index < len(answers) else changed(rng.choice(right), rng)
        is_right = subject.problem.oracle.judge(subject.instance, answer) is None
        try:
            namespace["judge_answer"](answer)
        except Exception:
            assert not is_right, (subject.finding.instance, answer)
        else:
            assert is_right, (subject.finding.instance, answer)
            right.append(answer)


@pytest.mark.parametrize("name", ["bfs", "tree-center"])
def test_a_few_checks_agree_with_the_oracle(name):
    for subject in subjects(name, "adjacency", [], 3):
        compare_with_oracle(subject, random.Random(0), 100)


@pytest.mark.long
@pytest.mark.parametrize(("name", "ties", "conventions"), TERMS)
def test_every_check_agrees_with_the_oracle(name, ties, conventions):
    rng = random.Random(0)
    for subject in subjects(name, ties, conventions, 12):
        compare_with_oracle(subject, rng, 20 if has_one_answer(subject) else 200)
        shape, ops = subject.problem.signature.answer, subject.problem.signature.ops(subject.instance)
        written = plain.to_tokens(shape, subject.expected, ops)
        rest = written[::-1]
        read = eval(
            token_reader(shape), {**vars(tokens), "token": rest.pop, "INSTANCE": subject.finding.instance}
        )
        assert not rest
        assert subject.problem.oracle.judge(subject.instance, json.loads(json.dumps(read))) is None
