"""The two ways to write requests and read replies: JSON Lines, and plain tokens."""

import re
from collections.abc import Mapping
from typing import IO

from bitwitness.candidates import replies
from bitwitness.candidates.replies import Answer, NumbaNotice, Reply, Unsupported
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import jsontext, plain
from bitwitness.model.errors import InputError, brief
from bitwitness.model.shapes import Results
from bitwitness.model.signature import Signature
from bitwitness.worker import CONTROL
from bitwitness.worker.serving import Solver


class JsonWire:
    """A payload is an instance as JSON text."""

    garbage_rule = "not-json"

    def __init__(self, signature: Signature) -> None:
        self._signature = signature
        self._control = ""

    def set_control(self, control: Mapping[str, object]) -> None:
        """Send these fields, if there are any, beside each further instance."""
        self._control = f',"{CONTROL}":{jsontext.dumps(control)}' if control else ""

    def request(self, number: int, payload: str) -> str:
        return f'{{"id":{number},"problem":"{self._signature.name}","instance":{payload}{self._control}}}\n'

    def is_reply(self, line: bytes) -> bool:
        """Whether a stripped line, or the start of one, is meant as a reply."""
        return line[:1] == b"{"

    def reply(self, line: bytes, number: int, payload: str) -> Reply | NumbaNotice:
        return replies.read_reply(line, number)


class PlainWire(JsonWire):
    garbage_rule = "not-plain"
    _REPLY = re.compile(
        rb"(?P<id>[0-9]{1,18})\s+(?:bits\s+(?P<bits>[0-9]{1,18})\s+)?"
        rb"(?P<kind>answer|unsupported|error)(?:\s+|$)"
    )

    def request(self, number: int, payload: str) -> str:
        tokens = plain.to_tokens(self._signature.fields, jsontext.loads(payload))
        return f"{number} {self._signature.name} {' '.join(tokens)}\n"

    def is_reply(self, line: bytes) -> bool:
        return self._REPLY.match(line) is not None

    def reply(self, line: bytes, number: int, payload: str) -> Reply | NumbaNotice:
        head = self._REPLY.match(line)
        if head is None or int(head["id"]) != number:
            return replies.wrong_id(line, head and int(head["id"]), number)
        rest = line[head.end() :].decode(errors="replace")
        if head["kind"] == b"unsupported":
            return Unsupported(rest[:2000])
        if head["kind"] == b"error":
            return replies.reported_error({"error": rest})
        answer = self._signature.answer
        ops = jsontext.loads(payload)[answer.of] if isinstance(answer, Results) else ()
        try:
            bits = None if head["bits"] is None else int(head["bits"])
            return Answer(plain.from_tokens(answer, rest.split(), ops), bits=bits)
        except InputError as error:
            message = f"the answer in {replies.quote(line)} cannot be read: {error}"
            return replies.protocol_failure(self.garbage_rule, message)


WIRES = {"json": JsonWire, "plain": PlainWire}


def serve_plain(solve: Solver, requests: IO[bytes], output: IO[bytes]) -> None:
    """Answer each plain request with one line, until the input ends. A line with no id gets the id 0."""
    for number, line in enumerate(requests, 1):
        tokens = line.decode(errors="replace").split()
        if not tokens:
            continue
        if len(tokens) > 1 and re.fullmatch(r"[0-9]+", tokens[0]):
            reply = f"{tokens[0]} {_plain_outcome(solve, tokens[1], tokens[2:])}"
        else:
            reply = f"0 error line {number} is no request: it must start with an id and a problem"
        output.write(reply.replace("\n", " ").encode() + b"\n")
        output.flush()


def _plain_outcome(solve: Solver, problem: str, tokens: list[str]) -> str:
    if problem not in PROBLEMS:
        return f"unsupported there is no problem {brief(problem)}"
    signature = PROBLEMS[problem].signature
    try:
        instance = plain.from_tokens(signature.fields, tokens)
        answer = jsontext.exchange_form(solve(problem, instance, {}))
        return " ".join(["answer", *plain.to_tokens(signature.answer, answer, signature.ops(instance))])
    except NotImplementedError as error:
        return f"unsupported {error}"
    except Exception as error:
        return f"error {type(error).__name__}: {error}"
