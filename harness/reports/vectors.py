"""Test vectors: seeded instances with certified answers, for suites that cannot call the harness."""

from collections.abc import Iterable, Iterator
from importlib.metadata import version
from itertools import chain, islice, zip_longest
from typing import Any

from bitwitness.catalog.builtins import has_right_answers, right_answer
from bitwitness.catalog.problem import Problem
from bitwitness.engine.plan import Case, interleave
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError, brief
from bitwitness.model.json_schema import Schema, schema_of
from bitwitness.model.problems.isomorphism import VERDICT
from bitwitness.model.shapes import BOOLEAN, INTEGER, TEXT, Choice, ListOf, Record
from bitwitness.oracles.oracle import Undecided

FORMAT = 1
MOST_CASES = 100_000

_KINDS = {"exhaustive": "tiny", "random": "random", "boundary": "boundary"}
# This many repeats in a row mean that a narrow domain has no more instances.
_MOST_REPEATS = 2_000

_ADJACENCY_ORDER = "No other answer is right, if neighbours are taken in the order of the adjacency lists."


def make_vectors(problem: Problem, seed: int, cases: int, domain: Domain) -> dict[str, Any]:
    """A vectors file, with `cases` different instances unless the domain has fewer."""
    if cases > MOST_CASES:
        raise InputError(f"--cases must be at most {MOST_CASES:,} for vectors, not {brief(cases)}")
    chosen = _distinct(_cases(problem, Scope(seed, domain, light=True)))
    vectors = list(islice(_certified(problem, chosen), cases))
    if not vectors:
        raise InputError(f"--without and --max-size leave no instance of {problem.name}")
    variant = problem.variant
    terms = {
        "include": sorted(variant.include),
        "convention": sorted(variant.conventions),
        "int_bits": variant.int_bits,
    }
    others = problem.oracle.other_answers
    only = _ADJACENCY_ORDER if problem.oracle.certify_any_ties else "No other answer is right."
    return {
        "format": FORMAT,
        "bitwitness": version("bitwitness"),
        "problem": problem.name,
        "seed": seed,
        "max_size": domain.max_size,
        "without": sorted(domain.without | variant.without_ops),
        **{name: value for name, value in terms.items() if value},
        "exact": others is None,
        "comparison": others or only,
        "vectors": sorted(vectors, key=lambda vector: vector["size"]),
    }


def vectors_text(document: dict[str, Any]) -> str:
    """JSON with one vector a line, so that a change makes a readable diff."""
    head = [
        f' "{name}": {jsontext.dumps(value, spaced=True)},\n'
        for name, value in document.items()
        if name != "vectors"
    ]
    rows = ",\n".join(f"  {jsontext.dumps(vector)}" for vector in document["vectors"])
    return "{\n" + "".join(head) + f' "vectors": [\n{rows}\n ]\n}}\n'


def vectors_schema(problem: Problem) -> Schema:
    """The schema of the problem's vectors files. Later releases may add fields to the file or a vector."""
    signature = problem.signature.narrowed()
    vector = schema_of(
        Record({"kind": Choice(tuple(_KINDS.values())), "source": TEXT, "size": INTEGER}, allows_more=True)
    )
    for name in ("instance", "answer") if has_right_answers(problem) else ("instance",):
        vector["properties"][name] = {"$ref": f"#/$defs/{name}"}
        vector["required"].append(name)
    properties = {
        "format": {"const": FORMAT},
        "bitwitness": schema_of(TEXT),
        "problem": {"const": problem.name},
        "seed": schema_of(INTEGER),
        "max_size": schema_of(INTEGER),
        "without": schema_of(ListOf(TEXT)),
        "exact": schema_of(BOOLEAN),
        "comparison": schema_of(TEXT),
        "vectors": {"type": "array", "items": vector},
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"bitwitness test vectors for {problem.name}, format {FORMAT}",
        "description": signature.summary,
        "type": "object",
        "properties": properties,
        "required": list(properties),
        "$defs": {"instance": schema_of(signature.fields), "answer": schema_of(signature.answer)},
    }


def _cases(problem: Problem, scope: Scope) -> Iterator[Case]:
    """The plan's three kinds in turn, each from its extremes to a sample of the rest; then more at random."""
    signature, pools = problem.signature, []
    sources = list(problem.supply.sources(scope))
    for kind in _KINDS:
        of_kind = [source for source in sources if source.kind == kind]
        pool = list(interleave(signature, of_kind, scope.domain, endless=False))
        Rng(scope.seed, "vectors", kind).shuffle(pool)
        extremes = [pick(pool, key=lambda case: case.size) for pick in (min, max) if pool]
        pools.append(extremes + pool)
    yield from filter(None, chain.from_iterable(zip_longest(*pools)))
    random = [source for source in sources if source.kind == "random"]
    yield from interleave(signature, random, scope.domain, endless=True)


def _distinct(cases: Iterable[Case]) -> Iterator[Case]:
    seen: set[str] = set()
    repeats = 0
    for case in cases:
        text = jsontext.dumps(case.instance)
        repeats = repeats + 1 if text in seen else 0
        if repeats > _MOST_REPEATS:
            return
        if not repeats:
            seen.add(text)
            yield case


def _certified(problem: Problem, cases: Iterable[Case]) -> Iterator[dict[str, Any]]:
    for case in cases:
        try:
            answer = right_answer(problem, case.instance)
        except Undecided:
            continue
        if problem.signature.answer is VERDICT:
            # A mapping is one of many, and the bare verdict can be compared.
            answer = VERDICT.as_record(answer)["isomorphic"]
        yield {
            "kind": _KINDS[case.source.kind],
            "source": case.source.label,
            "size": case.size,
            "instance": jsontext.exchange_form(case.instance),
            **({"answer": answer} if has_right_answers(problem) else {}),
        }
