"""The languages that have a starter, and how each is built and run."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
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
    other_builds: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Commands to use in place of `build`, in the order shown. Each label follows the words "Build with"."""

    @property
    def is_native(self) -> bool:
        """Whether its starter has a meter, and can include `solve` from another file."""
        return self.name in ("c", "cpp", "rust")

    def commands(self, file: Path) -> tuple[str | None, str]:
        """The shell commands that build and run a source file."""
        places = self._places(file)
        return self.build and self.build.format(**places), self.run.format(**places)

    def other_build_commands(self, file: Path) -> dict[str, str]:
        return {label: build.format(**self._places(file)) for label, build in self.other_builds.items()}

    def _places(self, file: Path) -> dict[str, str]:
        if file.suffix not in self.suffixes:
            raise InputError(f"the file {brief(str(file))} must end in {' or '.join(self.suffixes)}")
        # The name is repeated in a comment, which a line break or Java's \u would end.
        if not str(file).isprintable() or "\\" in str(file):
            raise InputError(f"the file name {brief(str(file))} has a backslash or a control character")
        folder = "" if file.is_absolute() else "./"
        return {
            "source": shlex.quote(f"./{file}" if str(file)[0] in "-@" else str(file)),
            "program": shlex.quote(f"{folder}{file.with_suffix('')}"),
        }


_GUIDED = "coverage for guided fuzzing"

LANGUAGES = {
    language.name: language
    for language in (
        Language(
            "c",
            (".c",),
            "cc -std=c11 -O2 -Wall -Wextra -o {program} {source}",
            "{program}",
            other_builds={
                "sanitizers": "cc -std=c11 -O1 -g -fsanitize=address,undefined -fno-omit-frame-pointer "
                "-o {program} {source}",
                _GUIDED: "cc -std=c11 -O2 -fsanitize-coverage=trace-pc,trace-cmp -o {program} {source}",
            },
        ),
        Language(
            "cpp",
            (".cpp", ".cc"),
            "c++ -std=c++17 -O2 -Wall -Wextra -o {program} {source}",
            "{program}",
            other_builds={
                "sanitizers": "c++ -std=c++17 -O1 -g -fsanitize=address,undefined -fno-omit-frame-pointer "
                "-D_GLIBCXX_ASSERTIONS -o {program} {source}",
                _GUIDED: "c++ -std=c++17 -O2 -fsanitize-coverage=trace-pc,trace-cmp -o {program} {source}",
            },
        ),
        Language(
            "rust",
            (".rs",),
            "rustc --edition 2021 -O --crate-name starter -o {program} {source}",
            "{program}",
            other_builds={
                "overflow checks": "rustc --edition 2021 -O -g -C debug-assertions=on -C overflow-checks=on "
                "--crate-name starter -o {program} {source}",
                _GUIDED: "rustc --edition 2021 -O -Cpasses=sancov-module "
                "-Cllvm-args=-sanitizer-coverage-level=3 -Cllvm-args=-sanitizer-coverage-trace-pc-guard "
                "-Cllvm-args=-sanitizer-coverage-trace-compares --crate-name starter -o {program} {source}",
            },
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
