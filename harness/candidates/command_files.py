"""Finds the files that a shell command names, without running it."""

import glob
import os
import shlex
import shutil
from collections.abc import Iterator

_OPERATORS = set("();<>|&")


def command_files(command: str) -> dict[str, list[str]]:
    """For each word of the command, the files that it may stand for. Most words stand for none."""
    files: dict[str, list[str]] = {}
    folder, search_path, previous = "", None, ""
    for word in _words(command):
        is_output = ">" in previous and set(previous) <= _OPERATORS
        if not is_output:
            value = os.path.expanduser(os.path.expandvars(word.rpartition("=")[2]))
            if previous == "cd":
                folder = os.path.join(folder, value)
            elif word.startswith("PATH="):
                search_path = value
            path = os.path.join(folder, value)
            paths = [os.path.join(folder, word), path, *sorted(glob.glob(path))]
            if previous == "-m":
                module = os.path.join(folder, *value.split("."))
                paths += [f"{module}.py", *sorted(glob.glob(f"{module}/**/*.py", recursive=True))]
            if "/" not in value:
                paths.append(shutil.which(value, path=search_path) or "")
            files.setdefault(word, []).extend(filter(os.path.isfile, dict.fromkeys(paths)))
        previous = word
    return files


def _words(command: str) -> Iterator[str]:
    lexer = shlex.shlex(command, posix=True, punctuation_chars=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    try:
        words = list(lexer)
    except ValueError:
        words = command.split()
    for word in words:
        yield word
        if word != command and len(word.split()) > 1:
            # It may be a command itself, as after `sh -c`.
            yield from _words(word)
