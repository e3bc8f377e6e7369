"""One place of the game, and its four files: the mesh, the lights to bake, what stands where, and the map."""

import math
import random
from dataclasses import dataclass, field
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageFilter

from .mesh import Color, Mesh, Point, add
from .terrain import STAIRS, Terrain

# The map is 168 pixels a side, for 48 units.
MAP, PIXELS = 168, 3.5
INKS = {"grass": "#a8b070", "sand": "#ecd8a0", "dirt": "#d8b880", "planks": "#b08858", "carpet": "#c08070"}


@dataclass
class Place:
    name: str
    terrain: Terrain
    # The way that each shines, if it does here.
    sun: Point | None = None
    moon: Point | None = None
    mesh: Mesh = field(default_factory=Mesh)
    lights: list[str] = field(default_factory=list)
    things: list[str] = field(default_factory=list)
    # What the map shows of a prop: its centre, its half sizes, whether it is round, and its ink.
    marks: list[tuple[Point, float, float, bool, str]] = field(default_factory=list)
    rng: random.Random = field(default_factory=lambda: random.Random(1))

    def lamp(self, at: Point, color: Color, reach: float, group: str = "lamps") -> None:
        position = [round(float(part), 2) for part in at]
        levels = [round(channel, 2) for channel in color]
        self.lights.append(f'[[point]]\nposition = {position}\nrange = {reach}\ncolor = {levels}\ngroup = "{group}"\n')

    def put(self, kind: str, at: Point) -> None:
        if kind == "brazier":
            earlier = sum(thing.startswith(kind) for thing in self.things)
            self.lamp(add(at, y=2), (1.5, 1.5, 1.5), 8.5, f"brazier{earlier}")
        if kind == "crystal":
            earlier = sum(thing.startswith(kind) for thing in self.things)
            self.lamp(add(at, y=1.6), (1.6, 1.6, 1.6), 6, f"crystal{earlier}")
        self.things.append(" ".join([kind, *(str(round(part * 100)) for part in at)]))

    def scatter(self, kind: str, *cells: tuple[float, float]) -> None:
        for cell in cells:
            self.put(kind, self.terrain.at(*cell))

    def spots(self, letters: str, count: int) -> list[Point]:
        """Random places on cells with these letters, clear of props."""
        rows = self.terrain.rows
        cells = [(x, z) for z, row in enumerate(rows) for x, letter in enumerate(row) if letter in letters]
        found: list[Point] = []
        while len(found) < count:
            x, z = self.rng.choice(cells)
            at = self.terrain.at(x + self.rng.uniform(0.25, 0.75), z + self.rng.uniform(0.25, 0.75))
            if all(is_round or abs(at[0] - c[0]) > w or abs(at[2] - c[2]) > d for c, w, d, is_round, _ in self.marks):
                found.append(at)
        return found

    def chart(self) -> Image.Image:
        """The map in ink and wash, drawn at four times its size."""
        scale, size = PIXELS * 4, (MAP * 4, MAP * 4)
        sheet, terrain = Image.new("RGB", size, "#9cb4ac"), self.terrain
        pen = ImageDraw.Draw(sheet)
        for y in range(20, size[1], 44):
            for x in range(y % 88, size[0], 88):
                pen.line([(x + step * 4, y + 3 * math.sin(step * 1.3)) for step in range(9)], "#7c989c", 4)
        grounds = sorted(terrain.legend.items(), key=lambda item: (item[0] in STAIRS, item[1].height))
        for letter, ground in grounds:
            mask = Image.new("L", size)
            for z in range(48):
                for x in range(48):
                    if terrain.letter(x // 2, z // 2) == letter and ground.kind != "ghost":
                        ring = [terrain.point(x + s, 0, z + t) for s, t in ((0, 0), (1, 0), (1, 1), (0, 1))]
                        ImageDraw.Draw(mask).polygon([(p[0] * scale, p[2] * scale) for p in ring], 255)
            wall = "#74804c" if ground.top == "grass" else "#6c5c58"
            sheet.paste(wall if ground.kind == "wall" else INKS.get(ground.top, "#e0d0ac"), mask=mask)
            sheet.paste("#5c4430", mask=ImageChops.subtract(mask.filter(ImageFilter.MaxFilter(7)), mask))
        for (east, _, south), width, depth, is_round, ink in self.marks:
            box = [edge * scale for edge in (east - width, south - depth, east + width, south + depth)]
            (pen.ellipse if is_round else pen.rectangle)(box, ink, "#4c3828", 3)
        return sheet.resize((MAP, MAP), Image.Resampling.LANCZOS)

    def write(self, project: Path) -> None:
        self.terrain.build(self.mesh)
        for row, letters in enumerate(self.terrain.rows):
            self.scatter("plank", *((column + 0.5, row + 0.5) for column, letter in enumerate(letters) if letter == "="))
        folder = project / "assets" / "world"
        self.mesh.write(folder / f"{self.name}.obj")
        scene = ['ambient = 1\nambient_group = "sky"\nocclusion = 1.8\n']
        for direction, group in ((self.sun, "sun"), (self.moon, "moon")):
            if direction:
                scene.append(f'[[directional]]\ndirection = {list(direction)}\ncolor = 1.3\nspread = 5\ngroup = "{group}"\n')
        (folder / f"{self.name}.toml").write_text("\n".join(scene + self.lights))
        self.chart().save(folder / f"{self.name}_map.png", optimize=True)
        (project / "data" / f"{self.name}.txt").write_text("\n".join([*self.things, ""]))
