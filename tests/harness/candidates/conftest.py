"""Builds BFS candidates that are right except for a few lines of the test's choosing."""

import json
import runpy
import shlex
import subprocess
import sys
import textwrap

import pytest

import bitwitness

_SOURCE = """\
import json, os, signal, sys, time

seen = []

def layers(adj, source):
    found, result = {{source}}, [[source]]
    for layer in result:
        fresh = sorted({{v for u in layer for v in adj[u]}} - found)
        found.update(fresh)
        if fresh:
            result.append(fresh)
    return result

def reply(**fields):
    print(json.dumps(fields), flush={flush})

def bfs(graph, source):
    adj = graph["adj"]
    answer = layers(adj, source)
    seen.append(len(adj))
    if {when}:
{fault}
    return answer

if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        result = bfs(**request["instance"])
        if result is not None:
            reply(id=request["id"], answer=result)
"""


def path_instance(size):
    adj = [[v for v in (u - 1, u + 1) if 0 <= v < size] for u in range(size)]
    return {"graph": {"directed": False, "adj": adj}, "source": 0}


class Bench:
    """A folder with one candidate file, which runs as `python`, `exec` or `callable`."""

    culprit = path_instance(5)

    def __init__(self, folder):
        self.folder = folder
        self.file = folder / "mine.py"

    def write(self, fault="pass", when=None, flush=True):
        when = when or f"{{'graph': graph, 'source': source}} == {self.culprit}"
        self.file.write_text(_SOURCE.format(fault=textwrap.indent(fault, " " * 8), when=when, flush=flush))

    def selection(self, way):
        if way == "callable":
            return {"candidate": runpy.run_path(str(self.file))["bfs"]}
        if way == "python":
            return {"python": f"{self.file}:bfs"}
        return {"exec": shlex.join([sys.executable, "-S", str(self.file)])}

    def inputs(self, sizes):
        """Paths, which a check takes by rising size in batches of 1, 2, 4 and so on."""
        files = [self.folder / f"path{size}.json" for size in sizes]
        for size, file in zip(sizes, files, strict=True):
            file.write_text(json.dumps(path_instance(size)))
        return files

    def check(self, way, sizes=range(1, 10), **options):
        """By default the culprit is the second case in a batch of four."""
        options = {"timeout": 60, "findings": self.folder / "found", **self.selection(way), **options}
        return bitwitness.check("bfs", input=self.inputs(sizes), **options)

    def command(self, *arguments):
        return subprocess.run(
            [sys.executable, "-m", "bitwitness", *map(str, arguments)],
            capture_output=True,
            text=True,
            timeout=120,
            check=False,
        )


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    return Bench(tmp_path)


@pytest.fixture(params=["python", "exec", "callable"])
def way(request):
    return request.param


@pytest.fixture
def replay(bench):
    """Replays a finding in this process, and gives the result."""
    from bitwitness.candidates.selection import select
    from bitwitness.catalog.loading import find_problem
    from bitwitness.engine import replaying
    from bitwitness.engine.results import Observer
    from bitwitness.engine.settings import read_settings

    def run(finding, seconds=None):
        (candidate,) = select(**finding.options).candidates(find_problem("bfs"))
        return replaying.replay(
            find_problem("bfs"), finding, candidate, read_settings(timeout=seconds), Observer()
        )

    return run
