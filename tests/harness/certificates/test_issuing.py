"""When `certify` issues a certificate, what it holds, and what becomes of the user's files."""

import hashlib
import shutil
import subprocess

import pytest

from bitwitness.certificates.options import check_keywords, profile_size
from bitwitness.certificates.program_files import program_files
from bitwitness.engine.settings import settings_from

RIGHT, WRONG = ("--python", "right_bfs.py:bfs"), ("--python", "wrong_bfs.py:bfs")
SMALL_PROFILE = ("--family", "path", "--profile-size", 256)
DECLARES = "reply['bits'] = 2 * len(graph['adj'])"


def test_it_holds_hashes_declared_bits_and_no_secret(project, monkeypatch):
    monkeypatch.setenv("TOKEN", "hunter2")
    command = f"{project.program(DECLARES)} $TOKEN '<script>'"
    status, said = project.certify("--exec", command, "--max-bits", "2*n", *SMALL_PROFILE, "--html", "c.html")
    assert status == 0, said
    files = {row["path"]: row["sha256"] for row in project.stored()["candidates"][0]["files"]}
    for name in ("program.py", "right_bfs.py"):
        assert files[name] == hashlib.sha256((project.folder / name).read_bytes()).hexdigest()
    (curve,) = project.stored()["checks"][0]["profile"]
    assert (curve["measure"], curve["points"][-1]["bits"]) == ("declared", 512)
    page, text = ((project.folder / name).read_text() for name in ("c.html", "c.json"))
    for shown in (said, page, text):
        assert "its own word" in shown
        assert "--cases 30" in shown
        assert "--family path" in shown
        assert "hunter2" not in shown
    assert "<script" not in page
    assert "&lt;script&gt;" in page


def test_a_broken_claim_sets_the_earlier_certificate_aside(project):
    arguments = ("--impl", "compact.three-color", *SMALL_PROFILE, "--html", "c.html", "--max-bits")
    assert project.certify(*arguments, "8*n + 8192")[0] == 0
    earlier = (project.folder / "c.json").read_text()
    status, said = project.certify(*arguments, "n")
    assert (status, "NOT CERTIFIED  bfs broke profile.bound" in said) == (1, True)
    assert sorted(path.name for path in project.folder.glob("c.*")) == ["c.html.previous", "c.json.previous"]
    assert (project.folder / "c.json.previous").read_text() == earlier


def test_no_accepted_or_saved_finding_gets_through(project):
    (project.folder / "pyproject.toml").write_text('[tool.bitwitness]\naccept = ["bfs.skipped-layer"]\n')
    status, said = project.certify(*WRONG, "--cases", 500, "--accept", "bfs.skipped-layer")
    assert (status, "the check found bfs.skipped-layer" in said) == (1, True)
    assert project.certify(*WRONG, "--cases", 1)[0] == 1
    assert not (project.folder / "c.json").exists()
    assert project.certify(*WRONG, "--cases", 1, "--max-size", 2)[0] == 0
    assert "1 saved finding left out by --max-size 2" in project.stored()["checks"][0]["narrowed"]


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("if count == 7: reply = {'id': request['id'], 'unsupported': 'no'}", "every case to be judged"),
        (
            "if len(graph['adj']) > 200: reply = {'id': request['id'], 'unsupported': 'no'}",
            "profile is incon",
        ),
        ("if count == 7: open('right_bfs.py', 'a').write('#')", "right_bfs.py changed during the run"),
        ("if count == 0: open('program.py', 'a').write('#')", "program.py changed during the run"),
    ],
)
def test_an_inconclusive_run_gets_none(project, step, cause):
    status, said = project.certify(
        "--exec", project.program(step), "--max-size", 8, "--max-bits", "10^10", *SMALL_PROFILE
    )
    assert (status, cause in said) == (2, True), said
    assert not (project.folder / "c.json").exists()


def test_a_module_that_a_function_loads_may_not_change(project):
    (project.folder / "mine.py").write_text(
        "import right_bfs\n"
        "def bfs(graph, source):\n"
        "    open('right_bfs.py', 'a').write('#')\n"
        "    return right_bfs.bfs(graph, source)\n"
    )
    status, said = project.certify("--python", "mine.py:bfs")
    assert (status, "right_bfs.py changed during the run" in said) == (2, True)


