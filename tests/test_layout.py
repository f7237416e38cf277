"""A problem's code is under the same topic in every tier, and a search for a target finds it."""

from importlib import import_module

import pytest
from commands import ROOT

from bitwitness.impls.declarations import TOPICS, declared
from bitwitness.impls.faulty.support.declaring import Mutant
from bitwitness.model.signature import Signature

TIERS = ("naive", "compact", "packed", "faulty")


def problems_of(topic):
    names = [topic, "canon"] if topic == "isomorphism" else [topic]
    modules = [import_module(f"bitwitness.model.problems.{name}") for name in names]
    return {
        value.name for module in modules for value in vars(module).values() if isinstance(value, Signature)
    }


@pytest.mark.parametrize("folder", [*(f"impls/{tier}" for tier in TIERS), "oracles", "generators"])
def test_the_packages_are_the_five_topics_and_support(folder):
    packages = {path.relative_to(ROOT / folder).parts[0] for path in (ROOT / folder).glob("*/**/*.py")}
    assert packages - {"support"} == {"search", "gamma", "succinct", "dictionaries", "isomorphism"}


@pytest.mark.parametrize("tier", TIERS)
def test_a_tier_has_no_module_outside_its_packages(tier):
    assert [path.name for path in (ROOT / "impls" / tier).glob("*.py")] == ["__init__.py"]


@pytest.mark.parametrize("topic", TOPICS)
@pytest.mark.parametrize("tier", TIERS)
def test_a_builtin_is_declared_and_written_in_the_topic_of_its_problem(tier, topic):
    builtins = import_module(f"bitwitness.impls.{tier}.{topic}").IMPLEMENTATIONS
    assert builtins
    for builtin in builtins:
        target_tier, target_topic, *_ = builtin.target.split(".")
        assert builtin.problem in problems_of(topic), builtin.name
        assert (builtin.tier, target_topic) == (tier, topic), builtin.name
        # A fault may run another tier's code, edited or for the wrong problem.
        assert tier in (target_tier, "faulty"), builtin.name


@pytest.mark.parametrize("tier", TIERS)
def test_every_target_is_one_literal(tier):
    text = "".join(path.read_text() for path in (ROOT / "impls" / tier).rglob("*.py"))
    # A mutant takes its target from the real built-in, and names only the module that it edits.
    targets = [each.module if isinstance(each, Mutant) else each.target for each in declared(tier)]
    assert [target for target in targets if f'"{target}"' not in text] == []
