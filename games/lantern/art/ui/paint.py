"""The brushes of these scripts: masks, paints, and saving to assets/ui/ in 5 bits a channel.

Positions are in the finished picture's pixels. A canvas is painted larger and reduced when saved.
"""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

Field = NDArray[np.floating]
Point = tuple[float, float]
Paint = str | Field

OUT = Path(__file__).parents[2] / "assets" / "ui"
INK = "1c1024"
BRASS = ("2c160c", "6b3f16", "b07a28", "e0b048", "fff0b0")
BAYER = (np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) + 0.5) / 16 - 0.5


def rgb(paint: Paint) -> Field:
    """A hex colour as three numbers from 0 to 1. An array passes through."""
    if isinstance(paint, str):
        return np.array(list(bytes.fromhex(paint)), np.float32) / 255
    return paint


def ramp(value: Field, colors: Sequence[str], stops: Sequence[float] | None = None) -> Field:
    """Colours a field by a gradient, whose stops are spread from 0 to 1 unless given."""
    at = np.linspace(0, 1, len(colors)) if stops is None else stops
    table = np.array([rgb(color) for color in colors])
    return np.stack([np.interp(value, at, table[:, i]) for i in range(3)], -1).astype(np.float32)


def step(value: Field, low: float, high: float) -> Field:
    """Goes smoothly from 0 at `low` to 1 at `high`."""
    t = np.clip((value - low) / (high - low), 0, 1)
    return t * t * (3 - 2 * t)


def trace(path: str) -> list[list[Point]]:
    """Flattens a path of absolute M, L, Q and C commands, as in SVG, to runs of points."""
    runs: list[list[Point]] = []
    t = np.linspace(0, 1, 17)[1:, None]
    for command, numbers in re.findall(r"([MLQC])([^MLQC]*)", path):
        points = np.array(numbers.split(), float).reshape(-1, 2)
        if command == "M":
            runs.append([(x, y) for x, y in points])
            continue
        for controls in points.reshape(-1, " LQC".index(command), 2):
            curve = [np.array(runs[-1][-1]), *controls]
            while len(curve) > 1:
                curve = [a + (b - a) * t for a, b in zip(curve, curve[1:])]
            runs[-1] += [(x, y) for x, y in curve[0]]
    return runs


