import json
from pathlib import Path

import pytest

from bitwitness import InputError, check, solve
from bitwitness.catalog.loading import find_problem
from bitwitness.engine.inputs import InputFile
from bitwitness.model.graph import Graph
from bitwitness.model.labels import labels_in
from bitwitness.reports.storage import load_findings

ROADS = "p q\nq r\nr hub\nhub x\nhub y\nhub z\nz end\n"


@pytest.fixture
def roads(tmp_path):
    (tmp_path / "roads.txt").write_text(ROADS)
    return tmp_path / "roads.txt"


@pytest.mark.parametrize("name", ["bfs", "bfs-forest", "rooted-tree-iso", "graph-iso"])
def test_every_case_and_move_keeps_the_labels(roads, name):
    problem = find_problem(name)
    for instance in InputFile.read(roads).cases(problem, 0):
        moved = [move.apply(instance, 0, 1) for move in problem.supply.moves if move.parts(instance)]
        for result in filter(None, [instance, *moved]):
            sizes = {field: value.n for field, value in result.items() if isinstance(value, Graph)}
            labels = labels_in(result)
            assert {field: len(set(names) & set(ROADS.split())) for field, names in labels.items()} == sizes


def wrong_at_degree_4(graph, source):
    return [] if any(len(row) > 3 for row in graph["adj"]) else solve("bfs", graph=graph, source=source)


def test_a_finding_names_the_files_vertices_and_keeps_them(roads, tmp_path):
    folder = tmp_path / "findings"
    report = check("bfs", wrong_at_degree_4, input=roads, findings=folder)
    (finding,) = report.findings
    degrees = list(map(len, finding.instance["graph"]["adj"]))
    labels = finding.labels["graph"]
    assert sorted(labels) == ["hub", "r", "x", "y", "z"]
    assert labels[degrees.index(4)] == "hub"
    assert f"{degrees.index(4)} is 'hub'" in str(report)
    assert [saved.labels for saved in load_findings(folder)] == [finding.labels]
    assert check("bfs", wrong_at_degree_4, cases=1, findings=folder).findings[0].labels == finding.labels

    path = Path(finding.path)
    stored = json.loads(path.read_text())
    for damaged in ({"graph": ["hub"]}, {"source": []}, {"graph": [None] * 5}, []):
        path.write_text(json.dumps(stored | {"labels": damaged}))
        with pytest.raises(InputError, match="labels"):
            load_findings(path)
