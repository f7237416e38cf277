"""`replay` on a certificate tells the candidate and the outcome apart."""

import json
import shutil

import pytest
from commands import EXAMPLES

from bitwitness.certificates.document import sealed

RIGHT = ("--python", "right_bfs.py:bfs")
CLAIM = ("--max-bits", "9*n + 8192", "--family", "path", "--profile-size", 256)


def verdicts(project, *arguments):
    status, said = project.run("replay", *arguments)
    return status, "candidate: the same" in said, "outcome: the same" in said


def test_a_moved_or_changed_function(project):
    assert project.certify(*RIGHT, "--without", "loops")[0] == 0
    (project.folder / "pyproject.toml").write_text("[tool.bitwitness]\nseed = 'broken\n")
    moved = (project.folder / "right_bfs.py").rename("moved.py")
    status, said = project.run("replay", "c.json")
    assert (status, "name it anew" in said) == (2, True)
    assert verdicts(project, "c.json", "--python", "moved.py:bfs") == (0, True, True)
    moved.write_text(moved.read_text() + "# changed\n")
    assert verdicts(project, "c.json", "--python", "moved.py:bfs") == (1, False, True)


@pytest.mark.long
def test_a_copied_folder_runs_its_own_files(project, monkeypatch):
    command = project.program().replace("program.py", f"{project.folder}/program.py")
    assert (
        project.certify("--exec", command, "--cases", 500, "--max-size", 4, "--output", "out/c.json")[0] == 0
    )
    copy = shutil.copytree(project.folder, project.folder.with_name("copy"))
    monkeypatch.chdir(project.folder.parent)
    assert verdicts(project, "copy/out/c.json") == (0, True, True)
    assert verdicts(project, "copy/out/c.json", "--exec", f"{command} --fast") == (1, False, True)
    shutil.copy(copy / "wrong_bfs.py", copy / "right_bfs.py")
    assert verdicts(project, "copy/out/c.json") == (1, False, False)


@pytest.mark.long
def test_a_timed_run_with_saved_findings_repeats(project):
    assert project.certify("--python", "wrong_bfs.py:bfs", "--cases", 500)[0] == 1
    assert project.certify("--exec", project.program(), "--time", "200ms", "--max-size", 6)[0] == 0
    assert project.stored()["checks"][0]["saved_cases"]
    shutil.rmtree("bitwitness-findings")
    assert verdicts(project, "c.json") == (0, True, True)


def test_a_changed_input_is_told_apart(project):
    edges = project.folder / "g.txt"
    edges.write_text("0 1\n1 2\n")
    assert project.certify("--exec", project.program(), "--input", "g.txt")[0] == 0
    edges.write_text("0 2\n1 2\n")
    status, said = project.run("replay", "c.json")
    assert (status, "inputs: different\n    g.txt has changed" in said) == (1, True)


@pytest.mark.parametrize("has_new_checksum", [False, pytest.param(True, marks=pytest.mark.long)])
def test_an_edited_certificate_is_never_the_same(project, has_new_checksum):
    assert project.certify("--impl", "compact.three-color", *CLAIM)[0] == 0
    edits = [
        lambda stored: stored["checks"][0].update(cases=10**6),
        lambda stored: stored["checks"][0]["coverage"][0].update(largest=10**6),
        lambda stored: stored["checks"][0].update(narrowed=[]),
        lambda stored: stored["checks"][0]["profile"][0]["points"][-1].update(bits=511),
        lambda stored: stored["options"].update(max_bits="8*n + 8192"),
    ]
    for edit in edits:
        stored = project.stored()
        edit(stored)
        (project.folder / "edited.json").write_text(json.dumps(stored))
        status, said = project.run("replay", "edited.json")
        assert (status, "edited or damaged" in said) == (2, True)
        if has_new_checksum or edit is edits[-1]:
            (project.folder / "edited.json").write_text(json.dumps(sealed(stored)))
            assert verdicts(project, "edited.json") == (1, True, False)
    laid_out_anew = json.dumps(project.stored(), sort_keys=True, indent=4).replace(".0,", ",")
    (project.folder / "edited.json").write_text(laid_out_anew, encoding="utf-8-sig", newline="\r\n")
    assert verdicts(project, "edited.json") == (0, True, True)


def test_damaged_files_are_refused(project):
    assert project.certify("--exec", project.program(), "--html", "c.html")[0] == 0
    text = (project.folder / "c.json").read_text()
    for damaged, cause in [
        (text[: len(text) // 2], "damaged or cut short"),
        (text.replace('"format": 1', '"format": 2'), "has format 2, and this release reads format 1"),
        (text.replace('"seed": 0', '"seed": []'), "certificate.options.check.seed is []"),
        (text.replace('"checksum"', '"sum"'), "lacks the field 'checksum'"),
        ((project.folder / "c.html").read_text(), "replay its JSON file"),
    ]:
        (project.folder / "bad.json").write_text(damaged)
        status, said = project.run("replay", "bad.json")
        assert (status, cause in said) == (2, True), said
    assert project.run("replay", "c.json", "--json", "c.json")[0] == 2
    assert (project.folder / "c.json").read_text() == text


@pytest.mark.long
@pytest.mark.parametrize(
    "arguments",
    [
        ("bfs", *RIGHT, "--max-bits", "3000*n + 10^6", "--family", "path"),
        ("bfs", "--impl", "compact.three-color", "--max-bits", "8*n + 8192", "--max-size", 512),
        ("bfs", "dfs-events", "--impl", "naive", "--time", "1s"),
        ("bfs", *RIGHT, "--impl", "naive"),
        ("bfs", "--impl", "naive", "--max-time", "n + m", "--family", "path"),
        ("dense-rank", "--lib", "numpy", "--max-size", 100),
        ("own_problem.py:min_stack", "--python", "own_problem.py:PlainMinStack"),
    ],
)
def test_every_kind_of_candidate_repeats(project, arguments):
    shutil.copy(EXAMPLES / "own_problem.py", project.folder)
    budget = [] if "--time" in arguments else ["--cases", 200]
    status, said = project.run("certify", *arguments, *budget, "--output", "c.json", "--html", "c.html")
    assert status == 0, said
    assert verdicts(project, "c.json") == (0, True, True)
