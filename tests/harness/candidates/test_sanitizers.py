"""Real builds with planted faults, and programs that end in various ways."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from commands import run
from starter_bodies import BFS

import bitwitness
from bitwitness.catalog.loading import find_problem
from bitwitness.starters.languages import LANGUAGES
from bitwitness.starters.starter import UNFILLED, make_starter

_SIZE = {
    "c": "int n = graph.adj.length;",
    "cpp": "int n = graph.adj.size();",
    "rust": "let n = graph.adj.len();",
}
LEAK = "if (n >= 4) { char *volatile p = malloc(9); p[0] = 1; }"
SIGNED = "volatile int x = 2147483642; x += n;"
long = pytest.mark.long


class Build:
    """A BFS starter with some lines before its `solve`, built as `init` says for finding faults."""

    def __init__(self, bench, *lines, lang="c", edit=("", "")):
        language = LANGUAGES[lang]
        self.bench, self.file = bench, Path(f"a{language.suffixes[0]}")
        starter = make_starter(find_problem("bfs"), language, self.file)
        command = next(iter(starter.other_builds.values())).replace(*edit, 1)
        if not shutil.which(command.split()[0]):
            pytest.skip(f"no {command.split()[0]}")
        body = "\n".join([_SIZE[lang], *lines, BFS[lang]])
        text = re.sub(f".*{UNFILLED}.*", lambda _: body, starter.text)
        self.file.write_text(("" if lang == "rust" else "#include <assert.h>\n") + text)
        self.places = [f"{self.file}:{self.file.read_text().splitlines().index(line) + 1}" for line in lines]
        if lang == "c":
            command += " -D_POSIX_C_SOURCE=200809L"
        done = subprocess.run(command, shell=True, capture_output=True, text=True, timeout=300)
        if re.search("cannot find.*(san|clang_rt)", done.stderr):
            pytest.skip("no sanitizer runtime")
        assert done.returncode == 0, done.stderr

    def check(self, sizes=(1, 2, 3, 9, 10), **options):
        return self.bench.check("exec", sizes, exec="./a", wire="plain", shrink_time=60, **options)


def found(report):
    # Programs that compare a finding's rule must see what they saw before places were added.
    assert not any(":" in finding.rule for finding in report.findings)
    return {finding.full_rule: (finding.kind, finding.size) for finding in report.findings}


def test_a_runtime_error_and_a_leak_are_pinned_shrunk_and_replayed(bench, replay):
    build = Build(bench, SIGNED, LEAK)
    report = build.check()
    assert found(report) == {
        f"sanitizer.signed-integer-overflow:{build.places[0]}": ("sanitizer", 6),
        f"sanitizer.leak:{build.places[1]}": ("sanitizer", 4),
    }
    assert (report.results[0].cases, report.results[0].right) == (5, 4)
    for finding in report.findings:
        assert finding.origin.startswith("9 vertices")
        assert "#0 solve a.c:" in finding.stderr
        assert [again.full_rule for again in replay(finding).findings] == [finding.full_rule]


def test_a_failed_assertion_is_still_accepted_as_an_abort(bench):
    build = Build(bench, "assert(n != 3);")
    assert build.check(accept="crash.SIGABRT").results[0].accepted == {"crash.SIGABRT": 1}


@long
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_two_overflows_are_two_findings(bench, compiler):
    lines = (
        "char *volatile p = malloc(4);",
        "if (n == 2) p[4] = 1;",
        "if (n >= 7) memset(p, 0, 5);",
        "free(p);",
    )
    build = Build(bench, *lines, edit=("cc", compiler))
    report = build.check()
    assert found(report) == {
        f"crash.exit:heap-buffer-overflow:{build.places[1]}": ("crash", 2),
        f"crash.exit:heap-buffer-overflow:{build.places[2]}": ("crash", 7),
    }
    assert all("Shadow" not in finding.stderr for finding in report.findings)
    assert build.check(accept="crash.exit").verdict == "pass"


@long
def test_a_saved_leak_runs_first_and_can_be_accepted(bench):
    build = Build(bench, LEAK)
    rule = f"sanitizer.leak:{build.places[0]}"
    assert found(build.check()) == found(build.check(sizes=[1])) == {rule: ("sanitizer", 4)}
    assert build.check(accept="sanitizer.leak:a.c").verdict == "pass"


@long
def test_an_accepted_crash_hides_no_leak_and_an_accepted_report_no_wrong_answer(bench):
    build = Build(bench, LEAK, "assert(n != 10);")
    assert list(found(build.check(accept="crash.SIGABRT"))) == [f"sanitizer.leak:{build.places[0]}"]
    build = Build(bench, SIGNED, "if (n == 9) source = 1;")
    (finding,) = build.check(accept="sanitizer.signed-integer-overflow").findings
    assert finding.is_wrong_answer


@long
def test_a_leak_that_shows_only_when_its_pointer_is_overwritten(bench, replay):
    build = Build(bench, "static char *volatile kept; if (n >= 4) kept = malloc(9);")
    (finding,) = build.check().findings
    assert (finding.kind, finding.size, finding.after) == ("sanitizer", 4, [finding.instance])
    assert replay(finding).findings


@long
@pytest.mark.parametrize(
    ("lang", "edit", "line", "rule"),
    [
        ("c", ("-g", "-g -fno-sanitize-recover=all"), SIGNED, "crash.exit:signed-integer-overflow"),
        ("c", ("-fsanitize=address,undefined", ""), "assert(n < 6);", "crash.SIGABRT:assertion"),
        ("c", ("address,", ""), "volatile int z = n < 6; z = 9 / z;", "crash.SIGFPE:division-by-zero"),
        ("cpp", ("", ""), "std::vector<int> w(6); w[n] = 1;", "crash.SIGABRT:assertion"),
        ("cpp", ("", ""), "std::vector<int> w(6); w.at(n) = 1;", "crash.SIGABRT:uncaught-out_of_range"),
        ("rust", ("", ""), "std::hint::black_box(250u8 + n as u8);", "crash.exit:panic"),
        ("rust", ("", ""), "let _ = std::thread::spawn(move || assert!(n < 6)).join();", "crash.panic"),
        ("rust", ("", ""), "std::thread::spawn(move || assert!(n < 6)).join().unwrap();", "crash.exit:panic"),
    ],
)
def test_each_kind_of_report_is_placed_on_the_programs_own_line(bench, lang, edit, line, rule):
    build = Build(bench, line, lang=lang, edit=edit)
    assert found(build.check()) == {f"{rule}:{build.places[0]}": ("crash", 6)}


@long
def test_a_right_program_passes_under_a_small_memory_limit(bench):
    build = Build(
        bench, "for (int i = 0; i < 9999 * n; i++) { char *volatile p = malloc(4000); *p = 1; free(p); }"
    )
    result = build.check(memory="128M").results[0]
    assert (result.right, result.findings) == (5, [])


@long
def test_a_campaign_tells_faults_apart(bench):
    build = Build(bench, SIGNED, LEAK)
    done = run(
        "fuzz",
        "bfs",
        "--exec",
        "./a",
        "--wire",
        "plain",
        "--time",
        "3s",
        "--dir",
        "c",
        "--max-size",
        "12",
        cwd=bench.folder,
    )
    assert done.returncode == 1
    assert f"sanitizer.signed-integer-overflow:{build.places[0]}" in done.stdout
    assert f"sanitizer.leak:{build.places[1]}" in done.stdout


def ending(bench, code, fault="pass"):
    """Checks a right program that runs the code once its input has ended."""
    bench.write(fault)
    bench.file.write_text(f"{bench.file.read_text()}    {code}\n")
    return bench.check("exec", [1, 2, 3, 4], shrink_time=60)


@pytest.mark.parametrize(
    ("code", "rule", "size"),
    [
        ("sys.exit(3)", "crash.exit:at-end", 1),
        ("sys.exit(max(seen, default=0) >= 3)", "crash.exit:at-end", 3),
        pytest.param("2 in seen and os.abort()", "crash.SIGABRT:at-end", 2, marks=long),
    ],
)
def test_a_bad_exit_status_is_a_finding(bench, replay, code, rule, size):
    report = ending(bench, code)
    assert found(report) == {rule: ("crash", size)}
    assert ("no case" in report.findings[0].message) == (size == 1)
    assert replay(report.findings[0]).findings


@pytest.mark.parametrize(
    "code",
    ["input()", "time.sleep(600)", "while True: print('done')", "print('runtime error: 0', file=sys.stderr)"],
)
def test_other_endings_pass(bench, code):
    report = ending(bench, code)
    assert report.verdict == "pass"
    assert ("ends in an error" in str(report)) == (code == "input()")


def test_a_report_after_the_reply_is_pinned_on_that_case(bench):
    bench.write()
    late = "seen[-1] == 4 and (time.sleep(0.01), print('a.c:1:1: runtime error: shift', file=sys.stderr))"
    bench.file.write_text(f"{bench.file.read_text()}        {late}\n")
    assert found(bench.check("exec", shrink_time=0.3)) == {"sanitizer.shift:a.c:1": ("sanitizer", 4)}


def test_a_caught_panic_narrows_the_error_that_it_became(bench):
    panic = "thread 'main' panicked at a.rs:2:5:\nno"
    bench.write(f"print({panic!r}, file=sys.stderr)\nreturn reply(id=request['id'], error='caught')")
    assert list(found(bench.check("exec", shrink_time=0.1))) == ["crash.error:panic:a.rs:2"]
    assert bench.check("exec", accept="crash.error").verdict == "pass"


def test_a_panic_that_became_one_of_several_refusals_is_no_finding(bench):
    panic = "thread 'main' panicked at a.rs:2:5:\nnot implemented"
    refusal = "return reply(id=request['id'], unsupported='no')"
    bench.write(f"len(adj) == 5 and print({panic!r}, file=sys.stderr)\n{refusal}", when="len(adj) in (5, 6)")
    result = bench.check("exec").results[0]
    assert (result.findings, result.unsupported) == ([], 2)


def test_a_report_is_seen_in_joined_output(bench):
    bench.write("print('a.c:1:1: runtime error: shift', file=sys.stderr)")
    command = f"{shlex.join([sys.executable, '-S', str(bench.file)])} 2>&1"
    report = bitwitness.check("bfs", exec=command, input=bench.inputs([4, 5, 6]), shrink_time=0.1)
    assert found(report) == {"sanitizer.shift:a.c:1": ("sanitizer", 5)}
