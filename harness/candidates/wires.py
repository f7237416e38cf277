"""The two ways to write requests and read replies: JSON Lines, and plain tokens."""

import re

from bitwitness.candidates import replies
from bitwitness.candidates.replies import Answer, NumbaNotice, Reply, Unsupported
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import jsontext, plain
from bitwitness.model.errors import InputError


class JsonWire:
    """A payload is an instance as JSON text."""

    garbage_rule = "not-json"

    def __init__(self, problem: str) -> None:
        self._problem = problem

    def request(self, number: int, payload: str) -> str:
        return f'{{"id":{number},"problem":"{self._problem}","instance":{payload}}}\n'

    def is_reply(self, line: bytes) -> bool:
        """Whether a stripped line, or the start of one, is meant as a reply."""
        return line[:1] == b"{"

    def reply(self, line: bytes, number: int, payload: str) -> Reply | NumbaNotice:
        return replies.read_reply(line, number)


class PlainWire(JsonWire):
    garbage_rule = "not-plain"
    _REPLY = re.compile(rb"([0-9]{1,18})\s+(answer|unsupported|error)(?:\s+|$)")

    def request(self, number: int, payload: str) -> str:
        tokens = plain.to_tokens(PROBLEMS[self._problem].signature.fields, jsontext.loads(payload))
        return f"{number} {self._problem} {' '.join(tokens)}\n"

    def is_reply(self, line: bytes) -> bool:
        return self._REPLY.match(line) is not None

    def reply(self, line: bytes, number: int, payload: str) -> Reply | NumbaNotice:
        head = self._REPLY.match(line)
        if head is None or int(head[1]) != number:
            return replies.wrong_id(line, head and int(head[1]), number)
        rest = line[head.end() :].decode(errors="replace")
        if head[2] == b"unsupported":
            return Unsupported(rest[:2000])
        if head[2] == b"error":
            return replies.reported_error({"error": rest})
        signature = PROBLEMS[self._problem].signature
        ops = jsontext.loads(payload)["ops"] if "ops" in signature.fields.fields else ()
        try:
            return Answer(plain.from_tokens(signature.answer, rest.split(), ops))
        except InputError as error:
            message = f"the answer in {replies.quote(line)} cannot be read: {error}"
            return replies.protocol_failure(self.garbage_rule, message)


WIRES = {"json": JsonWire, "plain": PlainWire}
