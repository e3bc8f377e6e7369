"""A small paint box for the cast's textures: patches are painted large, then shrunk into an atlas. Writes nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO

import numpy as np
from PIL import Image, ImageColor, ImageDraw

FINE = 8
CLEAR = "#00000000"
Point = tuple[float, float]


@dataclass(frozen=True)
class Patch:
    """A rectangle of an atlas, in texels."""

    x: int
    y: int
    wide: int
    tall: int
    atlas: tuple[int, int] = (64, 64)

    def uv(self, u: float, v: float, nudge: float = 0) -> tuple[float, float]:
        """A point of the patch in the atlas, kept off its edge so that no neighbour shows. `nudge` is in texels."""
        x = min(max(u * self.wide, 0.3), self.wide - 0.3)
        y = min(max(v * self.tall, 0.3), self.tall - 0.3)
        return (self.x + x + nudge) / self.atlas[0], (self.y + y) / self.atlas[1]


class Canvas:
    """Paints one patch, in coordinates from 0 to 1, over a wash of colours from top to bottom."""

    def __init__(self, patch: Patch, *wash: str) -> None:
        self.patch = patch
        self.size = patch.wide * FINE, patch.tall * FINE
        stops = np.array([ImageColor.getcolor(color, "RGBA") for color in wash or [CLEAR]])
        down = np.linspace(0, len(stops) - 1, self.size[1])
        column = np.stack([np.interp(down, range(len(stops)), stops[:, c]) for c in range(4)], -1)
        self.image = Image.fromarray(np.repeat(column[:, None], self.size[0], 1).astype(np.uint8))
        self.draw = ImageDraw.Draw(self.image)

    def _fine(self, points: Sequence[Point]) -> list[Point]:
        return [(x * self.size[0], y * self.size[1]) for x, y in points]

    def oval(self, color: str, x: float, y: float, wide: float, tall: float) -> None:
        """An ellipse, by its centre and radii."""
        self.draw.ellipse(self._fine([(x - wide, y - tall), (x + wide, y + tall)]), color)

    def shape(self, color: str, *points: Point) -> None:
        """A filled polygon."""
        self.draw.polygon(self._fine(points), color)

    def band(self, color: str, top: float, bottom: float, left: float = 0, right: float = 1) -> None:
        """A rectangle, by default of the whole width."""
        (x0, y0), (x1, y1) = self._fine([(left, top), (right, bottom)])
        self.draw.rectangle((x0, y0, x1 - 1, y1 - 1), color)

    def line(self, color: str, texels: float, *points: Point) -> None:
        """A stroke."""
        self.draw.line(self._fine(points), color, round(texels * FINE), "curve")

    def mirror(self) -> None:
        """Copies the left half over the right."""
        half = self.image.crop((0, 0, self.size[0] // 2, self.size[1]))
        self.image.paste(half.transpose(Image.Transpose.FLIP_LEFT_RIGHT), (self.size[0] // 2, 0))

    def cut(self, outline: Sequence[Point]) -> None:
        """Clears all that is outside a polygon."""
        mask = Image.new("L", self.size)
        ImageDraw.Draw(mask).polygon(self._fine(outline), 255)
        self.image.putalpha(mask)


def atlas(*canvases: Canvas, colors: int = 127) -> bytes:
    """A PNG of the canvases in their places, with hard holes and a limited palette."""
    sheet = Image.new("RGBA", canvases[0].patch.atlas)
    for canvas in canvases:
        sheet.paste(canvas.image.reduce(FINE), (canvas.patch.x, canvas.patch.y))
    solid = np.array(sheet)[..., 3] >= 128
    few = sheet.convert("RGB").quantize(colors, Image.Quantize.MAXCOVERAGE, kmeans=3, dither=Image.Dither.NONE)
    texels = np.array(few.convert("RGBA")) * solid[..., None]
    out = BytesIO()
    Image.fromarray(texels.astype(np.uint8)).save(out, "PNG")
    return out.getvalue()
