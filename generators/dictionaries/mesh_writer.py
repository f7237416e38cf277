"""Writes the ops of a mesh of any dimension."""

from collections import Counter
from collections.abc import Sequence

from bitwitness.generators.dictionaries import scripts, values
from bitwitness.generators.dictionaries.triangulations import Simplex, faces
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.orders import any_order
from bitwitness.generators.support.traces.sources import random_capacity


class MeshWriter(scripts.TraceWriter[Simplex]):
    """Vertex v is written as `names[v]`, and the corners of each op in a random order."""

    def __init__(self, rng: Rng, dimension: int, size: int, names: Sequence[int]) -> None:
        super().__init__(rng, dimension=dimension, size=size)
        self._names = names
        self._present: set[Simplex] = set()
        self._on_face: Counter[Simplex] = Counter()

    def _write(self, name: str, corners: Simplex) -> None:
        named = [self._names[v] for v in corners]
        self.rng.shuffle(named)
        self.ops.append([name, named])

    def add(self, item: Simplex) -> None:
        if item not in self._present:
            sides = faces(item)
            if 2 in map(self._on_face.get, sides):
                return
            self._present.add(item)
            for face in sides:
                self._on_face[face] += 1
        self._write("insert", item)

    def remove(self, item: Simplex) -> None:
        if item in self._present:
            self._present.remove(item)
            for face in faces(item):
                self._on_face[face] -= 1
        self._write("delete", item)

    def query_near(self, item: Simplex) -> None:
        self._write("find", self.rng.choice(faces(item)))

    def query_fully(self, item: Simplex) -> None:
        self.query_all([item])

    def query_all(self, items: Sequence[Simplex]) -> None:
        """Every face of a small mesh, and one for each simplex of a larger one."""
        if len(items) > 8:
            super().query_all(items)
            return
        for face in dict.fromkeys(face for item in items for face in faces(item)):
            self._write("find", face)


def vertex_count(simplices: Sequence[Simplex]) -> int:
    return 1 + max(simplex[-1] for simplex in simplices)


def any_labels(dimension: int, vertices: int, n: int, rng: Rng, scope: Scope) -> MeshWriter:
    size = max(vertices, rng.choice((0, random_capacity(n, rng, scope))))
    return MeshWriter(rng, dimension, size, any_order(values.labels(size, vertices, rng), rng))
