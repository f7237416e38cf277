"""Rules that narrow another, such as `crash.SIGABRT:assertion:bfs.c:12`, and what accepts them."""

from bitwitness.candidates.faults.failures import LEAK_RULE, SANITIZER
from bitwitness.candidates.replies import CRASH


def is_of_a_report(rule: str) -> bool:
    """Whether a program's standard error or exit status decides it, and not its replies alone."""
    return rule.startswith(f"{SANITIZER}.") or (rule.startswith(f"{CRASH}.") and ":" in rule)


def is_leak(rule: str) -> bool:
    return rule.partition(":")[0] == LEAK_RULE


class AcceptedRules(frozenset[str]):
    """The words of `--accept`. It contains each of them, and every rule that narrows one."""

    def covering(self, rule: str) -> str | None:
        """The word that accepts the rule, if one does."""
        while not super().__contains__(rule):
            if ":" not in rule or not is_of_a_report(rule):
                return None
            rule = rule.rpartition(":")[0]
        return rule

    def __contains__(self, rule: object) -> bool:
        return isinstance(rule, str) and self.covering(rule) is not None
