"""Finding the adapters that `--lib` names. Each module of `declared` holds one `LIBRARY`."""

import shlex
import subprocess
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from bitwitness.catalog.names import unknown_name
from bitwitness.libraries import declared
from bitwitness.libraries.library import Adapter, Library
from bitwitness.model.errors import InputError

_VERSION = "import sys, importlib.metadata as m; print(m.version(sys.argv[1]))"


@cache
def libraries() -> dict[str, Library]:
    found = [
        import_module(f"{declared.__name__}.{module.name}").LIBRARY
        for module in iter_modules(declared.__path__)
    ]
    return {library.name: library for library in found}


def find_adapters(name: str) -> tuple[Library, list[Adapter]]:
    """All of a library's adapters, or those of `LIBRARY.FUNCTION`."""
    library_name, _, function = name.partition(".")
    if library_name not in libraries():
        raise unknown_name("library", library_name, libraries())
    library = libraries()[library_name]
    adapters = [adapter for adapter in library.adapters if function in ("", adapter.name)]
    if not adapters:
        raise unknown_name(
            f"{library.name} function", function, [adapter.name for adapter in library.adapters]
        )
    return library, adapters


@cache
def installed_version(distribution: str, interpreter: str) -> str:
    try:
        done = subprocess.run(
            [interpreter, "-c", _VERSION, distribution],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=60,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"{interpreter} cannot be run: {error}") from None
    if done.returncode != 0:
        hint = shlex.join([interpreter, "-m", "pip", "install", distribution])
        raise InputError(f"{distribution} is not installed; install it with: {hint}")
    return done.stdout.strip()[-40:]
