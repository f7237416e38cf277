"""A built-in's parameters, from `solve` and from `--impl`."""

import json

import pytest
from commands import run
from steps import count, workload

import bitwitness
from bitwitness.catalog.builtins import builtins_for, require_builtins
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.workspace import Workspace

SORT = PROBLEMS["gamma-sort"]
CODES = {"code": "elias", "bits": "0111010"}


@pytest.mark.parametrize(
    "options", [{"impl": "compact", "tau": 4}, {"impl": "compact.radix:tau=4"}, {"impl": "compact:tau=64"}]
)
def test_solve_takes_tau(options):
    assert bitwitness.solve("gamma-sort", **CODES, **options) == "1010011"


def test_a_larger_tau_buys_steps_with_bits_and_the_bound_follows():
    instance, bits, steps = workload("gamma-sort", "32-bit", 256), [], []
    for tau in (2, 24):
        (builtin,) = require_builtins(SORT, f"compact.radix:tau={tau}")
        space = Workspace()
        list(builtin.run(instance, space))
        assert space.peak_bits <= builtin.bound(**instance)
        bits.append(space.peak_bits)
        steps.append(count("gamma-sort", builtin.name, instance).steps)
    assert bits[1] > 2 * bits[0]
    assert steps[0] > 2 * steps[1]


def test_a_tier_with_a_parameter_selects_only_the_builtins_that_have_it():
    assert [each.name for each in builtins_for(SORT, "compact: tau = 8")] == ["compact.radix:tau=8"]
    assert builtins_for(PROBLEMS["gamma-encode"], "compact:tau=8") == []


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"impl": "compact", "tau": 1}, "tau is an integer from 2 to 64, not 1"),
        ({"impl": "compact", "tau": True}, "from 2 to 64"),
        ({"impl": "compact", "tau": "8"}, "from 2 to 64"),
        ({"impl": "compact.radix:tau=65"}, "from 2 to 64"),
        ({"impl": "naive", "tau": 8}, "has no parameter 'tau'"),
        ({"impl": "compact.radix:t=8"}, "no parameter 't' for gamma-sort; it has tau"),
        ({"impl": "compact.radix:"}, "as in compact.radix:tau=8"),
        ({"impl": "compact.radix:tau=4,tau=5"}, "set once each"),
        ({"impl": "compact.radix:tau=4", "tau": 5}, "set once each"),
        ({"impl": "compact.radx:tau=4"}, "compact.radix"),
    ],
)
def test_a_bad_parameter_is_named(options, words):
    with pytest.raises(bitwitness.InputError, match=words):
        bitwitness.solve("gamma-sort", **CODES, **options)


def test_a_profile_is_of_the_builtin_with_its_parameters(tmp_path):
    options = ["--impl", "compact.radix:tau=20", "--family", "ones", "--max-size", 256, "--json", "out.json"]
    done = run("profile", "gamma-sort", *options, cwd=tmp_path)
    (curve,) = json.loads((tmp_path / "out.json").read_text())["results"]
    assert (done.returncode, curve["candidate"]) == (0, "compact.radix:tau=20")
    assert curve["points"][-1]["bits"] > 9 << 9


def test_a_check_runs_it_under_its_full_name():
    report = bitwitness.check("dense-rank", impl="compact:tau=3", cases=100, max_size=20)
    assert (report.verdict, report.results[0].candidate) == ("pass", "compact.bitmap:tau=3")
