"""A function is judged on its merits when its caller has used threads, which a fork lacks.

Each caller is a process of its own, so that its threads cannot affect other tests.
"""

import json
import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, each deadlock takes a timeout")

_HELPERS = """
DROPS_LAST = False

def layers(adj, source):
    found, result = {source}, [[source]]
    for layer in result:
        fresh = sorted({v for u in layer for v in adj[u]} - found)
        found.update(fresh)
        if fresh:
            result.append(fresh)
    return result[:-1] if DROPS_LAST and len(result) > 2 else result
"""

_PRELUDE = """
import ctypes, functools, json, os, signal, threading, time
import bitwitness, helpers

def check(before=lambda adj: None, function=None, **options):
    def bfs(graph, source):
        before(graph)
        return helpers.layers(graph, source)

    options = {"seed": 1, "cases": 150, "timeout": 60, "shrink_time": 0.1, **options}
    try:
        report = bitwitness.check("bfs", function or bfs, graph_as="adj", **options)
    except bitwitness.InputError as error:
        print(json.dumps(str(error)))
    else:
        rules = [finding.rule for finding in report.findings]
        print(json.dumps(rules or [report.results[0].cases, report.results[0].reach]))
"""

_HELD_LOCK = """
LOCK, taken = threading.Lock(), threading.Event()
threading.Thread(target=lambda: (LOCK.acquire(), taken.set(), time.sleep(600)), daemon=True).start()
taken.wait()

def use(adj):
    with LOCK:
        pass
"""

_POOLS = {
    "numba": """
import numba, numpy

@numba.njit(parallel=True)
def total(count):
    result = 0
    for number in numba.prange(count):
        result += number
    return result

def use(adj):
    assert total(4) == 6
""",
    "rustworkx": """
import rustworkx

def use(adj):
    rustworkx.distance_matrix(rustworkx.generators.path_graph(4), parallel_threshold=1)
""",
    "networkit": """
import networkit

def use(adj):
    networkit.centrality.Betweenness(networkit.Graph(4)).run()
""",
}

# All cases judged, and none out of reach.
PASS = [150, None]


@pytest.fixture
def caller(tmp_path):
    """Runs a script, and gives the outcome of each of its checks."""

    def run(setup, checks, *, as_test_module=False):
        (tmp_path / "helpers.py").write_text(_HELPERS)
        (tmp_path / "caller.py").write_text(_PRELUDE + setup + textwrap.dedent(checks))
        pytest_options = ["-m", "pytest", "-qs", "--import-mode=importlib"] if as_test_module else []
        command = [sys.executable, *pytest_options, "caller.py"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return [json.loads(line) for line in done.stdout.splitlines() if line.startswith(("[", '"'))]

    return run


@pytest.mark.parametrize("library", _POOLS)
def test_a_used_pool_first_needed_on_larger_cases(caller, library):
    pytest.importorskip(library)
    assert caller(_POOLS[library], "use([]); check(lambda adj: len(adj) > 5 and use(adj))") == [PASS]


def test_a_used_executor_works_even_for_a_function_that_cannot_be_pickled(caller):
    checks = """
        from concurrent.futures import ThreadPoolExecutor
        POOL, LIBC = ThreadPoolExecutor(2), ctypes.CDLL(None)
        list(POOL.map(abs, range(9)))
        check(lambda adj: POOL.submit(LIBC.getpid).result(timeout=30))
        assert POOL.submit(abs, -1).result() == 1
    """
    assert caller("", checks) == [PASS]


def test_a_test_module_that_cannot_be_imported_by_name(caller):
    checks = """
        from concurrent.futures import ThreadPoolExecutor
        POOL = ThreadPoolExecutor(2)

        def test_it(monkeypatch):
            check(lambda adj: POOL.submit(use, adj).result())
            monkeypatch.setattr(helpers, "DROPS_LAST", True)
            check(use)
    """
    assert caller(_HELD_LOCK, checks, as_test_module=True) == [PASS, ["bfs.missing-vertex"]]


def test_patches_reach_a_module_that_is_imported_late_or_called_through_a_cache(caller):
    checks = """
        @functools.cache
        def solver():
            from helpers import layers
            return layers

        helpers.layers = lambda adj, source: [[source]]
        check(function=lambda graph, source: use(graph) or solver()(graph, source), cases=20)
    """
    assert caller(_HELD_LOCK, checks) == [["bfs.missing-vertex"]]


@pytest.mark.long
def test_real_hangs_and_crashes_are_findings(caller):
    checks = """
        LIBC = ctypes.CDLL(None)
        check(lambda adj: use(adj) or threading.Event().wait(), cases=1, timeout=0.3)
        check(lambda adj: use(adj) or os.kill(os.getpid(), signal.SIGTERM), cases=1)
        check(lambda adj: LIBC.sleep(600), cases=1, timeout=0.3)
    """
    assert caller(_HELD_LOCK, checks) == [["timeout"], ["crash.SIGTERM"], ["timeout"]]


def test_the_threads_of_numpy_excuse_no_deadlock(caller):
    checks = """
        import numpy
        NEVER = threading.Event()
        check(lambda adj: NEVER.wait(), cases=1, timeout=0.3)
    """
    assert caller("", checks) == [["timeout"]]


def test_a_wait_with_a_limit_is_no_finding_either(caller):
    checks = "check(lambda adj: LOCK.acquire(timeout=600) and LOCK.release(), timeout=1)"
    assert caller(_HELD_LOCK, checks) == [PASS]


def test_what_cannot_be_copied_is_refused_and_not_accused(caller):
    checks = """
        import platformdirs
        LIBC, helpers.SECRET = ctypes.CDLL(None), 1
        check(lambda adj: use(LIBC))
        check(lambda adj: use(taken))
        check(lambda adj: use(getattr(helpers, "secret".upper())))
        platformdirs.user_log_dir = lambda: "elsewhere"
        check(lambda adj: use(platformdirs.user_log_dir()))
    """
    obstacles = ["CDLL", "an event", "lacks helpers.SECRET", "platformdirs.user_log_dir was changed"]
    for obstacle, message in zip(obstacles, caller(_HELD_LOCK, checks), strict=True):
        assert obstacle in message
        assert 'python="FILE.py:FUNC"' in message
