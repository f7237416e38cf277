import json
from dataclasses import replace
from html.parser import HTMLParser
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

import pytest
from commands import EXAMPLES, run

from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.results import Result
from bitwitness.engine.settings import read_settings
from bitwitness.generators.rng import Rng
from bitwitness.model import jsontext
from bitwitness.reports.html.page import report_page
from bitwitness.reports.html.pictures import picture
from bitwitness.reports.junit import report_xml
from bitwitness.reports.report import Report
from bitwitness.reports.storage import load_findings, problem_of

(STORED,) = load_findings(Path(__file__).parent / "stored" / "finding-1.json")
HOSTILE = '</dd><script src="x">]]>&\x1b[2J\x00\ud800'


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def picture_of(finding):
    return picture(problem_of(finding), finding)


def report_of(*findings):
    results = [Result(problem=f.problem, candidate=f.candidate, cases=1, findings=[f]) for f in findings]
    return Report(results, read_settings())


def finding_on(problem, instance, answer):
    violation = PROBLEMS[problem].oracle.judge(loaded := PROBLEMS[problem].signature.load(instance), answer)
    expected = jsontext.exchange_form(run_builtin(builtins_for(PROBLEMS[problem])[0], loaded))
    said = vars(violation) if violation else {"rule": "timeout"}
    return replace(STORED, problem=problem, instance=instance, answer=answer, expected=expected, **said)


def test_a_check_writes_all_three_reports_and_the_page_needs_no_network(tmp_path):
    files = ("--json", "r.json", "--junit", "r.xml", "--html", "r.html")
    wrong = ("--python", f"{EXAMPLES}/wrong_bfs.py:bfs", "--cases", 100, "--seed", 3)
    assert run("check", "bfs", *wrong, *files, cwd=tmp_path).returncode == 1
    report = json.loads((tmp_path / "r.json").read_text())
    assert (report["seed"], report["plan"]["cases"]) == (3, 100)
    assert {"bitwitness", "python"} <= report["versions"].keys()
    suite = ElementTree.parse(tmp_path / "r.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("1", "1")
    assert suite.find("testcase/failure").get("type") == "bfs.skipped-layer"
    page = Page((tmp_path / "r.html").read_text())
    assert all(word in page.text for word in ("seed 3", "bfs.skipped-layer", "random cases"))
    assert not any(
        "src" in attributes or attributes.get("href", "#")[0] != "#" for _, attributes in page.tags
    )


def test_a_profile_is_plotted_against_its_bound(tmp_path):
    options = ("--impl", "faulty.wide-queue", "--family", "star", "--max-size", 256)
    assert (
        run("profile", "bfs", *options, "--junit", "p.xml", "--html", "p.html", cwd=tmp_path).returncode == 1
    )
    assert ElementTree.parse(tmp_path / "p.xml").find(".//failure").get("type") == "profile.bound"
    lines = {
        a["class"]: a["points"].split()
        for tag, a in Page((tmp_path / "p.html").read_text()).tags
        if tag == "polyline"
    }
    measured, bound = (float(lines[name][-1].split(",")[1]) for name in ("measured", "bound"))
    assert len(lines["measured"]) == 3
    assert measured < bound, "higher up the page"


def test_markup_and_control_characters_stay_text():
    report = report_of(replace(STORED, candidate=HOSTILE, stderr=HOSTILE, message=HOSTILE, answer=HOSTILE))
    text = report_page(report, problem_of)
    assert all(line.isprintable() for line in text.split("\n"))
    assert "script" not in {tag for tag, _ in Page(text).tags}
    assert '<script src="x">]]>&\\x1b[2J\\x00' in Page(text).text
    assert "\\x1b" in ElementTree.fromstring(report_xml(report).encode()).find(".//testcase").get("name")


def test_an_inconclusive_run_is_not_green_in_junit():
    report = Report([Result(problem="bfs", candidate="mine")], read_settings())
    assert ElementTree.fromstring(report_xml(report).encode()).find("testsuite").get("errors") == "1"


def test_the_offending_arc_is_marked_between_the_given_layers():
    given, right = picture_of(finding_on("bfs", STORED.instance, STORED.answer)).drawings
    assert {node.name for node in given.nodes if node.is_marked} == {"0", "2"}
    assert [link.is_marked for link in given.links] == [False, True, False]
    assert [len({node.y for node in drawing.nodes}) for drawing in (given, right)] == [3, 2]


def test_codes_are_split_and_the_failing_op_is_marked():
    codes = picture_of(finding_on("gamma-sort", {"code": "elias", "bits": "0101"}, "0101")).strips[0].cells
    assert [(cell.text, cell.note) for cell in codes] == [("010", "2"), ("1", "1")]
    ops = [["put", "1", "0"], ["get", "1"], ["get", "0"]]
    rows = picture_of(finding_on("vld", {"ops": ops}, [None, None, None])).trace
    assert [(row.op, row.is_marked) for row in rows] == [("put '1' '0'", False), ("get '1'", True)]


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_problem_is_drawn_whatever_the_answer(name):
    build = next(iter(PROBLEMS[name].supply.workloads.values()))
    small, large = (jsontext.exchange_form(build(size, Rng(0))) for size in (12, 64))
    other = finding_on(name, large, None).expected
    findings = [
        finding_on(name, instance, answer) for instance in (small, large) for answer in (other, [], False)
    ]
    for finding in findings:
        drawn = picture_of(finding)
        assert drawn.drawings or drawn.strips or drawn.trace
    assert Page(report_page(report_of(*islice(findings, 2)), problem_of)).text.count("a right one") == 2


def test_a_partial_drawing_includes_the_misplaced_vertex():
    path = {"graph": {"directed": True, "adj": [[v + 1] for v in range(99)] + [[]]}, "source": 0}
    given, _ = picture_of(finding_on("bfs", path, [[0, 99], *([v] for v in range(1, 99))])).drawings
    assert {"0", "99"} <= {node.name for node in given.nodes}
