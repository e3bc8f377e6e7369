"""One place of the game, and its two files: the level and the map."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageFilter

from .export import Lamp, Level, Object
from .mesh import Mesh, Point, add
from .terrain import STAIRS, Terrain

# The map is 168 pixels a side, for 48 units.
MAP, PIXELS = 168, 3.5
INKS = {"grass": "#a8b070", "sand": "#ecd8a0", "dirt": "#d8b880", "planks": "#b08858", "carpet": "#c08070"}
# The candela and the reach of the lamp that a thing has, and how high it is. The game gives it its colour.
FLAMES = {"brazier": (15000, 7.5, 2), "crystal": (10000, 5.5, 1.6)}
# In lux. The game dims these and the sky to suit the hour.
SUNS = {"sun": 2400, "moon": 2800}
# The scene's custom properties. The faces are already small, for the lantern, so the baker cuts none.
BAKE = {"sky_group": "sky", "bounces": 2, "polygons": 0, "separate_groups": True}


@dataclass
class Place:
    name: str
    terrain: Terrain
    # What a white floor shows under the open sky, in linear light.
    sky: float = 0.8
    objects: list[Object] = field(default_factory=list)
    # Tufts, flowers, reeds and lilies are one object.
    plants: Mesh = field(default_factory=Mesh)
    # What the map shows of a prop: its centre, its half sizes, whether it is round, and its ink.
    marks: list[tuple[Point, float, float, bool, str]] = field(default_factory=list)
    rng: random.Random = field(default_factory=lambda: random.Random(1))

    def prop(self, kind: str, at: Point = (0, 0, 0)) -> Mesh:
        """Adds an object, and gives its mesh to fill."""
        self.objects.append(Object(kind, at))
        return self.objects[-1].mesh

    def lamp(self, at: Point, lamp: Lamp) -> None:
        """It is a child of the last object, and so moves with that in Blender."""
        self.objects[-1].children.append(Object("lamp", at, lamp=lamp))

    def sun(self, name: str, way: Point) -> None:
        self.objects.append(Object(name, (24, 20, 24), way, lamp=Lamp(name, SUNS[name])))

    def camera(self, name: str, at: Point, target: Point, far: float) -> None:
        self.objects.append(Object(name, at, add(target, -at[0], -at[1], -at[2]), far=far))

    def put(self, kind: str, at: Point) -> None:
        """Adds a thing. A save knows braziers and sparks by their order, so add new ones last."""
        earlier = sum(item.kind == kind for item in self.objects)
        self.objects.append(Object(kind, at))
        if kind in FLAMES:
            strength, reach, height = FLAMES[kind]
            self.lamp(add(at, y=height), Lamp(f"{kind}{earlier}", strength, reach))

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

    def write(self, folder: Path, pictures: Mapping[str, bytes]) -> None:
        if self.terrain.rows:
            self.terrain.build(self.prop("ground"))
            self.objects.append(Object("plants", mesh=self.plants))
        for row, letters in enumerate(self.terrain.rows):
            self.scatter("plank", *((column + 0.5, row + 0.5) for column, letter in enumerate(letters) if letter == "="))
        Level(self.name, BAKE | {"sky": self.sky}, pictures).write(self.objects, folder / f"{self.name}.glb")
        self.chart().save(folder / f"{self.name}_map.png", optimize=True)
