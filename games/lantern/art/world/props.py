"""What stands on the ground: buildings, trees and clutter."""

import math

from . import cutouts
from .export import Lamp
from .mesh import UP, WHITE, Color, Mesh, Point, add, mix, shade, turned
from .place import Place

CANDLE: Color = (1, 0.68, 0.3)
SIDE_WINDOW, FRONT_WINDOW = Lamp("lamps", 1000, 3, CANDLE), Lamp("lamps", 3000, 3.8, CANDLE)
SPORES = Lamp("lamps", 1400, 3, (0.15, 0.7, 1))
RED: Color = (1, 0.42, 0.32)


def house(place: Place, at: Point, width: float, tint: Color, degrees: float = 0) -> None:
    """Half-timbered, with a gable over its door."""
    mesh, local = place.prop("house", at), turned(at, degrees)
    x, z, eaves, ridge = width / 2, 1.6, 2.4, 2.4 + width * 0.36
    ring = [(-x, z), (x, z), (x, -z), (-x, -z)]
    for (a, b), (c, d) in zip(ring, ring[1:] + ring[:1]):
        mesh.sheet("bricks", [local(a, 0, b), local(c, 0, d), local(c, 0.5, d), local(a, 0.5, b)], step=1.1)
        mesh.sheet("timber", [local(a, 0.5, b), local(c, 0.5, d), local(c, eaves, d), local(a, eaves, b)], step=1.1)
    for side in (1, -1):
        gable = [local(-x * side, eaves, z * side), local(x * side, eaves, z * side), local(0, ridge, z * side)]
        mesh.face("planks", gable, [(0, 0), (0, x), (0.7, x / 2)])
        over, out = (x + 0.45) * side, (z + 0.35) * side
        low, bend = eaves - 0.12, mix((over, eaves - 0.12, 0), (0, ridge + 0.22, 0), 0.5)
        for (x0, y0), (x1, y1) in [
            ((over, low), (bend[0], bend[1] - 0.1)),
            ((bend[0], bend[1] - 0.1), (0, ridge + 0.22)),
        ]:
            mesh.sheet("roof", [local(x0, y0, out), local(x0, y0, -out), local(x1, y1, -out), local(x1, y1, out)], tint)
            for end in (z + 0.35, -z - 0.35):
                board = [local(x0, y0 - 0.2, end), local(x1, y1 - 0.2, end), local(x1, y1, end), local(x0, y0, end)]
                mesh.sheet("bark", board if side * end < 0 else board[::-1], step=3)
        mesh.card("glow", "window", local((x + 0.04) * side, 1.15, 0), (0.75, 0.85), degrees + 90 * side)
        place.lamp(local((x + 0.9) * side, 1.3, 0), SIDE_WINDOW)
    mesh.box("bricks", local(x * 0.5, eaves + 0.4, -0.6), (0.55, 1.35, 0.55), degrees)
    mesh.card("solid", "door", local(-x * 0.45, 0, z + 0.04), (1.1, 1.7), degrees)
    mesh.card("glow", "window", local(x * 0.5, 1.1, z + 0.04), (0.85, 0.95), degrees)
    mesh.card("glow", "window", local(0, eaves + 0.2, z + 0.04), (0.55, 0.6), degrees)
    mesh.card("plants", "flowers", local(x * 0.5, 0, z + 0.25), (1.1, 0.8), degrees)
    place.lamp(local(x * 0.5, 1.3, z + 1), FRONT_WINDOW)
    place.marks.append((at, *((x, z) if degrees % 180 == 0 else (z, x)), False, "#b86848"))


