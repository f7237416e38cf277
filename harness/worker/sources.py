"""Tells a campaign which files the candidate's code comes from."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from typing import Any

from . import FOLDER


def list_sources(listing: str) -> None:
    """Append the folders of installed packages to a file, then each file of code as it is loaded.

    A file is listed before it runs, so a crash or hang cannot hide it. Each path ends with a zero byte.
    """
    standard = os.path.dirname(os.__file__) + os.sep
    seen: set[str] = set()

    def add(path: object) -> None:
        if not isinstance(path, str) or path in seen or path.startswith((FOLDER, "<")):
            return
        seen.add(path)
        if "-packages" in path or not path.startswith(standard):
            # A full disk is not the candidate's fault. The campaign finds it out by itself.
            with suppress(OSError, ValueError), open(listing, "ab") as file:
                file.write(os.fsencode(os.path.abspath(path)) + b"\0")

    def on_event(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "exec":
            add(getattr(arguments[0], "co_filename", None))
        elif event == "import":
            # Only a compiled extension comes with its file.
            add(arguments[1])

    for folder in sys.path:
        if folder.endswith("-packages"):
            add(folder)
    sys.addaudithook(on_event)