class Canvas:
    """A picture being painted, with premultiplied colour and an alpha."""

    def __init__(self, width: int = 256, height: int = 192, scale: int = 4, seed: int = 1) -> None:
        self.width, self.height, self.scale = width, height, scale
        self.y, self.x = (np.mgrid[: height * scale, : width * scale].astype(np.float32) + 0.5) / scale
        self.color = np.zeros((*self.x.shape, 3), np.float32)
        self.alpha = np.zeros_like(self.x)
        self.random = np.random.default_rng(seed)
        self.place()

    def place(self, x: float = 0, y: float = 0, size: float = 1, flip: bool = False) -> None:
        """Moves, scales and mirrors the shapes that follow. With no arguments, it stops doing so."""
        self.origin, self.size, self.facing = (x, y), size, -1 if flip else 1

    def at(self, x: float, y: float) -> Point:
        """Where a placed point is in the picture."""
        return self.origin[0] + x * self.size * self.facing, self.origin[1] + y * self.size

    def polygons(self, shapes: Sequence[Sequence[Point]]) -> Field:
        """The mask of some polygons."""
        image = Image.new("L", self.x.shape[::-1])
        draw = ImageDraw.Draw(image)
        for shape in shapes:
            placed = [self.at(x, y) for x, y in shape]
            draw.polygon([(x * self.scale, y * self.scale) for x, y in placed], 1)
        return np.asarray(image, np.float32)

    def shape(self, path: str) -> Field:
        """The mask of a path's inside."""
        return self.polygons(trace(path))

    def ovals(self, ovals: Sequence[tuple[float, float, float, float]]) -> Field:
        """The mask of ellipses, each a centre and two radii."""
        turn = np.linspace(0, 2 * np.pi, 48)
        return self.polygons([list(zip(x + a * np.cos(turn), y + b * np.sin(turn))) for x, y, a, b in ovals])

    def oval(self, x: float, y: float, across: float, down: float | None = None) -> Field:
        """The mask of an ellipse or a circle."""
        return self.ovals([(x, y, across, down or across)])

    def line(self, path: str, *widths: float) -> Field:
        """The mask of a brush stroke, whose width passes through `widths` along each run."""
        shapes: list[list[Point]] = []
        turn = np.linspace(0, 2 * np.pi, 12, endpoint=False)
        for run in trace(path):
            points = np.array(run)
            radii = np.interp(np.linspace(0, 1, len(run)), np.linspace(0, 1, len(widths)), widths) / 2
            radii = np.maximum(radii - 0.4 / self.scale / self.size, 0)
            for a, b, ra, rb in zip(points, points[1:], radii, radii[1:]):
                side = np.array([a[1] - b[1], b[0] - a[0]]) / (np.hypot(*(b - a)) + 1e-9)
                shapes.append([(x, y) for x, y in (a + side * ra, b + side * rb, b - side * rb, a - side * ra)])
            for (x, y), radius in zip(points, radii):
                if radius * self.scale * self.size > 1.5:
                    shapes.append(list(zip(x + radius * np.cos(turn), y + radius * np.sin(turn))))
        return self.polygons(shapes)

    def depth(self, left: float, top: float, right: float, bottom: float, radius: float = 0) -> Field:
        """How far each point is inside a rounded box. It is negative outside."""
        dx = np.abs(self.x - (left + right) / 2) - (right - left) / 2 + radius
        dy = np.abs(self.y - (top + bottom) / 2) - (bottom - top) / 2 + radius
        return radius - np.hypot(np.maximum(dx, 0), np.maximum(dy, 0)) - np.minimum(np.maximum(dx, dy), 0)

    def box(self, left: float, top: float, right: float, bottom: float, radius: float = 0) -> Field:
        """The mask of a rounded box. It is not moved by `place`."""
        return (self.depth(left, top, right, bottom, radius) > 0).astype(np.float32)

    def blur(self, mask: Field, radius: float) -> Field:
        """Softens a mask, by three box filters each way."""
        reach = max(1, round(radius * self.scale))
        for _ in range(6):
            sums = np.cumsum(np.pad(mask, ((0, 0), (reach + 1, reach)), "edge"), 1)
            mask = ((sums[:, 2 * reach + 1 :] - sums[:, : -2 * reach - 1]) / (2 * reach + 1)).T
        return mask

    def shift(self, mask: Field, x: float, y: float) -> Field:
        """Moves a mask, and repeats its edge."""
        dx, dy = round(x * self.scale), round(y * self.scale)
        padded = np.pad(mask, ((abs(dy),) * 2, (abs(dx),) * 2), "edge")
        return padded[abs(dy) - dy :, abs(dx) - dx :][: mask.shape[0], : mask.shape[1]]

    def grow(self, mask: Field, by: float) -> Field:
        """Spreads a mask in all directions."""
        grown = mask
        for angle in np.arange(12) * np.pi / 6:
            grown = np.maximum(grown, self.shift(mask, by * np.cos(angle), by * np.sin(angle)))
        return grown

    def rim(self, mask: Field, x: float, y: float) -> Field:
        """The edge of a mask that faces the direction (x, y), as thick as that is long."""
        return mask * (1 - self.shift(mask, -x, -y))

    def noise(self, across: float, down: float, octaves: int = 3) -> Field:
        """Cloudy noise from about 0 to 1, with features of that size."""
        total = np.zeros_like(self.x)
        for octave in range(octaves):
            cells = int(self.height / down * 2**octave) + 2, int(self.width / across * 2**octave) + 2
            grid = Image.fromarray(self.random.random(cells, np.float32) - 0.5)
            total += np.asarray(grid.resize(self.x.shape[::-1], Image.Resampling.BICUBIC)) * 0.55**octave
        return total * 0.75 + 0.5

    def halo(self, x: float, y: float, across: float, down: float | None = None) -> Field:
        """A mask that falls off softly from a point."""
        x, y = self.at(x, y)
        far = ((self.x - float(x)) / float(across)) ** 2 + ((self.y - float(y)) / float(down or across)) ** 2
        return np.exp(-np.minimum(far / self.size**2, 30))

    def fill(self, mask: Field, paint: Paint, opacity: float = 1) -> Field:
        """Paints through a mask, and gives the mask back."""
        rows, columns = np.flatnonzero(mask.max(1) > 0.002), np.flatnonzero(mask.max(0) > 0.002)
        if len(rows):
            area = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
            cover = np.clip(mask[area] * opacity, 0, 1)
            color = np.broadcast_to(rgb(paint), self.color.shape)[area]
            self.color[area] += (color - self.color[area]) * cover[..., None]
            self.alpha[area] += (1 - self.alpha[area]) * cover
        return mask

    def light(self, mask: Field, paint: str, strength: float = 1) -> None:
        """Lightens what is already painted."""
        self.color += (self.alpha[..., None] - self.color) * np.clip(mask * strength, 0, 1)[..., None] * rgb(paint)

    def cel(self, mask: Field, color: str, shade: str, shine: str = "", edge: float = 0.7, depth: float = 2) -> Field:
        """Paints a cartoon's shape: outlined, shaded at the upper left, and lit from the right."""
        if edge:
            self.fill(self.grow(mask, edge), rgb(shade) * 0.25 + rgb(INK) * 0.55)
        self.fill(mask, color)
        self.fill(mask * self.blur(self.rim(mask, -depth, depth * 0.6), depth / 6), shade, 1.2)
        if shine:
            self.fill(self.rim(mask, depth * 0.4, -depth * 0.35), shine)
        return mask

    def relief(self, mask: Field, radius: float) -> Field:
        """How much a mask's bevel faces a light at the upper left, from about -1 to 1."""
        down, across = np.gradient(self.blur(mask, radius))
        return np.asarray(down * 0.85 + across * 0.5) * max(1, radius * self.scale) * 3

    def brass(self, mask: Field, bevel: float = 0.5, edge: float = 0.75) -> None:
        """Paints a piece of polished brass, with a dark outline."""
        if edge:
            self.fill(self.grow(mask, edge), "1c0e0c")
        sheen = 0.08 * np.sin((self.x + self.y * 1.4) / 11)
        self.fill(mask, ramp(0.64 + sheen + self.relief(mask, bevel) * 0.46, BRASS))

    def reduced(self) -> Field:
        """The picture at its finished size, as RGBA that is not premultiplied."""
        both = np.dstack([self.color, self.alpha])
        small = both.reshape(self.height, self.scale, self.width, self.scale, 4).mean((1, 3))
        small[..., :3] /= np.maximum(small[..., 3:], 1e-4)
        return small


