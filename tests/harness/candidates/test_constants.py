"""The integers in a Python candidate's code are found without running it."""

import functools
import json
import textwrap

import pytest

from bitwitness.candidates.constants import constants_of
from bitwitness.candidates.selection import select
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.worker.constants import constants_in

BLOCK = 63
SUPERBLOCK = 32 * BLOCK
UNUSED = 4_321
TABLE = list(range(5_000, 5_256))


def helper(limit=777, *, other=1e5):
    return [x for x in range(limit) if x > -911]


def test_it_follows_globals_helpers_defaults_and_nested_code():
    def candidate():
        return helper() + TABLE + [SUPERBLOCK, 1 << 20, 0, 1, 2, True, 0.5]

    assert set(constants_in(candidate)) == {2_016, 1 << 20, 777, 100_000, 911}


def test_it_sees_through_closures_partials_and_caches():
    threshold = 1_234

    @functools.cache
    def cached(limit):
        return threshold

    assert set(constants_in(functools.partial(cached, limit=555))) == {1_234, 555}


def test_it_reads_a_class_its_bases_and_an_instance():
    class Base:
        LOAD = 1_000

        @staticmethod
        def sample():
            return 8_191

    class Candidate(Base):
        @property
        def cap(self):
            return 96

    instance = Candidate()
    instance.spare = 500
    assert set(constants_in(Candidate)) == {1_000, 8_191, 96}
    assert set(constants_in(instance)) == {1_000, 8_191, 96, 500}


def test_it_leaves_libraries_alone():
    def candidate():
        return textwrap.fill, json.dumps, textwrap.TextWrapper, pytest.approx, select, 17

    assert constants_in(candidate) == [17]


def test_it_runs_none_of_the_code_and_ends_on_cycles():
    class Touchy:
        def __getattr__(self, name):
            touched.append(name)

    touched, ring = [], [Touchy(), 41]
    ring.append(ring)
    assert constants_in(lambda: ring) == [41]
    assert not touched


def test_a_file_is_read_in_its_own_process_with_the_modules_beside_it(tmp_path):
    (tmp_path / "tuning.py").write_text("CUT = 3 * 1_000\nOTHER = 999\n")
    (tmp_path / "mine.py").write_text("import tuning\ndef bfs(graph, source):\n    return tuning.CUT + 50\n")
    problem = PROBLEMS["bfs"]
    (candidate,) = select(python=f"{tmp_path}/mine.py:bfs").candidates(problem)
    assert sorted(constants_of(candidate, problem.signature)) == [50, 3_000]