def tree(place: Place, at: Point, size: float = 1, tint: Color = WHITE) -> Mesh:
    mesh = place.prop("tree", at)
    trunk = [(0.5 * size, 0, WHITE), (0.26 * size, 0.5 * size, WHITE), (0.22 * size, 2 * size, shade(WHITE, 0.6))]
    mesh.lathe("bark", at, trunk, 5)
    radius, rings = 1.35 * size, [(0.45, -0.6, 0.45), (1, -0.15, 0.75), (0.78, 0.45, 0.95), (0, 0.78, 1)]
    crown = [(wide * radius, high * radius, shade(tint, level)) for wide, high, level in rings]
    mesh.lathe("leaves", add(at, y=2.5 * size), crown, 6, place.rng.random())
    for index in range(5):
        degrees = index * 72 + place.rng.uniform(-20, 20)
        foot = turned(at, degrees)(0, (1.6 + index % 2 * 0.45) * size, 1.45 * size)
        mesh.card("plants", "sprig", foot, (1.6 * size, 1.3 * size), degrees, 0.6 * size, tint)
    place.marks.append((at, size * 1.1, size * 1.1, True, "#7c9454"))
    return mesh


def willow(place: Place, at: Point, size: float = 1) -> None:
    mesh = tree(place, at, size, (0.62, 0.88, 0.9))
    for degrees in range(20, 360, 72):
        foot = turned(at, degrees)(0, 0.8 * size, 1.35 * size)
        mesh.card("plants", "vines", foot, (1.3 * size, 1.4 * size), degrees, 0.1)


def pine(place: Place, at: Point, size: float = 1) -> None:
    mesh, tint = place.prop("pine", at), mix((0.5, 0.78, 0.8), (0.7, 0.88, 0.72), place.rng.random())
    for radius, low, high in [(1.25, 0.1, 2.1), (0.95, 1.25, 3), (0.62, 2.25, 3.9)]:
        cone = [(radius * size, low * size, tint), (0, high * size, shade(tint, 0.55 + low * 0.2))]
        mesh.lathe("leaves", at, cone, 6, place.rng.random())


def bush(place: Place, at: Point, radius: float = 0.7) -> None:
    profile = [(0.85 * radius, 0, shade(WHITE, 0.6)), (0.85 * radius, 0.7 * radius, WHITE), (0, 1.15 * radius, WHITE)]
    place.prop("bush", at).lathe("leaves", at, profile, 6, place.rng.random())


def boulder(place: Place, at: Point, radius: float) -> None:
    profile = [(radius, -0.3, shade(WHITE, 0.6)), (0.75 * radius, 0.7 * radius, WHITE), (0, 0.95 * radius, WHITE)]
    place.prop("boulder", at).lathe("rock", at, profile, 5, place.rng.random())


def plant(place: Place, picture: str, at: Point, size: float) -> None:
    place.plants.card("plants", picture, at, (size, size * 0.8), place.rng.uniform(-25, 25), size * 0.3)


def mushrooms(place: Place, at: Point) -> None:
    place.prop("mushrooms", at).card("glow", "mushrooms", at, (0.8, 0.75), place.rng.uniform(-25, 25), 0.2)
    place.lamp(add(at, y=0.9), SPORES)


def lily(place: Place, at: Point) -> None:
    local = turned((at[0], 0.12, at[2]), place.rng.uniform(0, 360))
    points = [local(x, 0, z) for x, z in ((-0.6, 0.6), (0.6, 0.6), (0.6, -0.6), (-0.6, -0.6))]
    place.plants.face("plants", points, cutouts.corners("lily"), normals=[UP])


def barrel(place: Place, at: Point) -> None:
    mesh = place.prop("barrel", at)
    mesh.lathe("solid:barrel", at, [(0.38, 0, WHITE), (0.38, 0.85, WHITE)], 6)
    mesh.lathe("planks", at, [(0.38, 0.85, WHITE), (0, 0.86, WHITE)], 6)


def crate(place: Place, at: Point, size: float = 0.9) -> None:
    place.prop("crate", at).box("solid:crate", at, (size, size, size), place.rng.uniform(-20, 20))


