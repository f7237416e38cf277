"""The one error type for bad input, and safe quoting of the text that caused it."""

import reprlib


class InputError(ValueError):
    """An argument, instance, file or candidate cannot be used. The message names the cause and place."""


class _Brief(reprlib.Repr):
    """Short reprs that spell constants as JSON does, since that is what users wrote."""

    def repr_bool(self, value: bool, level: int) -> str:
        return "true" if value else "false"

    def repr_NoneType(self, value: None, level: int) -> str:
        return "null"

    def repr_int(self, value: int, level: int) -> str:
        return str(value) if value.bit_length() <= 128 else f"<a {value.bit_length():,}-bit number>"


_BRIEF = _Brief()
_BRIEF.maxlevel = 3
_BRIEF.maxlist = _BRIEF.maxtuple = 8
_BRIEF.maxstring = _BRIEF.maxother = 72


def brief(value: object) -> str:
    """Quote any value for a message: one short line, with control characters escaped."""
    return _BRIEF.repr(value)


class ProblemError(InputError):
    """A function that defines a user's problem went wrong. Neither instance nor candidate is to blame."""
