"""A project folder with small candidates, and the command run in this process, which saves its start-up."""

import json
import shutil
import signal
import sys
from types import SimpleNamespace

import pytest
from commands import EXAMPLES

from bitwitness.cli.main import main

PROGRAM = """\
import json, sys
from right_bfs import bfs

for count, line in enumerate(sys.stdin):
    request = json.loads(line)
    graph = request["instance"]["graph"]
    reply = {"id": request["id"], "answer": list(bfs(**request["instance"]))}
    STEP
    print(json.dumps(reply), flush=True)
"""


@pytest.fixture
def project(tmp_path, monkeypatch, capfd):
    folder = tmp_path / "project"
    folder.mkdir()
    for name in ("right_bfs.py", "wrong_bfs.py"):
        shutil.copy(EXAMPLES / name, folder)
    monkeypatch.chdir(folder)
    on_terminate = signal.getsignal(signal.SIGTERM)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["bitwitness", *map(str, arguments)])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code or 0, "".join(capfd.readouterr())

    def certify(*arguments):
        budget = [] if {"--cases", "--time", "--input"} & set(arguments) else ["--cases", 30]
        return run("certify", "bfs", "--output", "c.json", *budget, *arguments)

    def program(step="pass"):
        (folder / "program.py").write_text(PROGRAM.replace("STEP", step))
        return f"{sys.executable} -SB program.py"

    def stored():
        return json.loads((folder / "c.json").read_text())

    yield SimpleNamespace(folder=folder, run=run, certify=certify, program=program, stored=stored)
    signal.signal(signal.SIGTERM, on_terminate)
