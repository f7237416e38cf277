import shutil
import subprocess
from pathlib import Path

import pytest
from commands import run

from bitwitness.starters.languages import LANGUAGES

SOLVE = {
    "c": "IntList solve(Graph g, int s) { (void)g; IntList v = {0}; push_int(&v, s + 7); return v; }",
    "cpp": "std::vector<int> solve(const Graph&, int source) { return {source + 7}; }",
    "rust": "fn solve(_: Graph, source: usize) -> Result<Vec<usize>, Unsupported> { Ok(vec![source + 7]) }",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["c", *(pytest.param(n, marks=pytest.mark.long) for n in ("cpp", "rust"))])
def test_a_starter_in_another_folder_includes_solve(name):
    language = LANGUAGES[name]
    if not shutil.which(language.build.split()[0]):
        pytest.skip("no compiler")
    mine, starter = Path(f"my solve{language.suffixes[0]}"), Path(f"build/main{language.suffixes[0]}")
    mine.write_text(SOLVE[name])
    starter.parent.mkdir()
    assert (
        run("init", "bfs-order", "--lang", name, "--solve", mine, "--output", starter, cwd=".").returncode
        == 0
    )
    done = subprocess.run(
        " && ".join(language.commands(starter)),
        shell=True,
        input="1 bfs-order 0 1 0 0 0\n",
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == ("1 answer 1 7\n", "")


@pytest.mark.parametrize(
    ("name", "file", "message"),
    [("java", "mine", "is for c, cpp and rust"), ("c", "absent", "no file"), ("c", 'a"b', "has a quote")],
)
def test_a_file_that_cannot_be_included_is_refused(name, file, message):
    for existing in ("mine", 'a"b'):
        Path(existing).touch()
    done = run("init", "bfs", "--lang", name, "--solve", file, cwd=".")
    assert done.returncode == 2
    assert message in done.stderr
    assert not list(Path().glob("bfs.*"))
