"""The frames of a sanitizer's stack trace or a Rust backtrace."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_SANITIZER_FRAME = re.compile(r"\s*#(\d+) (?:0x[0-9a-f]+ +)?(?:in )?(.*?)(?: \(BuildId: \w+\))?\s*$")
_MODULE = re.compile(r" ?\(([^()]*)\+(0x[0-9a-f]+)\)$")
# A C++ function's name has spaces, and so may a path. An absolute path is the easier to tell.
_SOURCES = [re.compile(rf"(.*?) ({path}):(\d+)(?::\d+)?$") for path in ("/.*?", r"\S+?")]
_RUST_FRAME = re.compile(r"\s*(\d+): +(?:0x[0-9a-f]+ - )?(\S.*)")
_RUST_SOURCE = re.compile(r"\s*at (.+?):(\d+)(?::\d+)?$")
_RUNTIME_FILE = re.compile(
    r"^/rustc/|/rustlib/|^library/|^/usr/(lib|include/(c\+\+|[\w-]+/(bits|c\+\+)|bits))|/include/c\+\+/"
    r"|libsanitizer/|compiler-rt/|libstdc\+\+|sysdeps/|^(\.\.?/)*(csu|nptl|stdlib|assert|libio|string|malloc)/"
    r"|(^|/)lib(c|m|[almt]san|ubsan|gcc_s|pthread|c\+\+|c\+\+abi)[.-][\w.-]*$"
)
_RUNTIME_FUNCTION = re.compile(
    r"_*(interceptor|[almt]san|ubsan|sanitizer|libc|GI|cxa|rustc|rust)(_|::)|<?(std|core|alloc|__gnu_cxx)::"
    r"|operator (new|delete)|(_start|malloc|calloc|realloc|free|str(n?dup|n?cpy|len|cat|n?cmp)|"
    r"mem(cpy|set|move|cmp)|printf_common.*|v?[sf]?n?printf|posix_memalign|aligned_alloc|pthread_\w+)$"
)


@dataclass(frozen=True)
class Frame:
    function: str = ""
    file: str = ""
    """The source file, or without debugging information the binary."""
    line: int | None = None
    offset: str = ""

    @property
    def is_runtime(self) -> bool:
        """Whether it lies in a sanitizer or a standard library, where the fault is only noticed."""
        if _RUNTIME_FILE.search(self.file):
            return True
        return self.line is None and bool(_RUNTIME_FUNCTION.match(self.function))

    @property
    def name(self) -> str:
        """The function without its parameters."""
        return re.split(r"(?<!operator)\(", self.function.replace("(anonymous namespace)::", ""))[0]

    @property
    def place(self) -> str:
        """As exact as is known, and the same in every folder."""
        name = self.file.rpartition("/")[2]
        if self.line is not None:
            return f"{name}:{self.line}"
        return self.name or f"{name}+{self.offset}"

    def __str__(self) -> str:
        function = self.function if len(self.function) <= 100 else f"{self.function[:100]}..."
        if self.line is None:
            return function or self.place
        return f"{function} {self.place}".strip()


def read_frame(line: str) -> Frame | None:
    found = _SANITIZER_FRAME.match(line)
    if found is None:
        return None
    text, binary, offset = found[2], "", ""
    if module := _MODULE.search(text):
        text, binary, offset = text[: module.start()], module[1], module[2]
    for pattern in _SOURCES:
        if source := pattern.match(text):
            return Frame(source[1], source[2], int(source[3][:9]))
    return Frame(text.removesuffix(" <null>").replace("<null>", ""), binary, offset=offset)


def first_stack(lines: Sequence[str]) -> list[Frame]:
    frames: list[Frame] = []
    for line in lines:
        if frame := read_frame(line):
            frames.append(frame)
        elif frames:
            break
    return frames


def rust_stack(lines: Sequence[str]) -> list[Frame]:
    frames: list[Frame] = []
    for line in lines:
        if named := _RUST_FRAME.match(line):
            frames.append(Frame(named[2]))
        elif frames and (source := _RUST_SOURCE.match(line)):
            frames[-1] = Frame(frames[-1].function, source[1], int(source[2][:9]))
        elif frames:
            break
    return frames


def own_frames(frames: Sequence[Frame]) -> list[Frame]:
    return [frame for frame in frames if not frame.is_runtime]
