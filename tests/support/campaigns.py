"""Runs campaigns on small rotation functions, and looks inside their folders."""

import json
import resource
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager

from commands import run

CANDIDATES = '''
import os

def right(values):
    return min(range(len(values)), key=lambda start: values[start:] + values[:start])

def wrong(values):
    return values.index(min(values))

calls = 0

def tired(values):
    global calls
    calls += 1
    return right(values) if calls % 40 else -1

def gated(values):
    """Shrinking is the only thing that leads here after the finding is stored; it then waits to be killed."""
    import sqlite3, time
    if os.path.exists("gate") and len(values) <= 3 and wrong(values) != right(values):
        if sqlite3.connect("campaign/campaign.sqlite").execute("SELECT 1 FROM findings").fetchone():
            open("shrinking", "w").close()
            time.sleep(600)
    return wrong(values)

def locked(values):
    if len(values) > 5:
        if values[0] % 8 == 5:
            if values[1] % 8 == 2:
                if values[2] % 8 == 7:
                    if values[3] % 8 == 1:
                        if values[4] % 8 == 6:
                            if values[5] % 8 == 3:
                                if values[-1] % 8 == 4:
                                    return -1
    return right(values)
'''


def arguments(folder, function, *more):
    if not (folder / "mine.py").exists():
        (folder / "mine.py").write_text(CANDIDATES)
    chosen = ("--python", f"mine.py:{function}", "--max-size", 12, "--json", "report.json")
    return ["fuzz", "min-rotation", *chosen, *(() if "--dir" in more else ("--dir", "campaign")), *more]


def finish(folder, function, *more):
    """The exit status, and the one result without its timing."""
    done = run(*arguments(folder, function, *more), cwd=folder)
    assert done.returncode in (0, 1), done.stderr
    (result,) = json.loads((folder / "report.json").read_text())["results"]
    del result["seconds"]
    for finding in result["findings"]:
        del finding["path"]
    return done.returncode, result


@contextmanager
def start(folder, function, *more, file_size_limit=None):
    """A running campaign, which is killed if the test leaves it running."""

    def prepare():
        # A suite that was started in the background inherits an ignored SIGINT.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if file_size_limit is not None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_size_limit, file_size_limit))

    command = [sys.executable, "-m", "bitwitness", *map(str, arguments(folder, function, *more))]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        command, cwd=folder, start_new_session=True, preexec_fn=prepare, **pipes
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def query(folder, text):
    path = folder / "campaign" / "campaign.sqlite"
    if not path.exists():
        return []
    with closing(sqlite3.connect(path, timeout=60)) as database:
        if not database.execute("PRAGMA user_version").fetchone()[0]:
            return []
        return database.execute(text).fetchall()


def shards(folder):
    return len(query(folder, "SELECT * FROM shards"))


def wait_for(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def fuzz(folder, *options, problem="min-rotation"):
    """The status, the first result and the standard error of one small shard. Later options win."""
    usual = ("--dir", "campaign", "--max-size", 12, "--shards", 1, "--jobs", 1, "--json", "report.json")
    report = folder / "report.json"
    report.unlink(missing_ok=True)
    done = run("fuzz", problem, *usual, *options, cwd=folder)
    result = json.loads(report.read_text())["results"][0] if report.exists() else None
    return done.returncode, result, done.stderr


def said(result, words):
    return any(words in note for note in result["notes"])
