"""Certificates for the seven problems whose answer is a verdict."""

from collections.abc import Callable
from functools import partial

from bitwitness.model.graph import Graph
from bitwitness.model.problems import isomorphism
from bitwitness.model.problems.isomorphism import Verdict
from bitwitness.model.signature import Signature
from bitwitness.oracles.isomorphism import canonical, counts, exhaustive
from bitwitness.oracles.isomorphism.mappings import Roots, first_broken_rule
from bitwitness.oracles.isomorphism.wording import Difference, listed
from bitwitness.oracles.oracle import Broken, Oracle, Undecided

# Gives a mapping, or what tells the graphs apart.
_Compare = Callable[[Graph, Graph, Roots], list[int] | Difference]


def _truth(compare: _Compare, a: Graph, b: Graph, roots: Roots) -> list[int] | Difference:
    """Plain counts are tried first, since they give the clearest sentence."""
    truth = counts.difference(a, b, roots) or compare(a, b, roots)
    if not isinstance(truth, Difference) and (broken := first_broken_rule(truth, a, b, roots)):
        raise AssertionError(f"the oracle's own mapping is wrong: {broken.message}")
    return truth


def _certify(
    compare: _Compare,
    verdict: Verdict,
    a: Graph,
    b: Graph,
    root_a: int | None = None,
    root_b: int | None = None,
) -> None:
    roots = None if root_a is None or root_b is None else (root_a, root_b)
    broken = None if verdict.mapping is None else first_broken_rule(verdict.mapping, a, b, roots)
    truth: list[int] | Difference
    if verdict.mapping is not None and broken is None:
        truth = verdict.mapping
    else:
        try:
            truth = _truth(compare, a, b, roots)
        except Undecided:
            # A wrong mapping is a fault, whether or not a right one exists.
            if verdict.isomorphic and broken:
                raise broken from None
            raise
    if isinstance(truth, Difference):
        if verdict.isomorphic:
            raise Broken(
                "false-yes", f"the graphs are not isomorphic: {truth.sentence}", vertices=truth.vertices
            )
    elif not verdict.isomorphic:
        raise Broken("false-no", f"the graphs are isomorphic, by the mapping {listed(truth)}")
    elif broken:
        raise broken


_RULES = {
    "false-yes": "graphs called isomorphic are so",
    "false-no": "graphs called not isomorphic have no isomorphism",
    "mapping-length": "a mapping has one entry for each vertex",
    "mapping-range": "each entry is a vertex of b",
    "mapping-repeat": "no two vertices have the same image",
    "mapping-color": "a vertex and its image have the same colour",
    "mapping-edge": "two vertices are adjacent exactly if their images are",
}
_OTHER_VERDICTS = "An object whose field isomorphic has this value is right too, with any valid mapping."


def _oracle(signature: Signature, compare: _Compare, more_rules: dict[str, str] | None = None) -> Oracle:
    return Oracle(
        signature, _RULES | (more_rules or {}), partial(_certify, compare), other_answers=_OTHER_VERDICTS
    )


_FORESTS = partial(canonical.compare, acyclic=True)
_OUTERPLANAR = partial(canonical.compare, acyclic=False)

ROOTED_TREE_ISO = _oracle(
    isomorphism.ROOTED_TREE_ISO, _FORESTS, {"mapping-root": "a's root maps to b's root"}
)
TREE_ISO = _oracle(isomorphism.TREE_ISO, _FORESTS)
FOREST_ISO = _oracle(isomorphism.FOREST_ISO, _FORESTS)
MAXIMAL_OUTERPLANAR_ISO = _oracle(isomorphism.MAXIMAL_OUTERPLANAR_ISO, _OUTERPLANAR)
BICONNECTED_OUTERPLANAR_ISO = _oracle(isomorphism.BICONNECTED_OUTERPLANAR_ISO, _OUTERPLANAR)
OUTERPLANAR_ISO = _oracle(isomorphism.OUTERPLANAR_ISO, _OUTERPLANAR)
GRAPH_ISO = _oracle(
    isomorphism.GRAPH_ISO,
    lambda a, b, roots: exhaustive.compare(a, b),
    {
        "mapping-direction": "an arc and its image point the same way",
        "mapping-multiplicity": "an edge and its image have as many parallel copies",
    },
)
