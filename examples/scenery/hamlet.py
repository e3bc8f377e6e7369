#!/usr/bin/env python3
"""Writes hamlet.obj, with its materials, textures and lights, beside this file."""

import struct
import zlib
from collections.abc import Callable
from math import cos, hypot, pi, sin
from pathlib import Path
from random import Random

Point = tuple[float, ...]
HERE = Path(__file__).parent
HALF = 24
ROAD = 11
WHITE = (1.0, 1.0, 1.0)
MATERIALS = {
    "ground": "Kd 1 1 1\nmap_Kd ground.png",
    "wall": "Kd 1 0.92 0.78\nmap_Kd bricks.png",
    "roof": "Kd 0.85 0.36 0.26\nmap_Kd bricks.png",
    "stone": "Kd 0.6 0.6 0.65\nmap_Kd bricks.png",
    "leaves": "Kd 0.3 0.62 0.36\nmap_Kd ground.png",
    "wood": "Kd 0.4 0.26 0.16",
    "window": "Kd 0.15 0.2 0.3\nKe 1 0.75 0.3",
    "flame": "Kd 0.5 0.15 0.05\nKe 1 0.5 0.1",
    "water": "Kd 0.25 0.5 0.85\nd 0.6",
}
tables: dict[str, dict[str, int]] = {"v": {}, "vt": {}, "vn": {}}
faces: dict[str, list[str]] = {name: [] for name in MATERIALS}


def index(kind: str, values: Point) -> int:
    text = " ".join(f"{round(value, 2) + 0:g}" for value in values)
    return tables[kind].setdefault(text, len(tables[kind]) + 1)


def face(material: str, corners: list[tuple[Point, Point, Point]]) -> None:
    """Each corner is a position with its colour, texture coordinates and a normal."""
    words = ("/".join(str(index(*pair)) for pair in zip(tables, corner)) for corner in corners)
    faces[material].append("f " + " ".join(words))


def panel(material: str, corner: Point, across: Point, up: Point, cells: tuple[int, int] = (1, 1)) -> None:
    normal = tuple(across[i - 2] * up[i - 1] - across[i - 1] * up[i - 2] for i in range(3))

    def at(column: int, row: int) -> tuple[Point, Point, Point]:
        s, t = column / cells[0], row / cells[1]
        position = tuple(c + a * s + u * t for c, a, u in zip(corner, across, up))
        uv = (s * hypot(*across) / 2, t * hypot(*up) / 2)
        return position + WHITE, uv, tuple(axis / hypot(*normal) for axis in normal)

    for i in range(cells[0]):
        for j in range(cells[1]):
            face(material, [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)])


def lathe(material: str, x: float, z: float, profile: list[Point], sides: int) -> None:
    """Turns a profile of radii and heights about an upright axis."""

    def at(side: int, step: int) -> tuple[Point, Point, Point]:
        (radius, y), angle = profile[step], -2 * pi * side / sides
        position = (x + radius * cos(angle), height(x, z) + y, z + radius * sin(angle))
        return position + WHITE, (side / 2, y / 2), (cos(angle), 0.5, sin(angle))

    for step in range(len(profile) - 1):
        for side in range(sides):
            corners = [at(side, step), at(side + 1, step), at(side + 1, step + 1), at(side, step + 1)]
            face(material, corners if profile[step + 1][0] else corners[:3])


def height(x: float, z: float) -> float:
    radius = hypot(x, z)
    hills = max(0, radius - 18) ** 1.3 * (0.3 + 0.08 * sin(x * 0.6) * cos(z * 0.5))
    return hills - (0.5 + 0.5 * cos(radius * pi / 5) if radius < 5 else 0)


def ground(x: int, z: int) -> tuple[Point, Point, Point]:
    road = min(1, max(0, 2 - abs(hypot(x, z) - ROAD)))
    grass = (0.42 + 0.08 * sin(x * 0.7 + z * 0.4), 0.72, 0.3)
    color = tuple(a + (b - a) * road for a, b in zip(grass, (0.95, 0.8, 0.58)))
    normal = (height(x - 0.5, z) - height(x + 0.5, z), 1, height(x, z - 0.5) - height(x, z + 0.5))
    return (x, height(x, z), z, *color), (x / 2, z / 2), normal


