"""Real searches on a structure that is decoded afresh, and compared with a list, after every operation."""

from collections import Counter

import pytest

from bitwitness import verify
from bitwitness.generators.rng import Rng
from bitwitness.impls.compact.search.hagerup import bfs
from bitwitness.impls.compact.search.hagerup.colors import Colors
from bitwitness.impls.compact.search.hagerup.containers import BLACK, GRAY, WHITE
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.workspace import Workspace

# The forms of Figure 1: what the switching container does, then the one that crosses the boundary.
# "paired" means that those two are master and slave to each other.
TRANSITIONS = {
    *("cb", "ca ab", "ca cd", "db ab", "db cd", "db ab paired"),
    *("bc", "ac ba", "ac dc", "bd ba", "bd dc", "ac dc paired"),
}


class Audited(Colors):
    def __init__(self, space, n, seen, **options):
        super().__init__(space, n, **options)
        self.model, self.seen, self.moves = [WHITE] * n, seen, set()
        self.forms, self.partners = self.decode()

    def decode(self):
        """Each container's form and partner, from the digits alone."""
        layout, chain = self.layout, self.chain
        size, width, mu = layout.size, layout.pointer_bits, chain.boundary
        digits = dict(enumerate((chain.digits[i] for i in range(layout.count)), 1))
        slaves = {i: digits[i] % 2**width for i in range(1, mu + 1) if digits[i] % 2**width}
        masters = {slave: master for master, slave in slaves.items()}
        assert len(masters) == len(slaves)
        assert all(slave > mu and digits[slave] % 2**width == master for slave, master in masters.items())
        forms = {i: "ca"[i in slaves] if i <= mu else "bd"[i in masters] for i in digits}
        listed = []
        for i, form in forms.items():
            colors, content = self.model[(i - 1) * size : i * size], digits[i]
            if form == "a":
                top = (digits[slaves[i]] % 2**layout.compact_start) >> width
                content = (top << layout.kept_bits) + (content >> (3 * width))
            if form in "cd":
                assert colors.count(GRAY) <= layout.capacity
                assert content >> layout.compact_start == layout.loose_to_compact(number(colors, 4))
            elif i == self._loose_number:
                assert self._loose == number(colors, 4)
            else:
                assert content == number(colors, 3)
                assert colors.count(GRAY) > layout.capacity
            if form == "a" or (form == "c" and GRAY in colors):
                listed.append(i)
        walk = [0, chain.first]
        for _ in listed:
            assert (digits[walk[-1]] >> width) % 2**width == walk[-2]
            walk.append((digits[walk[-1]] >> (2 * width)) % 2**width)
        assert walk[-2:] == [chain.last, 0]
        assert sorted(walk[1:-1]) == listed
        assert chain._left_pebble in walk
        assert self.grays == self.model.count(GRAY)
        return forms, slaves | masters

    def audit(self):
        old, partners = self.forms, self.partners
        self.forms, self.partners = self.decode()
        changed = {i: old[i] + form for i, form in self.forms.items() if form != old[i]}
        if changed:
            switching, *crossing = sorted(changed, key=lambda i: changed[i] in ("ab", "ba", "cd", "dc"))
            words = [changed[i] for i in (switching, *crossing)]
            self.seen[" ".join(words + ["paired"] * (partners.get(switching) in crossing))] += 1
            self.moves.add(old[switching] in "ab")

    def color(self, vertex):
        assert super().color(vertex) == self.model[vertex]
        return self.model[vertex]

    def gray_if_white(self, vertex):
        white = super().gray_if_white(vertex)
        assert white == (self.model[vertex] == WHITE)
        if white:
            self.model[vertex] = GRAY
        self.audit()
        return white

    def make_black(self, gray):
        super().make_black(gray)
        self.model[gray] = BLACK
        self.audit()

    def gray_vertices(self):
        due, times = {v for v, color in enumerate(self.model) if color == GRAY}, Counter()
        self.moves = set()
        for vertex in super().gray_vertices():
            assert self.model[vertex] == GRAY
            times[vertex] += 1
            yield vertex
        assert due <= set(times)
        assert max(times.values(), default=0) <= 2
        assert len(self.moves) <= 1, "μ moved both ways in one round"
        self.seen["enumerated twice"] += 2 in times.values()


def number(colors, base):
    return sum(color * base**place for place, color in enumerate(colors))


def audited_searches(monkeypatch, sizes, **options):
    seen, rng = Counter(), Rng("hagerup", repr(options))

    def audited(space, n, **_):
        colors = Audited(space, n, seen, **options)
        containers = colors.chain.containers

        def audited_containers():
            for container in containers():
                yield container
                colors.audit()

        colors.chain.containers = audited_containers
        return colors

    monkeypatch.setattr(bfs, "Colors", audited)
    for n in sizes:
        directed = bool(rng.below(2))
        edges = [(rng.below(n), rng.below(n)) for _ in range(rng.between(n, 3 * n))]
        instance = {"graph": trusted_graph(adjacency_of(n, edges, directed), directed)}
        instance["roots"] = rng.permutation(n)
        rows = [list(row) for row in bfs.hagerup_forest(Workspace(), **instance)]
        assert verify("bfs-forest", instance, rows) is None
    return seen


@pytest.mark.parametrize(
    ("sizes", "options"),
    [
        (range(8, 44), {"size": 4, "capacity": 1}),
        (range(24, 60, 2), {"size": 6, "capacity": 2, "stride": None}),
    ],
)
def test_small_containers_reach_every_transition(monkeypatch, sizes, options):
    seen = audited_searches(monkeypatch, sizes, **options)
    assert set(+seen) == TRANSITIONS | {"enumerated twice"}


def test_containers_of_the_real_size_have_masters_and_slaves(monkeypatch):
    seen = audited_searches(monkeypatch, [250, 330], stride=2)
    assert any(transition.startswith("ca") for transition in seen)
    assert any(transition.startswith("bd") for transition in seen)


@pytest.mark.long
def test_containers_of_the_real_size_reach_every_transition(monkeypatch):
    seen = audited_searches(monkeypatch, range(250, 550, 10))
    assert set(+seen) == TRANSITIONS | {"enumerated twice"}


def test_a_regular_container_that_looks_like_a_slave():
    chain = Colors(Workspace(), 1000).chain
    chain.make_regular(2, 7)
    slave = chain.digits[10]
    # Container 10 now crosses the boundary, and its content is a copy of container 11, the slave of 2.
    chain.make_regular(10, slave)
    assert [chain.read(i)[:2] for i in (2, 10)] == [(False, 7), (False, slave)]
    assert chain.read(11)[0]
