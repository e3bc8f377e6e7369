"""The textures of the four places. Each repeats without a seam."""

import io
import math
import random
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Field = NDArray[np.float64]
SIDE = 64
Y, X = np.mgrid[0:SIDE, 0:SIDE].astype(float)


def noise(across: int, down: int, seed: int) -> Field:
    """Smooth noise from -1 to 1, with so many bumps each way."""
    grid = np.random.default_rng(seed).uniform(-1, 1, (down, across))
    x, y = X * across / SIDE, Y * down / SIDE
    column, row = x.astype(int), y.astype(int)
    s, t = (part * part * (3 - 2 * part) for part in (x - column, y - row))

    def along(rows: NDArray[np.int_]) -> Field:
        return grid[rows % down, column] * (1 - s) + grid[rows % down, (column + 1) % across] * s

    return along(row) * (1 - t) + along(row + 1) * t


def ramp(value: Field, *colors: str) -> Field:
    """Colours a field from 0 to 1, in fourteen flat steps."""
    stops = np.array([list(bytes.fromhex(color)) for color in colors], float)
    stepped = np.round(np.clip(value, 0, 1) * 13) / 13
    places = np.linspace(0, 1, len(colors))
    return np.dstack([np.interp(stepped, places, stops[:, channel]) for channel in range(3)])


def relief(height: Field) -> Field:
    """How much a surface faces a light above and to the left."""
    return (np.roll(height, -1, 0) - np.roll(height, 1, 0)) * 0.7 + (
        np.roll(height, -1, 1) - np.roll(height, 1, 1)
    ) * 0.35


def stones(across: int, down: int, seed: int, jitter: float) -> tuple[Field, Field]:
    """Irregular stones: each pixel's distance from its stone's edge, and that stone's shade."""
    rng = random.Random(seed)
    distances, shades = [], []
    for row in range(down):
        for column in range(across):
            x = (column + 0.5 * (row % 2) + rng.uniform(-jitter, jitter)) * SIDE / across
            y = (row + 0.5 + rng.uniform(-jitter, jitter)) * SIDE / down
            dx, dy = (X - x + 32) % SIDE - 32, ((Y - y + 32) % SIDE - 32) * down / across
            distances.append((abs(dx) ** 2.6 + abs(dy) ** 2.6) ** (1 / 2.6))
            shades.append(rng.uniform(-1, 1))
    nearest = np.sort(distances, axis=0)
    return (nearest[1] - nearest[0]) / 2, np.array(shades)[np.argmin(distances, axis=0)]


