"""Every problem in the catalog accepts its worked right answer and rejects the wrong one."""

import json

import pytest

import bitwitness
from bitwitness.catalog.problems import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS)
def test_worked_examples(problem, shared):
    lines = (shared / "contract-examples.jsonl").read_text().splitlines()
    examples = [example for example in map(json.loads, lines) if example["problem"] == problem]
    if not examples:
        pytest.skip(f"{problem} has no worked example")
    for example in examples:
        assert bitwitness.verify(problem, example["instance"], example["right"]) is None
        assert bitwitness.verify(problem, example["instance"], example["wrong"]).kind == "wrong"
