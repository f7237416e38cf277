"""Holds docs/theorems.md to the tree and to the declared built-ins."""

import re
from itertools import product

from commands import ROOT

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.impls.declarations import declared

PAGE = ROOT / "docs" / "theorems.md"
LINES = PAGE.read_text().splitlines()
LINK = r"\[([^]]+)\]\(([^)]+)\)"


def test_every_link_leads_to_the_file_that_it_names():
    links = re.findall(LINK, PAGE.read_text())
    assert len(links) > 50
    for text, target in links:
        assert (PAGE.parent / target).is_file(), target
        assert not text.endswith(".py") or target.endswith(f"/{text}")


def test_the_page_names_every_compact_builtin_under_its_problem_and_no_other():
    named = set()
    for line in LINES:
        words = re.findall(r"`([^`]+)`", line)
        names = [word for word in words if word.startswith("compact.")]
        problems = [word for word in words if word in PROBLEMS]
        assert problems or not names, line
        named.update(product(problems, names))
    assert named == {(builtin.problem, builtin.name) for builtin in declared("compact")}


def test_every_function_named_in_a_row_is_in_its_file():
    checked = 0
    for line in LINES:
        if link := re.search(r"\]\(([^)]+\.py)\)", line):
            for function in re.findall(r"`(\w*_\w+)`", line):
                assert f"def {function}(" in (PAGE.parent / link[1]).read_text()
                checked += 1
    assert checked
