"""`profile` on programs: those from the native starters, and those that declare their bits."""

import json
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from commands import run
from starter_bodies import BFS

from bitwitness.candidates.selection import select
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.settings import read_settings
from bitwitness.profiling.requests import ProfileRequest
from bitwitness.starters.languages import LANGUAGES
from bitwitness.starters.starter import UNFILLED, make_starter

PROGRAMS = Path(__file__).parent / "programs"
KIB = 8 << 10
LANGUAGE_OF = {".c": "c", ".cpp": "cpp", ".rs": "rust"}


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    @cache
    def built(problem, source, flags=""):
        language = LANGUAGES[LANGUAGE_OF[Path(source).suffix]]
        if not shutil.which(language.build.split()[0]) or not Path("/proc/self/pagemap").exists():
            pytest.skip("no compiler, or no /proc")
        file = tmp_path_factory.mktemp("native") / source
        starter = make_starter(PROBLEMS[problem], language, file, None, PROGRAMS / source)
        file.write_text(starter.text)
        done = subprocess.run(f"{starter.build} {flags}", shell=True, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return starter.run

    return built


def curve_of(problem, command, family, size, wire="plain", without=None, **claims):
    found = PROBLEMS[problem]
    request = ProfileRequest(found, families=[family], max_size=size, **claims)
    (curve,) = request.run(
        select(exec=command, wire=wire).candidates(found), read_settings([found], without=without)
    )
    return curve


def bits_each(curve):
    return {point.bits / point.n for point in curve.points}


@pytest.mark.parametrize(("kind", "bits"), [("queue", 40), ("aligned", 40), ("colours", 2)])
def test_the_heap_is_counted_exactly_without_the_answer(build, kind, bits):
    curve = curve_of("bfs", f"KIND={kind} {build('bfs', 'bfs.c')}", "star", 512, max_bits=f"{bits}*n")
    assert (curve.measure, curve.within_bound, bits_each(curve)) == ("native", True, {bits})


@pytest.mark.parametrize(("kind", "part"), [("static", "static storage"), ("stack", "stack")])
def test_a_queue_outside_the_heap_is_counted(build, kind, part):
    curve = curve_of("bfs", f"KIND={kind} {build('bfs', 'bfs.c')}", "star", 8192, max_bits="16*n")
    last = curve.points[-1]
    assert curve.within_bound is False
    assert 32 * last.n - 8 * KIB <= last.parts[part] <= 32 * last.n
    assert last.bits >= 8 * last.n + last.parts[part] - KIB


def test_a_buffer_that_is_kept_between_calls_is_counted(build):
    curve = curve_of("bfs", f"KIND=kept {build('bfs', 'bfs.c')}", "star", 256)
    assert [point.bits - 8 * point.n for point in curve.points] == [1024 * KIB] * 3


@pytest.mark.parametrize(("kind", "words"), [("mapped", "from mmap"), ("thread", "other threads")])
def test_what_cannot_be_counted_rules_out_a_pass(build, kind, words):
    claim = "16*n" if kind == "mapped" else "10^6"
    curve = curve_of("bfs", f"KIND={kind} {build('bfs', 'bfs.c')}", "star", 256, max_bits=claim)
    assert (curve.within_bound, curve.failures) == (None, {})
    assert words in curve.unmeasured[0]


@pytest.mark.parametrize(("words", "holds"), [(8, True), (1, False)])
def test_a_rank_index_is_held_to_a_tenth_of_its_bits(build, words, holds):
    command = f"WORDS={words} {build('rank-select', 'rank.cpp')}"
    curve = curve_of("rank-select", command, "even", 1024, max_bits="0.1*N + 4096")
    assert curve.within_bound is holds
    assert curve.points[-1].bits == 32 * (257 // words + 1)


@pytest.mark.parametrize(("place", "size"), [("", 10240), ("STACK=1", 5120)])
def test_an_index_outside_the_heap_cannot_hide_in_what_is_not_counted(build, place, size):
    """It takes N/2 bits, which is 10 KiB of static storage or 5 KiB of stack."""
    command = f"{place} WORDS=1 {build('rank-select', 'rank_outside_heap.c')}"
    over, within = (
        curve_of("rank-select", command, "even", size, without=["select"], max_bits=claim)
        for claim in ("0.3*N + 4096", "0.7*N + 4096")
    )
    assert (over.within_bound, over.failures, within.within_bound) == (None, {}, True)
    assert ("stack" if place else "static storage") in over.unmeasured[0]


def test_a_figure_that_a_measured_program_declares_is_judged_too(build):
    command = f"KIND=colours {build('bfs', 'bfs.c')} | sed -u 's/ answer/ bits 9000 answer/'"
    curve = curve_of("bfs", command, "star", 256, max_bits="2*n")
    assert (curve.measure, bits_each(curve)) == ("native", {2})
    assert "it declared 9,000 bits" in curve.failures["profile.bound"]
    assert "it declared 9,000 bits" in curve.notes[-1]


@pytest.mark.parametrize(
    ("source", "bits"), [("dfs.rs", 72), pytest.param("dfs.cpp", 65, marks=pytest.mark.long)]
)
def test_recursion_shows_its_stack(build, source, bits):
    program = build("dfs-order", source)
    assert bits_each(curve_of("dfs-order", f"KIND=own {program}", "path", 512)) == {bits}
    last = curve_of("dfs-order", f"KIND=recursive {program}", "path", 4096).points[-1]
    assert last.bits >= last.parts["stack"] >= 128 * last.n


@pytest.mark.long
@pytest.mark.parametrize(("kind", "bits"), [("queue", 40), ("colours", 2), ("stack", 40), ("static", 40)])
def test_a_large_search_measures_what_it_allocates(build, kind, bits):
    curve = curve_of("bfs", f"KIND={kind} {build('bfs', 'bfs.c')}", "random", 1 << 17)
    for point in curve.points[-2:]:
        assert abs(point.bits - bits * point.n) <= 0.02 * bits * point.n + 4 * KIB


@pytest.mark.long
def test_a_stack_below_the_paint_is_counted(build):
    curve = curve_of("dfs-order", f"KIND=recursive {build('dfs-order', 'dfs.cpp')}", "path", 1 << 15)
    smaller, larger = curve.points[-2:]
    assert larger.bits / smaller.bits == pytest.approx(2, rel=0.02)


@pytest.mark.long
def test_a_global_vector_rules_out_a_pass(build):
    command = f"KIND=global {build('dfs-order', 'dfs.cpp')}"
    curve = curve_of("dfs-order", command, "path", 256, max_bits="2*n")
    assert "before main" in curve.unmeasured[0]


@pytest.mark.long
def test_the_earlier_blocks_of_growing_answers_are_no_scratch(build):
    assert bits_each(curve_of("bfs", build("bfs", "layers.cpp"), "star", 4096)) == {34}
    for family in PROBLEMS["vld"].supply.workloads:
        assert curve_of("vld", build("vld", "vld.cpp"), family, 2048, max_bits="1024").within_bound


@pytest.mark.long
@pytest.mark.parametrize(
    "flags", ["-static", "-DBITWITNESS_NO_METER", "-fsanitize=address", "-fsanitize=leak"]
)
def test_a_build_that_bypasses_the_meter_is_measured_as_a_process(build, flags):
    curve = curve_of("bfs", f"KIND=queue {build('bfs', 'bfs.c', flags)}", "star", 256, max_bits="40*n")
    assert (curve.measure, curve.within_bound) == ("process", False)
    assert "measures solve alone" in curve.notes[-1]


DECLARING = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    n = len(request["instance"]["graph"]["adj"])
    source = request["instance"]["source"]
    layers, seen = [[source]], {source}
    while layer := {v for u in layers[-1] for v in request["instance"]["graph"]["adj"][u]} - seen:
        layers.append(list(layer))
        seen |= layer
    print(json.dumps({"id": request["id"], "answer": layers, "bits": eval(sys.argv[1])}), flush=True)
"""


def declaring(folder, formula):
    (folder / "declares.py").write_text(DECLARING)
    return f"{sys.executable} -S {folder}/declares.py '{formula}'"


def test_a_declared_figure_is_judged_and_labelled(tmp_path):
    options = ["--exec", declaring(tmp_path, "3*n"), "--family", "star", "--max-size", 256]
    done = run("profile", "bfs", *options, "--max-bits", "2*n", "--json", "out.json", cwd=tmp_path)
    (curve,) = json.loads((tmp_path / "out.json").read_text())["results"]
    assert (done.returncode, curve["measure"], curve["points"][-1]["bits"]) == (1, "declared", 768)
    assert "declared by the program itself" in done.stdout


@pytest.mark.parametrize("figure", ["-1", "True", "str(n)", "10**400", "[n]"])
def test_a_declared_figure_must_be_a_count(tmp_path, figure):
    assert list(curve_of("bfs", declaring(tmp_path, figure), "star", 256, "json").failures) == [
        "protocol.bits"
    ]


def test_a_program_that_stops_declaring_gets_no_pass(tmp_path):
    command = declaring(tmp_path, "n if n < 256 else None")
    curve = curve_of("bfs", command, "star", 256, "json", max_bits="n")
    assert curve.within_bound is None
    assert "declared no bits" in curve.unmeasured[0]


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("python", "declare_bits(77)"),
        pytest.param("js", "declareBits(77);", marks=pytest.mark.long),
        pytest.param("java", "declareBits(77);", marks=pytest.mark.long),
    ],
)
def test_the_other_starters_can_declare(tmp_path, name, call):
    language = LANGUAGES[name]
    if not shutil.which(language.run.split()[0]):
        pytest.skip(f"no {name}")
    file = tmp_path / f"search{language.suffixes[0]}"
    starter = make_starter(PROBLEMS["bfs"], language, file)
    lines = [f"        {call}{BFS[name]}" if UNFILLED in line else line for line in starter.text.split("\n")]
    file.write_text("\n".join(lines))
    subprocess.run(starter.build or ":", shell=True, check=True)
    curve = curve_of("bfs", starter.run, "star", 256)
    assert (curve.measure, [point.bits for point in curve.points]) == ("declared", [77] * 3)
