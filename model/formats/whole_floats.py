"""Integers that a program wrote as floats."""

import re
from decimal import Decimal

# 7.0, R's 1e+05 and NumPy's 7.000000000000000000e+00. Not 1.000 or 1.2E+11, which may mean other numbers.
_WHOLE_FLOAT = re.compile(r"-?[0-9]{1,15}\.00?|-?[0-9](?:\.[0-9]{15,18})?e\+(?:0[0-9]|1[0-4])")


def whole_float(word: str) -> int | None:
    """The integer, if the word can mean no other."""
    return int(Decimal(word)) if _WHOLE_FLOAT.fullmatch(word) and Decimal(word) % 1 == 0 else None
