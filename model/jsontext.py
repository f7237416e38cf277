"""Strict JSON text, with room for long integers and clear refusals."""

import json
import math
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph

# Decimal conversion is quadratic, so a reply of endless digits must not be parsed.
MAX_DIGITS = 400_000


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise InputError(f"{text[:20]} is not a JSON number")
    return number


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        raise InputError(f"a JSON object repeats the field {brief(name)}")
    return fields


def _exchange_form(value: Any) -> Any:
    if isinstance(value, Graph):
        return value.shared_json()
    return value.to_json() if hasattr(value, "to_json") else value.tolist()


_DECODER = json.JSONDecoder(parse_constant=_finite, parse_float=_finite, object_pairs_hook=_object)
_ENCODER = json.JSONEncoder(separators=(",", ":"), default=_exchange_form, check_circular=False)


@contextmanager
def long_integers() -> Iterator[None]:
    """Raise Python's limit on decimal conversion for a while, leaving the host program's alone."""
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(MAX_DIGITS)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)


def loads(text: str) -> Any:
    """Parse one JSON value, or raise `InputError` with the line and column."""
    try:
        try:
            return _DECODER.decode(text)
        except (json.JSONDecodeError, InputError):
            raise
        except ValueError:
            with long_integers():
                return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not JSON ({error.msg})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"a number in the JSON has more than {MAX_DIGITS:,} digits") from None


def dumps(value: Any, *, spaced: bool = False) -> str:
    """One line of ASCII JSON. Graphs, bits and arrays take their exchange forms."""
    encode = json.JSONEncoder(default=_exchange_form).encode if spaced else _ENCODER.encode
    try:
        return encode(value)
    except ValueError:
        with long_integers():
            try:
                return encode(value)
            except ValueError:
                raise InputError(f"a number has more than {MAX_DIGITS:,} digits, too many for JSON") from None


def exchange_form(value: Any) -> Any:
    """A copy of `value` made of JSON types only."""
    return loads(dumps(value))
