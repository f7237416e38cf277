"""Users' problems whose names, text and shapes are hard on a starter."""

import keyword
import re
from importlib.resources import files

from bitwitness import Problem
from bitwitness.shapes import bits, boolean, choice, graph, integer, list_of, nullable, op, ops, row

DIGIT = integer(0, 9)
SUMMARY = "a\nb\rc\u2028d */ \\u000a \\user \0 \u202e é " + " ".join(
    ["x" * 98 + "\\", "y" * 96 + "??/", "z" * 96]
)
WORDS = [
    "int",
    "union",
    "new",
    "type",
    "delete",
    "self",
    "adj",
    "reply",
    "errno",
    "max",
    "a1",
    "a_1",
    "a__1",
    "a1_",
]
WORDS += ["e_o_f", "kind", "value", "write_int"]


def problem(fields, answer=None):
    return Problem(
        "awkward", fields=fields, answer=answer, certify=lambda _, /, **fields: True, summary=SUMMARY
    )


def words_of_template(language):
    text = (files("bitwitness.starters") / "templates" / f"{language}.jinja").read_text()
    return sorted(set(re.findall(r"\b[A-Za-z]\w*", text)) - {"ops", *keyword.kwlist})


names = problem(
    {
        **dict.fromkeys([*WORDS, "answer", "line", "main", "tokens", "next", "read_int", "solve"], DIGIT),
        **dict.fromkeys(["OPS", "N", "n", "If", "Op", "NULL"], boolean()),
        **dict.fromkeys(["size", "string", "option", "op_kind"], choice(*WORDS)),
        "ops": ops(**{word: op(row(DIGIT), result=nullable(choice(*WORDS))) for word in WORDS}),
    }
)
no_query = problem({"ops": ops(clear=op(), add=op(DIGIT), name=op(bits(), list_of(boolean())))})

# Each is the shape of the one field, `given`, and of the answer.
ECHOED = {
    "choice": choice(*WORDS),
    "graph": graph(),
    "rows": row(
        row(row(boolean()), choice("a", "b"), choice("b", "c")),
        nullable(list_of(integer(-(2**52), 2**52))),
        list_of(nullable(integer())),
        list_of(boolean()),
        nullable(boolean()),
        list_of(nullable(row(bits(), nullable(choice("null"))))),
    ),
}
