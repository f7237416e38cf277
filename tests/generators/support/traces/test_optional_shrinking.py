"""A fault in an optional op is found early in the plan, and shrinks to the least case that shows it."""

import pytest

import bitwitness
from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS


def with_fault(problem, name, wrong):
    """The naive built-in, with `wrong(op, result)` in place of each number that the named op gives."""
    naive = builtins_for(PROBLEMS[problem], "naive")[0]

    def solve(**fields):
        results = run_builtin(naive, PROBLEMS[problem].signature.load(fields))
        return [
            wrong(op, result) if op[0] == name and result is not None else result
            for op, result in zip(fields["ops"], results, strict=True)
        ]

    return solve


@pytest.mark.long
@pytest.mark.parametrize(
    ("problem", "name", "wrong", "bits", "ops"),
    [
        ("rank-select", "get", lambda op, bit: bit if op[1] < 64 else 0, 65, 1),
        ("rank-select", "select0", lambda op, at: at + (op[1] > 64), 65, 1),
        ("parens", "prev_sibling", lambda op, v: max(v, op[1] - 32), 68, 1),
        ("parens", "parent", lambda op, v: v % 64, 132, 1),
        ("ordered-set", "select", lambda op, x: x + (op[1] > 16), 0, 18),
        ("ordered-set", "size", lambda op, count: count % 16, 0, 17),
        ("dynamic-graph", "next", lambda op, v: min(v, op[2]), 0, 3),
    ],
)
def test_a_fault_shrinks(problem, name, wrong, bits, ops):
    report = bitwitness.check(problem, with_fault(problem, name, wrong), include="all", cases=700, seed=0)
    (finding,) = report.findings
    assert finding.rule == f"{problem}.{name}"
    assert (len(finding.instance.get("bits", "")), len(finding.instance["ops"])) == (bits, ops)
