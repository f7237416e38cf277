"""Measures calls of a built-in, in a fork of the harness so that the limits on time and memory hold."""

import base64
import pickle
import time
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NoReturn

from bitwitness.model import jsontext
from bitwitness.model.implementation import Implementation
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import audit
from bitwitness.worker import MEASURE
from bitwitness.worker.early_scratch import early_scratch
from bitwitness.worker.heap import trace_heap
from bitwitness.worker.serving import run

LEAST_TIMED_SECONDS = 0.003


def packed_instance(instance: Instance) -> str:
    """A payload for the fork. Loading the exchange form would cost more than most runs."""
    return f'"{base64.b64encode(pickle.dumps(instance)).decode()}"'


@lru_cache(maxsize=1)
def _unpacked(text: str) -> Instance:
    """Cached, so that the forms into which a first call converts the input are there for the rest."""
    instance: Instance = pickle.loads(base64.b64decode(text))
    return instance


class _Calls:
    """Each measurement gives its figures, with the `answers` of the calls that it made."""

    def __init__(self, builtin: Implementation, signature: Signature) -> None:
        self._builtin, self._signature = builtin, signature

    def solve(self, problem: str, text: str, control: dict[str, Any]) -> dict[str, Any]:
        instance, start = _unpacked(text), time.process_time()
        match control[MEASURE]:
            case "ledger":
                figures = self._ledger(instance)
            case "seconds":
                figures = self._seconds(instance)
            case "heap":
                figures = trace_heap(lambda: self._whole(self._builtin.run(instance)), empty_free_lists=False)
            case "early scratch":
                figures = early_scratch(
                    lambda: self._whole(self._builtin.run(instance)),
                    control["peak_bytes"],
                    control["answer_bytes"],
                )
            case "audit":
                figures = self._audit(instance)
            case other:
                raise ValueError(f"there is no measurement {other!r}")
        figures["seconds"] = time.process_time() - start
        answers = figures.pop("answers") if "answers" in figures else [figures.pop("answer")]
        return figures | {"answers": list(map(jsontext.loads, dict.fromkeys(map(jsontext.dumps, answers))))}

    def _whole(self, answer: Any) -> Any:
        return self._signature.collect(answer) if isinstance(answer, Iterator) else answer

    def _ledger(self, instance: Instance) -> dict[str, Any]:
        space, final_bits = Workspace(), 0

        def watched(pieces: Iterator[Any]) -> Iterator[Any]:
            nonlocal final_bits
            for piece in pieces:
                final_bits = space.bits
                yield piece

        answer = self._builtin.run(instance, space)
        answer = self._whole(watched(answer) if isinstance(answer, Iterator) else answer)
        return {"answer": answer, "bits": space.peak_bits, "parts": space.bits_at_peak, "final": final_bits}

    def _seconds(self, instance: Instance) -> dict[str, Any]:
        answers: list[Any] = []
        start = time.process_time()
        while (elapsed := time.process_time() - start) < LEAST_TIMED_SECONDS or not answers:
            answers.append(self._whole(self._builtin.run(instance)))
        return {"answers": answers, "seconds_each": elapsed / len(answers)}

    def _audit(self, instance: Instance) -> dict[str, Any]:
        found = audit(self._builtin, instance)
        return {
            "answer": self._whole(iter(found.answer)) if found.is_stream else found.answer,
            "passed": found.passed,
            "passed_at_end": found.passed_at_end,
            "traced_bits": found.traced_bits,
            "final_traced_bits": found.final_traced_bits,
        }


def serve_measurements(builtin: Implementation, signature: Signature) -> NoReturn:
    run(lambda: _Calls(builtin, signature).solve)
