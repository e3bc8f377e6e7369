"""The texture of details: sixteen small pictures with hard transparency, in cells of 32 pixels."""

import math
import random
from collections.abc import Callable

import numpy as np
from PIL import Image, ImageDraw

from . import textures

Pen = ImageDraw.ImageDraw
# Each is drawn in a square of 128, and reduced.
FULL = 128
WOOD, DARK, PALE, IRON = "#96643c", "#46292a", "#d8a468", "#3c3a50"


def blades(pen: Pen, count: int, tall: int, colors: list[str], seed: int) -> list[tuple[float, float]]:
    rng, tips = random.Random(seed), []
    for index in range(count):
        lean = rng.uniform(-1, 1)
        tip = (64 + lean * 54, FULL - tall * rng.uniform(0.55, 1) * (1 - 0.3 * abs(lean)))
        foot = 64 + lean * 26
        pen.polygon([(foot - 7, FULL), (foot + 7, FULL), tip], colors[index * len(colors) // count])
        tips.append(tip)
    return tips


def disc(pen: Pen, x: float, y: float, radius: float, color: str) -> None:
    pen.ellipse([x - radius, y - radius, x + radius, y + radius], color)


def tuft(pen: Pen) -> None:
    blades(pen, 18, 110, ["#3c7c3c", "#62a444", "#9ccc58"], 1)


def flowers(pen: Pen) -> None:
    for index, (x, y) in enumerate(blades(pen, 14, 100, ["#3c7c3c", "#62a444"], 2)[::2]):
        disc(pen, min(max(x, 14), 114), y + 4, 12, ["#fff4e0", "#ff7890", "#ffd858"][index % 3])
        disc(pen, min(max(x, 14), 114), y + 4, 4, "#e08028")


def reeds(pen: Pen) -> None:
    for x, y in blades(pen, 11, 126, ["#38684c", "#5c9458", "#90b868"], 3)[::3]:
        pen.rounded_rectangle([x - 5, y + 2, x + 5, y + 30], 5, "#8a5434")


def mushrooms(pen: Pen) -> None:
    for x, top, size in [(36, 62, 26), (98, 78, 22), (66, 18, 36)]:
        pen.rectangle([x - size / 5, top + size / 2, x + size / 5, FULL], "#c8e0e8")
        pen.pieslice([x - size, top, x + size, top + size * 1.8], 180, 360, "#48c8f0")
        for across, down in [(-0.45, 0.55), (0.05, 0.3), (0.5, 0.6)]:
            disc(pen, x + across * size, top + down * size, size / 7, "#f0ffff")


def verge(pen: Pen) -> None:
    """Grass that hangs over an edge, which runs along the top."""
    for shadow, color in [(12, "#33683a"), (0, "#6aaa46")]:
        pen.rectangle([0, 0, FULL, 30 + shadow], color)
        for index, depth in enumerate([84, 108, 72, 100, 78, 112, 84]):
            x = index * FULL / 6
            pen.polygon([(x - 17, 28), (x + 17, 28), (x + 2, depth + shadow)], color)


def fence(pen: Pen) -> None:
    for y in (48, 92):
        pen.rectangle([0, y, FULL, y + 13], "#b8a898")
    for x in (8, 51, 94):
        pen.polygon([(x, FULL), (x, 26), (x + 13, 6), (x + 26, 26), (x + 26, FULL)], "#fff4e0")
        pen.rectangle([x + 20, 26, x + 26, FULL], "#d0c0b0")


def bunting(pen: Pen) -> None:
    for x, color in [(0, "#f05848"), (43, "#ffe070"), (86, "#48a8d0")]:
        pen.polygon([(x + 2, 8), (x + 40, 8), (x + 21, 120)], color)
    pen.rectangle([0, 0, FULL, 12], "#f0e0c0")


def lily(pen: Pen) -> None:
    for x, y, radius, turn in [(48, 48, 44, 20), (98, 98, 27, 200)]:
        pen.pieslice([x - radius, y - radius, x + radius, y + radius], turn, turn + 325, "#62b058", "#a0d878", 5)
    disc(pen, 40, 40, 15, "#ffc8e0")
    disc(pen, 40, 40, 6, "#fff090")


def door(pen: Pen) -> None:
    pen.rounded_rectangle([0, 0, 127, 190], 56, "#8c8494")
    pen.rounded_rectangle([13, 10, 114, 190], 46, DARK)
    pen.rounded_rectangle([19, 15, 108, 190], 42, "#3c8490")
    for x in (40, 62, 84):
        pen.rectangle([x, 22, x + 3, FULL], "#28586c")
    for y in (46, 102):
        pen.rectangle([19, y, 74, y + 6], IRON)
    disc(pen, 94, 78, 7, "#ffd868")


def window(pen: Pen) -> None:
    pen.rounded_rectangle([8, 0, 119, 150], 44, DARK)
    pen.rounded_rectangle([20, 12, 107, 150], 34, "#ffb848")
    disc(pen, 64, 84, 38, "#fff0a8")
    pen.rectangle([60, 8, 67, FULL], DARK)
    pen.rectangle([16, 58, 112, 65], DARK)
    pen.rectangle([0, 112, FULL, FULL], "#6e4430")


def crate(pen: Pen) -> None:
    pen.rectangle([0, 0, FULL, FULL], WOOD)
    for x in range(16, FULL, 24):
        pen.rectangle([x, 0, x + 3, FULL], "#6a4230")
    pen.line([10, 118, 118, 10], DARK, 28)
    pen.line([10, 116, 118, 8], PALE, 18)
    pen.rectangle([0, 0, 127, 127], None, DARK, 21)
    pen.rectangle([0, 0, 127, 127], None, PALE, 16)


def barrel(pen: Pen) -> None:
    for index, x in enumerate(range(0, FULL, 32)):
        pen.rectangle([x, 0, x + 32, FULL], ["#b07c48", WOOD][index % 2], DARK, 2)
    for y in (18, 96):
        pen.rectangle([0, y, FULL, y + 14], IRON)
        pen.rectangle([0, y, FULL, y + 4], "#8888a0")


def banner(pen: Pen) -> None:
    pen.polygon([(14, 6), (114, 6), (114, 126), (64, 102), (14, 126)], "#3848a0", "#f0c860", 6)
    for ray in range(8):
        turn = ray * math.tau / 8
        pen.line([64, 52, 64 + math.cos(turn) * 34, 52 + math.sin(turn) * 28], "#f0c860", 6)
    pen.ellipse([44, 36, 84, 68], "#ffe898")
    pen.rectangle([2, 0, 126, 9], WOOD)


def vines(pen: Pen) -> None:
    rng = random.Random(4)
    for x in range(12, FULL, 21):
        for y in range(0, rng.randrange(56, 124), 9):
            disc(pen, x + rng.uniform(-4, 4), y, 9 - y / 26, rng.choice(["#3c7858", "#58985c", "#80b870"]))


def railing(pen: Pen) -> None:
    for x in (0, 64, FULL):
        pen.rectangle([x - 5, 0, x + 5, FULL], "#b08848")
    for x in (32, 96):
        pen.ellipse([x - 26, 40, x + 26, 96], None, "#d8b060", 7)
    for y in (0, 112):
        pen.rectangle([0, y, FULL, y + 14], "#f0d080")


def sprig(pen: Pen) -> None:
    """A spray of leaves, to break a tree's outline."""
    rng = random.Random(5)
    for index in range(60):
        turn, far = rng.uniform(0, math.tau), 50 * rng.random() ** 0.4
        y = 64 + math.sin(turn) * far
        shade = min(2, max(0, index // 25 + (y < 50) - (y > 84)))
        disc(pen, 64 + math.cos(turn) * far, y, 10, ["#2e6c48", "#559c4c", "#8cc458"][shade])


PAINTERS: list[Callable[[Pen], None]] = [
    tuft, flowers, reeds, mushrooms, verge, fence, bunting, lily,
    door, window, crate, barrel, banner, vines, railing, sprig,
]


def corners(name: str) -> list[tuple[float, float]]:
    """A picture's texture coordinates, anticlockwise from its bottom left."""
    row, column = divmod([paint.__name__ for paint in PAINTERS].index(name), 4)
    left, top, inset = column / 4, 1 - row / 4, 0.3 / FULL
    right, bottom = left + 0.25 - inset, top - 0.25 + inset
    return [(left + inset, bottom), (right, bottom), (right, top - inset), (left + inset, top - inset)]


def sheet() -> Image.Image:
    whole = Image.new("RGBA", (FULL, FULL))
    for index, paint in enumerate(PAINTERS):
        cell = Image.new("RGBA", (FULL, FULL))
        paint(ImageDraw.Draw(cell))
        pixels = np.array(cell.resize((32, 32), Image.Resampling.BOX))
        pixels[..., :3] = np.clip(pixels[..., :3] * (1 + textures.noise(32, 32, index)[:32, :32, None] * 0.05), 0, 255)
        pixels[..., 3] = np.where(pixels[..., 3] > 120, 255, 0)
        whole.paste(Image.fromarray(pixels), (index % 4 * 32, index // 4 * 32))
    return whole
