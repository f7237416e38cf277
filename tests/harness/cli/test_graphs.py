import json

import networkx as nx
from commands import run


def test_generate_is_seeded_and_convert_reads_it_back(tmp_path):
    arguments = ("generate", "tree", "-n", 9, "--count", 3, "--format", "graph6")
    lines = run(*arguments, cwd=tmp_path).stdout
    assert lines == run(*arguments, cwd=tmp_path).stdout != run(*arguments, "--seed", 1, cwd=tmp_path).stdout
    trees = [nx.from_graph6_bytes(line.encode()) for line in lines.splitlines()]
    assert [nx.is_tree(tree) for tree in trees] == [True] * 3
    converted = run("convert", "-", "--to", "json", cwd=tmp_path, stdin=lines).stdout.splitlines()
    assert [json.loads(line)["adj"] for line in converted] == [
        [sorted(tree[v]) for v in range(9)] for tree in trees
    ]


def test_convert_takes_the_direction_it_is_given(tmp_path):
    done = run("convert", "-", "--to", "json", "--directed", cwd=tmp_path, stdin="0 1\n1 2\n")
    assert json.loads(done.stdout) == {"directed": True, "adj": [[1], [2], []]}


def test_list_shows_every_built_in_with_its_bounds(tmp_path):
    catalog = json.loads(run("list", "--json", cwd=tmp_path).stdout)
    assert {"naive.queue", "compact.three-color", "packed.bitmaps"} <= set(
        catalog["problems"]["bfs"]["impls"]
    )
    text = run("list", cwd=tmp_path).stdout
    for problem in catalog["problems"].values():
        for name, facts in problem["bounds"].items():
            assert all(fact in text for fact in (name, *facts.values()))
    assert all(f"\n{family}: " in text for family in catalog["families"])