def test_a_log_that_the_command_writes_is_no_part_of_its_code(project):
    command = project.program("open(sys.argv[1], 'a').write(line)") + " log.txt"
    (project.folder / "log.txt").write_text("earlier\n")
    assert project.certify("--exec", command)[0] == 0
    assert project.stored()["candidates"][0]["writes"] == ["log.txt"]
    assert project.run("replay", "c.json")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--max-bits", "4*q"), "is not understood"),
        (("--max-bits", "n", "--family", "pth"), "path"),
        (("--max-bits", "n", "--max-size", 50), "--profile-size"),
        (("--family", "path"), "go with --max-bits"),
        (("--no-strict",), "every case"),
        (("--html", "c.json"), "different files"),
        (("--html", "right_bfs.py"), "is not from certify"),
        (("--html", "right_bfs.py/c.html"), "cannot write"),
        (("--output", "bitwitness-findings/c.json"), "as a finding"),
        (("--input", "-"), "no plain file"),
        (("--hash", "absent"), "no file or folder"),
    ],
)
def test_bad_options_are_refused_before_anything_is_touched(project, arguments, cause):
    (project.folder / "c.json").write_text('{"report": "certificate"}')
    before = {path: path.read_bytes() for path in project.folder.iterdir()}
    status, said = project.certify("--exec", "touch started", *arguments)
    assert (status, cause in said) == (2, True), said
    assert {path: path.read_bytes() for path in project.folder.iterdir()} == before


def test_the_stored_options_give_the_same_settings():
    settings = settings_from(
        seed=3, time="2m", timeout=2, memory="1G", shrink_time=1, ties="any", without="loops,select"
    )
    others = settings_from(
        cases=5, max_size=9, include="get", convention="minus-one", int_bits=32, thorough=True, constants=77
    )
    for each in (settings, others):
        assert settings_from(**check_keywords(each)) == each


@pytest.mark.parametrize(
    ("asked", "cap", "cap_is_default", "size"),
    [
        (None, None, True, None),
        (None, 10**6, True, None),
        (None, 1000, True, 1000),
        (None, 10**6, False, 10**6),
        (4096, 50, False, 4096),
    ],
)
def test_how_far_the_profile_climbs(asked, cap, cap_is_default, size):
    assert profile_size(asked, cap, cap_is_default=cap_is_default) == size


def test_java_classes_are_found(project):
    (project.folder / "classes").mkdir()
    (project.folder / "classes/Main.class").touch()
    assert program_files("java -cp classes Main")["classes"] == ["classes/Main.class"]


@pytest.mark.skipif(not (shutil.which("cc") and shutil.which("ldd")), reason="needs cc and ldd")
def test_a_shared_library_of_the_project_is_found(project):
    (project.folder / "f.c").write_text("int f(void) { return 0; }")
    (project.folder / "main.c").write_text("int f(void); int main(void) { return f(); }")
    build = "cc -shared -fPIC f.c -o libf.so && cc main.c -o main -L. -lf -Wl,-rpath,'$ORIGIN'"
    subprocess.run(build, shell=True, check=True)
    assert program_files("./main") == {"./main": ["./main", str(project.folder / "libf.so")]}


@pytest.mark.long
def test_a_claim_about_a_bit_string_shows_its_length(project):
    work = ("rank-select", "--impl", "naive", "--cases", 5, "--family", "even", "--profile-size", 256)
    status, said = project.run("certify", *work, "--max-bits", "10^9 + N", "--output", "c.json")
    assert status == 0, said
    last = project.stored()["checks"][0]["profile"][0]["points"][-1]
    length, bits = last["measures"]["N"], last["bits"]
    assert length > last["n"]
    assert f"up to 256 ops, with N = {length:,}" in said
    row = next(line.split() for line in said.splitlines() if line.split()[:1] == ["256"])
    assert (row[1], row[5]) == (f"{length:,}", f"{bits / length:,.4f}")
