"""Certifies canonical forms: the strings must split the graphs as their isomorphism classes do."""

from functools import partial

from bitwitness.model.errors import brief
from bitwitness.model.graph import Graph
from bitwitness.model.problems import canon
from bitwitness.oracles.isomorphism import canonical, counts
from bitwitness.oracles.isomorphism.mappings import first_broken_rule
from bitwitness.oracles.isomorphism.wording import Difference, listed
from bitwitness.oracles.oracle import Broken, Oracle


def _certify(forms: list[str], graphs: list[Graph], *, acyclic: bool) -> None:
    if len(forms) != len(graphs):
        raise Broken("count", f"there are {len(graphs)} graph(s), but {len(forms)} string(s)")
    first_with_form: dict[str, int] = {}
    first_of_class: dict[object, int] = {}
    for index, key in enumerate(canonical.class_keys(graphs, acyclic=acyclic)):
        same_form = first_with_form.setdefault(forms[index], index)
        same_class = first_of_class.setdefault(key, index)
        if same_form != same_class:
            # The splits agree so far, so each earlier graph that is named here differs from this one.
            raise _blame(forms, graphs, min(same_form, same_class), index, acyclic)


def _blame(forms: list[str], graphs: list[Graph], i: int, j: int, acyclic: bool) -> Broken:
    a, b = graphs[i], graphs[j]
    truth = counts.difference(a, b, None) or canonical.compare(a, b, None, acyclic=acyclic)
    if isinstance(truth, Difference):
        return Broken(
            "equal-forms",
            f"graphs {i} and {j} both have the string {brief(forms[i])}, but are not isomorphic: "
            f"if graph {i} is a and graph {j} is b, {truth.sentence}",
            vertices=truth.vertices,
            items=[i, j],
        )
    if broken := first_broken_rule(truth, a, b, None):
        raise AssertionError(f"the oracle's own mapping is wrong: {broken.message}")
    return Broken(
        "unequal-forms",
        f"graphs {i} and {j} have the strings {brief(forms[i])} and {brief(forms[j])}, "
        f"but are isomorphic, by the mapping {listed(truth)}",
        items=[i, j],
    )


_RULES = {
    "count": "there is one string for each graph",
    "equal-forms": "graphs with equal strings are isomorphic",
    "unequal-forms": "isomorphic graphs have equal strings",
}
_OTHER_FORMS = "Any strings are right that are equal for just the same pairs of graphs."

TREE_CANON = Oracle(canon.TREE_CANON, _RULES, partial(_certify, acyclic=True), other_answers=_OTHER_FORMS)
OUTERPLANAR_CANON = Oracle(
    canon.OUTERPLANAR_CANON, _RULES, partial(_certify, acyclic=False), other_answers=_OTHER_FORMS
)
