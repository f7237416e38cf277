import sys

import pytest


def _lines_run(function, *arguments):
    lines = 0

    def trace(frame, event, _):
        nonlocal lines
        lines += event == "line"
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        function(*arguments)
    finally:
        sys.settrace(before)
    return lines


@pytest.fixture
def lines_run():
    """Counts the lines of Python that a call runs: a measure of steps that no load can disturb."""
    return _lines_run
