"""The refusal of a name that is not in a list."""

from collections.abc import Iterable
from difflib import get_close_matches

from bitwitness.model.errors import InputError, brief


def unknown_name(what: str, name: object, known: Iterable[str]) -> InputError:
    choices = list(dict.fromkeys(known))
    close = get_close_matches(name[:100], choices, n=1) if isinstance(name, str) else []
    guess = f" Did you mean '{close[0]}'?" if close else ""
    return InputError(f"there is no {what} {brief(name)}.{guess} The choices are: {', '.join(choices)}")