def courses(width: int, height: int, seed: int, stagger: float = 0.5) -> tuple[Field, Field]:
    """As `stones`, for rows of bricks."""
    row = (Y // height).astype(int)
    x = (X + (row % 2) * width * stagger) % SIDE
    edge = np.minimum(
        np.minimum(x % width, width - 1 - x % width), np.minimum(Y % height, height - Y % height)
    )
    shades = np.random.default_rng(seed).uniform(-1, 1, (SIDE, SIDE))
    return edge, shades[row, (x // width).astype(int)]


def masonry(blocks: tuple[Field, Field], bevel: float, seed: int) -> Field:
    edge, shade = blocks
    height = np.clip((edge + noise(16, 16, seed) * 0.5) / bevel, 0, 1)
    grain = noise(8, 8, seed + 1) * 0.05 + noise(32, 32, seed + 2) * 0.03
    return 0.22 + height * (0.4 + shade * 0.11) + relief(height) * 0.3 + grain


def dabs(value: Field, count: int, seed: int, shape: list[tuple[int, int, float]]) -> Field:
    """Scatters a brush's mark: pixels across, down, and the change in each."""
    rng = random.Random(seed)
    for _ in range(count):
        x, y = rng.randrange(SIDE), rng.randrange(SIDE)
        for across, down, change in shape:
            value[(y + down) % SIDE, (x + across) % SIDE] += change
    return value


GREENS = ("2f6a3c", "4f9440", "7dbb4a", "c2dc6a")
BLADES = [(0, 0, 0.13), (0, -1, 0.2), (-2, -1, 0.13), (-1, 0, 0.1), (2, -2, 0.15), (1, -1, 0.1)]
BLADES += [(0, 1, -0.14), (1, 1, -0.12), (-1, 1, -0.1), (1, 0, -0.08)]
PEBBLE = [(0, 0, 0.25), (1, 0, 0.18), (0, 1, 0.05), (1, 1, -0.05), (0, 2, -0.2), (1, 2, -0.2)]


def grass() -> Field:
    return ramp(dabs(0.55 + noise(4, 4, 1) * 0.08 + noise(16, 8, 2) * 0.06, 55, 3, BLADES), *GREENS)


def cobble() -> Field:
    return ramp(masonry(stones(5, 6, 4, 0.22), 2.2, 5) + 0.06, "5b4a52", "a08c80", "d6c3a4", "fff2d0")


def sand() -> Field:
    ripples = np.sin((Y + noise(4, 4, 6) * 5) * math.tau / 16) * 0.06
    return ramp(dabs(0.62 + ripples + noise(32, 32, 7) * 0.05, 6, 8, PEBBLE), "a8845c", "e2c48a", "fff0bc")


def dirt() -> Field:
    value = 0.52 + noise(4, 4, 9) * 0.1 + noise(16, 16, 10) * 0.07
    return ramp(dabs(value, 22, 11, PEBBLE), "6e4c3a", "b48a5a", "ecd09a")


def rock() -> Field:
    value = masonry(stones(3, 4, 12, 0.35), 4, 13) + noise(2, 16, 14) * 0.06
    return ramp(value, "3e3346", "7c6660", "b39a7e", "e6d2a8")


def bricks() -> Field:
    return ramp(masonry(courses(32, 16, 15), 2.2, 16), "3a3850", "7a7a90", "b4b0b4", "f0e8d8")


def flagstones() -> Field:
    value = masonry(courses(32, 32, 17, 0), 2.5, 18)
    diamond = abs(X % 32 - 15.5) + abs(Y % 32 - 16)
    carved = (abs(diamond - 8) < 1.1) * ((X // 32 + Y // 32) % 2)
    return ramp(value - carved * 0.2 - relief(carved) * 0.12 + 0.06, "3c3c58", "8286a0", "c0c0cc", "f8f4ec")


def planks() -> Field:
    edge, shade = courses(64, 8, 19, 0.4)
    value = masonry((edge, shade), 1.2, 20) + noise(4, 32, 21) * 0.09
    return ramp(value, "40282c", "8a5a3c", "c48e58", "f0cc8c")


def timber() -> Field:
    plaster = ramp(0.7 + noise(8, 8, 22) * 0.14 - np.exp(-Y / 9) * 0.4, "b09484", "ecdcc0", "fffaea")
    brace = (abs(X % 64 - (Y - 40) * 1.1 - 2) < 2.4) | (abs(63 - X - (Y - 40) * 1.1 - 2) < 2.4)
    beams = (X < 3) | (X > 60) | (Y < 4) | (abs(Y - 40) < 2) | (brace & (Y > 40))
    wood = ramp(0.45 + noise(16, 16, 23) * 0.15 + relief(beams * 1.0) * 0.4, "34202a", "6e4430", "a8744a")
    return np.where(beams[..., None], wood, plaster)


def roof() -> Field:
    """Grey, for vertex colours to tint."""
    row = Y // 8
    x = (X + row % 2 * 4) % 8 - 3.5
    below = (Y % 8) - (7.4 - x * x * 0.2)
    shade = np.random.default_rng(24).uniform(-1, 1, (8, 9))[row.astype(int), ((X + row % 2 * 4) % 64 // 8).astype(int)]
    return ramp(np.where(below > 0, 0.2, 0.42 + Y % 8 * 0.065 + shade * 0.1), "50405a", "b8aab0", "fff8ec")


def leaves() -> Field:
    rng, value = random.Random(25), np.full((SIDE, SIDE), 0.25)
    for _ in range(150):
        x, y, shade = rng.uniform(0, SIDE), rng.uniform(0, SIDE), rng.uniform(0.42, 0.72)
        dx, dy = (X - x + 32) % SIDE - 32, (Y - y + 32) % SIDE - 32
        value[np.hypot(dx, (dy - 1.6) * 1.15) < 5] -= 0.13
        value = np.where(np.hypot(dx, dy * 1.15) < 4.6, shade - dy * 0.045, value)
    return ramp(value, "1e4a44", "3c8448", "78b850", "d4e880")


def bark() -> Field:
    ridges = noise(16, 2, 26) + noise(32, 8, 27) * 0.4
    return ramp(0.52 + ridges * 0.24, "32242e", "76543e", "b8946a")


def plaster() -> Field:
    return ramp(masonry(courses(16, 8, 28), 1.2, 29) * 0.5 + 0.5, "9088a0", "dcd4d4", "fffcf4")


def carpet() -> Field:
    diamond = abs(X % 32 - 15.5) + abs(Y % 32 - 15.5)
    gold = (abs(diamond - 12) < 1) | (diamond < 3)
    cloth = ramp(0.5 + noise(32, 32, 30) * 0.1 + (diamond < 12) * 0.15, "4a1030", "a02840", "e05858")
    return np.where(gold[..., None], ramp(0.6 + noise(32, 32, 31) * 0.3, "a06828", "ffe090"), cloth)


def water() -> Field:
    """Pale, for the hardware's lights to colour."""
    edge, _ = stones(3, 4, 32, 0.4)
    bent = edge[(Y + noise(8, 8, 33) * 2.5).astype(int) % SIDE, (X + noise(8, 8, 34) * 2.5).astype(int) % SIDE]
    crest = np.exp(-bent / 1.1) * (0.55 + noise(4, 4, 35) * 0.45)
    return ramp(0.3 + crest * 0.75 + noise(4, 8, 36) * 0.12, "78a0c8", "a8d0e4", "ffffff")


PAINTERS: list[Callable[[], Field]] = [
    grass, cobble, sand, dirt, rock, bricks, flagstones, planks, timber, roof, leaves, bark, plaster, carpet, water,
]


def png(picture: Image.Image) -> bytes:
    file = io.BytesIO()
    picture.save(file, "PNG", optimize=True)
    return file.getvalue()


def paint_all() -> dict[str, bytes]:
    return {paint.__name__: png(Image.fromarray(paint().round().astype(np.uint8))) for paint in PAINTERS}
