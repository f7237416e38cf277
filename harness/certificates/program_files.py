"""Finds the files that a program's code is in, beyond those that its command names."""

import os
import re
import shlex
import subprocess
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from modulefinder import ModuleFinder
from pathlib import Path

from bitwitness.candidates.command_files import command_files

_CLASS_PATH_FLAGS = ("-cp", "-classpath", "--class-path")
_SYSTEM_LIBRARIES = ("/lib", "/usr/lib")


def command_words(command: str) -> list[str]:
    lexer = shlex.shlex(command, posix=True, punctuation_chars=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    try:
        return list(lexer)
    except ValueError:
        return command.split()


def program_files(command: str) -> dict[str, list[str]]:
    """For each word of the command that stands for files: those, and then what they are known to load."""
    files = {word: list(paths) for word, paths in command_files(command).items()}
    words = command_words(command)
    class_paths = [word for flag, word in pairwise(words) if flag in _CLASS_PATH_FLAGS]
    for word in class_paths:
        files[word] = [path for entry in word.split(os.pathsep) for path in _classes(entry)]
    for word in words:
        if not class_paths and os.path.isfile(f"{word}.class"):
            files[word] = sorted(map(str, Path(word).parent.glob("*.class")))
    for word, paths in files.items():
        if not is_from_search_path(word, paths):
            paths += [other for path in paths for other in (*_local_modules(path), *_own_libraries(path))]
    return {word: list(dict.fromkeys(paths)) for word, paths in files.items() if paths}


def is_from_search_path(word: str, paths: list[str]) -> bool:
    """Whether the word is only the name of a program on the PATH, such as an interpreter."""
    return os.sep not in word and all(os.path.isabs(path) and Path(path).name == word for path in paths)


def _classes(entry: str) -> list[str]:
    if entry.endswith("*"):
        return sorted(map(str, Path(entry).parent.glob("*.jar")))
    return [entry] if os.path.isfile(entry) else sorted(map(str, Path(entry).rglob("*.class")))


def _local_modules(path: str) -> list[str]:
    """What a Python script imports from its own folder."""
    if not path.endswith(".py"):
        return []
    finder = ModuleFinder([os.path.dirname(path) or "."])
    # The script may be for another version of Python. It is only read here, never run.
    with suppress(Exception), warnings.catch_warnings(action="ignore"):
        finder.run_script(path)
    found = (getattr(module, "__file__", None) for module in finder.modules.values())
    return sorted(filter(None, found))


def _own_libraries(path: str) -> Iterator[str]:
    """The shared libraries that an executable links to, other than the system's."""
    with suppress(OSError, subprocess.SubprocessError):
        with open(path, "rb") as file:
            if file.read(4) != b"\x7fELF":
                return
        listing = subprocess.run(["ldd", os.path.abspath(path)], capture_output=True, timeout=10, check=False)
        for library in re.findall(r"^\t(?:\S+ => )?(.*/.*) \(0x", os.fsdecode(listing.stdout), re.M):
            if not library.startswith(_SYSTEM_LIBRARIES):
                yield library
