"""Counts with their nouns."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def sized(size: int, unit: str) -> str:
    """A size with its plural `unit`."""
    singular = "vertex" if unit == "vertices" else unit.removesuffix("s")
    return f"{size:,} {singular if size == 1 else unit}"
