"""Which code is mutated, and in which order a seed draws its mutants."""

import ast
import difflib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from bitwitness.generators.rng import Rng
from bitwitness.model.implementation import Implementation
from mutation.operators import edited, places
from mutation.references import Definition, Tier, read_tier

CACHING_AND_PICKLING_FILES = ("packed/support/kernel_cache.py", "packed/support/old_pickles.py")
CACHING_AND_PICKLING_FUNCTIONS = (
    "kernel",
    "_compile_alone",
    "_jit_enabled",
    "__getstate__",
    "__setstate__",
    "__deepcopy__",
)


@dataclass(frozen=True)
class Mutation:
    id: str
    """File, function and edit. It holds no line number, so it outlasts changes to other functions."""
    kind: str
    tier: str
    definition: Definition
    node: ast.AST
    replacement: ast.AST

    @property
    def place(self) -> str:
        return f"impls/{self.definition.file}:{self.node.lineno}"

    @property
    def edit(self) -> str:
        return f"{ast.unparse(self.node)} -> {ast.unparse(self.replacement)}"

    @property
    def users(self) -> list[Implementation]:
        return read_tier(self.tier).users(self.definition)

    def sources(self) -> tuple[str, str]:
        """The whole file, before and after."""
        source = read_tier(self.tier).sources[self.definition.file]
        return source, edited(source, self.node, self.replacement)

    def diff(self, context: int) -> str:
        old, new = (source.splitlines() for source in self.sources())
        _, _, *lines = difflib.unified_diff(old, new, n=context, lineterm="")
        return "\n".join(lines)


def _is_excluded(tier: Tier, definition: Definition) -> bool:
    file, node = definition.file, definition.node
    return (
        (file.endswith("/__init__.py") and "Implementation" in tier.sources[file])
        or file in CACHING_AND_PICKLING_FILES
        or definition.short_name in CACHING_AND_PICKLING_FUNCTIONS
        or (isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) == "TypeAlias")
        or not tier.users(definition)
    )


def _code_of(definition: Definition) -> list[ast.stmt]:
    if isinstance(definition.node, ast.ClassDef):
        return []
    return definition.node.body if isinstance(definition.node, ast.FunctionDef) else [definition.node]


def all_places(tier_name: str) -> Iterator[list[Mutation]]:
    """The mutants of each place in a tier."""
    tier = read_tier(tier_name)
    seen: Counter[str] = Counter()
    for definition in tier.definitions:
        if _is_excluded(tier, definition):
            continue
        for place in (place for statement in _code_of(definition) for place in places(statement)):
            mutations = []
            for replacement in place.replacements:
                edit = f"{ast.unparse(place.node)} -> {ast.unparse(replacement)}"
                name = f"{definition.file}:{definition.name}: {edit}"
                seen[name] += 1
                name += f" #{seen[name]}" if seen[name] > 1 else ""
                mutations.append(Mutation(name, place.kind, tier_name, definition, place.node, replacement))
            yield mutations


@cache
def drawn(tier_name: str, seed: int) -> list[Mutation]:
    """One mutant for each place, with all places equally likely to come first.

    Each place draws its own rank, so a change to the code leaves the order of the other places as it was.
    """
    ranked = []
    for mutations in all_places(tier_name):
        rng = Rng(seed, "mutant", mutations[0].id)
        ranked.append((rng.unit(), rng.choice(mutations)))
    return [mutation for _, mutation in sorted(ranked, key=lambda pair: pair[0])]
