"""How a starter names the user's file that has its `solve`."""

import os
from pathlib import Path

from bitwitness.model.errors import InputError, brief
from bitwitness.starters.languages import Language


def included_path(solve: Path, starter: Path, language: Language) -> str:
    """A relative path is given from the starter's folder, where compilers look first."""
    if not language.is_native:
        raise InputError(f"--solve is for c, cpp and rust; in {language.name}, call your code from solve")
    if not os.path.isfile(solve):
        raise InputError(f"--solve: there is no file {brief(str(solve))}")
    path = str(solve)
    if not solve.is_absolute():
        path = os.path.relpath(os.path.realpath(solve), os.path.realpath(starter.parent))
    # An #include has no escapes, and in C, ?? starts a trigraph.
    if not path.isprintable() or any(mark in path for mark in ('"', "\\", "??")):
        raise InputError(
            f"--solve: the path {brief(path)} has a quote, a backslash, ?? or a control character"
        )
    return path