def sharpen(picture: Field, amount: float) -> Field:
    """Gives back some of the crispness that reducing took."""
    padded = np.pad(picture, ((1, 1), (1, 1), (0, 0)), "edge")
    around = (padded[:-2, 1:-1] + padded[2:, 1:-1] + padded[1:-1, :-2] + padded[1:-1, 2:]) / 4
    return np.dstack([(picture + (picture - around) * amount)[..., :3], picture[..., 3]])


def limit(levels: Field, count: int) -> Field:
    """Brings a list of 5-bit colours down to `count` different ones, by k-means."""
    colors, index, uses = np.unique(levels, axis=0, return_inverse=True, return_counts=True)
    if len(colors) <= count:
        return levels
    weight = np.sqrt(uses)
    palette = colors[[uses.argmax()]]
    gap = ((colors - palette[0]) ** 2).sum(1)
    while len(palette) < count:
        palette = np.vstack([palette, colors[(gap * weight).argmax()]])
        gap = np.minimum(gap, ((colors - palette[-1]) ** 2).sum(1))
    for _ in range(8):
        nearest = ((colors[:, None] - palette) ** 2).sum(2).argmin(1)
        for entry in np.unique(nearest):
            palette[entry] = np.average(colors[nearest == entry], 0, uses[nearest == entry])
    palette = palette.round()
    return palette[((colors[:, None] - palette) ** 2).sum(2).argmin(1)][index.ravel()]


def save(picture: Field, name: str, colors: int = 32768, dither: float = 0) -> None:
    """Writes assets/ui/NAME.png with 5 bits a channel, and transparency that is on or off."""
    height, width = picture.shape[:2]
    pattern = np.tile(BAYER, (height // 4 + 1, width // 4 + 1))[:height, :width, None]
    levels = np.clip(picture[..., :3] * 31 + pattern * dither, 0, 31).round()
    solid = picture[..., 3] >= 0.5
    levels[solid] = limit(levels[solid], colors)
    bits = levels.astype(np.uint8)
    pixels = np.dstack([bits << 3 | bits >> 2, np.full_like(bits[..., 0], 255)]) * solid[..., None]
    OUT.mkdir(parents=True, exist_ok=True)
    Image.fromarray(pixels[..., :3] if solid.all() else pixels).save(OUT / f"{name}.png", optimize=True)
