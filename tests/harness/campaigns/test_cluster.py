import json
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest
from campaigns import CANDIDATES, finish, said, shards, start, wait_for
from commands import EXAMPLES, run

pytest.importorskip("distributed")


@pytest.mark.long
def test_a_cluster_that_loses_a_worker_gives_what_local_workers_give(tmp_path):
    file = tmp_path / "scheduler.json"

    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        dask("scheduler", "--port", "0", "--scheduler-file", str(file))
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        workers = [dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with start(tmp_path, "wrong", "--shards", 6, "--scheduler", address) as campaign:

            def busy():
                return [worker for worker in workers if psutil.Process(worker.pid).children()]

            wait_for(lambda: shards(tmp_path) >= 1 and busy())
            (busy() or workers)[0].kill()
            _, errors = campaign.communicate()
        assert campaign.returncode == 1, errors

        # Each worker loads a user's problem from its file.
        own = (f"{EXAMPLES}/own_problem.py:toposort", "--python", f"{EXAMPLES}/wrong_toposort.py:order")
        own += ("--dir", "own", "--max-size", 9, "--shards", 1, "--scheduler", address)
        done = run("fuzz", *own, cwd=tmp_path)
        assert (done.returncode, '"adj": [[], [0], [1]]' in done.stdout) == (1, True), done.stderr

        # Only the workers' copy counts, whether this machine has none or another.
        elsewhere = tmp_path / "elsewhere"
        elsewhere.mkdir()
        options = ("--python", "mine.py:right", "--dir", "campaign", "--max-size", 12, "--shards", 1)
        options += ("--scheduler", address)
        assert run("fuzz", "min-rotation", *options, cwd=elsewhere).returncode == 0
        (elsewhere / "mine.py").write_text(CANDIDATES)
        (tmp_path / "mine.py").write_text(CANDIDATES + "right = wrong\n")
        status, result = finish(elsewhere, "right", "--shards", 1, "--scheduler", address)
        assert (status, said(result, "the one here differs (mine.py)")) == (1, True)
        (tmp_path / "mine.py").write_text(CANDIDATES)
    assert shards(tmp_path) == 6
    # With every shard done, this only reports.
    assert finish(tmp_path, "wrong", "--shards", 6) == finish(
        tmp_path, "wrong", "--shards", 6, "--dir", "local"
    )
