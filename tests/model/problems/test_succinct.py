"""Bad instances of the four small structures are refused, with their place."""

import pytest

from bitwitness.model.errors import InputError
from bitwitness.model.problems.succinct import (
    BASE_ARRAY,
    CHOICE_DICT,
    MAX_SIZE,
    PARENS,
    RANK_SELECT,
)


def instance_of(signature, *values):
    return dict(zip(signature.fields.fields, values, strict=True))


REFUSED = [
    (RANK_SELECT, ("012", []), "instance.bits: position 2 holds '2'"),
    (RANK_SELECT, (101, []), "instance.bits is 101, not a string"),
    (RANK_SELECT, ("01", [["rank", 2], ["rank", 3]]), "ops[1] is ['rank', 3], but there are 2 bits"),
    (RANK_SELECT, ("01", [["rank", -1]]), "ops[0] is ['rank', -1]"),
    (RANK_SELECT, ("01", [["select", 0]]), "ops[0] is ['select', 0], but the ones are counted from 1"),
    (RANK_SELECT, ("01", [["rank", True]]), "ops[0][1] is true, not an integer"),
    (RANK_SELECT, ("01", [["rank"]]), "ops[0] is ['rank'], not a list of length 2"),
    (RANK_SELECT, ("01", [["count", 1]]), "ops[0][0] is 'count', not one of rank, select"),
    (RANK_SELECT, ("01", [[["rank"], 1]]), "ops[0][0] is"),
    (RANK_SELECT, ("01", [[]]), "ops[0] is [], not a list that starts with a name"),
    (PARENS, ("1001", []), "position 2 closes nothing"),
    (PARENS, ("10110", []), "position 2 is never closed"),
    (PARENS, ("()", []), "position 0 holds '('"),
    (PARENS, ("10", [["findopen", 2]]), "ops[0] is ['findopen', 2], but there are 2 bits"),
    (PARENS, ("10", [["findopen", -1]]), "ops[0] is ['findopen', -1], but there are 2 bits"),
    (PARENS, ("10", [["findopen", 0]]), "ops[0] is ['findopen', 0], but that position opens"),
    (PARENS, ("10", [["findclose", 1]]), "ops[0] is ['findclose', 1], but that position closes"),
    (PARENS, ("10", [["enclose", 0], ["enclose", 1]]), "ops[1] is ['enclose', 1], but that position closes"),
    (CHOICE_DICT, (-1, []), "instance.size is -1, but must be at least 0"),
    (CHOICE_DICT, (MAX_SIZE + 1, []), "instance.size is 1073741825, and the limit is 1,073,741,824"),
    (CHOICE_DICT, (10**5000, []), "the limit is 1,073,741,824"),
    (CHOICE_DICT, (2, [["choice"], ["insert", 2]]), "ops[1] is ['insert', 2], but the size is 2"),
    (CHOICE_DICT, (2, [["remove", -1]]), "ops[0] is ['remove', -1], but the size is 2"),
    (CHOICE_DICT, (0, [["contains", 0]]), "ops[0] is ['contains', 0], but the size is 0"),
    (CHOICE_DICT, (2, [["choice", 0]]), "ops[0] is ['choice', 0], not a list of length 1"),
    (BASE_ARRAY, (1, 1, []), "instance.base is 1, but must be at least 2"),
    (BASE_ARRAY, (1, 3.0, []), "instance.base is 3.0, not an integer"),
    (BASE_ARRAY, (MAX_SIZE + 1, 2, []), "the limit is 1,073,741,824"),
    (BASE_ARRAY, (MAX_SIZE, 257, []), "ask for more than 8,589,934,592 bits"),
    (BASE_ARRAY, (2, 3, [["get", 2]]), "ops[0] is ['get', 2], but the size is 2"),
    (BASE_ARRAY, (2, 3, [["set", 0, 3]]), "ops[0] is ['set', 0, 3], but the digits of base 3 end at 2"),
    (BASE_ARRAY, (2, 3, [["set", 0, -1]]), "ops[0] is ['set', 0, -1]"),
    (BASE_ARRAY, (2, 10**5000, [["set", 0, 10**5000]]), "ops[0] is"),
]


@pytest.mark.parametrize(("signature", "values", "words"), REFUSED, ids=range(len(REFUSED)))
def test_refused(signature, values, words):
    with pytest.raises(InputError) as refusal:
        signature.load(instance_of(signature, *values))
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("signature", "values", "traits"),
    [
        (RANK_SELECT, ("", [["rank", 0], ["select", 1 << 70]]), {"empty"}),
        (PARENS, ("", []), {"empty"}),
        (PARENS, ("10", []), set()),
        (CHOICE_DICT, (0, [["choice"], ["iterate"]]), {"empty"}),
        (CHOICE_DICT, (MAX_SIZE, [["insert", MAX_SIZE - 1]]), set()),
        (BASE_ARRAY, (MAX_SIZE, 256, [["set", 0, 255]]), set()),
        (BASE_ARRAY, (1, (1 << 53) - 1, []), set()),
        (BASE_ARRAY, (0, 1 << 53, []), {"empty", "huge"}),
    ],
)
def test_the_limits_themselves_are_allowed(signature, values, traits):
    instance = signature.load(instance_of(signature, *values))
    assert {word for word, holds in signature.traits.items() if holds(instance)} == traits


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1" * 2_048 + "0" * 2_049 + "1", "position 4096 closes nothing"),
        ("10" * 2_000 + "01", "position 4000 closes nothing"),
        ("10" * 2_000 + "110", "position 4000 is never closed"),
    ],
    ids=["after a path", "after leaves", "unclosed"],
)
def test_a_late_imbalance_is_found(text, message):
    with pytest.raises(InputError, match=message):
        PARENS.load({"bits": text, "ops": []})
