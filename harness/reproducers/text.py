"""Values and sentences from a finding, written so that they stay data in Python and in the shell."""

import pprint
import textwrap
from typing import Any

from bitwitness.model import jsontext
from bitwitness.reports.text import printable
from bitwitness.reproducers.excerpts import Code

_WIDTH = 100
_LONGEST_LITERAL = 4_000
_LONGEST_SENTENCE = 600


def comment(sentence: str) -> str:
    """Lines of printable ASCII that each start with `#`."""
    if len(sentence) > _LONGEST_SENTENCE:
        sentence = f"{sentence[:_LONGEST_SENTENCE]} ... ({len(sentence):,} characters)"
    safe = printable(sentence).encode("ascii", "backslashreplace").decode()
    lines = textwrap.wrap(
        safe, _WIDTH, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
    )
    return "\n".join(f"# {line}" for line in lines) or "#"


def constants(**values: Any) -> Code:
    """Assignments of JSON values. A long one is parsed as JSON, which also lets its numbers be giants."""
    imports, lines = set(), []
    for name, value in values.items():
        text = jsontext.dumps(value)
        if len(text) > _LONGEST_LITERAL:
            imports |= {"import json", "import sys"}
            literal = f"json.loads({text!a})"
        else:
            literal = pprint.pformat(value, width=_WIDTH - len(name), compact=True, sort_dicts=False)
        lines.append(f"{name} = " + literal.replace("\n", "\n" + " " * (len(name) + 3)))
    if imports:
        lines.insert(0, "getattr(sys, 'set_int_max_str_digits', int)(0)  # Numbers may be of any length.")
    return Code(imports, ["\n".join(lines)])


def function(heading: str, *body: str) -> str:
    return f"def {heading}:\n" + textwrap.indent("\n".join(body), "    ")