def string(place: Place, picture: str, start: Point, end: Point, height: float, sag: float = 0) -> Mesh:
    """A fence, a railing or bunting, from one point to another."""
    mesh, count = place.prop(picture, start), max(1, round(math.dist(start, end) / 1.1))
    feet = [add(mix(start, end, i / count), y=-sag * 4 * i / count * (1 - i / count)) for i in range(count + 1)]
    for a, b in zip(feet, feet[1:]):
        mesh.face("plants", [a, b, add(b, y=height), add(a, y=height)], cutouts.corners(picture), normals=[UP])
    return mesh


def fence(place: Place, start: Point, end: Point, picture: str = "fence", solid: float = 0.8) -> None:
    wall = [start, end, add(end, y=solid), add(start, y=solid)]
    string(place, picture, start, end, 0.85).face("barrier", wall, [(0, 0)] * 4)


def boat(place: Place, at: Point, degrees: float, tint: Color) -> None:
    mesh, local = place.prop("boat", at), turned((at[0], 0, at[2]), degrees)
    rim = [(0, 0.75, 1.7), (0.65, 0.55, 0.6), (0.6, 0.55, -1.1), (-0.6, 0.55, -1.1), (-0.65, 0.55, 0.6)]
    for a, b in zip(rim, rim[1:] + rim[:1]):
        hull = [local(a[0] * 0.6, -0.1, a[2] * 0.7), local(b[0] * 0.6, -0.1, b[2] * 0.7), local(*b), local(*a)]
        mesh.sheet("plaster", hull, tint, 3)
        mesh.face(
            "planks", [local(*a), local(*b), local(0, 0.25, 0)], [(a[2] / 2, a[0] / 2), (b[2] / 2, b[0] / 2), (0, 0)]
        )
    mesh.lathe("bark", local(0, 0.2, 0.2), [(0.07, 0, WHITE), (0.05, 2.8, WHITE)], 3)
    sail = [local(0, 0.9, 0.15), local(0.3, 0.9, -1.4), local(0, 2.9, 0.15)]
    for points in (sail, sail[::-1]):
        mesh.face("plaster", points, [(0.05, 0.03), (0.1, 0.03), (0.05, 0.08)], normals=[UP])


def tower(mesh: Mesh, at: Point, radius: float, height: float, sides: int) -> None:
    """The lighthouse's striped shaft, which is `radius` wide at the top."""
    for band in range(4):
        low, high = ((radius * (1.35 - 0.35 * step / 4), height * step / 4) for step in (band, band + 1))
        color = RED if band % 2 else WHITE
        mesh.lathe("plaster", at, [(*low, color), (*high, color)], sides)


def lighthouse(place: Place, at: Point) -> None:
    mesh = place.prop("lighthouse", at)
    tower(mesh, at, 1.2, 7, 8)
    top, slate = add(at, y=7), (0.3, 0.36, 0.5)
    mesh.lathe("bricks", top, [(1.2, -0.4, WHITE), (1.75, 0, WHITE), (1.75, 0.2, WHITE), (0, 0.2, WHITE)], 8)
    mesh.lathe("plants:railing", top, [(1.7, 0.2, WHITE), (1.7, 0.8, WHITE)], 8)
    mesh.lathe("solid:window", top, [(0.95, 0.2, slate), (0.95, 1.7, slate)], 6)
    mesh.lathe("roof", top, [(0.9, 1.7, RED), (1.4, 1.65, RED), (0.5, 2.4, RED), (0, 3.3, RED)], 8)
    place.marks.append((at, 1.5, 1.5, True, "#e8e0d0"))


def pillar(place: Place, at: Point, height: float = 2.6, radius: float = 0.45) -> None:
    rings = [(1.35, 0), (1, 0.4), (1, height - 0.35), (1.35, height), (0, height)]
    place.prop("pillar", at).lathe("bricks", at, [(wide * radius, high, WHITE) for wide, high in rings], 6)
    place.marks.append((at, 0.6, 0.6, True, "#908078"))


def gateway(place: Place, at: Point, kind: str = "gate") -> None:
    """Posts for a gate that faces south. The game draws the gate itself."""
    for side in (-2.2, 2.2):
        pillar(place, add(at, side), 3.3)
    place.put(kind, at)
