"""The languages that have a starter, and how each is built and run."""

import shlex
from dataclasses import dataclass
from pathlib import Path

from bitwitness.catalog.names import unknown_name
from bitwitness.model.errors import InputError, brief


@dataclass(frozen=True)
class Language:
    name: str
    suffixes: tuple[str, ...]
    build: str | None
    run: str
    comment: str = "//"
    int_bits: int | None = 63
    """Its starter's numbers are below 2 to this power."""

    def commands(self, file: Path) -> tuple[str | None, str]:
        """The shell commands that build and run a source file."""
        if file.suffix not in self.suffixes:
            raise InputError(f"the file {brief(str(file))} must end in {' or '.join(self.suffixes)}")
        # The name is repeated in a comment, which a line break or Java's \u would end.
        if not str(file).isprintable() or "\\" in str(file):
            raise InputError(f"the file name {brief(str(file))} has a backslash or a control character")
        folder = "" if file.is_absolute() else "./"
        places = {
            "source": shlex.quote(f"./{file}" if str(file)[0] in "-@" else str(file)),
            "program": shlex.quote(f"{folder}{file.with_suffix('')}"),
        }
        return self.build and self.build.format(**places), self.run.format(**places)


LANGUAGES = {
    language.name: language
    for language in (
        Language("c", (".c",), "cc -std=c11 -O2 -Wall -Wextra -o {program} {source}", "{program}"),
        Language(
            "cpp", (".cpp", ".cc"), "c++ -std=c++17 -O2 -Wall -Wextra -o {program} {source}", "{program}"
        ),
        Language(
            "rust",
            (".rs",),
            "rustc --edition 2021 -O --crate-name starter -o {program} {source}",
            "{program}",
        ),
        # Without a cap, the heap may grow past the default memory limit before it is collected.
        Language(
            "java",
            (".java",),
            "javac -Xlint:all -d {program}-classes {source}",
            "java -Xmx1g -XX:+UseSerialGC -cp {program}-classes Main",
        ),
        Language("js", (".js", ".mjs", ".cjs"), None, "node {source}", int_bits=53),
        Language("python", (".py",), None, "python3 {source}", comment="#", int_bits=None),
    )
}


def find_language(name: str) -> Language:
    if name not in LANGUAGES:
        raise unknown_name("language", name, LANGUAGES)
    return LANGUAGES[name]
