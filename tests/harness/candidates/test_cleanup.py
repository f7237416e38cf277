"""No process outlives the check, however the check ends."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest
from processes import is_gone

from bitwitness.engine.scheduling import cores

# Starts a child and a daemon in a session of its own, and writes down all three process ids.
FAMILY = """\
import subprocess
pids = [subprocess.Popen(["sleep", "600"], start_new_session=own).pid for own in (False, True)]
with open("pids", "a") as file:
    print(os.getpid(), *pids, file=file)
"""


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def recorded(bench):
    file = bench.folder / "pids"
    return list(map(int, file.read_text().split())) if file.exists() else []


def assert_all_end(pids):
    assert len(pids) >= 3
    processes = []
    for pid in pids:
        with suppress(psutil.NoSuchProcess):
            processes.append(psutil.Process(pid))
    eventually(lambda: all(map(is_gone, processes)))
    survivors = [process for process in processes if not is_gone(process)]
    for process in survivors:
        process.kill()
    assert survivors == []


@pytest.mark.parametrize(("ending", "verdict"), [("pass", "pass"), ("os._exit(1)", "fail")])
def test_nothing_is_left_after_a_check(bench, way, ending, verdict):
    bench.write(FAMILY + ending)
    me = psutil.Process()
    before = set(me.children()), me.num_fds()
    assert bench.check(way).verdict == verdict
    assert_all_end(recorded(bench))
    assert set(me.children()) <= before[0]
    assert me.num_fds() <= before[1]


every_signal = pytest.mark.parametrize(
    "number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda n: n.name
)


def start_harness(*command):
    return subprocess.Popen(
        [sys.executable, *command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        # A test run in the background of a shell would hand down an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@every_signal
def test_nothing_is_left_of_builtins_that_ran_side_by_side(tmp_path, number):
    endless = ["--impl", "compact", "--cases", str(10**9), "--findings", tmp_path]
    harness = start_harness("-m", "bitwitness", "check", "parens", *endless)
    family = set()

    def has_a_working_family():
        family.update(child.pid for child in psutil.Process(harness.pid).children(recursive=True))
        return len(family) >= (6 if cores() > 1 else 2)

    try:
        assert eventually(has_a_working_family)
        harness.send_signal(number)
        assert harness.wait(60) in (-number, 128 + number)
    finally:
        harness.kill()
        harness.wait()
    assert_all_end([harness.pid, *family])


@every_signal
@pytest.mark.long
def test_nothing_is_left_after_a_signal(bench, way, number):
    if number == signal.SIGKILL and not os.path.exists("/proc/self/environ"):
        pytest.skip("a killed harness finds daemons only through /proc")
    bench.write(FAMILY + "time.sleep(600)")
    (file,) = bench.inputs([5])
    if way == "callable":
        code = f"import bitwitness, mine; bitwitness.check('bfs', mine.bfs, input={str(file)!r}, timeout=600)"
        command = ["-c", code]
    else:
        command = ["-m", "bitwitness", "check", "bfs", f"--{way}", bench.selection(way)[way]]
        command += ["--input", file, "--timeout", "600"]
    harness = start_harness(*command)
    try:
        assert eventually(lambda: recorded(bench))
        family = [child.pid for child in psutil.Process(harness.pid).children(recursive=True)]
        harness.send_signal(number)
        assert harness.wait(60) in (-number, 128 + number)
    finally:
        harness.kill()
        harness.wait()
    assert_all_end(family + recorded(bench))
