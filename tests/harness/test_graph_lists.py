"""A field that is a list of graphs, and an answer of strings, through the harness."""

import pytest
from reproducers import finding_of, status_of
from worked_examples import EXAMPLES

import bitwitness
from bitwitness import Graph
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import plain
from bitwitness.model.labels import labels_in, with_labels
from bitwitness.reports.html.pictures import picture

TREE_CANON = PROBLEMS["tree-canon"]
DEGREES = "def forms(graphs):\n    return [str(sorted(map(len, adj))) for adj in graphs]\n"


@pytest.mark.long
def test_a_finding_ends_on_two_tiny_graphs_and_is_drawn_and_reproduced(tmp_path):
    (tmp_path / "mine.py").write_text(DEGREES)
    options = {"python": f"{tmp_path / 'mine.py'}:forms", "graph_as": "adj"}
    (finding,) = bitwitness.check(
        "tree-canon", **options, without=["colors"], cases=400, max_size=40
    ).findings
    assert finding.rule == "tree-canon.equal-forms"
    assert [len(graph["adj"]) for graph in finding.instance["graphs"]] == [6, 6]
    assert [drawing.caption for drawing in picture(TREE_CANON, finding).drawings] == ["graph 0", "graph 1"]
    assert status_of(finding, tmp_path) == 1
    assert status_of(finding_of("tree-canon", EXAMPLES["tree-canon"].instance, options), tmp_path) == 0


def test_different_strings_stay_different_on_the_plain_wire():
    strings = ["", " ", "%20", "a b", "a  b", "a\nb", "é", "\udce9", "\0", "0", "(())"]
    tokens = plain.to_tokens(TREE_CANON.signature.answer, strings)
    assert " ".join(tokens).split() == tokens
    assert len(set(plain.from_tokens(TREE_CANON.signature.answer, tokens))) == len(strings)


@pytest.mark.parametrize("line", ["1 3 a b", "1 1 é", "1 2 abc", "1 1"])
def test_a_string_that_is_no_token_of_its_length_is_refused(line):
    with pytest.raises(bitwitness.InputError, match="visible ASCII characters, with no space"):
        plain.from_tokens(TREE_CANON.signature.answer, line.split())


def test_labels_are_kept_by_place():
    plain_graphs = {"graphs": [Graph([[]]), Graph([[1], [0]])]}
    assert labels_in(with_labels(plain_graphs, {"graphs[1]": ["x", "y"]})) == {"graphs[1]": ["x", "y"]}
    with pytest.raises(bitwitness.InputError, match="fit no graph"):
        with_labels(plain_graphs, {"graphs[2]": []})


@pytest.mark.parametrize(("n", "kept"), [(1, 260), (12, 16), (140, 1_000)])
def test_a_bred_list_of_small_graphs_stays_cheap(n, kept):
    star = Graph([list(range(1, n)), *([0] for _ in range(1, n))])
    assert len(TREE_CANON.supply.mend({"graphs": [star] * 5_000}, TREE_CANON.variant)["graphs"]) == kept
