"""Reads the plain format's simplest values. `token` gives the next token."""

from __future__ import annotations

from typing import Callable


def read_flag(token: Callable[[], str]) -> bool:
    return {"0": False, "1": True}[token()]


def read_length(token: Callable[[], str]) -> int:
    length = int(token())
    assert length >= 0
    return length


def read_bits(token: Callable[[], str]) -> str:
    length = read_length(token)
    bits = token() if length else ""
    assert len(bits) == length
    return bits


def read_text(token: Callable[[], str]) -> str:
    text = read_bits(token)
    assert all("!" <= char <= "~" for char in text)
    return text
