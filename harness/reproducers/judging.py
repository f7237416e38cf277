"""Writes `judge_answer`, the function with which a reproducer tells a right answer from a wrong one."""

import inspect
from collections.abc import Callable

from bitwitness.model.errors import InputError
from bitwitness.model.shapes import Formed, Results
from bitwitness.reproducers.certifier_code import CERTIFIER, certifier_code
from bitwitness.reproducers.copied import checks
from bitwitness.reproducers.excerpts import Code, excerpt
from bitwitness.reproducers.shape_code import shape_test
from bitwitness.reproducers.subject import Subject
from bitwitness.reproducers.text import comment, constants, function

_Check = Callable[..., None]
# By convention, or else by problem. They are used only where several answers are right.
_CHECKS: dict[str, _Check] = {
    "distances": checks.check_distances,
    "parents": checks.check_parents,
    "bfs": checks.check_layers,
    "bfs-forest": checks.check_forest,
    "bfs-order": checks.check_queue_order,
    "dfs-order": checks.check_depth_first_order,
    "bds-jiang": checks.check_depth_first_order,
    "bds-hs": checks.check_stack_order,
    "dfs-events": checks.check_events,
    "bfs-events": checks.check_breadth_first_events,
    "choice-dict": checks.check_choices,
    "mesh": checks.check_results_in_any_order,
    "tree-canon": checks.check_forms,
    "outerplanar-canon": checks.check_forms,
    "tree-center": checks.check_any_order,
    "tree-heights": checks.check_layers,
    "blocks": checks.check_blocks,
    "outer-cycle": checks.check_cycle,
    "min-rotation": checks.check_rotation,
}
_HEADING = "judge_answer(answer)"


def has_one_answer(subject: Subject) -> bool:
    oracle = subject.problem.oracle
    has_free_ties = subject.finding.ties == "any" and oracle.certify_any_ties is not None
    return subject.has_expected and oracle.other_answers is None and not has_free_ties


def case_constants(subject: Subject) -> Code:
    """INSTANCE and EXPECTED, which `judge_answer` reads."""
    expected = {"EXPECTED": subject.expected} if subject.has_expected else {}
    return constants(INSTANCE=subject.finding.instance, **expected)


def judge_code(subject: Subject) -> Code:
    """`judge_answer` takes a JSON value, and raises an exception unless it is right."""
    if has_one_answer(subject):
        body = "assert json.dumps(answer) == json.dumps(EXPECTED)  # So that True and 1.0 are not 1."
        return Code({"import json"}, [function(_HEADING, body)])
    signature = subject.problem.signature
    well_formed = f"assert {shape_test(signature.answer, subject.instance)}, 'the answer is malformed'"
    if subject.problem.is_built_in:
        names = [*sorted(signature.variant.conventions), signature.name]
        check = next((_CHECKS[name] for name in names if name in _CHECKS), None)
        check = checks.check_verdict if isinstance(signature.answer, Formed) else check
        if check is not None and subject.has_expected:
            checks_types = isinstance(signature.answer, Formed | Results)
            body = _call_of(check, subject) if checks_types else f"{well_formed}\n{_call_of(check, subject)}"
            return excerpt(checks.__file__, check.__name__) + Code(blocks=[function(_HEADING, body)])
    elif (certifier := certifier_code(subject.problem)) is not None:
        call = f"objection = {CERTIFIER}(answer, **copy.deepcopy(INSTANCE))"
        verdict = "assert objection is None or (not isinstance(objection, str) and objection), objection"
        return certifier + Code({"import copy"}, [function(_HEADING, well_formed, call, verdict)])
    return _last_resort(subject, well_formed)


def _call_of(check: _Check, subject: Subject) -> str:
    variant = subject.problem.variant
    terms = sorted(variant.conventions) + (["any-ties"] if variant.ties == "any" else [])
    values = {"answer": "answer", "expected": "EXPECTED", "terms": ascii(terms)}
    values |= {name: f"INSTANCE[{name!a}]" for name in subject.finding.instance}
    arguments = [values[name] for name in inspect.signature(check).parameters if name in values]
    return f"{check.__name__}({', '.join(arguments)})"


def _last_resort(subject: Subject, well_formed: str) -> Code:
    finding = subject.finding
    warning = "WEAK CHECK: the certifier could not be copied here, so this tests only the answer's type"
    if not finding.is_wrong_answer or finding.rule.endswith(".malformed"):
        return Code(blocks=[function(_HEADING, comment(f"{warning}. A wrong answer may pass."), well_formed)])
    violation = subject.problem.oracle.judge(subject.instance, finding.answer)
    if violation is None or violation.rule != finding.rule:
        raise InputError("its certifier cannot be copied, and its answer does not break its rule")
    warning += ", and that it is not the reported one. Another wrong answer may pass."
    body = comment(warning), well_formed, "assert answer != REPORTED"
    return constants(REPORTED=finding.answer) + Code(blocks=[function(_HEADING, *body)])
