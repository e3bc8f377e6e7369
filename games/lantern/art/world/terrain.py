"""Ground from a plan in which each character is a cell of two units, with north at the top."""

import math
from dataclasses import dataclass

from . import cutouts
from .mesh import UP, WHITE, Color, Mesh, Point, add, mix, shade

SEA_BED = -0.4
STAIRS = "^v<>"


@dataclass(frozen=True)
class Ground:
    height: float
    top: str
    side: str
    color: Color = WHITE
    # How a cell is made: "land", "deck" on posts, "ghost" which is solid but not drawn, or "wall", out of reach.
    kind: str = "land"


def wobble(x: float, z: float, seed: float) -> float:
    """Smooth noise from -1 to 1."""
    return (
        math.sin(x * 0.83 + seed + 1.7 * math.sin(z * 0.51)) + math.sin(z * 0.71 + seed * 2 + 1.9 * math.sin(x * 0.43))
    ) / 2


@dataclass
class Terrain:
    rows: list[str]
    legend: dict[str, Ground]
    # How far corners are rounded and edges wander. Built places have none.
    wildness: float = 1

    def letter(self, column: int, row: int) -> str:
        return self.rows[row][column] if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]) else "~"

    def ground(self, column: int, row: int) -> Ground | None:
        return self.legend.get(self.letter(column, row))

    def land(self, column: int, row: int) -> Ground | None:
        ground = self.ground(column, row)
        return ground if ground and ground.kind in ("land", "wall") else None

    def height(self, column: int, row: int, x: float, z: float) -> float:
        """Of one cell's surface. Stairs rise by their ground's height, from the cell behind them."""
        ground, letter = self.land(column, row), self.letter(column, row)
        if not ground or letter not in STAIRS:
            return ground.height if ground else SEA_BED
        across, down = {"^": (0, -1), "v": (0, 1), "<": (-1, 0), ">": (1, 0)}[letter]
        part = 0.5 + ((x - column * 2 - 1) * across + (z - row * 2 - 1) * down) / 2
        return self.legend[self.letter(column - across, row - down)].height + part * ground.height

    def at(self, column: float, row: float) -> Point:
        """The place on the ground at these cells from the north-west corner."""
        ground = self.ground(int(column), int(row))
        floating = ground and ground.kind in ("deck", "ghost")
        height = ground.height if ground and floating else self.height(int(column), int(row), column * 2, row * 2)
        return (column * 2, max(height, 0), row * 2)

    def point(self, x: int, y: float, z: int) -> Point:
        """Moves a point of the lattice, by the same for all heights, so that no gap opens."""
        cells = [((x + s) // 2, (z + t) // 2, s * 2 + 1, t * 2 + 1) for s in (-1, 0) for t in (-1, 0)]
        letters = [self.letter(column, row) for column, row, _, _ in cells]
        grounds = [self.legend.get(letter) for letter in letters]
        if any(letter in STAIRS for letter in letters) or any(g and g.kind in ("deck", "ghost") for g in grounds):
            return (x, y, z)
        across, down = wobble(x * 1.6, z * 1.6, 1) * 0.16, wobble(x * 1.6, z * 1.6, 4) * 0.16
        if sorted(letters.count(letter) for letter in letters) == [1, 3, 3, 3]:
            _, _, s, t = cells[[letters.count(letter) for letter in letters].index(1)]
            across, down = across * 0.4 + s * 0.34, down * 0.4 + t * 0.34
        return (x + across * self.wildness, y, z + down * self.wildness)

    def tint(self, ground: Ground, x: float, z: float) -> Color:
        patch = mix((0.8, 0.9, 0.92), (1, 1, 0.9), 0.5 + wobble(x, z, 7) / 2) if ground.top == "grass" else WHITE
        level = 0.94 + 0.06 * wobble(x * 2, z * 2, 9)
        return (
            ground.color[0] * patch[0] * level,
            ground.color[1] * patch[1] * level,
            ground.color[2] * patch[2] * level,
        )

    def build(self, mesh: Mesh) -> None:
        for row, letters in enumerate(self.rows):
            for column in range(len(letters)):
                ground = self.ground(column, row)
                if ground and ground.kind in ("deck", "ghost"):
                    self.deck(mesh, column, row, ground)
                elif ground:
                    self.cell(mesh, column, row, ground)

    def cell(self, mesh: Mesh, column: int, row: int, ground: Ground) -> None:
        around = [self.ground(column + s, row + t) for s in (-1, 0, 1) for t in (-1, 0, 1)]
        buried = ground.kind == "wall" and all(other == ground or not other for other in around)
        if buried and not self.wildness:
            return
        for z in (row * 2, row * 2 + 1):
            for x in (column * 2, column * 2 + 1):
                ring = [(x, z + 1), (x + 1, z + 1), (x + 1, z), (x, z)]
                points = [self.point(s, self.height(column, row, s, t), t) for s, t in ring]
                turn = self.letter(column, row) in "<>"
                uvs = [(p[2] / 2, p[0] / 2) if turn else (p[0] / 2, -p[2] / 2) for p in points]
                mesh.face(ground.top, points, uvs, [self.tint(ground, s, t) for s, t in ring], [UP])
                for start, end in zip(ring, ring[1:] + ring[:1]):
                    self.edge(mesh, column, row, ground, start, end)

    def edge(
        self, mesh: Mesh, column: int, row: int, ground: Ground, start: tuple[int, int], end: tuple[int, int]
    ) -> None:
        """The wall below one unit of a cell's edge, and the grass that hangs over it."""
        out = (start[1] - end[1], end[0] - start[0])
        beyond = (math.floor((start[0] + end[0] + out[0]) / 4), math.floor((start[1] + end[1] + out[1]) / 4))
        if beyond == (column, row):
            return
        tops = [self.height(column, row, *place) for place in (start, end)]
        feet = [self.height(*beyond, *place) for place in (start, end)]
        drop, other = max(top - foot for top, foot in zip(tops, feet)), self.land(*beyond)
        along = [(x * out[1] - z * out[0]) / 2 for x, z in (start, end)]
        cuts = [SEA_BED, 1, 2, 3, 4.5, 99] if drop > 0.01 else []
        for low, high in zip(cuts, cuts[1:]):
            corners = [(0, low), (1, low), (1, high), (0, high)]
            held = [(side, min(max(y, feet[side]), max(tops[side], feet[side]))) for side, y in corners]
            held = list(dict.fromkeys(held))
            if len(held) > 2:
                points = [self.point((start, end)[side][0], y, (start, end)[side][1]) for side, y in held]
                colors = [(0.45, 0.55, 0.6) if y < 0 else WHITE for _, y in held]
                mesh.face(ground.side, points, [(along[side], y / 2) for side, y in held], colors)
        if ground.top == "grass" and (drop > 0.3 or (min(tops) >= max(feet) and other and other.top != "grass")):
            inner = [self.point(x, top + 0.03, z) for (x, z), top in zip((start, end), tops)]
            reach, fall = (0.14, 0.42) if drop > 0.3 else (0.34, 0)
            outer = [add(point, out[0] * reach, -fall, out[1] * reach) for point in inner]
            colors = [self.tint(ground, *place) for place in (start, end, end, start)]
            mesh.face("plants", [outer[0], outer[1], inner[1], inner[0]], cutouts.corners("verge"), colors, [UP])

    def deck(self, mesh: Mesh, column: int, row: int, ground: Ground) -> None:
        x, y, z = column * 2, ground.height, row * 2
        ring: list[Point] = [(x, y, z + 2), (x + 2, y, z + 2), (x + 2, y, z), (x, y, z)]
        mesh.sheet(ground.top, ring, ground.color, 1)
        for (across, down), start, end in zip([(0, 1), (1, 0), (0, -1), (-1, 0)], ring, ring[1:] + ring[:1]):
            if ground.kind == "deck" and not self.ground(column + across, row + down):
                mesh.sheet(ground.side, [add(start, y=-0.25), add(end, y=-0.25), end, start], shade(WHITE, 0.7), 2)
                post = [(0.13, SEA_BED - y, (0.4, 0.5, 0.5)), (0.13, 0.35, WHITE), (0, 0.4, WHITE)]
                mesh.lathe("bark", start, post, 4, math.pi / 4)