def house(x: int, z: int) -> None:
    for dx, dz in [(1, 0), (0, -1), (-1, 0), (0, 1)]:

        def on_wall(along: float, y: float, out: float = 2) -> Point:
            return (x + dx * along - dz * out, y, z + dz * along + dx * out)

        panel("wall", on_wall(-2, 0), (4 * dx, 0, 4 * dz), (0, 2.6, 0), (4, 3))
        for along in (-1.3, 0.6):
            panel("window", on_wall(along, 1.1, 2.05), (0.7 * dx, 0, 0.7 * dz), (0, 0.8, 0))
        if dx:
            panel("roof", on_wall(-2.4, 2.4, 2.4), (4.8 * dx, 0, 0), (0, 2, -2.4 * dx), (4, 2))
        else:
            gable = [(-2, 2.6), (2, 2.6), (0, 4.35)]
            face("wall", [(on_wall(a, y) + WHITE, (a / 2 + 1, y / 2), (-dz, 0, 0)) for a, y in gable])


def around(radius: float, turns: float) -> tuple[int, int]:
    return round(radius * cos(2 * pi * turns)), round(radius * sin(2 * pi * turns))


def png(name: str, shade: Callable[[int, int], int]) -> None:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    rows = b"".join(bytes([0, *(shade(x, y) for x in range(32))]) for y in range(32))
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 32, 32, 8, 0, 0, 0, 0))
    (HERE / name).write_bytes(b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))


def brick(x: int, y: int) -> int:
    x = (x + y // 8 * 8) % 32
    return 176 if y % 8 == 7 or x % 16 == 0 else 255 - 16 * Random(x // 16 + y // 8 * 2).randrange(3)


def main() -> None:
    random = Random(1)
    for x in range(-HALF, HALF):
        for z in range(-HALF, HALF):
            face("ground", [ground(x, z), ground(x, z + 1), ground(x + 1, z + 1), ground(x + 1, z)])
    panel("water", (-4, -0.25, 4), (8, 0, 0), (0, 0, -8), (6, 6))
    for number in range(10):
        house(*around(16, number / 10))
    for number in range(64):
        x, z = around(random.uniform(20.5, 23) if number % 8 else 6.5, (number + 2) / 64)
        size = random.uniform(0.9, 1.3)
        lathe("wood", x, z, [(0.25, -0.3), (0.18, 1)], 4)
        for base, radius in [(0.8, 1.2), (1.7, 0.9)]:
            lathe("leaves", x, z, [(radius * size, base), (0, base + 1.7 * size)], 6)
    lights = (
        'ambient = 0.55\nambient_group = "sky"\nemission_group = "windows"\nocclusion = 2\n\n'
        '[[directional]]\ndirection = [0.7, -0.7, -0.4]\ncolor = 0.85\nspread = 5\ngroup = "sun"\n\n'
        '[[directional]]\ndirection = [-0.5, -0.8, 0.4]\ncolor = [0.14, 0.2, 0.36]\ngroup = "moon"\n'
    )
    for number in range(4):
        x, z = around(13, number / 4 + 0.05)
        lathe("stone", x, z, [(0.35, 0), (0.2, 0.7), (0.45, 1.1), (0, 1.1)], 6)
        lathe("flame", x, z, [(0.2, 1.1), (0.3, 1.35), (0, 1.9)], 5)
        lights += f"\n[[point]]\nposition = [{x}, 2.2, {z}]\nrange = 6\ncolor = [2, 1.1, 0.4]\n"
        lights += f'radius = 0.3\ngroup = "fire{number}"\n'

    lines = ["mtllib hamlet.mtl"] + [f"{kind} {text}" for kind, table in tables.items() for text in table]
    for material, own in faces.items():
        lines += [f"usemtl {material}", *own]
    (HERE / "hamlet.obj").write_text("\n".join(lines) + "\n")
    (HERE / "hamlet.mtl").write_text("".join(f"newmtl {name}\n{text}\n" for name, text in MATERIALS.items()))
    (HERE / "hamlet.toml").write_text(lights)
    png("ground.png", lambda x, y: 255 - 16 * Random(x // 2 + y // 2 * 16).choice([0, 1, 1, 1, 2, 2, 3]))
    png("bricks.png", brick)


if __name__ == "__main__":
    main()
