"""Shapes for the cast: lofted tubes and flat cards, with texture coordinates and one bone a vertex. Writes nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import cos, pi, radians, sin

import numpy as np
from numpy.typing import NDArray

from .paint import Patch

Array = NDArray[np.float64]
Vec = tuple[float, float, float]
ZERO: Vec = (0, 0, 0)
FLIP = np.array([-1.0, 1.0, 1.0])


@dataclass(frozen=True)
class Corner:
    """One corner of a face."""

    place: Array
    normal: Array
    uv: tuple[float, float]
    bone: str


Face = list[Corner]


@dataclass(frozen=True)
class Ring:
    """A slice of a tube, `v` of the way down its patch. Without a bone, it has the tube's."""

    centre: Vec
    radius: float
    v: float
    bone: str = ""
    turn: Vec = ZERO


def unit(vector: Array) -> Array:
    """The vector at a length of one."""
    return vector / max(float(np.linalg.norm(vector)), 1e-12)


def rotation(turn: Vec) -> Array:
    """The matrix of turns in degrees, about z, then x, then y."""
    (a, ca), (b, cb), (c, cc) = [(sin(radians(v)), cos(radians(v))) for v in turn]
    about_x = np.array([[1, 0, 0], [0, ca, -a], [0, a, ca]])
    about_y = np.array([[cb, 0, b], [0, 1, 0], [-b, 0, cb]])
    about_z = np.array([[cc, -c, 0], [c, cc, 0], [0, 0, 1]])
    return about_y @ about_x @ about_z


def facing(places: Sequence[Array]) -> Array:
    """The normal of a triangle or a quad."""
    return unit(np.cross(places[2] - places[0], places[-1] - places[1]))


def upright(*rows: tuple[float, float, float]) -> list[Ring]:
    """Rings on the y axis, from heights, radii and places down the patch."""
    return [Ring((0, y, 0), radius, v) for y, radius, v in rows]


def tube(sides: int, rings: Sequence[Ring], patch: Patch, bone: str = "", *, deep: float = 1,
         phase: float = 0, repeats: int = 1, flat: bool = False) -> list[Face]:
    """Joins rings that climb their own y axis. The patch runs from the front to the back, and is mirrored."""
    def place(key: tuple[int, int]) -> Array:
        ring, angle = rings[key[0]], 2 * pi * (key[1] + phase) / sides
        return np.array(ring.centre) + rotation(ring.turn) @ [sin(angle), 0, deep * cos(angle)] * ring.radius

    def across(side: float) -> float:
        return abs(((side + phase) / sides * repeats + 0.5) % 1 * 2 - 1)

    found = []
    normals: dict[tuple[int, int], Array] = {}
    for row in range(len(rings) - 1):
        for side in range(sides):
            us: dict[tuple[int, int], float] = {}
            for r, s in [(row, side), (row, side + 1), (row + 1, side + 1), (row + 1, side)]:
                pointed = rings[r].radius == 0
                us[r, 0 if pointed else s % sides] = (across(side) + across(side + 1)) / 2 if pointed else across(s)
            normal = facing([place(key) for key in us])
            found.append((row, us, normal))
            for key in us:
                normals[key] = normals.get(key, np.zeros(3)) + normal
    # A seam too fine to see parts the bands. Strips then run round the tube, where they stay quads.
    return [[Corner(place(key), normal if flat else unit(normals[key]), patch.uv(u, rings[key[0]].v, row % 2 / 8),
                    rings[key[0]].bone or bone) for key, u in us.items()] for row, us, normal in found]


def card(points: Sequence[tuple[Vec, float, float, str]], patch: Patch, normal: Vec | None = None) -> Face:
    """One face, anticlockwise, from each corner's place, its two coordinates in the patch, and its bone."""
    places = [np.array(point[0], float) for point in points]
    towards = facing(places) if normal is None else unit(np.array(normal, float))
    return [Corner(place, towards, patch.uv(u, v), bone) for place, (_, u, v, bone) in zip(places, points)]


def panel(wide: float, tall: float, patch: Patch, bone: str = "") -> list[Face]:
    """A whole patch on a rectangle that is centred on the origin and faces +z."""
    return [card([(((u - 0.5) * wide, (0.5 - v) * tall, 0), u, v, bone)
                  for u, v in [(0, 1), (1, 1), (1, 0), (0, 0)]], patch)]


def placed(faces: Sequence[Face], at: Vec = ZERO, turn: Vec = ZERO) -> list[Face]:
    """Turns faces about the origin, and then moves them."""
    matrix = rotation(turn)
    return [[replace(c, place=matrix @ c.place + at, normal=matrix @ c.normal) for c in face] for face in faces]


def mirrored(faces: Sequence[Face]) -> list[Face]:
    """The right side's faces and bones, from the left's."""
    return [[Corner(c.place * FLIP, c.normal * FLIP, c.uv, c.bone.replace(".L", ".R")) for c in reversed(face)]
            for face in faces]


def paired(faces: Sequence[Face]) -> list[Face]:
    """The left side's faces, and the right's."""
    return [*faces, *mirrored(faces)]


def backs(faces: Sequence[Face]) -> list[Face]:
    """The other sides of faces, lit as their fronts are."""
    return [face[::-1] for face in faces]


def softened(faces: Sequence[Face], towards: Vec) -> list[Face]:
    """Leans normals one way, so that a face is lit evenly."""
    return [[replace(c, normal=unit(c.normal + towards)) for c in face] for face in faces]


def projected(faces: Sequence[Face], patch: Patch, half_wide: float, bottom: float, top: float) -> list[Face]:
    """Lays a patch over faces from the front."""
    return [[replace(c, uv=patch.uv(0.5 + c.place[0] / half_wide / 2, (top - c.place[1]) / (top - bottom)))
             for c in face] for face in faces]
