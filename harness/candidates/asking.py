"""Asks our worker about a Python candidate, before any case is sent."""

from typing import Any

from bitwitness.candidates.candidate import PythonFunction
from bitwitness.candidates.replies import Answer
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.session import Limits
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Signature

# Only an import runs under these, and the check's own limits are not known yet.
_LIMITS = Limits(seconds=15.0, memory_bytes=1 << 60)


def ask_worker(candidate: PythonFunction, signature: Signature, control_field: str) -> Any:
    """In the candidate's own interpreter. None for code that cannot start: the check says so."""
    try:
        with Runner(candidate, signature, _LIMITS) as runner:
            runner.control = {control_field: True}
            (reply,) = runner.ask(["{}"])
    except InputError:
        return None
    return reply.value if isinstance(reply, Answer) else None
