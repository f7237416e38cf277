import bz2
import gzip
import io
import lzma
import os
import sys
import threading

import pytest
from graph_files import read

from bitwitness.model.errors import InputError
from bitwitness.model.formats import text
from bitwitness.model.formats.text import numbered_lines, read_text

SAMPLE = "Köln 東京\n1 2\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n", "\v", "\x85", "\u2028", "\u2029"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_every_way_of_saving_gives_the_same_text(encoding, newline, pack):
    assert read(pack(SAMPLE.replace("\n", newline).encode(encoding)), read_text) == SAMPLE


def test_a_rare_line_ending_beside_newlines_is_part_of_its_line():
    assert read("a\x85b,c\nc,d\n", read_text) == "a\x85b,c\nc,d\n"


def test_joined_files_lose_their_marks():
    assert read(2 * SAMPLE.encode("utf-8-sig") + b"\x1a", read_text) == 2 * SAMPLE


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(SAMPLE.encode()))))
    assert read_text("-") == SAMPLE
    with pytest.raises(InputError, match="standard input: the file is empty"):
        read_text("-")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "the file is empty"),
        (bytes(range(256)), "line 1: binary data"),
        (bytes(100), "line 1: binary data"),
        (b"a b\r\nK\xf6ln b\r\n", "line 2: byte 0xF6 is not UTF-8"),
        (gzip.compress(b"0 1\n")[:-5], "the gzip data is damaged"),
        (b"\x1f\x8bjunk", "the gzip data is damaged"),
        (bz2.compress(b"0 1\n"), "this is bzip2"),
        (lzma.compress(b"0 1\n"), "this is xz"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_refused_with_the_file_name(content, cause):
    with pytest.raises(InputError, match=f"input: {cause}"):
        read(content, read_text)


def test_what_is_not_a_file(tmp_path):
    with pytest.raises(InputError, match="absent: no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)
    for name in (0, None, "a\0b"):
        with pytest.raises(InputError, match="expected a file name"):
            read_text(name)


def test_size_limits(monkeypatch):
    monkeypatch.setattr(text, "ANY_RATIO_BYTES", 1000)
    with pytest.raises(InputError, match="gzip unpack to more than their limit"):
        read(gzip.compress(b"0 1\n" * 100_000), read_text)
    monkeypatch.setattr(text, "MAX_BYTES", 8)
    assert read("0 1\n1 2\n", read_text) == "0 1\n1 2\n"
    with pytest.raises(InputError, match="larger than the limit of 8 bytes"):
        read("0 1\n1 2\n\n", read_text)


@pytest.mark.parametrize(
    "content", ["a", "a\n", "\n\na\n\n", "x" * 4096 + "\n\n", "ab\n\n" * 5000 + "c"], ids=len
)
def test_lines_are_numbered_across_chunks(content):
    assert list(numbered_lines(content)) == list(enumerate(content.splitlines(), 1))


@pytest.mark.skipif(sys.platform == "win32", reason="needs non-blocking pipes")
def test_a_pause_in_a_non_blocking_pipe_is_not_its_end(monkeypatch):
    source, sink = os.pipe()
    os.set_blocking(source, False)
    os.write(sink, b"0 1\n")
    rest = threading.Timer(0.1, lambda: (os.write(sink, b"1 2\n"), os.close(sink)))
    with open(source) as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        rest.start()
        assert read_text("-") == "0 1\n1 2\n"
        assert not os.get_blocking(source)
    rest.join()
