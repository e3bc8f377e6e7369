"""An object's polygons, and the shapes that they come in."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from . import cutouts

Point = tuple[float, float, float]
Color = tuple[float, float, float]
Uv = tuple[float, float]
# Each corner has a place, a colour, texture coordinates and a normal.
Face = list[tuple[Point, Color, Uv, Point]]
WHITE: Color = (1, 1, 1)
UP: Point = (0, 1, 0)


def add(point: Point, x: float = 0, y: float = 0, z: float = 0) -> Point:
    return (point[0] + x, point[1] + y, point[2] + z)


def mix(one: Point, other: Point, part: float) -> Point:
    x, y, z = (a + (b - a) * part for a, b in zip(one, other))
    return (x, y, z)


def shade(color: Color, level: float) -> Color:
    return mix((0, 0, 0), color, level)


def turned(origin: Point, degrees: float) -> Callable[[float, float, float], Point]:
    """From a prop's own axes to the level's. At 0 degrees it faces south, which is +z."""
    sin, cos = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    return lambda x, y, z: add(origin, x * cos + z * sin, y, z * cos - x * sin)


@dataclass
class Mesh:
    faces: dict[str, list[Face]] = field(default_factory=dict)

    def face(
        self,
        material: str,
        points: Sequence[Point],
        uvs: Sequence[Uv],
        colors: Sequence[Color] = (WHITE,),
        normals: Sequence[Point] | None = None,
    ) -> None:
        """The points go anticlockwise. A single colour or normal is for all of them."""
        corners = np.array(points)
        flat = np.cross(corners[2] - corners[0], corners[-1] - corners[1])
        if np.linalg.norm(flat) < 1e-4:
            return
        units = [np.array(normal) / np.linalg.norm(normal) for normal in normals or [tuple(flat)]]
        self.faces.setdefault(material, []).append(
            [
                (point, colors[index % len(colors)], uvs[index], tuple(units[index % len(units)]))
                for index, point in enumerate(points)
            ]
        )

    def sheet(self, material: str, corners: Sequence[Point], color: Color = WHITE, step: float = 1.4) -> None:
        """A quad from its bottom left, cut up so that light can vary over it. Its texture spans two units."""
        a, b, c, d = corners
        width, height = math.dist(a, b), math.dist(a, d)
        columns, rows = max(1, round(width / step)), max(1, round(height / step))
        repeats = [max(1, round(side / 2)) if side > 1.5 else side / 2 for side in (width, height)]
        for row in range(rows):
            for column in range(columns):
                places = [((column + s) / columns, (row + t) / rows) for s, t in ((0, 0), (1, 0), (1, 1), (0, 1))]
                points = [mix(mix(a, b, s), mix(d, c, s), t) for s, t in places]
                self.face(material, points, [(s * repeats[0], t * repeats[1]) for s, t in places], [color])

    def box(self, material: str, foot: Point, size: Point, degrees: float = 0, color: Color = WHITE) -> None:
        """Four sides and a top. The material may also be a picture from `cutouts`, after a colon."""
        at = turned(foot, degrees)
        x, y, z = size[0] / 2, size[1], size[2] / 2
        ring = [(-x, z), (x, z), (x, -z), (-x, -z)]
        quads = [[at(a, y, b) for a, b in ring]]
        for (a, b), (c, d) in zip(ring, ring[1:] + ring[:1]):
            quads.append([at(a, 0, b), at(c, 0, d), at(c, y, d), at(a, y, b)])
        for quad in quads:
            if ":" in material:
                self.face(material.split(":")[0], quad, cutouts.corners(material.split(":")[1]), [color])
            else:
                self.sheet(material, quad, color)

    def lathe(
        self, material: str, foot: Point, profile: Sequence[tuple[float, float, Color]], sides: int, turn: float = 0
    ) -> None:
        """Spins a profile of radii, heights and colours, from the bottom up, and shades it smoothly."""
        repeats, v = max(1, round(max(ring[0] for ring in profile) * math.pi)), 0.0
        for index, (low, high) in enumerate(zip(profile, profile[1:])):
            rise = math.dist(low[:2], high[:2]) / 2
            for side in range(sides):
                points, uvs, colors, normals = [], [], [], []
                for around, up in ((side, 0), (side + 1, 0), (side + 1, 1), (side, 1)):
                    radius, height, color = profile[index + up]
                    before, after = profile[max(index + up - 1, 0)], profile[min(index + up + 1, len(profile) - 1)]
                    angle = turn + around * math.tau / sides
                    point = add(foot, math.sin(angle) * radius, height, math.cos(angle) * radius)
                    if radius == 0 and around > side:
                        continue
                    out = after[1] - before[1]
                    points.append(point)
                    colors.append(color)
                    normals.append((math.sin(angle) * out, before[0] - after[0] + 1e-3, math.cos(angle) * out))
                    uvs.append(((around + (0.5 if radius == 0 else 0)) * repeats / sides, v + up * rise))
                if ":" in material:
                    uvs = cutouts.corners(material.split(":")[1])
                self.face(material.split(":")[0], points, uvs, colors, normals)
            v += rise

    def card(
        self, material: str, picture: str, foot: Point, size: Uv, degrees: float, lean: float = 0, color: Color = WHITE
    ) -> None:
        """A standing picture. Plants are lit as the ground is, from whichever side they are seen."""
        at, half = turned(foot, degrees), size[0] / 2
        points = [at(-half, 0, 0), at(half, 0, 0), at(half, size[1], -lean), at(-half, size[1], -lean)]
        self.face(material, points, cutouts.corners(picture), [color], [UP] if material == "plants" else None)
