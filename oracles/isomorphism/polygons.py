"""A canonical form for a polygon with chords, face by face from the rim to the middle.

A chord cuts off an arc of the outer cycle, on its shorter side. Shorter arcs get their forms first, so a
longer one is described by the corners and sides of just one face. The face that is left holds the middle
of the polygon, which every isomorphism keeps. If a chord halves the cycle, that face has two sides.
"""

from typing import Any

from bitwitness.oracles.isomorphism.rotations import least_rotation

# Shared by the graphs that are compared. A vertex's key starts with its colour, a polygon's with a tuple,
# and an arc's with a string.
Forms = dict[tuple[Any, ...], int]

_OUTER_EDGE = -1


def polygon_key(
    cycle: list[int], rows: dict[int, list[int]], marks: list[int], forms: Forms
) -> tuple[tuple[Any, ...], list[int]]:
    """A key that only isomorphic polygons share, and a walk round the cycle that it fixes up to symmetry.

    An isomorphism must keep the marks, of which there is one for each place on the cycle.
    """
    size = len(cycle)
    place = {v: at for at, v in enumerate(cycle)}
    spans = (((place[w] - at) % size, at) for at, v in enumerate(cycle) for w in rows[v])
    arcs = sorted((length, at) for length, at in spans if 2 <= length <= size // 2)
    # Of the longest arc so far that starts at each place: its length, and its form from either end.
    reach, forward, backward = [1] * size, [_OUTER_EDGE] * size, [_OUTER_EDGE] * size

    def corners_from(start: int, length: int) -> list[int]:
        corners, covered = [], 0
        while covered < length:
            corners.append((start + covered) % size)
            covered += reach[corners[-1]]
        return corners

    for length, start in arcs:
        corners = corners_from(start, length)
        # The marks of the chord's own ends belong to the face on its other side.
        ahead = [item for at in corners for item in (marks[at], forward[at])][1:]
        behind = [item for at in corners for item in (marks[at], backward[at])][:0:-1]
        reach[start] = length
        forward[start] = forms.setdefault(("arc", *ahead), len(forms))
        backward[start] = forms.setdefault(("arc", *behind), len(forms))

    corners = corners_from(arcs[-1][1] if arcs else 0, size)
    one_way = [(marks[at], forward[at]) for at in corners]
    other_way = [(marks[at], backward[corners[index - 1]]) for index, at in enumerate(corners)]
    readings = []
    for step, sides in ((1, one_way), (-1, other_way[::-1])):
        first = least_rotation(sides)
        readings.append(((*sides[first:], *sides[:first]), corners[::step][first], step))
    key, start, step = min(readings)
    return key, [cycle[(start + step * offset) % size] for offset in range(size)]
