import pytest
import weak_hashes as weak
from isomorphism_classes import CLASSES
from weak_hashes import ODD, PRIME, WORD

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.isomorphism.killers import covers, hashes, trees, words
from bitwitness.generators.isomorphism.killers.rotations import rotation_killer_sources
from bitwitness.generators.isomorphism.killers.sources import killer_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.canonical import refinement_profile
from bitwitness.generators.support.graphs.edges import all_pairs
from bitwitness.model.domain import Domain
from bitwitness.model.problems.isomorphism import Verdict
from bitwitness.model.variant import Variant
from bitwitness.oracles.oracle import Broken

PAIRED = [name for name in CLASSES if name.endswith("-iso")]
ANY_BASE, GIVEN_BASES = "collisions for any base", "collisions for given bases"
SUBTREES, COVERS = "collisions of subtrees", "covers of one graph"
WORDS = "hash collisions"


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


def killers(name, scope):
    if name == "min-rotation":
        return rotation_killer_sources(scope)
    return killer_sources(name, CLASSES[name], scope)


def cases(name, label, without="", seed=0, **effort):
    scope = Scope(seed, Domain(frozenset(without.split())), **effort)
    (source,) = (source for source in PROBLEMS[name].supply.sources(scope) if source.label == label)
    return source.instances


def is_right(name, answer, case):
    try:
        PROBLEMS[name].oracle.certify(Verdict(answer) if name in PAIRED else answer, **case)
    except Broken:
        return False
    return True


def fools(name, test, drawn):
    return any(test(**case) and not is_right(name, True, case) for case in drawn)


@pytest.mark.parametrize("name", ["rooted-tree-iso", "tree-iso", "forest-iso"])
@pytest.mark.parametrize(
    "combine",
    [
        weak.linear_sum,
        weak.xor_of_mixed,
        weak.weighted_by_size,
        weak.sorted_polynomial(ODD, (1 << 61) - 1),
        long(weak.sum_of_cubes),
        long(weak.product),
    ],
)
def test_hashes_of_children_are_fooled(name, combine):
    assert fools(name, weak.tree_test(combine), cases(name, SUBTREES, "colors"))


def test_a_sound_hash_is_not():
    assert not fools("tree-iso", weak.tree_test(weak.mixed), cases("tree-iso", SUBTREES, light=True))


def test_a_sum_over_a_forests_trees_is_fooled():
    def combine(color, children):
        return weak.mixed(color, children), sum(value for value, _ in children)

    # Only the roots are linear, so no pair of trees fools it.
    test = weak.tree_test(combine, lambda pair: pair[1], sum)
    drawn = cases("forest-iso", SUBTREES, light=True)
    assert fools("forest-iso", test, (case for case in drawn if case["a"].entries < 2 * case["a"].n - 2))


POLYNOMIALS = [
    (ANY_BASE, ODD, 1 << 32),
    (ANY_BASE, 256, WORD),
    (GIVEN_BASES, 31, PRIME),
    long(ANY_BASE, ODD, WORD),
    long(GIVEN_BASES, 137, 998_244_353),
    long(GIVEN_BASES, 131, (1 << 61) - 1),
]


@pytest.mark.parametrize("name", ["rooted-tree-iso", long("tree-iso"), long("forest-iso")])
@pytest.mark.parametrize(("label", "base", "modulus"), POLYNOMIALS)
def test_hashes_of_parentheses_are_fooled(name, label, base, modulus):
    assert fools(name, weak.parentheses_test(base, modulus), cases(name, label, "colors"))


@pytest.mark.parametrize("name", [long("maximal-outerplanar-iso"), "biconnected-outerplanar-iso"])
@pytest.mark.parametrize(("label", "base", "modulus"), POLYNOMIALS)
@pytest.mark.parametrize("colored", [False, True])
def test_hashes_of_a_polygons_word_are_fooled(name, label, base, modulus, colored):
    drawn = cases(name, label, "" if colored else "colors")
    drawn = (case for case in drawn if not colored or 0 < max(case["a"].colors or [0]) <= 3)
    test = weak.ring_test(weak.color_letters if colored else weak.degree_letters, base, modulus)
    assert fools(name, test, drawn)


@pytest.mark.parametrize(("base", "modulus"), [(ODD, 1 << 32), (256, WORD), (31, PRIME), long(ODD, WORD)])
def test_rotations_compared_by_hash_are_fooled_with_few_letters(base, modulus):
    solve = weak.hashed_rotation(base, modulus)
    drawn = (case for case in cases("min-rotation", WORDS) if set(case["values"]) == {0, 1, 2})
    assert not all(is_right("min-rotation", solve(**case), case) for case in drawn)


def test_the_candidates_own_base_and_modulus_are_aimed_at():
    base, modulus = 7_919, 1_610_612_741
    test, name = weak.parentheses_test(base, modulus), "rooted-tree-iso"
    assert not fools(name, test, cases(name, GIVEN_BASES, "colors", light=True))
    constants = (40, 41, modulus, base)
    assert fools(name, test, cases(name, GIVEN_BASES, "colors", light=True, read_constants=constants))


