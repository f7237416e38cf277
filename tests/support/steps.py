"""Measures a compact built-in's time in ways that do not depend on the machine."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

from bitwitness.catalog.builtins import require_builtins
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.model import jsontext
from bitwitness.model.steps import StepCounter


@dataclass
class Counts:
    steps: int
    """Words read, written and zeroed."""
    lines: int
    """Lines of Python that ran, if they were asked for. They also show loops that touch no memory."""
    by_piece: list
    """Words read and written for each piece of a streamed answer. The first includes all set-up."""


def workload(problem, family, size, seed=1):
    return PROBLEMS[problem].supply.workloads[family](size, Rng(seed, family, size))


def count(problem, name, instance, *, lines=False):
    """Run the built-in, and verify its answer."""
    found, counter = PROBLEMS[problem], StepCounter()
    (builtin,) = require_builtins(found, name)
    builtin.function()
    watched, lines_run = counter.watch(instance), 0

    def on_line(frame, event, _):
        nonlocal lines_run
        lines_run += event == "line"
        return on_line

    earlier = sys.gettrace()
    if lines:
        sys.settrace(lambda frame, event, _: on_line if "impls" in frame.f_code.co_filename else None)
    try:
        answer = builtin.run(watched, counter)
        if isinstance(answer, Iterator):
            answer = found.signature.collect(counter.by_piece(answer))
    finally:
        sys.settrace(earlier)
    steps = counter.steps + counter.allocated_words
    assert found.oracle.judge(instance, jsontext.exchange_form(answer)) is None
    return Counts(steps, lines_run, counter.piece_steps)
