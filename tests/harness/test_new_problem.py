"""A problem that the engine has never heard of is checked, shrunk, saved and drawn from its row alone."""

from itertools import count

import pytest

import bitwitness
from bitwitness.catalog.problems import PROBLEMS, Problem
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Move, Source, Supply
from bitwitness.model.shapes import INTEGER, TEXT, ListOf, Record
from bitwitness.model.signature import Signature
from bitwitness.oracles.oracle import Broken, Oracle

SIGNATURE = Signature(
    name="total",
    summary="the sum of some weights",
    fields=Record({"weights": ListOf(INTEGER)}),
    answer=TEXT,
    validate=lambda instance: None,
    size=lambda instance: len(instance["weights"]),
    unit="weights",
    weight=lambda instance: (len(instance["weights"]),) * 2,
    traits={},
    measures={},
)


def certify(answer, weights):
    if answer != str(sum(weights)):
        raise Broken("wrong-sum", f"the sum is {sum(weights)}")


def sources(scope):
    rng = Rng(scope.seed)
    yield Source("random", "digits", 50, ({"weights": [rng.below(10) for _ in range(n)]} for n in count(20)))


def without(instance, start, stop):
    return {"weights": instance["weights"][:start] + instance["weights"][stop:]}


@pytest.fixture(autouse=True)
def _row(monkeypatch):
    oracle = Oracle(SIGNATURE, {"wrong-sum": "the answer is the sum"}, certify)
    monkeypatch.setitem(
        PROBLEMS, "total", Problem(oracle, Supply(sources, [Move(SIGNATURE.size, without)], {}))
    )


def test_right_code_passes():
    report = bitwitness.check("total", lambda weights: str(sum(weights)))
    assert "50 random cases in 1 family, up to 69 weights" in str(report)
    assert report.verdict == "pass"


def test_wrong_code_gets_the_smallest_case_in_every_report(tmp_path):
    files = {name: tmp_path / name for name in ("json", "junit", "html")}
    report = bitwitness.check(
        "total", lambda weights: str(sum(weights[:3])), findings=tmp_path / "f", **files
    )
    (finding,) = report.findings
    assert (finding.rule, finding.size) == ("total.wrong-sum", 4)
    assert all("total.wrong-sum" in file.read_text() for file in files.values())
    again = bitwitness.check("total", lambda weights: str(sum(weights)), findings=tmp_path / "f")
    assert "1 case from saved findings" in str(again)
