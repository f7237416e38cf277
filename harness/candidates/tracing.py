"""Hears what a program built with SanitizerCoverage reached and compared, through a file of lines."""

import mmap
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from typing import IO, Any, NamedTuple

from bitwitness.candidates.candidate import Program
from bitwitness.candidates.command_files import command_files
from bitwitness.candidates.replies import Answer, Reply, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.session import Limits
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Signature

VARIABLE = "BITWITNESS_COVERAGE"

# Addresses, and the gaps between heap and stack. They differ from run to run.
_ADDRESSES = range(1 << 43, 1 << 48)
# What SQLite stores.
_BRANCHES = range(1 << 63)


class Comparison(NamedTuple):
    place: int
    width: int
    is_constant: int
    """1 if the right operand is a constant of the code."""
    left: int
    right: int

    @property
    def gap(self) -> int:
        """What the left operand lacks to equal the right, in the comparison's wrapping arithmetic."""
        half = 1 << (self.width - 1)
        return (self.right - self.left + half) % (2 * half) - half


def read_comparisons(text: bytes) -> list[Comparison]:
    numbers = _numbers(text)
    comparisons = (Comparison(*numbers[at : at + 5]) for at in range(0, len(numbers) - 4, 5))
    return [
        each
        for each in comparisons
        if 0 < each.width <= 64
        and not _is_address(each.left)
        and (each.is_constant or not _is_address(each.right))
    ]


def _is_address(operand: int) -> bool:
    return operand in _ADDRESSES or (1 << 64) - operand in _ADDRESSES


def _numbers(text: bytes) -> list[int]:
    """A damaged line gives none: it costs guidance, and says nothing of the answer."""
    try:
        return list(map(int, text.split()))
    except ValueError:
        return []


def mentions_coverage(program: Program) -> bool:
    """Whether the command, or a file that it names, knows of the variable. Nothing is started."""
    for paths in command_files(program.command).values():
        for path in paths:
            with (
                suppress(OSError, ValueError),
                open(path, "rb") as file,
                mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content,
            ):
                if content.find(VARIABLE.encode()) >= 0:
                    return True
    return VARIABLE in program.command


class TracingRunner(Runner):
    """Its answers carry their branches and comparisons, if the program writes any."""

    def __init__(self, program: Program, signature: Signature, limits: Limits, file: IO[bytes]) -> None:
        assert not callable(program.launch)
        launch = ["/bin/sh", "-c", f'export {VARIABLE}="$0"; exec "$@"', file.name, *program.launch]
        super().__init__(replace(program, launch=launch), signature, limits)
        self._file = file

    def ask(self, payloads: Sequence[str], **options: Any) -> list[Reply]:
        # Starting each batch afresh keeps the file small, and lines in step with replies after a crash.
        self._file.truncate(0)
        replies = super().ask(payloads, **options)
        self._file.seek(0)
        lines = self._file.read().split(b"\n")[:-1]
        solved = (reply for reply in replies if not isinstance(reply, Unsupported))
        for reply, line in zip(solved, lines, strict=False):
            if isinstance(reply, Answer):
                branches, _, reply.comparisons = line.partition(b"|")
                reply.branches = [branch for branch in _numbers(branches) if branch in _BRANCHES]
        return replies


@contextmanager
def tracing(program: Program, signature: Signature, limits: Limits) -> Iterator[TracingRunner]:
    with ExitStack() as stack:
        try:
            file = stack.enter_context(tempfile.NamedTemporaryFile(buffering=0, prefix="bitwitness-"))
        except OSError as error:
            raise InputError(f"cannot run {program.name}: {error}") from None
        yield stack.enter_context(TracingRunner(program, signature, limits, file))
