import re

import pytest
from commands import ROOT
from samples import solved_samples

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import jsontext, shapes
from bitwitness.model.errors import InputError
from bitwitness.model.plain import from_tokens, to_tokens


@pytest.mark.parametrize("name", PROBLEMS)
def test_instances_and_right_answers_survive_the_trip(name):
    signature = PROBLEMS[name].signature
    for instance, answer in solved_samples(name):
        # An empty graph's colours are the same as none.
        expected = jsontext.loads(jsontext.dumps(instance).replace(',"colors":[]', ""))
        assert (
            from_tokens(signature.fields, " ".join(to_tokens(signature.fields, instance)).split()) == expected
        )
        ops = instance.get("ops", ())
        tokens = " ".join(to_tokens(signature.answer, answer, ops)).split()
        back = from_tokens(signature.answer, tokens, ops)
        # An empty mapping is the same as none.
        sent = answer["isomorphic"] if answer == {"isomorphic": True, "mapping": []} else answer
        assert signature.answer.load(back) == signature.answer.load(sent)
        assert PROBLEMS[name].oracle.judge(signature.load(instance), back) is None
        for spoilt in (tokens[:-1], [*tokens, "0"]):
            with pytest.raises(InputError):
                from_tokens(signature.answer, spoilt, ops)


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("bfs-order", "", "ends after 0 token"),
        ("bfs-order", "-1", "token 1 .* not a length"),
        ("bfs-order", "9" * 30 + " 1", "ends after 2 token"),
        ("bfs-order", "2 0 1.0", "token 3 .* not an integer"),
        ("bfs-order", "2 0 1_0", "token 3 .* not an integer"),
        ("bfs-order", "2 0 ٣", "token 3 .* not an integer"),
        pytest.param("bfs-order", "1 " + "9" * 400_001, "token 2 .* not an integer", id="endless"),
        ("bfs-order", "1 0 7 7", "2 more follow"),
        ("bfs-forest", "1 0 2 0", "token 3 .* not 0 for null, or 1"),
        ("dfs-events", "1 visit 0", "token 2 .* not one of label"),
        ("tree-iso", "true 0", "token 1 .* not 0 or 1"),
        ("gamma-sort", "3 01", "token 2 .* not a string of 3 bits"),
        ("gamma-sort", "3 021", "token 2 .* not a string of 3 bits"),
        ("rank-select", "2 0 0", "not 1, the number of ops"),
    ],
)
def test_a_malformed_answer_names_its_token(name, text, complaint):
    with pytest.raises(InputError, match=complaint):
        from_tokens(PROBLEMS[name].signature.answer, text.split(), [["rank", 0]])


def test_long_and_negative_numbers():
    shape, instance = PROBLEMS["min-rotation"].signature.fields, {"values": [-3, 10**5000, 0]}
    assert from_tokens(shape, to_tokens(shape, instance)) == instance


def test_the_manual_shows_true_examples():
    page = (ROOT / "docs" / "languages.md").read_text()
    rows = re.findall(r"^\| `([a-z-]+)` \| `(\{.*\})` \| `(.*)` \| `(.*)` \| `(.*)` \|$", page, re.M)
    assert len(rows) >= 6
    for name, instance, request, answer, reply in rows:
        signature, instance, answer = (
            PROBLEMS[name].signature,
            jsontext.loads(instance),
            jsontext.loads(answer),
        )
        assert PROBLEMS[name].oracle.judge(signature.load(instance), answer) is None
        assert to_tokens(signature.fields, instance) == request.split()
        assert to_tokens(signature.answer, answer, instance.get("ops", ())) == reply.split()


def test_overlong_numbers_are_refused_briefly(monkeypatch):
    monkeypatch.setattr(jsontext, "MAX_DIGITS", 5000)
    for shape, value in (shapes.INTEGER, 10**5000), (shapes.ListOf(shapes.INTEGER), [10**5000]):
        with pytest.raises(InputError, match="more than 5,000 digits"):
            to_tokens(shape, value)
    with pytest.raises(InputError, match="a string of <a 13,288-bit number> bits"):
        from_tokens(shapes.BITS, ["9" * 4000, "1"])
