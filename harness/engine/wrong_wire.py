"""Recognises a program that fails only because it speaks the other wire."""

from dataclasses import replace

from bitwitness.candidates.candidate import Program
from bitwitness.candidates.replies import Answer, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.wires import WIRES
from bitwitness.engine.plan import Case
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Signature

_MOST_SECONDS = 1.0


def require_right_wire(runner: Runner, signature: Signature, case: Case) -> None:
    """For a candidate that has lost its process without ever answering."""
    program = runner.candidate
    if not isinstance(program, Program):
        return
    for wire in WIRES.keys() - {program.wire}:
        with Runner(replace(program, wire=wire), signature, runner.limits) as other:
            (reply,) = other.ask([case.payload], seconds=min(runner.limits.seconds, _MOST_SECONDS))
        if isinstance(reply, Answer | Unsupported):
            raise InputError(f"{program.name} does not speak {program.wire}, but {wire}; give --wire {wire}")
