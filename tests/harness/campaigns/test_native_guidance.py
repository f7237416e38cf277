"""Programs built with SanitizerCoverage guide campaigns, and give their constants to checks."""

import json
import shlex
import shutil
import subprocess
import sys

import pytest
from campaigns import query, said
from commands import ROOT, run

from bitwitness.candidates.replies import Unsupported
from bitwitness.candidates.selection import select
from bitwitness.candidates.session import Limits
from bitwitness.candidates.tracing import Comparison, read_comparisons, tracing
from bitwitness.catalog.loading import find_problem
from bitwitness.engine.compared_constants import compared_constants
from bitwitness.engine.settings import read_settings
from bitwitness.starters.languages import LANGUAGES

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT / "benchmarks")
    from planted import BLIND, FAULTS, GCC, Fault, build, starter

pytestmark = pytest.mark.skipif(not shutil.which("gcc"), reason="needs GCC")
long = pytest.mark.long

ROTATION = find_problem("min-rotation")
STRICT = "-Wall -Wextra -pedantic -Werror"
BY_ADDRESS = "-fsanitize-coverage=trace-pc,trace-cmp"
BY_GUARD = "-fsanitize-coverage=trace-pc-guard,trace-cmp"
SANITIZERS = "-g -fsanitize=address,undefined"
RUSTC = LANGUAGES["rust"].other_builds["coverage for guided fuzzing"].partition(" -o ")[0]
BODIES = {
    "c": """
        if (values.length == 1) unsupported("one");
        switch (values.items[0]) { case 1371: return 1; case 60013: return values.items[1]; }
        return values.items[1] == 4242;""",
    "cpp": """
        if (values.size() == 1) throw Unsupported{"one"};
        switch (values[0]) { case 1371: return 1; case 60013: return values[1]; }
        return values[1] == 4242;""",
    "rust": """
        if values.len() == 1 { return Err(Unsupported("one")); }
        Ok(match values[0] { 1371 => 1, 60013 => values[1], _ => (values[1] == 4242) as i64 })""",
}


def compile_in(folder, command):
    words = shlex.split(command)
    if not shutil.which(words[0]):
        pytest.skip(f"needs {words[0]}")
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    if "libclang_rt" in done.stderr:
        pytest.skip("needs Clang's runtime libraries")
    assert (done.returncode, done.stderr) == (0, "")


def program(command, problem=ROTATION, wire="plain"):
    return select(exec=str(command), wire=wire).candidates(problem)[0]


def traced(candidate, *lists):
    with tracing(candidate, ROTATION.signature, Limits(30, 1 << 32)) as runner:
        return runner.ask([json.dumps({"values": values}) for values in lists])


def constant_operands(reply):
    return {(each.left, each.right) for each in read_comparisons(reply.comparisons) if each.is_constant}


def outcome(folder, command, fault, *options):
    chosen = (fault.problem, "--exec", "./planted", *fault.options, "--shrink-time", "1ms")
    done = run(command, *chosen, "--json", "report.json", *options, cwd=folder)
    assert done.returncode in (0, 1), done.stderr
    return json.loads((folder / "report.json").read_text())["results"][0]


def campaign(folder, fault, most_shards):
    for shards in range(2, most_shards + 1, 2):
        result = outcome(folder, "fuzz", fault, "--dir", "campaign", "--shards", shards, "--jobs", 1)
        if result["findings"]:
            break
    return result


@pytest.mark.parametrize(
    ("language", "compiler"),
    [
        ("c", f"gcc -std=c11 -O2 {STRICT} {BY_ADDRESS}"),
        pytest.param("c", f"gcc -std=c11 -O0 {STRICT} {BY_ADDRESS} {SANITIZERS}", marks=long),
        pytest.param("c", f"clang -std=c11 -O2 {STRICT} {BY_ADDRESS}", marks=long),
        pytest.param("c", f"clang -std=c11 -O2 {STRICT} {BY_GUARD}", marks=long),
        pytest.param("cpp", f"g++ -std=c++17 -O2 {STRICT} {BY_ADDRESS}", marks=long),
        pytest.param("cpp", f"clang++ -std=c++17 -O1 {STRICT} {BY_GUARD} {SANITIZERS}", marks=long),
        pytest.param("rust", RUSTC, marks=long),
        pytest.param("rust", RUSTC.replace(" -O ", " "), marks=long),
    ],
)
def test_each_answer_carries_its_own_coverage(tmp_path, language, compiler):
    source = starter(tmp_path, "min-rotation", language, BODIES[language])
    compile_in(tmp_path, f"{compiler} -o planted {source.name}")
    candidate = program(tmp_path / "planted")
    cases = ([5, 7], [9], [5, 7], [1 << 70, 0], [5, 4000])
    first, refused, again, too_wide, nearer = traced(candidate, *cases)
    assert isinstance(refused, Unsupported)
    assert isinstance(too_wide, Unsupported)
    assert {(7, 4242), (5, 1371), (5, 60013)} <= constant_operands(first)
    assert (4000, 4242) in constant_operands(nearer)
    assert (bool(first.branches), bool(again.branches), bool(nearer.branches)) == (True, False, True)
    (elsewhere,) = traced(candidate, [5, 7])
    assert elsewhere.branches == first.branches
    assert read_comparisons(elsewhere.comparisons) == read_comparisons(first.comparisons)


