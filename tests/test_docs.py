"""Runs what the manual shows: `console` blocks line by line, and `python` blocks whole."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from commands import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{index}")
        for page in PAGES
        for index, block in enumerate(
            re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)
        )
    ]


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    return lambda command: subprocess.run(
        command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=600
    )


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_end_as_shown(block, shell):
    for line in block.splitlines():
        if line.startswith("$ "):
            status = re.search(r"# exit (\d)$", line)
            done = shell(line[2:])
            assert done.returncode == (int(status[1]) if status else 0), f"{line}\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize("block", blocks("python"))
def test_programs_run(block, shell, tmp_path):
    (tmp_path / "shown.py").write_text(block)
    done = shell("python shown.py")
    assert done.returncode == 0, done.stderr


def test_the_readme_shows_what_its_first_command_prints(shell):
    command, shown = re.search(
        r"bin/(bitwitness .*?)\n\n```text\n(.*?)```", PAGES[0].read_text(), re.S
    ).groups()
    assert shown in shell(command).stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert page == PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text()
