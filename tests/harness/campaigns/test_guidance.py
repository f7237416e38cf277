import pytest
from campaigns import finish
from commands import run


@pytest.mark.long
def test_branch_guidance_opens_a_lock_that_blind_generation_does_not(tmp_path):
    for goal in range(4, 41, 4):
        status, result = finish(tmp_path, "locked", "--shards", goal, "--shrink-time", "1ms")
        if status:
            break
    assert [finding["rule"] for finding in result["findings"]] == ["min-rotation.unknown-index"]
    # Blind cases run faster, since nothing is traced. benchmarks/guidance.py compares by the clock.
    blind = ("--python", "mine.py:locked", "--max-size", 12, "--cases", 3 * result["cases"])
    assert run("check", "min-rotation", *blind, cwd=tmp_path).returncode == 0
