"""Each op takes at most a fixed number of steps and of lines, and an index is built in linear time."""

import random

import pytest
from steps import count, workload

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.impls.compact.succinct.parens import Parens
from bitwitness.model.bits import Bits
from bitwitness.model.workspace import Workspace

LONG = pytest.mark.long
BUILTINS = {
    "parens": "compact.pioneers",
    "rank-select": "compact.directory",
    "choice-dict": "compact.summary",
    "base-array": "compact.spill-tree",
}


def most_steps(problem, **instance):
    """The first op also pays for the set-up."""
    return max(count(problem, BUILTINS[problem], instance).by_piece[1:])


def random_forest(nodes):
    rng, pieces, depth = random.Random(nodes), [], 0
    while nodes:
        opened = min(nodes, rng.randint(1, 300))
        closed = min(depth + opened, rng.randint(1, 300))
        pieces.append("1" * opened + "0" * closed)
        nodes, depth = nodes - opened, depth + opened - closed
    return "".join(pieces) + "0" * depth


FORESTS = {
    "path": lambda nodes: "1" * nodes + "0" * nodes,
    "star": lambda nodes: "1" + "10" * (nodes - 1) + "0",
    # The first block has an end of a pioneer for each later one.
    "comb": lambda nodes: "1" * (nodes // 128) + ("10" * 127 + "0") * (nodes // 128),
    "random": random_forest,
}


@pytest.mark.parametrize("power", [10, 15, pytest.param(17, marks=LONG), pytest.param(21, marks=LONG)])
@pytest.mark.parametrize("family", FORESTS)
def test_parens(family, power, lines_run):
    text, rng = FORESTS[family](1 << (power - 1)), random.Random(power)
    tree, ops = Parens(Workspace(), "tree", Bits(text)), []
    for position in [0, 1, len(text) - 1, *rng.sample(range(len(text)), 10 * power)]:
        for name in ["findclose", "enclose"] if text[position] == "1" else ["findopen"]:
            ops.append([name, position])
            assert lines_run(getattr(tree, name), position) <= 900
    for node in [0, *rng.sample(range(tree.nodes), 20)]:
        ops += [[name, node] for name in ("parent", "first_child", "next_sibling", "prev_sibling")]
    assert most_steps("parens", bits=Bits(text), ops=ops) <= 320


@pytest.mark.parametrize("large", [1 << 14, pytest.param(1 << 18, marks=LONG)])
@pytest.mark.parametrize("family", FORESTS)
def test_parens_are_indexed_in_linear_time(family, large):
    for nodes in (1 << 10, large):
        counts = count(
            "parens", BUILTINS["parens"], {"bits": Bits(FORESTS[family](nodes)), "ops": []}, lines=True
        )
        assert counts.steps <= 6 * nodes
        assert counts.lines <= 16 * nodes


@pytest.mark.parametrize("power", [10, 17, pytest.param(23, marks=LONG)])
@pytest.mark.parametrize("gap", [1, 3, 200, 5000])
def test_rank_select(gap, power):
    length, rng = 1 << power, random.Random(gap)
    text = (("1" + "0" * (gap - 1)) * (length // gap + 1))[:length]
    ops = [["rank", length]]
    for _ in range(100):
        ops += [["rank", rng.randrange(length)], ["select", rng.randint(1, text.count("1"))]]
    counts = count("rank-select", BUILTINS["rank-select"], {"bits": Bits(text), "ops": ops})
    assert max(counts.by_piece[1:]) <= 32
    assert counts.by_piece[0] <= 20 + length // 16


@pytest.mark.parametrize("power", [10, 16, 22])
def test_choice_dict(power):
    rng = random.Random(power)
    members = rng.sample(range(1 << power), 100)
    ops = [op for x in members for op in (["insert", x], ["contains", x], ["choice"])]
    ops += [op for x in rng.sample(members, 100) for op in (["remove", x], ["choice"])]
    assert most_steps("choice-dict", size=1 << power, ops=ops) <= 20
    assert most_steps("choice-dict", size=1 << power, ops=[*ops[:300], ["iterate"]]) <= 4 * len(members)


@pytest.mark.parametrize("power", [8, 14, 20])
@pytest.mark.parametrize("base", [3, 257, (1 << 32) - 5])
def test_base_array(base, power):
    size, rng = (1 << power) + 5, random.Random(power)
    indices = [0, size - 1, *rng.sample(range(size), 50), *(size >> shift for shift in range(1, power))]
    ops = [["set", index, rng.randrange(base)] for index in indices] + [["get", index] for index in indices]
    assert most_steps("base-array", size=size, base=base, ops=ops) <= 32


@LONG
@pytest.mark.parametrize(("problem", "most"), [("parens", 320), ("rank-select", 32), ("base-array", 32)])
def test_every_workload(problem, most):
    for family in PROBLEMS[problem].supply.workloads:
        for size in (64, 1024, 16_384):
            assert most_steps(problem, **workload(problem, family, size)) <= most