@long
def test_a_shared_library_is_covered_wherever_it_is_loaded(tmp_path):
    (tmp_path / "lib.c").write_text("int is_key(long x) { return x == 90001; }")
    starter(tmp_path, "min-rotation", "c", "return is_key(values.items[0]);", "int is_key(long);")
    compile_in(tmp_path, f"{GCC} -shared -fPIC -o libkey.so lib.c")
    compile_in(tmp_path, f"{BLIND} -o planted planted.c -L. -lkey -Wl,-rpath,{tmp_path}")
    (first,), (second,) = (traced(program(tmp_path / "planted"), [3]) for _ in range(2))
    assert constant_operands(first) == {(3, 90001)}
    assert first.branches == second.branches != []


def test_any_program_can_write_the_lines(tmp_path):
    (tmp_path / "own.py").write_text(
        """import json, os, sys
for line in sys.stdin:
    request = json.loads(line)
    first = request["instance"]["values"][0]
    with open(os.environ["BITWITNESS_COVERAGE"], "a") as file:
        print(f"{first} {1 << 63} | 7 64 1 {first} 99 8 0 1 1 2 9" if first else "x | y", file=file)
    print(json.dumps({"id": request["id"], "answer": 0}), flush=True)
"""
    )
    damaged, sound = traced(program(f"{sys.executable} {tmp_path}/own.py", wire="json"), [0], [4])
    assert (damaged.branches, read_comparisons(damaged.comparisons)) == ([], [])
    assert (sound.branches, read_comparisons(sound.comparisons)) == ([4], [Comparison(7, 64, 1, 4, 99)])


def test_a_program_that_knows_nothing_of_coverage_is_not_started_for_its_constants(tmp_path):
    candidate = program(f"touch {tmp_path}/started")
    assert compared_constants(ROTATION, candidate, read_settings([ROTATION])) == ((), ())
    assert not (tmp_path / "started").exists()


def test_constants_are_worked_out_from_ranges_and_remainders(tmp_path):
    code = "wrong = (n >= 7000 && n <= 7003) || (n > 0 && n % 7919 == 0) || (n > 5000 && v[0] == 123457);"
    build(tmp_path, Fault("min-rotation", code), GCC)
    settings = read_settings([ROTATION], int_bits=63)
    constants, points = compared_constants(ROTATION, program(tmp_path / "planted"), settings)
    assert {7003, 7919, 123457} <= set(constants)
    assert {("lengths", 7003), ("lengths", 7919)} <= set(points)


def test_a_campaign_gets_past_comparisons_with_no_branch_between_them(tmp_path):
    build(tmp_path, FAULTS["no branches"], GCC)
    result = campaign(tmp_path, FAULTS["no branches"], 6)
    values = result["findings"][0]["instance"]["values"]
    assert [*values[:2], values[-1]] == [48271, 77003, 31337]
    assert said(result, "branches and branch counts reached")


@long
@pytest.mark.parametrize("name", FAULTS)
def test_guidance_finds_what_as_many_blind_shards_miss(tmp_path, name):
    build(tmp_path, FAULTS[name], GCC)
    guided = campaign(tmp_path, FAULTS[name], 20)
    assert guided["findings"]
    build(tmp_path, FAULTS[name], BLIND)
    blind = outcome(tmp_path, "fuzz", FAULTS[name], "--dir", "blind", "--shards", guided["shards"])
    assert not blind["findings"]
    assert not said(blind, "branches")


@long
@pytest.mark.parametrize("name", [name for name in FAULTS if "7,919" in name])
def test_a_check_finds_an_odd_size(tmp_path, name):
    build(tmp_path, FAULTS[name], GCC)
    assert outcome(tmp_path, "check", FAULTS[name])["findings"][0]["origin"].count("constant case") == 1


@long
@pytest.mark.parametrize("problem", sorted({fault.problem for fault in FAULTS.values()}))
def test_right_programs_pass(tmp_path, problem):
    build(tmp_path, Fault(problem, ""), GCC)
    result = outcome(tmp_path, "fuzz", Fault(problem, ""), "--dir", "campaign", "--shards", 3)
    assert not result["findings"]


@long
def test_the_order_of_shards_and_resuming_change_nothing(tmp_path):
    fault, seen = Fault("min-rotation", "if (n > 2 && v[0] == 48271 && v[1] == 31337) k = v[2] == -1;"), []
    build(tmp_path, fault, f"{GCC} {SANITIZERS}")
    for runs in ([(9, 3)], [(4, 1), (9, 1)]):
        shutil.rmtree(tmp_path / "campaign", ignore_errors=True)
        for shards, jobs in runs:
            options = ("--dir", "campaign", "--max-size", 12, "--shards", shards, "--jobs", jobs)
            result = outcome(tmp_path, "fuzz", fault, *options)
        seen.append((result["cases"], query(tmp_path, "SELECT * FROM branches ORDER BY branch")))
    assert seen[0] == seen[1]
    assert any("48271,31337" in row[-1] for row in seen[0][1])
