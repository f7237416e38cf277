"""The integers in a Python candidate's code, which its plan tries as sizes, counts and values."""

from bitwitness.candidates.asking import ask_worker
from bitwitness.candidates.candidate import Candidate, HeldFunction, LibraryFunction, PythonFunction
from bitwitness.model.signature import Signature
from bitwitness.worker import CONSTANTS
from bitwitness.worker.constants import constants_in


def constants_of(candidate: Candidate, signature: Signature) -> list[int]:
    """Empty for a built-in or an adapter, and for a program, whose constants show only as it runs."""
    if isinstance(candidate, HeldFunction):
        return constants_in(candidate.function.original)
    if isinstance(candidate, PythonFunction) and not isinstance(candidate, LibraryFunction):
        return ask_worker(candidate, signature, CONSTANTS) or []
    return []
