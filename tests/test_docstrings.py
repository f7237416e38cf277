"""Runs the example in every docstring."""

import doctest
from importlib import import_module

import pytest
from commands import ROOT

MODULES = [
    ".".join(("bitwitness", *path.relative_to(ROOT).with_suffix("").parts[folder == "harness" :]))
    for folder in ("harness", "model", "impls", "oracles", "generators")
    for path in sorted((ROOT / folder).rglob("*.py"))
    if ">>> " in path.read_text()
]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name):
    failed, attempted = doctest.testmod(import_module(name.removesuffix(".__init__")))
    assert attempted > 0
    assert failed == 0