def test_one_pair_of_words_defeats_a_double_hash():
    one, other, rng = (239, 1_000_000_021), (241, 1_000_000_033), Rng(0)
    aimed = hashes.hashes_to_defeat(Scope(0, Domain(), named_constants=(*one, *other)), rng)
    ((base, modulus),) = (h for h in aimed if (h[0] % one[1], h[0] % other[1]) == (one[0], other[0]))
    a, b = words.colliding(base, modulus, rng)
    assert a != b
    for each in (one, other):
        assert weak.polynomial(a, *each) == weak.polynomial(b, *each)
        assert weak.polynomial(a[::-1], *each) == weak.polynomial(b[::-1], *each)


def test_any_constants_give_hashes_that_can_be_attacked():
    # 29,341 passes Fermat's test, and is 13 * 37 * 61.
    scope = Scope(0, Domain(), named_constants=(0, 1, 13, 29_340, 29_341, 65_537, 1 << 100))
    aimed = [each for each in hashes.hashes_to_defeat(scope, Rng(0)) if each[1] not in hashes.MODULI]
    assert len(aimed) > 6
    for each in aimed:
        a, b = words.colliding(*each, Rng(0))
        assert a != b
        assert weak.polynomial(a, *each) == weak.polynomial(b, *each)


def sizes_that_fool_refinement(name):
    drawn = (case for case in cases(name, COVERS) if case["a"].n <= 140)
    return {case["a"].n for case in drawn if fools(name, weak.refinement_test, [case])}


def test_refinement_that_knows_the_blocks_is_fooled_from_ten_vertices_up():
    composite = {n for n in range(10, 61) if any(n % factor == 0 for factor in range(2, n))}
    assert sizes_that_fool_refinement("biconnected-outerplanar-iso") >= composite | {130}
    assert sizes_that_fool_refinement("outerplanar-iso") >= {*range(10, 61), 130}


@pytest.mark.parametrize("without", ["directed", "undirected"])
def test_refinement_is_fooled_on_general_graphs(without):
    def test(a, b):
        return refinement_profile(a) == refinement_profile(b)

    assert fools("graph-iso", test, cases("graph-iso", COVERS, without, light=True))


def test_one_twisted_edge_escapes_refinement():
    a, b = covers.cai_furer_immerman(all_pairs(4))
    assert refinement_profile(a) == refinement_profile(b)
    assert is_right("graph-iso", False, {"a": a, "b": b})


@pytest.mark.long
def test_a_thorough_plan_adds_valid_general_pairs():
    default, thorough = (
        [
            case
            for source in killers("graph-iso", Scope(0, Domain(), thorough=more))
            for case in source.instances
        ]
        for more in (False, True)
    )
    assert len(thorough) > len(default)
    for case in thorough:
        PROBLEMS["graph-iso"].signature.validate(case)
        assert is_right("graph-iso", True, case) != is_right("graph-iso", False, case)


def test_distinct_branches_are_all_the_small_rooted_trees():
    graph = trees.distinct_branches(1 + 1 + 2 + 4 + 9 + 20)
    assert graph.n == 1 + 1 + 2 + 3 * 2 + 4 * 4 + 5 * 9 + 6 * 20
    assert len(set(weak.folded(graph, 0, lambda color, children: tuple(children)))) == 37


@pytest.mark.long
@pytest.mark.parametrize("without", ["", "colors"])
def test_a_thorough_plan_has_siblings_that_share_a_good_hash_of_30_bits(without):
    (case,) = cases("rooted-tree-iso", "birthday collisions", without, thorough=True)

    def combine(color, children):
        return weak.mixed(color, children) % PRIME if len(children) < 100 else children

    siblings = weak.folded(case["a"], 0, combine)
    assert len(set(siblings)) < len(siblings)


DOMAINS = [
    Domain(),
    Domain(frozenset({"colors", "disconnected", "directed"})),
    Domain(frozenset({"huge"}), 40),
    Domain(variant=Variant(int_bits=8)),
]


@pytest.mark.parametrize("name", [*PAIRED, "min-rotation"])
@pytest.mark.parametrize("light", [True, long(False)])
def test_cases_are_valid_and_within_the_domain(name, light):
    signature = PROBLEMS[name].signature
    labels = {source.label for source in killers(name, Scope(0, Domain(), light))}
    for domain in DOMAINS:
        domain = Domain(domain.without & signature.traits.keys(), domain.max_size, domain.variant)
        sources = PROBLEMS[name].supply.sources(Scope(1, domain, light))
        drawn = [case for source in sources if source.label in labels for case in source.instances]
        assert drawn
        for case in drawn:
            signature.validate(case)
            assert domain.exclusion(signature, case) is None
