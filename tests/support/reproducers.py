"""Makes reproducers from findings that are written out here, and runs them."""

import subprocess
import sys

from bitwitness.catalog.loading import find_problem
from bitwitness.engine.results import Finding
from bitwitness.reproducers.reproducer import make_reproducer


def finding_of(problem, instance, options, rule="crash.exit", **more):
    fields = {"kind": "crash", "message": "", "ties": "adjacency", "timeout": 5.0, "memory_bytes": 2**31}
    return Finding(
        problem=problem,
        candidate="mine",
        rule=rule,
        instance=instance,
        size=1,
        options=options,
        **fields | more,
    )


def text_of(finding):
    return make_reproducer(finding, find_problem(finding.definition or finding.problem), finding.options).text


def status_of(finding, folder):
    """The exit status of the finding's reproducer."""
    (folder / "case").write_text(text_of(finding))
    runner = "sh" if "exec" in finding.options else sys.executable
    return subprocess.run([runner, "case"], cwd=folder, capture_output=True, timeout=100).returncode
